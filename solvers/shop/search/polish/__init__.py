"""The best timing of the final plans, whose sequences stay."""
