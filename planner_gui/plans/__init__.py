"""The plan types: from sheets to a problem, and from a solution to what is shown of it. Nothing here knows Qt."""
