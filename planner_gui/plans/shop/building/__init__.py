"""From the sheets to a plant."""
