"""Pareto fronts, as arrays with a row per point and a column per minimised objective."""
