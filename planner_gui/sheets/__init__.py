"""What the planner typed, and how it is read, checked and kept. Nothing here knows Qt or a plan type."""
