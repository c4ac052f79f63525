"""The objectives of a study, as cumulative distributions."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, PercentFormatter

from ..experiments.summary import objectives_by_method
from ..model.validation import DataFrame
from .style import axis_label, method_label, method_style, plain

AXES = {
    "bit/s": ("weighted sum rate (Mbit/s)", 1e-6),
    "subchannels": ("subchannels used", 1),
    "W": ("total power (mW)", 1e3),
}


def draw_cdf(axes: Axes, table: DataFrame) -> None:
    """A curve per method of a table from `compare`. Each levels off at its success rate."""
    objectives = objectives_by_method(table)
    units = table.unit.dropna().unique()
    if len(units) != 1:
        raise ValueError(f"table has the units {list(units)}: draw one kind of problem at a time")
    label, scale = AXES.get(units[0], (axis_label("objective", units[0]), 1))
    found = table.objective.dropna() * scale
    low, high = (found.min(), found.max()) if len(found) else (0, 1)
    high += 0.04 * (abs(high) or high - low or 1)
    for number, (method, column) in enumerate(objectives.items()):
        values = np.sort(column.dropna()) * scale
        shares = np.arange(len(values) + 1) / len(column)  # of all cells, solved or not
        axes.plot(
            [low, *values, high],
            [*shares, shares[-1]],
            drawstyle="steps-post",
            label=plain(f"{method_label(str(method))}: solves {shares[-1]:.1%}"),
            markevery=(0.04 * number, 0.16) if len(values) > 1 else None,
            **method_style(str(method)),
        )
    axes.set(xlabel=label, ylabel="share of all cells", ylim=(-0.02, 1.02))
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=units[0] == "subchannels", min_n_ticks=1))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(True)
    axes.legend(loc="best")
