"""What if: variants of a plan, each solved with several seeds, and what that shows."""
