"""The pictures of lesson 14."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...model.validation import Floats
from ..alt_text import describe
from ..style import ALARM, FAINT, INK, user_colour

Runs = dict[str, Floats]  # by title: the queues in kbit, as slots x users
LEAST_TOP_KBIT = 25  # so that short queues look short
LINES = ("-", "--", "-.", ":", (0, (6, 1, 1, 1, 1, 1)))


def draw_queues(figure: Figure, runs: Runs) -> None:
    """Each user's queue over time, with a panel for each run."""
    panels = figure.subplots(1, len(runs), squeeze=False)[0]
    describe(figure, _draw_runs(figure, list(panels), runs))


def draw_region(
    figure: Figure, corners_mbps: Sequence[Sequence[float]], rates_mbps: Sequence[float], runs: Runs
) -> None:
    """Two users' capacity region, with a star at their arrival rates, beside their queues."""
    figure.set_layout_engine("none")  # fixed margins draw faster
    margins = {"left": 0.07, "right": 0.98, "bottom": 0.25, "top": 0.91, "wspace": 0.3}
    axes, *panels = figure.subplots(1, 1 + len(runs), gridspec_kw=margins)
    first, second = np.transpose(corners_mbps)
    axes.fill([0, *first], [0, *second], color=FAINT)
    axes.plot(first, second, "o-", color=INK, clip_on=False)
    for x, y in corners_mbps:
        axes.annotate(f"({x:g}, {y:g})", (x, y), (4, 6), textcoords="offset points")
    axes.plot(*rates_mbps, "*", color=ALARM, markersize=18, clip_on=False, zorder=3)
    axes.set(xlim=(0, 1.25 * first.max()), ylim=(0, 1.25 * second.max()), title="capacity region")
    axes.set(xlabel="user 0's rate (Mbit/s)", ylabel="user 1's rate (Mbit/s)")
    axes.locator_params(nbins=6, steps=[1, 2, 5, 10])
    star = f"The capacity region, with a star at {rates_mbps[0]:g} and {rates_mbps[1]:g} Mbit/s."
    describe(figure, f"{star} {_draw_runs(figure, panels, runs)}")


def _draw_runs(figure: Figure, panels: list[Axes], runs: Runs) -> str:
    """All panels have one scale. Returns what they show, in words."""
    top_kbit = max(LEAST_TOP_KBIT, *(1.05 * queues.max() for queues in runs.values()))
    words = ["Each user's queue against time."]
    for axes, (title, queues_kbit) in zip(panels, runs.items(), strict=True):
        for user, queue_kbit in enumerate(queues_kbit.T):
            colour, line = user_colour(user), LINES[user % len(LINES)]
            axes.plot(queue_kbit, color=colour, linestyle=line, lw=1.8, label=f"user {user}")
        axes.set(xlabel="time (slots)", xlim=(0, len(queues_kbit) - 1), ylim=(0, top_kbit))
        axes.set_title(title)
        words.append(f"With {title}, the longest reaches {queues_kbit.max():.0f} kbit.")
    panels[0].set_ylabel("queue (kbit)")
    figure.legend(handles=panels[0].lines, loc="outside lower right", ncols=len(panels[0].lines))
    return " ".join(words)
