"""Textbook methods for a monotone test. None asks about the same set twice."""

from heapq import heappop, heappush
from itertools import pairwise

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from witenum import Unknown


class TooManyCalls(Exception):
    pass


class Counted:
    """The test with a memory. An unknown counts as a no, as it does in delta debugging."""

    def __init__(self, test, most_calls):
        self._test = test
        self._most_calls = most_calls
        self.answers = {}

    def __call__(self, elements):
        if (question := frozenset(elements)) not in self.answers:
            if len(self.answers) == self._most_calls:
                raise TooManyCalls
            answer = self._test(question)
            self.answers[question] = not isinstance(answer, Unknown) and bool(answer)
        return self.answers[question]


def quickxplain(elements, test):
    """One minimal set (Junker, 2004)."""

    def needed(background, has_grown, rest):
        if has_grown and test(background):
            return []
        if len(rest) == 1:
            return rest
        first, second = rest[: len(rest) // 2], rest[len(rest) // 2 :]
        from_second = needed(background + first, True, second)
        return needed(background + from_second, bool(from_second), first) + from_second

    return needed([], True, list(elements)) if test(elements) else None


def ddmin(elements, test):
    """One set from which no single element can be dropped (Zeller and Hildebrandt, 2002)."""
    yes, count = list(elements), 2
    while len(yes) > 1:
        ends = [len(yes) * part // count for part in range(count + 1)]
        spans = list(pairwise(ends))
        if smaller := next(filter(test, (yes[a:b] for a, b in spans)), None):
            yes, count = smaller, 2
        elif smaller := next(filter(test, (yes[:a] + yes[b:] for a, b in spans)), None):
            yes, count = smaller, max(count - 1, 2)
        elif count < len(yes):
            count = min(2 * count, len(yes))
        else:
            break
    return yes


def lightest_first(weights, test):
    """The minimal sets, by asking about each set that holds no witness, the lightest first."""
    elements, witnesses, heap = sorted(weights, key=weights.get), [], [(0, ())]
    while heap:
        _, places = heappop(heap)
        chosen = frozenset(elements[place] for place in places)
        is_open = not any(map(chosen.issuperset, witnesses))
        if is_open and test(chosen):
            witnesses.append(chosen)
            yield chosen
        # Each set comes from one other, by adding the next element or by moving the last one on.
        if (following := places[-1] + 1 if places else 0) < len(elements):
            for later in {(*places, following), (*places[:-1], following)}:
                heappush(heap, (sum(weights[elements[place]] for place in later), later))


def grown_singly(no, others, is_yes):
    for element in others:
        if not is_yes([*no, element]):
            no = [*no, element]
    return no


def grown_by_halves(no, others, is_yes):
    if not is_yes(no + others):
        return no + others
    if len(others) == 1:
        return no
    half = len(others) // 2
    return grown_by_halves(grown_by_halves(no, others[:half], is_yes), others[half:], is_yes)


def dualize_and_advance(weights, test, grown):
    """The minimal sets, the lightest first (Gunopulos and others, 2003).

    It asks about the lightest set that lies in no known no and holds no known witness. A no is
    grown to a maximal one, the lightest elements first. A set that holds a witness costs no call.
    """
    elements, witnesses = sorted(weights, key=weights.get), []
    variables = {element: number for number, element in enumerate(elements, 1)}
    formula = WCNF()
    for element, variable in variables.items():
        formula.append([-variable], weight=weights[element])

    def is_yes(chosen):
        return any(map(frozenset(chosen).issuperset, witnesses)) or test(chosen)

    with RC2(formula, exhaust=True, minz=True, trim=3) as solver:
        while (model := solver.compute()) is not None:
            chosen = [elements[literal - 1] for literal in model if literal > 0]
            if test(chosen):
                witnesses.append(frozenset(chosen))
                yield chosen
                solver.add_clause([-variables[each] for each in chosen])
            else:
                no = set(grown(chosen, [each for each in elements if each not in chosen], is_yes))
                solver.add_clause([variables[each] for each in elements if each not in no])
