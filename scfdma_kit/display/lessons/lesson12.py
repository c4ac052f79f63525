"""The pictures of lesson 12."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from matplotlib.figure import Figure

from ...experiments.summary import Z_95
from ..alt_text import describe
from ..style import FAINT, INK, MUTED, method_label
from .lesson12_proof import draw_half  # noqa: F401 (the lesson calls it)

if TYPE_CHECKING:
    import pandas as pd


def draw_two_contests(figure: Figure, gaps_pct: Mapping[str, "pd.Series | pd.DataFrame"]) -> None:
    """Each method's mean gap in two contests, as a pair of bars. Gaps by trial get intervals."""
    axes, sentences = figure.subplots(), []
    means = {name: gaps if gaps.ndim == 1 else gaps.mean() for name, gaps in gaps_pct.items()}
    order = next(iter(means.values())).drop("exact").sort_values().index
    looks: list[dict[str, Any]] = [{"color": MUTED}, {"color": FAINT, "hatch": "//"}]
    for side, (contest, gaps) in enumerate(gaps_pct.items()):
        places = [place + 0.4 * side - 0.2 for place in range(len(order))]
        heights = means[contest][order]
        margins = None if gaps.ndim == 1 else Z_95 * gaps.sem()[order]
        bars = axes.bar(places, heights, 0.4, yerr=margins, label=contest, ec=INK, **looks[side])
        listed = ", ".join(f"{method_label(name)} {gap:.0f}%" for name, gap in heights.items())
        sentences.append(f"With {contest}: {listed}.")
        axes.bar_label(bars, fmt="%.0f", padding=2)
    names = [method_label(name).replace("_", " ").replace(" ", "\n", 1) for name in order]
    axes.set_xticks(range(len(order)), names)
    note = "" if margins is None else ". The lines are 95% intervals"
    axes.set(ylabel="mean gap to the optimum (%)", title=f"Shorter is better{note}")
    axes.margins(y=0.1)
    axes.legend(loc="upper left")
    describe(figure, " ".join(["Each method's mean gap to the optimum.", *sentences]))
