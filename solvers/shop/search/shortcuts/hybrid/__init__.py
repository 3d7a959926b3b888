"""The makespan of stages of identical machines."""
