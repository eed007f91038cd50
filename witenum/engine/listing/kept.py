"""The memory that lets a pass take over a list from the search by size."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice

from witenum_oracles.methods import Method, Serves
from witenum_oracles.protocols import Row, Rows, Step, Steps

# What each may hold. More lets longer lists come from one pass.
_MOST_BYTES = 128 * 2**20
_BYTES_PER_TUPLE = 64
MOST_SHOWN = 100


class Kept:
    """What a pass has found while another method leads."""

    def __init__(self, method: Method) -> None:
        self.work = 0
        self._is_ascending = method.serves is Serves.ASCENDING
        self._rows: defaultdict[int, list[Rows]] = defaultdict(list)
        self._bytes = 0

    @property
    def is_ready(self) -> bool:
        """A pass that lists smaller witnesses first can take over as soon as it has one."""
        return self._is_ascending and bool(self._rows)

    @property
    def is_full(self) -> bool:
        return self._bytes > _MOST_BYTES

    def add(self, step: Step) -> None:
        self.work += step.work
        for rows in step.by_size():
            # A kernel's rows may be a small view of a large buffer.
            self._rows[len(rows[0])].append(rows.copy())
            self._bytes += _bytes(rows)

    def smallest_first(self) -> Iterator[Row]:
        for size in sorted(self._rows):
            for rows in self._rows[size]:
                yield from Step(rows=rows).tuples()

    def ascending(self, smallest: int, later: Iterable[Step]) -> Steps:
        """These and the pass's later steps, each with rows of one size."""
        for size in sorted(size for size in self._rows if size >= smallest):
            yield Step(bound=size)
            yield from (Step(rows=rows) for rows in self._rows.pop(size))
        for step in later:
            yield from (Step(rows=rows) for rows in step.by_size())
            yield step._replace(rows=[], last=False, bundle=None, position=None)


class Given:
    """What the leader has given: all that is smaller than `size`, and some of that size."""

    def __init__(self) -> None:
        self.size = self._bytes = 0
        self._rows: list[Rows] = []
        self._keys: set[bytes] = set()

    @property
    def is_full(self) -> bool:
        """Then it has forgotten some, and no pass can take over before the next size."""
        return self._bytes > _MOST_BYTES

    def add(self, step: Step) -> None:
        for rows in step.by_size():
            if len(rows[0]) > self.size:
                self.size, self._bytes, self._rows = len(rows[0]), 0, []
            self._bytes += _bytes(rows)
            if not self.is_full:
                self._rows.append(rows)

    def left_out_of(self, step: Step) -> Step:
        """For a step with rows of one size."""
        if not step.count or len(step.rows[0]) > self.size:
            return step
        if len(step.rows[0]) < self.size:
            return step._replace(rows=[])
        while self._rows:
            self._keys.update(_keys(self._rows.pop()))
        rows = step.rows
        places = [place for place, key in enumerate(_keys(rows)) if key not in self._keys]
        return step._replace(
            rows=[rows[at] for at in places] if isinstance(rows, list) else rows[places]
        )


def smallest_kept(passes: Mapping[Method, Kept]) -> list[Row]:
    firsts = (islice(each.smallest_first(), MOST_SHOWN) for each in passes.values())
    return sorted(set(chain(*firsts)), key=lambda row: (len(row), row))[:MOST_SHOWN]


def _keys(rows: Rows) -> list[bytes]:
    """For rows of one size. Tuples would cost several times as much as a kernel took for them."""
    import numpy as np

    array = np.ascontiguousarray(rows, np.int32)
    keys: list[bytes] = array.view(f"V{array[0].nbytes}").ravel().tolist() if array.size else [b""]
    return keys


def _bytes(rows: Rows) -> int:
    return (
        len(rows) * (_BYTES_PER_TUPLE + 8 * len(rows[0])) if isinstance(rows, list) else rows.nbytes
    )
