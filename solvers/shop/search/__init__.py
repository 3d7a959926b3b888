"""The `auto` method: which kernels run, for how long, and what becomes of their finds."""
