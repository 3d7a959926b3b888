"""Runs, the project file and its upgrades, and exports. Nothing here knows Qt."""
