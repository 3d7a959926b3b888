"""Questions about a finished schedule: why a job is late, how sure it is, and what a move by hand does."""
