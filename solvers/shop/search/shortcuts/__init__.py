"""Faster searches for plants of a special structure. Each `strategy` has a test of the plant and a driver."""
