"""Measures the `auto` search against best-known values and against peers."""
