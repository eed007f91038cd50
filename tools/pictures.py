"""Draw the results that the manual shows, into docs/images. `make pictures` runs this."""

from pathlib import Path

import networkx as nx

import witenum
from witenum import problems
from witenum.problems.problem import Problem

ROOT = Path(__file__).parents[1]


def pictured() -> dict[str, Problem]:
    florence = witenum.read_graph(ROOT / "instances" / "florence.txt")
    hours = {"cut": 2, "drill": 3, "mill": 4, "paint": 1, "sand": 5, "weld": 6}
    day = witenum.Spec(hours, up_to=4)
    day.require(day.sum(hours) == 10)
    return {
        "florence": problems.cycle(florence, k=4),
        "rings": problems.cycle(florence, k=5, containing=["Medici"]),
        "days": day,
        "circles": problems.clique(nx.les_miserables_graph(), k=10),
    }


if __name__ == "__main__":
    for name, problem in pictured().items():
        found = list(witenum.witnesses(problem))
        figure = witenum.draw(problem, sorted(found) if name == "days" else found)
        figure.savefig(ROOT / "docs" / "images" / f"{name}.png")
