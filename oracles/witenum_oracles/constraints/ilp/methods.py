"""The rows that rank with HiGHS and SCIP, and how they begin. Solvers are loaded only then."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

from witenum_oracles.constraints.encoding import Encoding
from witenum_oracles.constraints.further import requested_model
from witenum_oracles.constraints.ilp.program import Program
from witenum_oracles.constraints.model import Model
from witenum_oracles.methods import Method, Request, Serves, has_no_pairs, lazily
from witenum_oracles.protocols import Checkpoint, Step, Steps
from witenum_oracles.rules import RuleUse
from witenum_oracles.turns import ALONE, EQUAL, HALF, MINOR

_SOLVERS = "witenum_oracles.constraints"
# The work of importing NumPy and HiGHS, and that of importing SCIP and solving a first node.
HIGHS_LOADING_WORK, _SCIP_LOADING_WORK = 50_000, 300_000
# That of loading a literal, of the shortest integer solve, and of an element in a SAT solve.
_LITERAL_WORK, _LEAST_SOLVE_WORK, _CORE_WORK = 4, 2_000, 0.7
# From this limit on, one tree is so likely to beat a solve for each that it gets more of the work.
_MANY = 10
_LOOP = lazily(f"{_SOLVERS}.ilp.ranking", "loop_of_cuts")


def ilp_rankings(
    encoding: Encoding, base: Program | None = None, *, share: float = ALONE
) -> tuple[Method, ...]:
    """The loop of cuts comes last. Asked without weights, they rank by the objective of `base`."""

    def row(name: str, search: Callable[..., Steps], share: float, set_up: int = 0) -> Method:
        start = partial(_ranked, search, base, encoding, False)
        row = name, "ilp", Serves.RANKING, start, share, set_up
        return Method(*row, can=has_no_pairs, always_under_auto=True, rule_use=RuleUse.AS_ADDED)

    # Its credit is for what the loop would take, and a listing may take far less.
    tree = lazily(f"{_SOLVERS}.ilp.linear_tree", "linear_tree", share == ALONE)
    scip = lazily(f"{_SOLVERS}.scip.ranking", "branch_and_cut")
    one_tree = row("branch and cut", scip, min(share, EQUAL), _SCIP_LOADING_WORK)
    one_tree = replace(one_tree, rule_use=RuleUse.AT_START)
    loop = replace(row("loop of cuts", _LOOP, share), work_per_witness=least_solve_work)
    many = (
        replace(loop, share=HALF, pays=_wants_many),
        replace(one_tree, share=ALONE, set_up=int(one_tree.set_up / HALF), pays=_wants_many),
    )
    return (
        row("best-first tree", tree, MINOR),
        *(many if share == ALONE else ()),
        replace(one_tree, pays=wants_several),
        loop,
    )


def loop_beside_cores(encoding: Encoding, request: Request, checkpoint: Checkpoint) -> Steps:
    return _ranked(_LOOP, None, encoding, True, request, checkpoint)


def smallest_by_cuts(
    base: Program | None, encoding: Encoding, request: Request, checkpoint: Checkpoint
) -> Steps:
    """Minimal is judged among the sets that hold `request.holding`."""
    # Sets that are too small to be shown still make others not minimal.
    sizes = range(0 if request.minimal else request.sizes.start, request.sizes.stop)
    by_size = replace(request, sizes=sizes, weights=(1,) * request.elements)
    search = lazily(f"{_SOLVERS}.ilp.sizes", "ascending", request.sizes)
    return _ranked(search, base, encoding, base is None, by_size, checkpoint)


def wants_several(request: Request) -> bool:
    """For the first two witnesses, one search for many has little to save."""
    return request.limit is None or request.limit > 2


def least_solve_work(request: Request) -> float:
    return _LEAST_SOLVE_WORK


def _wants_many(request: Request) -> bool:
    return request.limit >= _MANY if request.limit else request.ceiling is not None


def _ranked(
    search: Callable[..., Steps],
    base: Program | None,
    encoding: Encoding,
    is_beside_cores: bool,
    request: Request,
    checkpoint: Checkpoint,
) -> Steps:
    model = requested_model(encoding, request, checkpoint)
    # Later witnesses come far quicker from cores.
    goes_ahead = is_beside_cores and request.limit in (None, 1)
    credit = _work_of_cores(model, request.weights or ()) if goes_ahead else 0
    yield Step(_LITERAL_WORK * model.literals + HIGHS_LOADING_WORK * is_beside_cores, credit=credit)
    from witenum_oracles.constraints.ilp.ranking import ranked

    yield from ranked(search, base, model, request, checkpoint)


def _work_of_cores(model: Model, weights: Sequence[int]) -> int:
    """A SAT solver makes about one solve for each element that it must pay for."""
    dear = {at if weight > 0 else -at for at, weight in enumerate(weights, 1) if weight}
    broken = list(filter(dear.issuperset, model.clauses))
    most_mended = max(Counter(chain.from_iterable(broken)).values(), default=1)
    return int(_CORE_WORK * model.elements * len(broken) / most_mended)
