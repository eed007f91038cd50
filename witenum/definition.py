"""All that the engine needs to know of a problem."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from witenum.arguments import whole_number
from witenum.errors import InputError
from witenum.universe import Element, Universe
from witenum_oracles.protocols import Backend
from witenum_oracles.subsets import Subset


@dataclass(frozen=True)
class Selection:
    """Which of the sets with the property are witnesses."""

    sizes: range
    holding: Subset

    @classmethod
    def of(
        cls,
        universe: Universe,
        k: int | None,
        up_to: int | None,
        containing: Iterable[Element],
    ) -> "Selection":
        """From the keywords that every problem's constructor takes."""
        if k is not None and up_to is not None:
            raise InputError("give one size, k or up_to, not both")
        if k is not None:
            k = whole_number("k", k)
            sizes = range(k, k + 1)
        elif up_to is not None:
            sizes = range(whole_number("up_to", up_to) + 1)
        else:
            raise InputError("give a size: k for exactly so many elements, or up_to for at most")
        return cls(sizes, universe.subset(containing))


@dataclass(frozen=True)
class Definition:
    universe: Universe
    selection: Selection
    # The ways to build an oracle, the best first: `auto` takes the first that fits the strategy.
    backends: tuple[Backend, ...]
    # The plain check: does this set have the property? It shares no encoding with the back ends.
    check: Callable[[Subset], bool]

    @property
    def possible_sizes(self) -> range:
        """The selected sizes that a witness could have."""
        sizes = self.selection.sizes
        fewest = self.selection.holding.bit_count()
        return range(max(sizes.start, fewest), min(sizes.stop, len(self.universe) + 1))

    def backends_named(self, name: str) -> tuple[Backend, ...]:
        """The back end of this name, or all of them for `auto`."""
        named = tuple(backend for backend in self.backends if name in ("auto", backend.name))
        if not named:
            choices = ", ".join(backend.name for backend in self.backends)
            raise InputError(f"this problem has no back end {name!r}; choose from auto, {choices}")
        return named
