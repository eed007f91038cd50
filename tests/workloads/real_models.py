"""Published models as tests with no size of their own. A loader returns a universe and a test."""

import csv
import os
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from tests.workloads.monotone_tests import GRID, KARATE

# Each test's largest size, its number of minimal sets, and the first release's mean calls.
SEVEN = {
    "karate cuts": (3, 18, 665),
    "8 by 8 grid cuts": (3, 36, 2301),
    "baobab2": (3, 127, 1729),
    "isp9605": (4, 101, 3702),
    "das9201": (2, 82, 2980),
    "isp9603": (3, 1342, 14445),
    "isp9606": (3, 1103, 10838),
}


def one_of_seven(name):
    graphs = {"karate cuts": KARATE, "8 by 8 grid cuts": GRID}
    return graphs.get(name) or fault_tree(name)


def fault_tree(name):
    """Does the top event of an Open-PSA fault tree occur, when these basic events do?"""
    root = ElementTree.parse(_in_corpus(f"fault-trees/{name}.xml")).getroot()
    gates = {gate.get("name"): gate[-1] for gate in root.iter("define-gate")}
    [top] = set(gates) - {gate.get("name") for gate in root.iter("gate")}

    def test(failed):
        known = {}

        def occurs(node):
            name = node.get("name")
            if node.tag == "basic-event":
                return name in failed
            if node.tag == "gate":
                if name not in known:
                    known[name] = occurs(gates[name])
                return known[name]
            if node.tag in ("and", "or"):
                return (all if node.tag == "and" else any)(map(occurs, node))
            count = sum(map(occurs, node))
            if node.tag == "atleast":
                return count >= int(node.get("min"))
            return {"not": count == 0, "xor": count % 2 == 1}[node.tag]

        return occurs(gates[top])

    return list(dict.fromkeys(event.get("name") for event in root.iter("basic-event"))), test


def power_grid(name):
    """Without these lines, does the grid fall apart, or a line's DC flow exceed its rating?"""
    with _in_corpus(f"tables/{name}-lines.csv").open() as file:
        starts, ends, reactance, flow, rating = np.array(list(csv.reader(file))[1:], float).T
    lines = np.arange(len(flow))
    incidence = np.zeros((len(lines), int(max(*starts, *ends)) + 1))
    incidence[lines, starts.astype(int)], incidence[lines, ends.astype(int)] = 1, -1
    incidence = incidence[:, 1:]
    injection = incidence.T @ flow

    def test(lost):
        kept = np.delete(lines, list(lost))
        # This determinant counts the spanning trees.
        if np.linalg.det(incidence[kept].T @ incidence[kept]) < 0.5:
            return True
        weighted = incidence[kept] / reactance[kept, None]
        flows = weighted @ np.linalg.solve(incidence[kept].T @ weighted, injection)
        return bool((abs(flows) > rating[kept]).any())

    return range(len(lines)), test


def _in_corpus(path):
    return Path(os.environ["WITENUM_CORPUS"]) / path
