"""Pictures for lesson 9: our figures and their intervals, beside the paper's."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...experiments.claims import paper_claims
from ...experiments.summary import summarise
from ...model.validation import DataFrame
from ..alt_text import describe
from ..distributions import draw_cdf
from ..style import ALARM, INK, MUTED

PAPER = "#f2b705"
LOOKS: list[dict[str, Any]] = [
    {"color": INK, "marker": "o"},
    {"color": MUTED, "marker": "s", "markerfacecolor": "white"},
]


def draw_figure(figure: Figure, studies: Mapping[str, DataFrame]) -> None:
    """The CDFs of the first study, and the three leading claims by each of one or two studies."""
    left, right = figure.subplots(1, 2, width_ratios=[5, 4])
    first = next(iter(studies))
    draw_cdf(left, studies[first])
    claims, told = _draw_claims(right, studies, slice(0, 3))
    number = claims.figure.iloc[0]
    names = [re.sub("^The |.*, | succeeds.*", "", claim) for claim in claims.claim]
    right.set_yticks(range(3), [name.replace(" of ", " of\n") for name in names])
    right.set_xlabel("MUI-2 over MUI-1 (%)" if number == 1 else "cells solved (%)")
    if number == 1:  # a few lucky cells would squeeze the three curves together
        left.set_xlim(0, studies[first].objective.quantile(0.95) / 1e6)
    else:  # a steady scale, on which the bars can be seen to shrink
        right.set_xlim(-3, 70 if right.dataLim.x1 < 68 else 103)
    # A study may have been stopped early, so its size comes from the table and not from the label.
    name = re.sub(r", \d+ cells$", "", first)
    title = f"Figure {number}, {name}, {studies[first].trial.nunique():,} cells"
    left.set_title(title)
    describe(figure, f"{title}. Left: each method's CDF. Right, with intervals. {told}")


def draw_gaps(figure: Figure, studies: Mapping[str, DataFrame]) -> None:
    """For one or two studies of Figure 2: the share of cells that BMNS loses to the optimum."""
    axes = figure.add_subplot(title="The paired gap, with 95% intervals")
    _, told = _draw_claims(axes, studies, slice(3, 5))
    axes.set_yticks(range(2), ["BMNS-1", "BMNS-2"])
    axes.set(xlim=(0, None), xlabel="cells that only the optimum solves (% of all cells)")
    describe(figure, f"The paired gap between the optimum and BMNS, with intervals. {told}")


def _draw_claims(
    axes: Axes, studies: Mapping[str, DataFrame], which: slice
) -> tuple[DataFrame, str]:
    """These rows of `paper_claims`, beside the paper's numbers. Returns them, and their words."""
    told = []
    for place, (label, study) in enumerate(studies.items()):
        claims = paper_claims(study)[which]
        rows = np.arange(len(claims)) + 0.3 * place - 0.15 * (len(studies) - 1)
        axes.hlines(rows, claims.low, claims.high, color=LOOKS[place]["color"])
        axes.plot(claims.ours, rows, linestyle="", label=label, **LOOKS[place])
        told += [
            f"{c.claim}, {label}: {c.ours:.1f}%; paper {c.paper}." for c in claims.itertuples()
        ]
    for row, words in enumerate(claims.paper):
        ends = [float(number) for number in re.findall(r"\d+", words)]  # "7 to 8", "about 43"
        look: dict[str, Any] = {"color": PAPER, "edgecolor": PAPER, "linewidth": 3, "zorder": 0.9}
        axes.barh(row, ends[-1] - ends[0], 0.7, ends[0], label=None if row else "paper", **look)
    axes.use_sticky_edges = False
    axes.set_ylim(len(claims) - 0.4, -0.6)
    axes.grid(True, axis="x")
    spacing = {"columnspacing": 0.8, "handlelength": 1, "handletextpad": 0.4}
    axes.legend(loc="lower right", bbox_to_anchor=(1.02, 0.98), ncols=3, **spacing)
    return claims, " ".join(told)


def draw_readings(figure: Figure, studies: Mapping[str, DataFrame]) -> None:
    """For each reading of the channel, how often the optimum of Figure 2 exists."""
    axes, told = figure.add_subplot(title="Figure 2's optimum, with 95% intervals"), []
    for row, (label, study) in enumerate(studies.items()):
        ours = summarise(study).loc["exact"]
        axes.hlines(row, ours.low_pct, ours.high_pct, color=INK)
        axes.plot(ours.success_pct, row, **LOOKS[0])
        told.append(f"{label}: {ours.success_pct:.0f}%")
    axes.axvline(51, color=PAPER, linewidth=3, zorder=0.9, label="paper: 51%")
    axes.set_yticks(range(len(studies)), told)
    axes.set(xlim=(-2, 100), ylim=(len(studies) - 0.4, -0.6), xlabel="feasible cells (%)")
    axes.grid(True, axis="x")
    axes.legend(loc="upper right")
    describe(figure, f"The share of feasible cells, beside the paper's 51%. {'; '.join(told)}.")


def draw_batches(axes: Axes, shares: Sequence[float], ends: Any, overall: float) -> None:
    """Each batch's share of cells with its (low, high); crossed if that misses `overall`."""
    for batch, (share, (low, high)) in enumerate(zip(shares, ends, strict=True)):
        colour, marker = (INK, "o") if low <= overall <= high else (ALARM, "X")
        axes.vlines(batch, 100 * low, 100 * high, color=colour)
        axes.plot(batch, 100 * share, marker, color=colour, markersize=8)
    axes.axhline(100 * overall, color=MUTED, linestyle="--", linewidth=1.5, label="all the cells")
    axes.set(xlabel="batch", ylabel="cells solved (%)", ylim=(0, 100))
    axes.set_xticks(range(0, len(shares), 2))
    axes.legend(loc="upper right")
    misses = sum(not low <= overall <= high for low, high in ends)
    describe(
        cast(Figure, axes.figure),
        f"Success rates of {len(shares)} batches, from {min(shares):.0%} to {max(shares):.0%}. "
        f"Of their intervals, {misses} miss the rate of all the cells, {overall:.0%}.",
    )


def side_by_side(*figures: Mapping[str, DataFrame]) -> DataFrame:
    """`paper_claims` in words: a column for each label, which names one study of each figure."""
    columns = {}
    for label in figures[0]:
        claims = paper_claims(*(studies[label] for studies in figures)).set_index("claim")
        columns[label] = [_estimate(row, claims.cells.max()) for row in claims.itertuples()]
    heading = "in %" if claims.unit.iloc[0] == "%" else "as a ratio"
    return claims[["paper"]].assign(**columns).rename_axis(index=None, columns=heading)


def _estimate(row: Any, all_cells: int) -> str:
    if np.isnan(row.low):
        return f"too few cells ({row.cells})"
    digits = 0 if row.unit == "times" and row.ours >= 10 else 1
    words = f"{row.ours:.{digits}f} ({row.low:.{digits}f} to {row.high:.{digits}f})"
    return words if row.cells == all_cells else f"{words}, {row.cells} cells"
