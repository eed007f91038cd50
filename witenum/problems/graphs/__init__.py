"""Problems whose witnesses are sets of vertices."""
