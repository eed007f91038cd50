"""Command lines, to be run in a folder that holds the files of `inputs`."""

import io
import json
import shlex
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from tests.released.inputs import FORMULAS, GRAPHS, SETS
from witenum.cli import main

# It exits 1, which is a yes, if it gets both a and b.
CLASH = """sh -c 'case " $* " in *" a b "*) exit 1;; esac' sh {}"""
RUN = f"command elements.txt --run {shlex.quote(CLASH)}"
GRAPH_PROBLEMS = (
    "clique independent-set clique-or-independent-set path cycle connected regular even "
    "dominating-set vertex-cover"
)

COMMANDS = [
    *(f"info {name} --json" for name in GRAPHS | FORMULAS),
    *(f"list hitting-set {name} --minimal --json" for name in SETS),
    *(
        f"list {problem} g.clq {sizes}"
        for problem in GRAPH_PROBLEMS.split()
        for sizes in ("--up-to 3", "--minimal", "-k 4 --containing 2 --json")
    ),
    *(f"count clique g.clq -k 3 --strategy {s}" for s in ("direct", "split", "extend", "brute")),
    *(f"count path g.clq -k 3 --backend {b}" for b in ("native", "sat", "cpsat", "color-coding")),
    *(f"count clique g.clq -k 2 {flag}" for flag in ("--at-most 3", "--limit 2", "--max-calls 0")),
    "count path g.clq -k 3 --backend sieve --epsilon 1e-6 --seed 3 --json",
    "count regular g.clq -k 3 --backend ramsey",
    "count clique g.clq -k 3 --strategy meeks --guarantee each",
    "count clique g.clq -k 3 --strategy meeks --at-most 5 --approx 0.5 --json",
    "count clique g.clq -k 2 --at-most 3 --json",
    "count clique g.clq -k 2 --approx 0.1",
    "count independent-set empty.clq -k 15 --approx 0.5 --json",
    "count independent-set empty.clq -k 15 --approx 0.5",
    "count clique g.clq -k 3 --jobs 2 --no-progress --quiet --report report.json",
    "count clique g.clq -k 3 --journal journal.db --journal-key v1 --progress",
    "list clique g.clq --up-to 3 --limit 6 --report report.json",
    "list clique g.clq -k 3 --timeout 0 --report report.json",
    "list clique g.clq -k 5",
    "list clique g.csv -k 3",
    "list clique g.csv -k 3 --json --containing Ann",
    "list clique columns.csv -k 3 --columns source,3",
    "list clique g.txt -k 3 --format edge-list",
    "list clique g.g6 -k 2 --index 2",
    "list path g.clq -k 4 --induced",
    "list cycle g.clq -k 4 --induced",
    "list motif g.csv --nodes nodes.csv --colors team --motif red,red,blue",
    "list pattern g.clq --pattern claw.txt",
    "list pattern g.clq --pattern claw.txt --induced",
    "list path pair.txt -k 3 --explain",
    "list cycle g.clq -k 4 --explain --json",
    "list clique g.clq -k 3 --explain",
    "find pattern g.clq --pattern claw.txt --containing 5 --explain",
    "find pattern g.clq --pattern claw.txt --containing 5 --explain --json",
    "find clique g.clq -k 3 --containing 1",
    "find clique g.clq -k 5",
    "find clique g.clq -k 3 --max-calls 0",
    "find model ind.cnf --up-to 2",
    "list model f.cnf --up-to 3 --names --containing milk",
    "list model f.cnf --up-to 3 --over 1,3-4",
    "list model f.gcnf --up-to 2",
    "list mus unsat.cnf",
    "list mus unsat.cnf --explain --names",
    "list mus f.gcnf --explain",
    "list mcs unsat.cnf --up-to 2 --json",
    f"list {RUN}",
    f"list {RUN} --yes 0 --no 1 --not-monotone --up-to 1",
    f"count {RUN} --up-to 2 --check-empty --audit 3 --max-question 3 --call-timeout 60",
    f"list {RUN} --false-negative 0.01 --false-positive 0.01 --verify 'false {{file}}'",
    f"list {RUN} --yes-output never --up-to 2",
    f"list {RUN} -k 2 --yes 2 --unknown 1 --on-error unknown --report report.json",
    "list command elements.txt --run 'false {}'",
    "info g.csv",
    "info f.cnf",
    "info elements.txt --format elements --json",
    "info spaces.sets --format sets --json",
    "info missing",
    "list clique g.clq",
    "list clique f.cnf -k 1",
    "list clique g.clq -k 1 --backend none",
]


def outcome(command):
    """The exit status, the lines of standard output, and the report if there is one."""
    out = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True)
    with redirect_stdout(out), redirect_stderr(io.StringIO()):
        status = main(shlex.split(command))
    report = json.loads(Path("report.json").read_text()) if "--report" in command else None
    lines = out.buffer.getvalue().decode().split("\n")
    return {"status": int(status), "lines": lines, "report": report}
