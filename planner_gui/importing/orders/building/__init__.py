"""From orders with their steps to the sheets of a shop plan."""
