"""Problems that are stated as clauses."""
