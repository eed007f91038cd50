"""The `native` back end: compiled searches, loaded only when an oracle is built."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from witenum_oracles.protocols import EVERY_ABILITY, Backend, Checkpoint, Oracle, Scope

if TYPE_CHECKING:
    from witenum_oracles.graph import Graph


def native_cliques(graph: Graph) -> Backend:
    return Backend("native", EVERY_ABILITY, partial(_build_cliques, graph))


def _build_cliques(graph: Graph, scope: Scope, checkpoint: Checkpoint) -> Oracle:
    from witenum_oracles.native.cliques import CliqueOracle

    return CliqueOracle(graph, scope, checkpoint)
