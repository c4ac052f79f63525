"""The picture of lesson 8."""

from collections.abc import Mapping
from typing import Any

from matplotlib.figure import Figure

from ...experiments.summary import success_interval
from ..alt_text import describe
from ..style import INK, method_style

LOOKS: dict[str, dict[str, Any]] = {
    "MPD": method_style("mpd"),
    "BMTP": method_style("bmtp"),
    "no caps": {"color": INK, "linestyle": "none", "marker": "o", "mfc": "none", "ms": 16},
}


def draw_served(figure: Figure, served: Mapping[int, Mapping[str, int]], cells: int) -> None:
    """`served[target_kbps][method]` as shares of `cells`, each with its 95% interval."""
    axes, targets_kbps, sentences = figure.subplots(), list(served), []
    for name in served[targets_kbps[0]]:
        counts = [served[target][name] for target in targets_kbps]
        look: dict[str, Any] = {"ms": 9} | LOOKS.get(name, method_style(name))
        axes.plot(targets_kbps, [100 * count / cells for count in counts], label=name, **look)
        low, high = ([100 * success_interval(n, cells)[end] for n in counts] for end in (0, 1))
        if look["linestyle"] != "none":
            axes.fill_between(targets_kbps, low, high, color=look["color"], alpha=0.13, lw=0)
        sentences.append(f"{name}: {', '.join(map(str, counts))}.")
    axes.set(xlabel="rate target (kbit/s)", ylabel="cells served (%)", xticks=targets_kbps)
    axes.set(ylim=(-7, 107), title="Cells served, with 95% intervals shaded")
    axes.legend(loc="lower left")
    heading = f"Cells served, of {cells}, at targets of {targets_kbps} kbit/s."
    describe(figure, " ".join([heading, *sentences]))
