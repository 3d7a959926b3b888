"""Changes to the sheets and to a schedule: pins, moves by hand, a new day."""
