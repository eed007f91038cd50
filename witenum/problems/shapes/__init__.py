"""Problems whose witnesses are vertex sets that carry some shape."""
