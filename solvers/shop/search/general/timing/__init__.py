"""The compiled twin of the reference timing and the objectives."""
