"""Edges as elements, beside igraph and a plain A*. Both sides start from a networkx graph."""

import random
from functools import partial
from heapq import heapify, heappop, heappush, nlargest
from itertools import islice

import igraph
import networkx as nx

import witenum
from benchmarks.directed_shapes import as_igraph, numbered
from benchmarks.measure import Headline, best_of, in_fresh_process, print_table
from benchmarks.works import CORPUS
from witenum import problems

EMAIL, WEB, POWER = (
    "edgelist/email-Eu-core.txt",
    "edgelist/foodweb-baydry.konect",
    "metis/power.graph",
)
# Nothing was tuned on this seed.
SEED = 2027
# Two vertices and three long paths between them, which have half a million cuts.
THETA = "nx.compose_all(nx.path_graph([0, *range(n, n + 79), 1]) for n in (200, 400, 600))"


def power_grid():
    return nx.convert_node_labels_to_integers(witenum.read_graph(CORPUS / POWER))


def beside(job, peer, ours, theirs, same=lambda answer: answer, repeats=3):
    (our_seconds, our_answer), (their_seconds, answer) = best_of(3, ours), best_of(repeats, theirs)
    assert same(our_answer) == same(answer), f"{job}: the answers differ"
    return Headline(job, peer, our_seconds, their_seconds)


def our_lightest(graph, sources, targets, size):
    paths = problems.path(graph, size, edges=True, sources=sources, targets=targets)
    return [cost for _, cost in witenum.best(paths, minimize="weight", limit=10)]


def a_star(graph, sources, targets, size):
    """The costs, the lowest first. The bound is the distance to the targets."""
    rest = nx.multi_source_dijkstra_path_length(graph, targets)
    heap = [(rest[source], 0, (source,)) for source in sources if source in rest]
    heapify(heap)
    while heap:
        _, cost, path = heappop(heap)
        if len(path) > size:
            yield cost
            continue
        for vertex, data in graph.adj[path[-1]].items():
            if vertex not in path and (len(path) < size or vertex in targets):
                total = cost + data["weight"]
                heappush(heap, (total + rest[vertex], total, (*path, vertex)))


def lightest_paths(name, graph, seed):
    rng = random.Random(seed)
    nx.set_edge_attributes(graph, {edge: rng.randint(1, 1000) for edge in graph.edges}, "weight")
    # Near one another, so that short paths join them in a sparse graph too.
    near = list(islice(nx.bfs_tree(graph, rng.randrange(len(graph))), 150))
    ends = rng.sample(near, 20)
    for size in 5, 7, 9:
        job = graph, set(ends[:10]), set(ends[10:]), size
        title = f"The ten lightest paths of {size} edges in {name}"
        yield beside(
            title, "A*", partial(our_lightest, *job), lambda job=job: [*islice(a_star(*job), 10)]
        )


def heaviest_cycles():
    web = nx.read_weighted_edgelist(CORPUS / WEB, comments="%", create_using=nx.DiGraph)
    web = nx.convert_node_labels_to_integers(web)

    def ours():
        rings = problems.cycle(web, 5, directed=True, edges=True)
        return [cost for _, cost in witenum.best(rings, maximize="weight", limit=10)]

    def theirs():
        weights = [weight for *_, weight in web.edges(data="weight")]
        rings = as_igraph(web).simple_cycles(min=5, max=5, output="epath")
        return nlargest(10, (sum([weights[edge] for edge in ring]) for ring in rings))

    title = "The ten heaviest directed 5-cycles of foodweb-baydry"
    return beside(title, "igraph", ours, theirs, lambda costs: [f"{each:.9g}" for each in costs])


def listed_cycles(name, graph, size):
    directed = graph.is_directed()

    def ours():
        return list(
            witenum.witnesses(problems.cycle(graph, up_to=size, directed=directed, edges=True))
        )

    def theirs():
        copy = igraph.Graph(len(graph), list(graph.edges), directed)
        return copy.simple_cycles(max=size, output="epath")

    return beside(
        f"List the cycles of up to {size} edges in {name}", "igraph", ours, theirs, len, 1
    )


def small_cuts(graph):
    def theirs():
        whole = igraph.Graph(len(graph), list(graph.edges))
        bridges = set(whole.bridges())
        cuts = [(edge,) for edge in bridges]
        for edge in set(range(whole.ecount())) - bridges:
            rest = whole.copy()
            rest.delete_edges([edge])
            later = (each + 1 for each in rest.bridges() if each >= edge)
            cuts += [(edge, other) for other in later if other not in bridges]
        edges = list(graph.edges)
        return [tuple(edges[edge] for edge in cut) for cut in cuts]

    def ours():
        return list(witenum.witnesses(problems.cut(graph, up_to=2)))

    return beside(
        "List the 4,809 cuts of up to two edges in power", "igraph", ours, theirs, sorted, 1
    )


def census(name, graph, size):
    directed = graph.is_directed()

    def ours():
        counts = witenum.count_by(problems.connected(graph, size, directed=directed), "shape")
        return {igraph.Graph(size, shape, directed).isoclass(): n for shape, n in counts.items()}

    def theirs():
        counts = igraph.Graph(len(graph), list(graph.edges), directed).motifs_randesu(size)
        return {shape: count for shape, count in enumerate(counts) if count > 0}

    return beside(f"The census of {size} vertices in {name}", "igraph", ours, theirs, repeats=1)


def headlines(seed=SEED):
    if not CORPUS:
        return
    email, web, power = numbered(EMAIL), numbered(WEB), power_grid()
    yield from lightest_paths("email-Eu-core", nx.Graph(email), seed)
    yield from lightest_paths("power", power, seed)
    yield heaviest_cycles()
    yield listed_cycles("foodweb-baydry", web, 6)
    yield listed_cycles("power", power, 10)
    yield small_cuts(power)
    yield census("email-Eu-core, directed", email, 4)
    yield census("a clustered random graph", nx.powerlaw_cluster_graph(1000, 3, 0.3, seed), 5)


def main():
    """The peak memory of streaming cuts of three edges, beside that of the first thousand."""
    if not CORPUS:
        return
    grid = f"witenum.read_graph({str(CORPUS / POWER)!r})"
    rows = []
    for name, graph in ("power", grid), ("three paths side by side", THETA):
        for limit in 1000, None:
            code = (
                "import networkx as nx, witenum\n"
                f"run = witenum.witnesses(witenum.problems.cut({graph}, k=3), limit={limit})\n"
                "print(sum(1 for _ in run))"
            )
            count, megabytes = in_fresh_process(code)
            rows.append((name, f"{int(count):,}", f"{megabytes:.0f}"))
    print_table(["Graph", "Cuts of three", "Peak MB"], rows)
