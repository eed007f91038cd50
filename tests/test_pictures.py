"""What a figure shows is read back from its artists."""

import io
import sys
from itertools import combinations, pairwise
from xml.etree import ElementTree

import networkx as nx
import pytest
from matplotlib import rc_context
from matplotlib.colors import same_color
from matplotlib.patches import Circle, FancyArrowPatch

import witenum
from witenum import InputError, problems
from witenum.display.pictures.page import CHOSEN, labels

pytestmark = pytest.mark.filterwarnings("error")
TRIANGLES = "a b\nb c\nc a\nc d\nd a\n"


def texts(figure):
    return [text.get_text() for text in figure.axes[0].texts]


def lines(figure):
    """Each line, by the names nearest to its ends: is it evidence, and has it an arrow?"""
    [axes] = figure.axes
    names = [text for text in axes.texts if not text.get_text().isdigit()]
    dots = [patch.center for patch in axes.patches if isinstance(patch, Circle)]

    def name_at(end):
        dot = complex(*min(dots, key=lambda dot: abs(complex(*dot) - complex(*end))))
        return min(names, key=lambda text: abs(complex(*text.get_position()) - dot)).get_text()

    found = {}
    for line in (patch for patch in axes.patches if isinstance(patch, FancyArrowPatch)):
        stroke, *head = line.get_path().to_polygons(closed_only=False)
        ends = name_at(stroke[0]), name_at(stroke[-1])
        found[ends] = same_color(line.get_edgecolor(), CHOSEN), bool(head)
    return found


def evidence(figure):
    return {frozenset(ends) for ends, (counts, _) in lines(figure).items() if counts}


@pytest.mark.parametrize("shape", [problems.path, problems.cycle])
def test_a_tour_is_numbered_and_its_edges_stand_out(shape):
    graph = nx.Graph(["ac", "cb", "bd", "da", "ab", "dx"])
    problem = shape(graph, k=4)
    order = list(problem.explain(list("acbd")))
    figure = witenum.draw(problem, [order])
    assert texts(figure)[2:10] == [t for i, v in enumerate(order, 1) for t in (str(i), v)]
    closed = order + order[: shape is problems.cycle]
    assert evidence(figure) == set(map(frozenset, pairwise(closed)))
    assert set(map(frozenset, lines(figure))) == set(map(frozenset, graph.edges))
    assert not any(arrow for _, arrow in lines(figure).values())


def test_arcs_are_arrows_also_under_requirements():
    graph = nx.DiGraph(["ab", "bc", "ca", "ba", "xa", "cy"])
    rings = witenum.Spec.of(problems.cycle(graph, k=3, directed=True))
    rings.require(rings["a"])
    shown = lines(witenum.draw(rings, witenum.witnesses(rings)))
    assert shown == {arc: ("".join(arc) in "abca", True) for arc in graph.edges}
    loops = problems.pattern(graph, nx.DiGraph(["XY", "XZ", "YZ"]), directed=True)
    shown = lines(witenum.draw(loops, witenum.witnesses(loops)))
    chosen = {(tail[-1], head[-1]) for (tail, head), (counts, _) in shown.items() if counts}
    assert chosen == {("b", "c"), ("b", "a"), ("c", "a")}


def test_edges_are_drawn_on_their_graph():
    graph = nx.Graph(["ac", "cb", "bd", "da", "ab", "dx"])
    route = [("c", "b"), ("a", "c"), ("b", "d")]
    figure = witenum.draw(problems.path(graph, 3, edges=True, sources=["a"]), [route])
    assert texts(figure)[2:10] == list("1a2c3b4d")
    assert evidence(figure) == set(map(frozenset, route))
    cuts = witenum.Spec.of(problems.cut(graph, 1))
    assert evidence(witenum.draw(cuts, witenum.witnesses(cuts))) == {frozenset("dx")}


def test_a_pattern_s_roles_are_named():
    claws = problems.pattern(nx.Graph(["ah", "bh", "ch", "ab"]), nx.Graph(["XP", "XQ", "XR"]))
    figure = witenum.draw(claws, witenum.witnesses(claws))
    assert len(evidence(figure)) == 3
    assert all("X = h" in edge for edge in evidence(figure))


def test_a_hub_is_trimmed_and_crowds_no_other_out():
    graph = nx.Graph([("hub", f"n{i}") for i in range(500)] + [("hub", "b"), ("b", "far")])
    shown = texts(witenum.draw(problems.clique(graph, k=2), [("hub", "b")]))
    assert "2 vertices, 14 of 501 neighbors" in shown
    assert "far" in shown


@pytest.mark.slow
@pytest.mark.parametrize("size", [1, 2, 3, 5, 8, 9, 20, 50])
def test_names_neither_overlap_nor_leave_the_page(size):
    graph = nx.relabel_nodes(
        nx.circulant_graph(120, [1, 7, 31]), lambda v: f"protein {v}" * (1 + v % 3)
    )
    figure = witenum.draw(problems.connected(graph, k=size), [list(graph)[:size]] * 2)
    figure.draw_without_rendering()
    every = figure.axes[0].texts
    for box in (text.get_window_extent() for text in every):
        assert figure.bbox.contains(*box.min)
        assert figure.bbox.contains(*box.max)
    level = [text.get_window_extent() for text in every if not text.get_rotation()]
    assert not any(one.overlaps(other) for one, other in combinations(level, 2))


def test_the_title_says_how_many_are_drawn():
    edges = problems.clique(nx.Graph((2 * i, 2 * i + 1) for i in range(14)), k=2)
    every = list(witenum.witnesses(edges))
    for given, title in [
        (every, "the first 12 of 14 witnesses"),
        (iter(every), "12 witnesses; there are more"),
        (witenum.witnesses(edges, limit=1), "1 witness; there may be more"),
        ([], "no witnesses"),
    ]:
        assert texts(witenum.draw(edges, given))[0] == f"clique: {title}"


def test_a_chart_has_a_dot_for_each_element_of_each_witness():
    given = [("a", "c"), (), ("b", "c", "e")]
    [axes] = witenum.draw(witenum.Spec("abcde", up_to=3), given).axes
    rows = {t.get_position()[1]: t.get_text() for t in axes.texts if len(t.get_text()) == 1}
    assert [tuple(rows[y] for y in line.get_ydata()) for line in axes.lines] == given
    assert "d" not in rows.values()
    wide = witenum.draw(witenum.Spec(range(70), k=70), [range(70)])
    assert "60 of their 70 elements" in texts(wide)[-1]


@pytest.mark.parametrize("is_graph", [False, True])
def test_names_stay_text(is_graph):
    names = [r"$\nope{$", "<b>--> &", "a\x00\n\u202e\ud800", "\U0010fffd東", ""]
    problem = (
        problems.clique(nx.complete_graph(names), k=5) if is_graph else witenum.Spec(names, k=5)
    )
    with rc_context({"text.usetex": True}):
        figure = witenum.draw(problem, [names])
    for settings in ({}, {"svg.fonttype": "none"}):
        with rc_context(settings):
            figure.savefig(svg := io.BytesIO(), format="svg")
        root = ElementTree.fromstring(svg.getvalue())
    assert {*names[:2], r"a\x00\n\u202e\ud800"} <= set(root.itertext())


def test_shortened_names_stay_apart():
    names = ["x" * 30 + middle + "y" * 30 for middle in "ab"]
    short = "x" * 11 + "…" + "y" * 11
    assert labels([*names, 1, "1"]) == [short, f"{short} (2)", "1", "1 (2)"]


def test_bad_witnesses_are_refused():
    paths = problems.path(nx.path_graph(4), k=2)
    for given, message in [((0, 1), r"write \[0\]"), (None, "a list"), ([(0, 2)], "not a witness")]:
        with pytest.raises(InputError, match=message):
            witenum.draw(paths, given)


@pytest.mark.parametrize(
    ("verb", "name", "start"),
    [("list", "a.png", b"\x89PNG"), ("find", "a.SVG", b"<?xml"), ("sample", "a.pdf", b"%PDF")],
)
def test_the_command_prints_the_same_and_draws(cli, write, tmp_path, verb, name, start):
    command = [verb, "clique", write(TRIANGLES), "-k", 3, *["-n", 1] * (verb == "sample")]
    assert cli(*command, "--draw", tmp_path / name)[:2] == cli(*command)[:2]
    assert (tmp_path / name).read_bytes().startswith(start)


def test_the_command_refuses_before_it_searches(cli, write, tmp_path, monkeypatch):
    graph = write(TRIANGLES, "graph.svg")

    def refusal(path):
        status, out, err = cli("list", "clique", graph, "-k", 3, "--draw", path)
        assert (status, out) == (2, "")
        return err

    assert "end it in .png, .svg or .pdf" in refusal(tmp_path / "a.jpg")
    assert "can't be written" in refusal(tmp_path / "nowhere" / "a.png")
    assert "would overwrite" in refusal(graph)
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "witenum[plot]" in refusal(tmp_path / "a.png")
    assert list(tmp_path.iterdir()) == [graph]
