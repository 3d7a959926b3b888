"""Colours, icons and small widgets that every part of the window shares."""
