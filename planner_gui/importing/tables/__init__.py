"""Finding a table in a foreign sheet, and reading its headings, units, numbers and dates."""
