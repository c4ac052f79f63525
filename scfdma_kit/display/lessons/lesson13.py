"""The pictures of lesson 13."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...model.cell import Cell
from ...model.checker import Allocation
from ...model.result import Result
from ...model.units import quantity
from ...model.validation import Floats
from ..alt_text import describe
from ..figures import add_panel, allocation_words, draw_blocks, draw_channel
from ..style import FAINT, INK, MUTED, user_colour

ARROW: Any = {"arrowprops": {"arrowstyle": "->", "color": INK}}


def draw_schemes(figure: Figure, efficiencies: Floats, thresholds: Floats) -> None:
    """The best scheme's efficiency at each SINR, under Shannon's curve."""
    axes = figure.subplots()
    sinr_db, steps_db = np.linspace(-12, 26, 100), 10 * np.log10(thresholds)
    axes.plot(sinr_db, np.log2(1 + 10 ** (sinr_db / 10)), "--", color=MUTED, label="Shannon")
    edges_db, heights = [sinr_db[0], *steps_db, sinr_db[-1]], [0, *efficiencies]
    axes.stairs(heights, edges_db, baseline=None, color=INK, lw=2.2, label="the 15 schemes")
    first, last = f"nothing below {steps_db[0]:.1f} dB", f"no more above {steps_db[-1]:.1f} dB"
    axes.annotate(first.replace("-", "\N{MINUS SIGN}"), (-8, 0.3), (-11.5, 2.4), **ARROW)
    axes.annotate(last, (23, heights[-1]), (16.5, 2.4), **ARROW)
    axes.set(xlabel="the block's SINR (dB)", ylabel="bits for each symbol", xlim=(-12, 26))
    axes.legend(loc="upper left")
    describe(figure, f"Efficiency against SINR: stairs below Shannon's curve, {first}, {last}.")


def draw_change(figure: Figure, old: Allocation | Result, new: Result) -> None:
    """The old optimum above the new one, both scored in the new table."""
    unit = new.problem.unit
    rows = {
        f"old optimum: {quantity(old.values.sum(), unit)}": old.blocks,
        f"new optimum: {quantity(new.values.sum(), unit)}": new.blocks,
    }
    axes = figure.add_subplot(title="Both allocations, scored in the new table")
    draw_blocks(axes, rows, new.problem.subchannels)
    words = (f"The {label}, in which {allocation_words(blocks)}." for label, blocks in rows.items())
    describe(figure, " ".join(words))


def draw_energy(
    figure: Figure, times_s: Floats, sent_j: Floats, circuits_w: dict[int, float]
) -> None:
    """A panel for each user in `circuits_w`. `sent_j` is times x users, without the circuits."""
    panels, words = figure.subplots(1, len(circuits_w), squeeze=False)[0], []
    for axes, (user, circuit_w) in zip(panels, circuits_w.items(), strict=True):
        title = f"User {user}, with circuits of {quantity(circuit_w, 'W')}"
        axes.set_title(title)
        least = _draw_energy_bars(axes, times_s, sent_j[:, user], circuit_w)
        words.append(f"{title}: their sum is least at {least}.")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    trend = "As the time on grows, the transmitted energy falls and the circuits' energy rises."
    describe(figure, " ".join([trend, *words]))


def _draw_energy_bars(axes: Axes, times_s: Floats, sent_j: Floats, circuit_w: float) -> str:
    """One block's energy for each time on, in two parts. Returns the best time, in words."""
    allowed = np.isfinite(sent_j)
    times_ms, sent_uj = 1e3 * times_s[allowed], 1e6 * sent_j[allowed]
    circuits_uj = 1e6 * circuit_w * times_s[allowed]
    total_uj = sent_uj + circuits_uj
    axes.bar(times_ms, sent_uj, color=INK, label="transmitted")
    axes.bar(times_ms, circuits_uj, bottom=sent_uj, fc=FAINT, ec=INK, hatch="//", label="circuits")
    best_ms, top_uj = times_ms[total_uj.argmin()], total_uj.max()
    axes.annotate("least", (best_ms, min(total_uj)), (best_ms, top_uj), ha="center", **ARROW)
    if not allowed.all():
        middle_ms = 1e3 * times_s[~allowed].mean()
        axes.text(middle_ms, 0.1 * top_uj, "beyond the\npower limits", ha="center", color=MUTED)
    axes.set(xlabel="time on (ms)", xticks=1e3 * times_s, xlim=(0.4, 1e3 * times_s[-1] + 0.6))
    axes.set(ylabel="energy (\N{MICRO SIGN}J)", ylim=(0, 1.15 * top_uj))
    return f"{best_ms:.0f} ms"


def draw_slot(figure: Figure, cell: Cell, whole: Result, cut: Result, queues_bits: Floats) -> None:
    """The optimum on a channel with holes, beside each user's queue and above the whole band's."""
    channel = add_panel(figure, 0.2, 0.37, 0.53, 0.54)
    strips = add_panel(figure, 0.2, 0.15, 0.53, 0.19)
    bars = add_panel(figure, 0.76, 0.37, 0.22, 0.54)
    draw_channel(channel, cell, cut.blocks, colour_bar=False)
    channel.set(xticks=[], xlabel="")
    channel.set_title("The channel (darker is better) and its holes", y=1)
    rows = {
        f"{name}: {quantity(result.values.sum(), 'bit')}": result.blocks
        for name, result in [("holes", cut), ("no holes", whole)]
    }
    draw_blocks(strips, rows, cell.subchannels)
    users = range(cell.users)
    bars.barh(users, cut.values / 1e3, color=[user_colour(user) for user in users])
    bars.barh(users, queues_bits / 1e3, fill=False, edgecolor=INK)
    bars.set(yticks=[], ylim=(cell.users - 0.5, -0.5), xlabel="kbit")
    bars.set_title("Sent, of the queue", y=1)
    words = (f"With {label}; {allocation_words(blocks)}." for label, blocks in rows.items())
    describe(figure, f"Two optima, and how much of each queue is sent. {' '.join(words)}")
