"""From a path to lines of text, for every reader."""
