"""The pictures of lesson 15. A place is a complex number, in units of the sites' spacing."""

from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import RegularPolygon

from ...model.validation import Floats
from ..alt_text import describe
from ..figures import add_panel
from ..style import FAINT, INK, MUTED, ink_on, user_colour

Run = tuple[Floats, Floats]  # the users' throughputs, and the four figures
FIGURES = ("a cell (Mbit/s)", "the edge (Mbit/s)", "a phone (mW)", "IoT (dB)")
SMALLEST = 0.001  # of a throughput or a figure that is shown; a log axis has no place for 0
CONTROLLED = "#0072b2"
CURVES = [("#d55e00", "v--"), ("#009e73", "s-."), (CONTROLLED, "o-"), ("#7b4fb5", "D:")]


def draw_turn(figure: Figure, blocks: list[range], offered_mbps: list[Floats]) -> None:
    """A row for each cell: its block, and what each subchannel of it carries."""
    axes, labels = figure.subplots(), []
    for cell, (block, mbps) in enumerate(zip(blocks, offered_mbps, strict=True)):
        bars = axes.barh(cell, [0.98] * len(block), left=np.add(block, -0.49), fc=user_colour(cell))
        words = [f"{mbps[k]:g} Mbit/s" for k in block]
        axes.bar_label(bars, words, label_type="center", color=ink_on(user_colour(cell)), size=14)
        labels.append(f"cell {cell}: {mbps[block].sum():g} Mbit/s")
    axes.set(xlabel="subchannel", xticks=range(len(mbps)), xlim=(-0.5, len(mbps) - 0.5))
    axes.set(yticks=range(len(blocks)), yticklabels=labels, ylim=(len(blocks) - 0.5, -0.5))
    describe(figure, f"The two phones' blocks, which carry for {' and for '.join(labels)}.")


def draw_map(figure: Figure, copies: np.ndarray, places: np.ndarray) -> None:
    """`copies` is copies x sites, the real ones first. `places` is cells x users."""
    wrapped, dropped = figure.subplots(1, 2)
    for axes, reach in [(wrapped, 4.2), (dropped, 2.2)]:
        _draw_hexagons(axes, copies)
        axes.set(xlabel="east (spacings)", ylabel="north (spacings)", aspect="equal")
        axes.set(xlim=(-reach, reach), ylim=(-reach, reach))
    phone = 1.35 + 0.2j
    for at in copies[abs(copies - phone).argmin(axis=0), range(copies.shape[1])]:
        _draw_link(wrapped, phone, at, CONTROLLED)
    wrapped.plot(phone.real, phone.imag, "o", color=INK)
    for site, users in enumerate(places):
        for place in users:
            nearest = copies[abs(copies[:, site] - place).argmin(), site]
            _draw_link(dropped, place, nearest, user_colour(site))
        dropped.plot(users.real, users.imag, "o", color=user_colour(site), mec=INK)
    wrapped.set_title("One phone, and its seven paths")
    dropped.set_title("A drop: each phone, and its own site")
    describe(
        figure,
        "Left: seven hexagons, ringed by six copies. A phone in the east reaches the western "
        "sites at their copies. Right: the phones of one drop, each joined to its own site.",
    )


def _draw_hexagons(axes: Axes, copies: np.ndarray) -> None:
    """The real seven are the darkest, and adjacent copies differ in shade."""
    for (copy, site), at in np.ndenumerate(copies):
        shade = "#d3dbe4" if copy == 0 else FAINT if copy % 2 else "white"
        look: Any = {"fc": shade, "ec": "#c3cbd4" if copy else INK, "zorder": not copy}
        axes.add_patch(RegularPolygon((at.real, at.imag), 6, radius=3**-0.5, **look))
        words: Any = {"color": MUTED} if copy else {"weight": "bold", "size": 13}
        axes.annotate(str(site), (at.real, at.imag), ha="center", va="center", **words)


def _draw_link(axes: Axes, phone: complex, site: complex, colour: str) -> None:
    """The line stops short of the site, whose number stays readable."""
    line = {"arrowstyle": "-", "color": colour, "lw": 1.6, "shrinkA": 0, "shrinkB": 7}
    axes.annotate("", (site.real, site.imag), (phone.real, phone.imag), arrowprops=line)


def draw_rules(figure: Figure, loss_db: Floats, *runs: Run, name: str = "your rule") -> None:
    """A run at full power, beside a run under the rule with this name."""
    users = add_panel(figure, 0.125, 0.15, 0.41, 0.75)
    names, colours = ["full power", name], [MUTED, CONTROLLED]
    for (mbps, _), label, colour, marker in zip(runs, names, colours, "xo", strict=True):
        users.plot(loss_db.ravel(), mbps.ravel().clip(SMALLEST), marker, color=colour, label=label)
    users.set(xlabel="loss to its own site (dB)", ylabel="throughput (Mbit/s)", yscale="log")
    users.yaxis.set_major_formatter(lambda mbps, _: _rounded(mbps))
    users.set_ylim(top=max(10, users.get_ylim()[1]))  # so that two ticks show at least
    users.minorticks_off()
    users.set_title("Each user of one drop")
    users.legend(frameon=True)
    words = []
    for row, (label, *values) in enumerate(zip(FIGURES, *(run[1] for run in runs), strict=True)):
        axes = add_panel(figure, 0.73, 0.76 - 0.24 * row, 0.25, 0.14)
        bars = axes.barh(names, values, color=colours)
        axes.bar_label(bars, [_rounded(value) for value in values], padding=3)
        axes.set(xticks=[], xlim=(0, 1.4 * max(values)), ylim=(1.5, -0.5))
        axes.spines["bottom"].set_visible(False)
        axes.set_title(label, y=1, pad=3)
        words.append(f"{label}: {_rounded(values[0])} and {_rounded(values[1])}")
    describe(figure, f"Throughput against loss. Full power and {name} give {'; '.join(words)}.")


def _rounded(value: float) -> str:
    text = f"{max(value, SMALLEST):.3g}"
    return f"\N{LESS-THAN OR EQUAL TO} {text}" if float(text) == SMALLEST else text


def draw_trade(figure: Figure, curves: dict[float, Floats]) -> None:
    """For each alpha, a row of the four figures for each P0. The last row is full power."""
    rate, battery = figure.subplots(1, 2, sharey=True)
    for axes, column in [(rate, 0), (battery, 2)]:
        for (alpha, rows), (colour, line) in zip(curves.items(), cycle(CURVES)):
            label = f"\N{GREEK SMALL LETTER ALPHA} = {alpha}"
            axes.plot(rows[:, column], rows[:, 1], line, color=colour, label=label)
        axes.plot(*rows[-1, [column, 1]], "*", color=INK, ms=18, label="full power")
        axes.set_xlabel(FIGURES[column])
        axes.grid()
    rate.set(ylabel=FIGURES[1], ylim=(0, None), title="The edge against the cell's rate")
    battery.set(xscale="log", title="The edge against the battery")
    battery.xaxis.set_major_formatter("{x:g}")
    figure.legend(*rate.get_legend_handles_labels(), loc="outside lower center", ncols=5)
    peaks = ", ".join(f"{rows[:, 1].max():.2f} for alpha {alpha}" for alpha, rows in curves.items())
    describe(figure, f"Curves that end at full power. The best edge, in Mbit/s: {peaks}.")
