"""The heat map of load."""
