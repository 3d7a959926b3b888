"""The makespan of routes that cross, with alternative machines, releases, waits and links."""
