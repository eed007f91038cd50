"""A method that may answer sooner than listing does."""

from dataclasses import dataclass

from witenum_oracles.work import Work

# The work of one answer to a strategy's question. What a test costs is unknown, so all cost alike.
ANSWER_WORK = 100


@dataclass
class Rival:
    # It returns True once it has put the result in the run's state, and False if it gives up.
    steps: Work[bool]
    # The work that it gets for each unit of the listing's.
    share: float
    head_start: int = 0
