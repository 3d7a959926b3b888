"""From the sheets of an export to orders with their steps."""
