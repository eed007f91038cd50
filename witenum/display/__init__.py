"""What a person sees of a run besides its results."""
