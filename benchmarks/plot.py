"""The peers' times as a dot plot: a line for each work, and a marker for each tool."""

import math

from matplotlib import rc_context
from matplotlib.figure import Figure

# The first two are witenum's. Shapes tell the tools apart without the colors.
_MARKERS = "oDs^vP*X"
_COLORS = ("#000000", "#777777", "#0072b2", "#56b4e9", "#009e73", "#e69f00", "#cc79a7", "#d55e00")


def plot_times(path, rows, tools, cap):
    figure = Figure(figsize=(10, 1.4 + 0.36 * len(rows)), layout="constrained")
    axes = figure.subplots()
    for number, (tool, marker, color) in enumerate(zip(tools, _MARKERS, _COLORS, strict=True)):
        times = [(row.seconds[tool], y) for y, row in enumerate(rows) if tool in row.seconds]
        finished = [point for point in times if point[0] < math.inf]
        axes.scatter(*zip(*finished, strict=True), marker=marker, color=color, label=tool, zorder=3)
        # Side by side, so that they don't hide each other.
        capped = [y for seconds, y in times if seconds == math.inf]
        beyond = [100 * 1.25**number] * len(capped)
        axes.scatter(beyond, capped, marker=marker, edgecolors=color, facecolors="none", zorder=3)
    axes.axvspan(80, 700, color="#f0f0f0")
    axes.set_xscale("log")
    axes.set_xlim(right=700)
    ticks = [10.0**power for power in range(-4, 2)]
    axes.set_xticks([*ticks, 240], [*(f"{tick:g}" for tick in ticks), f"stopped at {cap} s"])
    axes.minorticks_off()
    axes.set_xlabel("CPU seconds to list every witness")
    axes.set_yticks(range(len(rows)), [str(row.work) for row in rows])
    axes.set_ylim(len(rows) - 0.5, -0.5)
    axes.grid(color="#dddddd")
    figure.legend(loc="outside upper center", ncols=len(tools), frameon=False, handletextpad=0)
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "witenum"}):
        figure.savefig(path, metadata={"Date": None})
