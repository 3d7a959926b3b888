"""Builds the program for desktops that have no Python. build_installer.spec says what goes in."""
