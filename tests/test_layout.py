"""What the import rules of pyproject.toml can't say."""

import ast

import grimp
import networkx as nx

import witenum
import witenum.formats
from tests.samples import ROOT
from witenum.formats import registry


def test_no_modules_import_each_other_in_a_circle():
    """The rules look at siblings, and this at a package and its own modules too."""
    imports = grimp.build_graph("witenum", "witenum_oracles", cache_dir=None)
    edges = {each: imports.find_modules_directly_imported_by(each) for each in imports.modules}
    graph = nx.DiGraph(edges)
    assert graph.size() > 500
    assert [part for part in nx.strongly_connected_components(graph) if len(part) > 1] == []


def test_the_command_reads_only_a_run_s_public_attributes():
    read = {
        node.attr
        for file in (ROOT / "witenum" / "cli").glob("*.py")
        for node in ast.walk(ast.parse(file.read_text()))
        if isinstance(node, ast.Attribute) and ast.unparse(node.value).split(".")[-1] == "run"
    }
    assert "stopped_by" in read
    assert read <= {name for name in vars(witenum.Run) if not name.startswith("_")}


def test_a_new_format_is_one_module_and_one_row(tmp_path, monkeypatch, cli, write):
    (tmp_path / "arrows.py").write_text("""
from witenum.core.inputs import NamedGraph
from witenum.formats.graphs.edges import simple_graph

def recognizes(source):
    return source.start.startswith("arrows")

def read(source):
    ends = [int(end) for word in source.text.split()[1:] for end in word.split(">")]
    return NamedGraph(range(max(ends) + 1), simple_graph(source, max(ends) + 1, ends))
""")
    row = registry.Format("arrows", registry.Kind.GRAPH, "arrows")
    monkeypatch.setattr(witenum.formats, "__path__", [*witenum.formats.__path__, str(tmp_path)])
    monkeypatch.setattr(registry, "_ROWS", (row, *registry._ROWS))
    monkeypatch.setitem(registry.FORMATS, row.name, row)
    path = write("arrows 0>1 1>2 2>0 2>3")
    assert cli("list", "clique", path, "-k", 3).out == "0\t1\t2\n"
    assert cli("info", path, "--format", "arrows").out.startswith("format: arrows\n")
