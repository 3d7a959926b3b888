"""The search for any plant: moves on the compiled timing, and the strategy that steers them."""
