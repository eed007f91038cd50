"""Problems whose oracle is the user's own test or program."""
