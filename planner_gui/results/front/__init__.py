"""The plots in which a plan is picked."""
