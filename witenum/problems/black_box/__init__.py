"""Problems whose oracle is the user's own test."""

from witenum.problems.black_box.functions import from_oracle, minimal

__all__ = ["from_oracle", "minimal"]
