"""The makespan of a line with no waiting, which is the length of a tour through the jobs."""
