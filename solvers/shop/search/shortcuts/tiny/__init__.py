"""Every schedule of a tiny plant, which proves its front."""
