"""Fault trees in the Open-PSA format, as Specs."""

from functools import cache, reduce
from operator import xor
from xml.etree import ElementTree

import witenum


def cut_sets(file, **selection):
    """The minimal sets of basic events that cause the top event."""
    root = ElementTree.parse(file).getroot()
    gates = {gate.get("name"): gate[-1] for gate in root.iter("define-gate")}
    [top] = set(gates) - {gate.get("name") for gate in root.iter("gate")}
    events = dict.fromkeys(event.get("name") for event in root.iter("basic-event"))
    spec = witenum.Spec(events, minimal=True, **selection)

    @cache
    def condition(node):
        if node.tag == "basic-event":
            return spec[node.get("name")]
        if node.tag == "gate":
            return condition(gates[node.get("name")])
        inputs = list(map(condition, node))
        if node.tag == "atleast":
            return sum(inputs) >= int(node.get("min"))
        if node.tag == "xor":
            return reduce(xor, inputs)
        return (
            ~inputs[0] if node.tag == "not" else {"and": spec.all, "or": spec.any}[node.tag](inputs)
        )

    spec.require(condition(gates[top]))
    return spec
