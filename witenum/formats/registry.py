"""Every format, once: what it holds, how it is told from the others, and what reads it."""

from __future__ import annotations

from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any, Literal

from witenum.core.inputs import Content, Kind

if TYPE_CHECKING:
    from witenum.formats.text.source import Source


@dataclass(frozen=True)
class Format:
    """Its functions are given by name, so that a module is loaded only when a file needs it."""

    name: str
    holds: Kind
    module: str
    # A file of this format says what it is in a "header", or shows it only by its "shape", or by
    # the "separator" of its cells. None is for a format that is never recognized.
    told_by: Literal["header", "shape", "separator"] | None = "header"
    reader: str = "read"
    recognizer: str = "recognizes"

    @property
    def has_columns(self) -> bool:
        return self.module == _TABLE

    def read(self, source: Source) -> Content:
        content: Content = self._function(self.reader)(source)
        return content

    def recognizes(self, source: Source) -> bool:
        return self.told_by is not None and self._function(self.recognizer)(source)

    def _function(self, name: str) -> Any:
        return getattr(import_module(f"witenum.formats.{self.module}"), name)


_TABLE, _CNF, _LISTS = "tables.edge_table", "formulas.dimacs_cnf", "tables.lists"

# In the order of detection. The binary one is first, since the others decode the text.
_ROWS = (
    Format("dimacs-binary", Kind.GRAPH, "graphs.dimacs_binary"),
    Format("graphml", Kind.GRAPH, "graphs.graphml"),
    Format("gexf", Kind.GRAPH, "graphs.gexf"),
    Format("open-psa", Kind.FAULT_TREE, "formulas.open_psa"),
    Format("matrix-market", Kind.GRAPH, "graphs.matrix_market"),
    Format("mps", Kind.PROGRAM, "programs.mps"),
    Format("wcnf", Kind.FORMULA, "formulas.wcnf"),
    Format("gcnf", Kind.FORMULA, _CNF, recognizer="recognizes_groups"),
    Format("dimacs-cnf", Kind.FORMULA, _CNF),
    Format("sets", Kind.SETS, _LISTS, reader="read_sets", recognizer="recognizes_pace_sets"),
    Format("dimacs-graph", Kind.GRAPH, "graphs.dimacs_graph"),
    Format("pace-gr", Kind.GRAPH, "graphs.dimacs_graph", recognizer="recognizes_pace"),
    Format("pajek", Kind.GRAPH, "graphs.pajek"),
    Format("gml", Kind.GRAPH, "graphs.gml"),
    Format("lp", Kind.PROGRAM, "programs.lp"),
    Format("konect", Kind.GRAPH, _TABLE, "header", "read_konect", "recognizes_konect"),
    Format("adjacency-list", Kind.GRAPH, "tables.adjacency_list", "shape"),
    Format("sif", Kind.GRAPH, "tables.sif", "shape"),
    Format("graph6", Kind.GRAPH, "graphs.graph6", "shape"),
    Format("metis", Kind.GRAPH, "graphs.metis", "shape"),
    Format("matrix-market", Kind.GRAPH, "graphs.matrix_market", "shape", "read", "lacks_banner"),
    Format("csv", Kind.GRAPH, _TABLE, "separator", "read_csv", "recognizes_csv"),
    Format("tsv", Kind.GRAPH, _TABLE, "separator", "read_tsv", "recognizes_tsv"),
    Format("edge-list", Kind.GRAPH, _TABLE, None, "read_edge_list"),
    Format("elements", Kind.ELEMENTS, _LISTS, None, "read_elements"),
)
FORMATS = {row.name: row for row in _ROWS}


def detect(source: Source) -> Format:
    """Any text is a list of elements, and nearly any a family of sets, so the user has a say."""
    from witenum.formats.foreign import refuse_if_foreign

    if source.wanted is Kind.ELEMENTS:
        return FORMATS["elements"]
    refuse_if_foreign(source)
    if source.wanted is Kind.SETS:
        rows, otherwise = [row for row in _ROWS if row.told_by == "header"], "sets"
    else:
        rows = [row for row in _ROWS if not (source.columns and row.told_by == "shape")]
        otherwise = "edge-list"
    return next((row for row in rows if row.recognizes(source)), FORMATS[otherwise])
