"""Quick tests whose minimal sets are large or many. Each function returns a universe and a test."""

import numpy as np

import witenum


def parting(graph, source, target):
    """Is there no path between the two vertices without these edges?"""
    edges = list(graph.edges)
    around = {vertex: [] for vertex in graph}
    for edge in edges:
        for near, far in (edge, edge[::-1]):
            around[near].append((far, edge))

    def test(removed):
        reached, pending = {source}, [source]
        while pending:
            for vertex, edge in around[pending.pop()]:
                if vertex not in reached and edge not in removed:
                    reached.add(vertex)
                    pending.append(vertex)
        return target not in reached

    return edges, test


def infeasible_rows(file):
    """Do these rows and bounds of a linear program clash? A no has all that its solution meets."""
    import highspy

    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(file))
    highs.setOptionValue("presolve", "off")
    program = highs.getLp()
    rows, columns = np.arange(program.num_row_), np.arange(program.num_col_)
    highs.changeColsCost(len(columns), columns, np.zeros(len(columns)))
    lower = np.array([*program.row_lower_, *program.col_lower_])
    upper = np.array([*program.row_upper_, *program.col_upper_])
    # An element is a place among the rows and columns, and the sides of it that it bounds.
    elements = [(row, "both") for row in rows.tolist()]
    for side, bounds in (("lower", lower), ("upper", upper)):
        elements += [(p, side) for p in range(len(rows), len(bounds)) if np.isfinite(bounds[p])]

    def test(held):
        low, high = np.full_like(lower, -np.inf), np.full_like(upper, np.inf)
        for side, bounds, kept in (("lower", lower, low), ("upper", upper, high)):
            places = [place for place, sides in held if sides in (side, "both")]
            kept[places] = bounds[places]
        highs.changeRowsBounds(len(rows), rows, low[: len(rows)], high[: len(rows)])
        highs.changeColsBounds(len(columns), columns, low[len(rows) :], high[len(rows) :])
        highs.run()
        if (status := highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
            return status == highspy.HighsModelStatus.kInfeasible or witenum.Unknown(str(status))
        solution = highs.getSolution()
        values = np.array([*solution.row_value, *solution.col_value])
        met = {"lower": values >= lower, "upper": values <= upper}
        met["both"] = met["lower"] & met["upper"]
        return witenum.No(held | {(place, side) for place, side in elements if met[side][place]})

    return elements, test
