"""The makespan of one stage of parallel machines."""
