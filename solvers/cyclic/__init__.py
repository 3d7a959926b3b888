"""Cyclic lots in a flexible job shop: every product is made once in a common cycle."""
