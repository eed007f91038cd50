"""A formula's variables, called by their names."""

import pytest

import witenum
from witenum import InputError, problems

CLAUSES = "p cnf 3 2\n1 2 0\n-1 3 0\n"
NAMED = f"c 1 tea\nc 2 iced-coffee\n{CLAUSES}"


def models(formula, *over, **keywords):
    return set(witenum.witnesses(problems.from_cnf(formula, *over, up_to=2, **keywords)))


def test_names_stand_for_numbers(write):
    formula = witenum.read_cnf(write(NAMED))
    assert models(formula, names=True) == {("iced-coffee",), ("tea", 3), ("iced-coffee", 3)}
    assert models(formula, ["tea", 2], names=True, containing=[1]) == {
        ("tea",),
        ("tea", "iced-coffee"),
    }
    assert models(formula, names=True, containing=["tea"]) == {("tea", 3)}


def test_names_that_cannot_serve(write):
    formula = witenum.read_cnf(write(NAMED))
    with pytest.raises(InputError, match="add names=True"):
        models(formula, ["tea"])
    with pytest.raises(InputError, match="did you mean 'tea'"):
        models(formula, ["teas"], names=True)
    with pytest.raises(InputError, match="names no variable"):
        models([[1]], names=True)


def test_a_journal_knows_which_variable_has_a_name(write, tmp_path):
    def listed(variable):
        formula = witenum.read_cnf(write(f"c {variable} tea\n{CLAUSES}"))
        problem = problems.from_cnf(formula, ["tea"], k=1, names=True)
        return list(witenum.witnesses(problem, journal=tmp_path / "journal"))

    assert listed(1) == [("tea",)]
    with pytest.raises(InputError, match="journal"):
        listed(2)


def test_names_in_over_on_the_command_line(cli, write):
    command = "list", "model", write(NAMED), "-k", "1", "--over", "iced-coffee,3-3"
    assert sorted(cli(*command, "--names").out.split()) == ["3", "iced-coffee"]
    assert "add --names" in cli(*command).err
