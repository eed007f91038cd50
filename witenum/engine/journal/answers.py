"""The answers of one oracle, as the journal keeps them."""

from collections import defaultdict, deque
from collections.abc import Callable

from witenum.engine.journal.file import JournalFile
from witenum.strategies.tasks import Question
from witenum_oracles.protocols import Answer
from witenum_oracles.subsets import Subset

_Key = tuple[Subset, Subset, str]


class Answers:
    """Earlier runs' answers, each with its place in the order of arrival.

    An answer that a task took at its own risk may be wrong, and asking again is how the task finds
    out. So it is handed back once, and no more.
    """

    def __init__(
        self,
        file: JournalFile,
        oracle: str,
        largest: int | None,
        *,
        exact: bool,
        save_budget: Callable[[], None],
    ) -> None:
        self._file = file
        self._oracle = oracle
        self._exact = exact
        self._save_budget = save_budget
        self._earlier: defaultdict[_Key, deque[tuple[int, Answer]]] = defaultdict(deque)
        query = "SELECT rowid, * FROM answers WHERE oracle = ? ORDER BY rowid"
        for place, _, within, holding, risk, verdict, hint in file.read(query, oracle):
            # `max_question` says that the test's answers on larger sets can't be trusted.
            if largest is not None and _subset(within).bit_count() > largest:
                continue
            answer = Answer(bool(verdict), None if hint is None else _subset(hint))
            self._earlier[_subset(within), _subset(holding), risk].append((place, answer))

    def reliable(self) -> dict[Subset, Answer]:
        """The answers to inclusion questions that the run's epsilon vouches for."""
        entries = self._earlier.items()
        return {key[0]: found[0][1] for key, found in entries if not key[1] and not key[2]}

    def look_up(self, question: Question) -> tuple[int, Answer] | None:
        key = self._key(question)
        if not (entries := self._earlier.get(key)):
            return None
        return entries.popleft() if key[2] or len(entries) > 1 else entries[0]

    def add_all(self, answers: list[tuple[Question, Answer]]) -> None:
        """What one call has settled, in one commit. A later run tries an unknown again."""
        if known := [each for each in answers if not each[1].unknown]:
            with self._file.transaction():
                for question, answer in known:
                    self._add(question, answer)
                self._save_budget()

    def _add(self, question: Question, answer: Answer) -> None:
        within, holding, risk = self._key(question)
        hint = None if answer.hint is None else _blob(answer.hint)
        self._file.insert(
            "answers", self._oracle, _blob(within), _blob(holding), risk, answer.yes, hint
        )

    def _key(self, question: Question) -> _Key:
        risks = question.false_no, question.false_yes
        risk = "" if self._exact or risks == (None, None) else repr(risks)
        return question.within, question.holding, risk


def _blob(subset: Subset) -> bytes:
    return subset.to_bytes((subset.bit_length() + 7) // 8, "little")


def _subset(blob: bytes) -> Subset:
    return int.from_bytes(blob, "little")
