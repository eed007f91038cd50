"""Formats that aren't read. Several would pass for an edge list, so each is refused by name."""

import re

from witenum.core.inputs import Kind
from witenum.formats.text.dimacs_header import first_record
from witenum.formats.text.source import Source, quoted
from witenum.formats.text.unpacking import BINARY_DIMACS

_AS_GRAPH = "save the graph as GraphML, GML or an edge a line"
_AS_CNF = "encode it as plain clauses under 'p cnf'"
_ADVICE = {
    Kind.GRAPH: f"{_AS_GRAPH}, or if it has that, say --format edge-list",
    Kind.FORMULA: _AS_CNF,
    Kind.PROGRAM: "save the program as an MPS or LP file",
    Kind.FAULT_TREE: "save the tree in the Open-PSA format",
    Kind.SETS: "give a set a line, or if it has that, say --format sets",
}
_NOT_OURS = r"(?!(?s:.*)<(?:\w+:)?(?:graphml|gexf|opsa-mef)[\s>])"
_DOT_COMMENTS = r"(?:(?://.*|/\*(?s:.*?)\*/)\s*)?"
_UVL = (
    r"(?=namespace\s|include\s|imports\s|features\s|/[/*])(?:(?s:.*?)(?m:^features[ \t]*$))"
    r"(?s:.*?)\n[ \t]+(?:mandatory|optional|alternative|or|\[[\d.*]+\])[ \t]*\n"
)
# How a file of each starts, and what it holds if that is certain.
_STARTS = [
    ("a FeatureIDE feature model", Kind.FORMULA, rf"(?=<){_NOT_OURS}(?s:.*?)<featureModel[\s>]"),
    ("a UVL feature model", Kind.FORMULA, _UVL),
    ("XML or HTML", None, rf"{_NOT_OURS}<(?:\?xml|![-A-Za-z]|[a-zA-Z](?s:.*?)(?:</\w|[\"' ]/>))"),
    ("JSON or nested lists", None, r"""[\[{]\s*[\[{\n]|\{\s*(?:"[^"\n]*"|'[^'\n]*')\s*:"""),
    ("JSON or nested lists", None, r"\{\w+: *[\[{(]|\[\([^()\n]*\), *\(.*\)\]\s*\Z"),
    ("a Markdown table", None, r"\|.*\|\n\|[-:| ]+\|\n"),
    ("a LaTeX table or picture", None, r"\\(?:begin|documentclass)\b"),
    ("DOT", Kind.GRAPH, rf"{_DOT_COMMENTS}(?:strict )?(?:di)?graph\b.*\s*\{{(?!'|\}})"),
    ("UCINET DL", Kind.GRAPH, r"(?i:dl[\s,]+(?:n[rcm]?\s*=|n[rcm]? +\d+\s[^\0]*data:|format\b))"),
    ("LEDA", Kind.GRAPH, r"(?:#.*\n)*LEDA\.GRAPH"),
    ("RDF", Kind.GRAPH, r"@prefix\s|<\S+> <\S+> .+ \.\n"),
    ("GDF", Kind.GRAPH, r"nodedef>"),
    ("Netdraw VNA", Kind.GRAPH, r"(?i:\*(?:node|tie) (?:data|properties))"),
    ("Tulip TLP", Kind.GRAPH, r"\(tlp\b"),
    ("sparse6 or digraph6", Kind.GRAPH, r">>(?:sparse|digraph)6<<|(?:[:&][?-~]+\n)+\Z"),
    ("a drawing in text", Kind.GRAPH, r"[╙╟]── "),
    ("TSPLIB", Kind.GRAPH, r"NAME *:[^\0]*\n[A-Z_]+_SECTION\s"),
    ("OPB, a pseudo-Boolean formula", Kind.FORMULA, r"\* #variable="),
    ("SMT-LIB", Kind.FORMULA, r"(?:;.*\n)*\((?:set-logic|set-info|declare-(?:fun|const))\b"),
    ("an AIGER circuit", Kind.FORMULA, r"a[ai]g(?: \d+){5}"),
]
# These have no mark, and the same lines may be sets.
_SHAPES = [
    ("LGL", Kind.GRAPH, r"# \S+\n(?:(?:# )?[^#\s]+\n)+\Z"),
    ("lp_solve's own LP format", Kind.PROGRAM, rf"{_DOT_COMMENTS}(?i:m(?:ax|in)\w*) *:[^;]*;\s"),
    ("a formula with XOR clauses", Kind.FORMULA, r"(?:c\b.*\n)*x ?(?:-?[1-9]\d* +){3,}0 *\n"),
]
# Only its name tells one of these from an edge list with comments.
_SUFFIXES = {".lgl": "LGL", ".tgf": "the Trivial Graph Format"}
_FORMULA_HEADER = re.compile(r"p (?![gw]?cnf )(inccnf$|(?:\w*[cdk]nf\+?|sat[ex]*)(?= \d))(?: \d+)*")
_FORMULAS = {
    "knf": "KNF, a formula with cardinality constraints",
    "cnf+": "CNF+, a formula with cardinality constraints",
    "wcnf+": "WCNF+, a weighted formula with cardinality constraints",
    "inccnf": "an incremental formula, with assumptions",
    "dnf": "a formula in disjunctive normal form",
}


def refuse_if_foreign(source: Source) -> None:
    if BINARY_DIMACS.match(source.data):
        return
    start, wanted = source.start.lstrip(), source.wanted
    for name, holds, pattern in _STARTS if wanted is Kind.SETS else _STARTS + _SHAPES:
        if re.match(pattern, start):
            advice = _ADVICE[(wanted or Kind.GRAPH) if holds in (None, Kind.GRAPH) else holds]
            raise source.error(None, f"this looks like {name}, which can't be read; {advice}")
    if source.suffix in _SUFFIXES and re.search(r"(?m)^#(?: \S+)?$", start):
        name = _SUFFIXES[source.suffix]
        raise source.error(None, f"this is {name}, which can't be read; {_ADVICE[Kind.GRAPH]}")
    if wanted is not Kind.SETS and _is_lad(source):
        raise source.error(None, f"this looks like LAD, which can't be read; {_ADVICE[Kind.GRAPH]}")
    line, words = first_record(source)
    if header := _FORMULA_HEADER.fullmatch(" ".join(words)):
        name = _FORMULAS.get(header[1], "a kind of formula")
        raise source.error(
            line, f"{quoted(f'p {header[1]}')} starts {name}, which can't be read; {_AS_CNF}"
        )


def _is_lad(source: Source) -> bool:
    """The number of vertices, and then for each its degree and its neighbors, numbered from 0."""
    if not (top := re.match(r"\s*([0-9]{1,9})[ \t]*\n(?=[\s0-9]+\Z)", source.start)):
        return False
    rows = [words for line in source.start[top.end() :].split("\n") if (words := line.split())]
    if source.suffix == ".lad":
        return bool(rows)  # Its dialects have labels too.
    order, is_whole = int(top[1]), source.start == source.text
    return (len(rows) == order or not is_whole) and all(
        degree == str(len(rest)) and all(len(word) < 10 and int(word) < order for word in rest)
        for degree, *rest in rows
    )
