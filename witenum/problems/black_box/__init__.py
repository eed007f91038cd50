"""Problems whose oracle is the user's own test, and the two that ask a solver in the same way."""

from witenum.problems.black_box.functions import from_oracle, minimal
from witenum.problems.black_box.programs import command
from witenum.problems.conflicts import mcs, mus

__all__ = ["command", "from_oracle", "mcs", "minimal", "mus"]
