"""Command lines, to be run in a folder that holds the files of `inputs`. No two costs tie."""

from tests.released.commands import RUN
from tests.released.second.inputs import FORMULAS, GRAPHS, PROGRAMS

COMMANDS = [
    *(f"info {name} --json" for name in GRAPHS | FORMULAS | PROGRAMS),
    *(
        f"{verb} {problem} g.clq --maximal"
        for verb in ("list", "count")
        for problem in ("clique", "independent-set")
    ),
    "list clique g.clq --any-size --excluding 2 --excluding 5",
    "list dominating-set g.clq --minimal --order any --report report.json",
    "list cycle arcs.txt --any-size --directed",
    "list cycle arcs.txt -k 3 --directed --induced --json",
    "list path arcs.txt -k 4 --directed",
    "list clique g.gexf -k 2 --name-by gene",
    "count clique g.clq --any-size --by size",
    "count clique g.clq --any-size --by size --json",
    "count clique g.csv -k 3 --by element",
    "count clique g.csv -k 3 --by element --json --report report.json",
    "count clique g.clq -k 2 --by element --limit 2",
    "count clique g.clq -k 2 --json",
    "count independent-set empty.clq -k 15",
    "count model f.cnf --any-size",
    f"count {RUN} --approx 0.5 --rough",
    "sample clique g.clq -k 3 -n 5",
    "sample clique g.csv -k 3 -n 5 --json --seed 4 --report report.json",
    "sample clique g.clq -k 2 -n 2 --max-calls 0",
    "best clique weights.csv -k 2 --maximize weight",
    "best clique weights.csv -k 3 --minimize weight --json --report report.json",
    "best clique weights.csv -k 2 --maximize weight --within 0.5",
    "best clique weights.csv -k 2 --maximize weight --max-calls 0 --report report.json",
    "best vertex-cover g.csv --any-size --minimize prices.csv --limit 3",
    "best clique g.csv --maximal --maximize prices.csv --journal journal.db",
    "best cycle arcs.txt --any-size --directed --maximize weight",
    "best clique g.clq -k 2",
    "best mcs old.wcnf",
    "list model old.wcnf --any-size",
    "best model sites.lp",
    "best model sites.lp --limit 1 --explain",
    "best model sites.lp --within 0.1 --explain --json",
    "best model bag.mps --backend ilp --json",
    "best mcs unsat.cnf --minimize clauses.csv",
    "list model sites.lp",
    "list model sites.lp --over open_a,'*_b'",
    "list model bag.mps --minimal",
    "list mus clash.lp",
    "find mus clash.lp --excluding high --explain",
    "list mcs clash.lp --among 'high,upper(*)'",
    "list mcs new.wcnf",
    f"list {RUN} --masking '#c' --up-to 2",
    f"list {RUN} --exhaustive-up-to 1 --excluding '#c' --report report.json",
]
