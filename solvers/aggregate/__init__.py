"""Aggregate plans: production, workforce and maintenance, period by period."""
