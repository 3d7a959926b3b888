"""The makespan of a line with one job order."""
