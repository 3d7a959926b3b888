"""The published metaheuristics, each written once, over an encoding."""
