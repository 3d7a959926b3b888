"""Weighted completion in one stage."""
