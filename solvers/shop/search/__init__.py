"""The `auto` method: starting points, workers, and the choice of their strategy."""
