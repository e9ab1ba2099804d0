"""The charts of the docs."""

from pathlib import Path
from statistics import geometric_mean
from typing import Any

from matplotlib import rcParams
from matplotlib.figure import Figure

from benchmarks import workloads

GREEN, GREY = "#17635a", "#8b918e"
rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "dodi", "font.family": "sans-serif"})
rcParams.update({"axes.spines.top": False, "axes.spines.right": False})


def _times(figures: dict[str, Any], side: str) -> dict[str, float]:
    raced = figures["race"][side]
    keywords, xpaths = (
        geometric_mean(raced["sets"][query]["ms"] for query in queries)
        for queries in (workloads.KEYWORD_SET, workloads.XPATH_SET)
    )
    return {
        "Import": raced["seconds"],
        "Keywords": keywords,
        "XPath": xpaths,
        "Insert and find": figures[side]["insert"],
    }


def draw_speed(figures: dict[str, Any], path: Path) -> None:
    figure = Figure((8, 2.8), layout="constrained")
    axes = figure.subplots()
    peer = _times(figures, "basex")
    for shift, suite, label, colour in [
        (-0.2, "sqlite", "SQLite", GREEN),
        (0.2, "postgresql", "PostgreSQL", GREY),
    ]:
        ratios = [peer[work] / time for work, time in _times(figures, suite).items()]
        places = [place + shift for place in range(len(peer))]
        bars = axes.barh(places, [ratio - 1 for ratio in ratios], 0.4, 1, color=colour, label=label)
        axes.bar_label(bars, [f"{ratio:.1f}×" for ratio in ratios], padding=3, fontsize=8)
    axes.set_yticks(range(len(peer)), list(peer))
    axes.set(
        xscale="log",
        xlim=(0.5, None),
        xlabel="BaseX’s time over Dodi’s; left of the line is a loss",
    )
    axes.axvline(1, color="black", linewidth=0.8)
    axes.invert_yaxis()
    axes.legend(frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def draw_hit_rates(budget: dict[str, Any], path: Path) -> None:
    figure = Figure((6, 3.6), layout="constrained")
    axes = figure.subplots()
    for (name, rates), colour in zip(budget["rates"].items(), (GREEN, "black", GREY), strict=True):
        axes.plot([*budget["shares"], 1], [*rates, 1], marker="o", color=colour, label=name)
    axes.set(xlabel="Share of the candidate documents evaluated", ylabel="Hit rate in the top 10")
    axes.set(xlim=(0, 1.02), ylim=(0, 1.02))
    axes.grid(alpha=0.25)
    axes.legend(frameon=False, loc="lower right")
    figure.savefig(path, metadata={"Date": None, "Creator": None})
