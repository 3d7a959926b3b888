"""What a schedule means: the reference timing, the objectives, the verifier and bounds."""
