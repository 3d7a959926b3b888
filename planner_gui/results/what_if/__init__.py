"""A study's table and chart."""
