"""A run on the screen: its front, and the views of the picked point."""
