"""Squads of 11 football players, under a budget and limits for each position and club."""

import csv

from ortools.sat.python import cp_model

import witenum

SIZE = 11
BUDGET_IN_TENTHS = 830
POSITIONS = {"GK": (1, 1), "DEF": (3, 5), "MID": (3, 5), "FWD": (1, 3)}
MOST_FROM_A_CLUB = 3


class Squads:
    """Those of a table of players that score `least` or more."""

    def __init__(self, path, least=None):
        with path.open() as file:
            players = {row["name"]: row for row in csv.DictReader(file)}
        self.score = {name: int(row["score"]) for name, row in players.items()}

        def with_value(column, value):
            return {name: 1 for name, row in players.items() if row[column] == value}

        cost = {name: round(10 * float(row["cost"])) for name, row in players.items()}
        clubs = sorted({row["club"] for row in players.values()})
        # The weights of each sum, and its least and its most.
        self.rules = [(cost, 0, BUDGET_IN_TENTHS)]
        self.rules += [(with_value("pos", each), *limits) for each, limits in POSITIONS.items()]
        self.rules += [(with_value("club", each), 0, MOST_FROM_A_CLUB) for each in clubs]
        if least:
            self.rules.append((self.score, least, sum(self.score.values())))

    def as_spec(self):
        squad = witenum.Spec(self.score, k=SIZE)
        for weights, low, high in self.rules:
            total = squad.sum(weights)
            squad.require([total >= low] if low else [], total <= high)
        return squad

    def model(self):
        """A CP-SAT model, and each player's Boolean."""
        model = cp_model.CpModel()
        chosen = {name: model.new_bool_var(name) for name in self.score}
        model.add(sum(chosen.values()) == SIZE)
        for weights, low, high in self.rules:
            total = sum(weight * chosen[name] for name, weight in weights.items())
            model.add_linear_constraint(total, low, high)
        return model, chosen

    def as_cpsat(self):
        return witenum.problems.from_cpsat(*self.model(), k=SIZE)
