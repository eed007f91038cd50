"""Fault trees in the Open-PSA Model Exchange Format."""

import re
from graphlib import CycleError, TopologicalSorter

from witenum.core.inputs import FaultTree, Gate
from witenum.formats.text.source import Source, quoted
from witenum.formats.text.xml import XmlWalk

_ROOT = re.compile(r"\s*(?=<)(?s:.*?)<(?:\w+:)?opsa-mef[\s>]")
_OPERATORS = {"and", "or", "not", "xor", "atleast"}
_REFERENCES = {"gate", "basic-event", "house-event", "event"}
_FORMULAS = {*_OPERATORS, *_REFERENCES, "constant"}
_DEFINITIONS = {"define-gate", "define-basic-event", "define-house-event"}
# What may stand inside each element, besides the remarks.
_CONTENTS = {
    "": {"opsa-mef"},
    "opsa-mef": {"define-fault-tree", "model-data"},
    "define-fault-tree": {*_DEFINITIONS, "define-component"},
    "define-component": {*_DEFINITIONS, "define-component"},
    "model-data": _DEFINITIONS,
    "define-gate": _FORMULAS,
    "define-basic-event": {"float", "int"},
    "define-house-event": {"constant"},
    **dict.fromkeys(_OPERATORS, _FORMULAS),
}
_REMARKS = {"label", "attributes"}
_TRUTH = {"true": True, "1": True, "false": False, "0": False}


def recognizes(source: Source) -> bool:
    return bool(_ROOT.match(source.start))


def read(source: Source) -> FaultTree:
    return _Reader(source).tree()


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._xml = XmlWalk(source)
        self._gates: dict[str | int, Gate] = {}
        self._chances: dict[str, float] = {}
        # What each name is defined as, and each use of one: its line, its tag and the name.
        self._kinds: dict[str, str] = {}
        self._uses: list[tuple[int, str, str]] = []
        # For each open element, the events and the unnamed gates that have ended inside it.
        self._inputs: list[list[str | int]] = [[]]

    def tree(self) -> FaultTree:
        self._xml.run(self._start, self._end)
        self._check_uses()
        graph = {name: gate.inputs for name, gate in self._gates.items()}
        try:
            order = list(TopologicalSorter(graph).static_order())
        except CycleError as error:
            cycle = [each for each in reversed(error.args[1]) if isinstance(each, str)]
            raise self._source.error(None, f"the gates form a cycle: {' > '.join(cycle)}") from None
        used = dict.fromkeys(name for _, _, name in self._uses)
        tops = [name for name, kind in self._kinds.items() if kind == "gate" and name not in used]
        if not tops:
            raise self._source.error(None, "it defines no gate")
        events = {name: self._chances.get(name) for name in used if name not in self._gates}
        return FaultTree({at: self._gates[at] for at in order if at in self._gates}, events, tops)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        xml = self._xml
        self._inputs.append([])
        if self._is_in_remark():
            return
        parent = xml.open[-2][0] if xml.open[1:] else ""
        if tag not in _CONTENTS.get(parent, ()):
            where = f" in <{parent}>" if parent else ""
            raise xml.error(
                f"<{tag}>{where} can't be read; a fault tree may have and, or, not, xor, atleast, "
                f"house events, and probabilities that are plain numbers"
            )
        if attributes.get("role") == "private":
            raise xml.error('role="private" can\'t be read; give each event a name of its own')

    def _end(self) -> None:
        xml, inputs = self._xml, self._inputs.pop()
        tag, attributes = xml.open[-1]
        if self._is_in_remark():
            return
        if tag in _REFERENCES:
            self._uses.append((xml.line, attributes.get("type", tag), xml.required("name")))
            self._inputs[-1].append(xml.required("name"))
        elif tag in _DEFINITIONS:
            self._define(tag.removeprefix("define-"), xml.required("name"), inputs)
        elif tag in _FORMULAS:
            self._inputs[-1].append(number := len(self._gates))
            self._gates[number] = self._gate(tag, inputs)
        elif tag in ("float", "int"):
            self._add_chance(xml.open[-2][1].get("name", ""), xml.required("value"))

    def _define(self, kind: str, name: str, inputs: list[str | int]) -> None:
        if name in self._kinds:
            raise self._xml.error(f"{quoted(name)} is defined twice")
        self._kinds[name] = kind
        if inputs[1:] or (kind == "gate" and not inputs):
            raise self._xml.error(f"{quoted(name)} needs one formula, and has {len(inputs)}")
        if kind != "basic-event":  # A house event without a value is false.
            self._gates[name] = Gate("or", inputs)

    def _gate(self, tag: str, inputs: list[str | int]) -> Gate:
        xml = self._xml
        if tag == "constant":
            if (value := _TRUTH.get(xml.required("value").strip())) is None:
                raise xml.error(f"expected true or false, not {quoted(xml.required('value'))}")
            return Gate("and" if value else "or", ())
        if not inputs or (tag == "not" and inputs[1:]):
            raise xml.error(f"<{tag}> can't have {len(inputs)} inputs")
        if tag == "atleast":
            return Gate(tag, inputs, self._source.integer(xml.line, xml.required("min").strip()))
        return Gate(tag, inputs)

    def _add_chance(self, name: str, text: str) -> None:
        try:
            chance = float(text)
        except ValueError:
            chance = -1
        if name in self._chances or not 0 <= chance <= 1:
            raise self._xml.error(
                f"{quoted(name)} needs one probability from 0 to 1, like 0.01, not {quoted(text)}"
            )
        self._chances[name] = chance

    def _check_uses(self) -> None:
        """A basic event needs no definition, unless it may be something else that is misspelled."""
        expects_definitions = "basic-event" in self._kinds.values()
        doubts = []
        for line, used_as, name in self._uses:
            kind = self._kinds.get(name, "basic-event")
            # A point makes a path, such as tree.pump, which may be a second name of an event.
            is_path = name not in self._kinds and "." in name
            if is_path or used_as not in ("event", kind):
                raise self._source.error(line, f"no {used_as} is defined as {quoted(name)}")
            if name not in self._kinds and (expects_definitions or used_as == "event"):
                doubts.append((line, f"{quoted(name)} isn't defined, and is read as a basic event"))
        if doubts:
            self._source.warn(*doubts[0])

    def _is_in_remark(self) -> bool:
        return any(tag in _REMARKS for tag, _ in self._xml.open)
