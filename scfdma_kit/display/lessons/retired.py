"""Pictures that no lesson draws today. Students still have the released notebooks that do."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...model.cell import Cell
from ...model.result import Result
from ...model.units import quantity
from ...model.validation import DataFrame, Floats
from ..figures import draw_blocks, draw_channel, outline_blocks, result_label
from ..style import CHANNEL_COLOURS, INK, MUTED, method_label, method_style, user_colour
from .lesson09 import PAPER


def draw_sweep(figure: Figure, sweeps: Mapping[int, Mapping[float, DataFrame]]) -> None:
    """Success against link gain. For each figure, `sweeps` maps gains to tables of `summarise`."""
    paper_pct = {(2, "exact"): 51, (3, "exact"): 43, (3, "mpd"): 15}
    panels = figure.subplots(1, len(sweeps), sharey=True)
    for axes, (number, summaries) in zip(panels, sweeps.items(), strict=True):
        gains_db = list(summaries)
        for method in summaries[gains_db[0]].index:
            columns = ["success_pct", "low_pct", "high_pct"]
            ours, low, high = np.transpose([s.loc[method, columns] for s in summaries.values()])
            style, level = method_style(method), paper_pct[number, method]
            axes.fill_between(gains_db, low, high, color=style["color"], alpha=0.13, linewidth=0)
            axes.plot(gains_db, ours, label=method_label(method), **style)
            axes.axhline(level, color=PAPER, zorder=1)
            words = f"paper's {method_label(method)}: {level}%"
            if method == "exact":
                axes.text(gains_db[0], level + 2, words)
            else:
                axes.text(gains_db[-1], level - 3, words, ha="right", va="top")
        axes.set(title=f"Figure {number}", xlabel="link gain (dB)", ylim=(-2, 102))
        axes.set_xticks(range(0, int(gains_db[-1]) + 1, 2))
        axes.grid(True)
        axes.legend(loc="upper left")
    panels[0].set_ylabel("cells solved (%)")


def draw_rules(figure: Figure, results: Mapping[str, Result]) -> None:
    """One channel with the last result outlined, above a strip for each set of rules."""
    figure.set_layout_engine("none")
    margins = {"left": 0.26, "right": 0.9, "top": 0.92, "bottom": 0.14, "hspace": 0.08}
    top, bottom = figure.subplots(2, gridspec_kw=margins)
    name, last = list(results.items())[-1]
    image = draw_channel(top, last.problem.cell, last.blocks, colour_bar=False)
    low_db, high_db = image.get_clim()
    ticks_db = [np.ceil(low_db), np.floor(high_db)]
    figure.colorbar(image, top.inset_axes((1.02, 0, 0.02, 1)), label="SNR (dB)", ticks=ticks_db)
    top.set(xticks=[], xlabel="")
    top.set_title(f'The channel, with the optimum for "{name}" outlined', y=1)
    rows = {}
    for name, result in results.items():
        amount = result.objective and quantity(result.objective, result.problem.unit)
        rows[f"{name}: {amount}" if amount else name] = result
    draw_blocks(bottom, rows, last.problem.cell.subchannels)


def draw_metric(figure: Figure, metric_mbps: Floats, results: Sequence[Result]) -> None:
    """A small table of rates with the first result outlined, above a strip for every result."""
    users, subchannels = metric_mbps.shape
    figure.set_layout_engine("none")
    margins = {"left": 0.27, "right": 0.98, "top": 0.92, "bottom": 0.14, "hspace": 0.08}
    top, bottom = figure.subplots(2, height_ratios=[users, 0.8 * len(results)], gridspec_kw=margins)
    top.imshow(metric_mbps, CHANNEL_COLOURS, aspect="auto", vmin=0, vmax=2.2 * metric_mbps.max())
    for (user, k), rate_mbps in np.ndenumerate(metric_mbps):
        top.text(k, user, f"{rate_mbps:g}", ha="center", va="center", size=13)
    top.set_xticks([])
    top.set_yticks(range(users), [f"user {user}" for user in range(users)])
    top.set_title(f"The metric (Mbit/s), with the {result_label(results[0])} outlined", y=1)
    outline_blocks(top, results[0].blocks)
    rows = {f"{result_label(r)}: {(r.objective or 0) / 1e6:.0f} Mbit/s": r for r in results}
    draw_blocks(bottom, rows, subchannels)


def draw_fading(figure: Figure, cell: Cell, measured: Floats, theory: Floats) -> None:
    """Two users' SNRs across the band, beside the correlation at each distance in subchannels."""
    figure.set_layout_engine("none")
    margins = {"left": 0.08, "right": 0.98, "bottom": 0.15, "top": 0.88, "wspace": 0.25}
    left, right = figure.subplots(1, 2, gridspec_kw=margins)
    for user, line in enumerate(["-", "--"]):
        left.plot(cell.snr_db[user], line, color=user_colour(user), label=f"user {user}")
    left.set(xlabel="subchannel", ylabel="SNR (dB)", ylim=(-20, 25), yticks=[-20, 0, 20])
    right.plot(theory, color=MUTED, label="theory")
    right.plot(measured, "o", color=INK, markersize=5, label="measured")
    right.set(xlabel="distance (subchannels)", ylabel="correlation of the gains")
    right.set(ylim=(-0.1, 1.05), yticks=[0, 0.5, 1])
    for axes in (left, right):
        axes.grid(True)
        axes.legend(loc="lower left", bbox_to_anchor=(0, 0.98), ncols=2)


# The file in which a released notebook looks for each.
HOMES: dict[str, list[Any]] = {
    "lesson09": [draw_sweep],
    "lesson11": [draw_fading, draw_rules],
    "lesson12": [draw_metric],
}
