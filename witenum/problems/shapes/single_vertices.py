"""A short cut for shapes that a single vertex has."""

from dataclasses import replace

from witenum_oracles.protocols import Backend, Checkpoint, Scope


def minimal_at_one(*backends: Backend) -> tuple[Backend, ...]:
    """Tell the run that no larger witness is minimal, so that it doesn't list them all to see."""
    return tuple(replace(backend, any_from=_below_two) for backend in backends)


def _below_two(scope: Scope, checkpoint: Checkpoint) -> bool:
    return scope.size < 2
