"""Problems that are stated in a solver's own model."""
