"""Blackboard drawings for lesson 1: the chain, an echo, and the time-frequency grid."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from ..alt_text import describe
from ..figures import add_panel, write_on
from ..style import ALARM, FAINT, INK, MUTED, user_colour

BLUE, GREY = "#0072b2", "#9fb3c8"
SENDING = ["DFT\nsize Q", "map on to\nsubcarriers", "inverse DFT\nsize N", "add\nprefix"]
RECEIVING = ["inverse DFT\nsize Q", "pick out,\nequalise", "DFT\nsize N", "drop\nprefix"]
SLOTS = [  # an example: in each slot, the (user, first subchannel, length) of each block
    [(0, 0, 3), (1, 3, 2), (2, 5, 3)],
    [(0, 0, 2), (2, 2, 4), (1, 7, 1)],
    [(1, 0, 4), (0, 4, 4)],
    [(2, 0, 2), (1, 2, 3), (0, 5, 3)],
]
BURSTS_PER_SLOT, PILOT_BURSTS = 14, (3, 10)  # in LTE's uplink, with the normal prefix


def draw_chains(figure: Figure) -> None:
    """The transmitter and the receiver of OFDMA, above those of SC-FDMA."""
    figure.set_size_inches(9, 4.7)
    for axes, name in zip(figure.subplots(2), ("OFDMA", "SC-FDMA"), strict=True):
        axes.set(xlim=(-0.1, 6.1), ylim=(-0.42, 1.42), title=name)
        axes.axis("off")
        spread = name == "SC-FDMA"
        _chain(axes, 1, "phone:\nsymbols in", [*SENDING, "amplifier"], spread)
        _chain(axes, 0, "base station:\nsymbols out", RECEIVING, spread)
        _arrow(axes, (5.55, 0.68), (5.55, 0.2))
        axes.text(5.55, 0, "channel:\nechoes, noise", ha="center", va="center", style="italic")
        _arrow(axes, (5.1, 0), (4.96, 0))
    describe(
        figure,
        "Two block diagrams. In OFDMA the phone maps symbols on to subcarriers, takes an inverse "
        "DFT of size N, adds a prefix and amplifies. After the channel, the base station drops the "
        "prefix, takes a DFT, picks out the subcarriers and equalises. SC-FDMA adds two boxes: a "
        "DFT of size Q at the start, and its inverse at the end.",
    )


def _chain(axes: Axes, row: int, end: str, boxes: list[str], spread: bool) -> None:
    """Row 1 runs to the right, and row 0 runs back. Only SC-FDMA has the first box."""
    axes.text(0.48, row, end, ha="center", va="center")
    left = 0.93
    for column, words in list(enumerate(boxes, start=1))[0 if spread else 1 :]:
        face = BLUE if column == 1 else FAINT
        axes.add_patch(Rectangle((column + 0.14, row - 0.32), 0.82, 0.64, fc=face, ec=INK))
        write_on(axes, column + 0.55, row, words, face)
        ends = [(left, row), (column + 0.14, row)]
        _arrow(axes, *(ends if row else ends[::-1]))
        left = column + 0.96


def _arrow(axes: Axes, start: tuple[float, float], end: tuple[float, float]) -> None:
    style = {"arrowstyle": "-|>", "color": INK, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", end, start, arrowprops=style)


def draw_echo(figure: Figure, size: int, prefix: int, delay: int, sent: Any, found: Any) -> None:
    """What the receiver's DFT sees of a burst and its echo, beside the symbols that come out."""
    _timing(add_panel(figure, 0.07, 0.15, 0.53, 0.74), size, prefix, delay)
    plane = add_panel(figure, 0.68, 0.15, 0.3, 0.74)
    plane.plot(found.real.ravel(), found.imag.ravel(), ".", color=BLUE, markersize=5, alpha=0.5)
    points = np.unique(sent)
    plane.plot(points.real, points.imag, "o", mfc="none", mec=INK, mew=1.8, markersize=13)
    span, ticks = (-2.6, 2.6), [-2, 0, 2]
    plane.set(xlim=span, ylim=span, xticks=ticks, yticks=ticks, aspect="equal")
    plane.set(xlabel="real part", ylabel="imaginary part", title="Sent (○) and received (•)")
    describe(
        figure,
        f"Left: a burst with a prefix of {prefix} samples, above its echo, {delay} samples later. "
        f"The receiver's DFT takes in {max(delay - prefix, 0)} samples of the previous burst's "
        "echo. Right: the symbols in the complex plane. The received ones lie up to "
        f"{np.abs(found - sent).max():.2f} from those sent.",
    )


def _timing(axes: Axes, size: int, prefix: int, delay: int) -> None:
    for row, late in ((1, 0), (0, delay)):
        start, bar = late - prefix, (row - 0.3, 0.6)
        axes.broken_barh([(start - size, size), (late + size, size)], bar, fc=FAINT, ec=MUTED)
        axes.broken_barh([(late, size)], bar, fc=GREY, ec=INK)
        axes.text(late + size / 2, row, "burst", ha="center", va="center")
        axes.text(-0.4 * size, row, "previous", va="center", color=MUTED)
        if prefix:
            copies = [(start, prefix), (start + size, prefix)]
            axes.broken_barh(copies, bar, fc="white", ec=INK, hatch="////")
    if prefix:
        axes.text(-prefix / 2, 1.38, "prefix", ha="center")
        axes.text(size - prefix / 2, 1.38, "end", ha="center")
    if delay > prefix:
        axes.broken_barh([(0, delay - prefix)], (-0.3, 0.6), fc=ALARM)
        axes.text(3, -0.52, "the previous burst gets in", color=ALARM)
    axes.vlines([0, size], -0.7, 1.3, color=INK, linestyle="--", linewidth=1.5)
    axes.set(xlim=(-0.42 * size, 1.2 * size), ylim=(-0.7, 1.65), xticks=[0, size // 2, size])
    axes.set(xlabel="time (samples)", title="The DFT reads between the dashed lines")
    axes.set_yticks([1, 0], ["direct", "echo"])
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)


def draw_grid(figure: Figure) -> None:
    """Users' blocks over four slots, and one square of that grid enlarged."""
    band, square = figure.subplots(1, 2, width_ratios=[5, 4])
    band.set(xlim=(0, len(SLOTS)), ylim=(-0.5, 7.5), xticks=range(len(SLOTS) + 1), yticks=range(8))
    band.set(xlabel="time (ms)", ylabel="subchannel (180 kHz each)", facecolor=FAINT)
    band.set_title("The scheduler fills one column for each slot")
    band.hlines(np.arange(7) + 0.5, 0, len(SLOTS), color="white", linewidth=0.6, alpha=0.5)
    for slot, blocks in enumerate(SLOTS):
        for user, first, length in blocks:
            colour, middle = user_colour(user), first + (length - 1) // 2
            band.add_patch(Rectangle((slot, first - 0.5), 1, length, fc=colour, ec="white", lw=2.5))
            write_on(band, slot + 0.5, middle, f"user {user}", colour, weight="bold")
    band.add_patch(Rectangle((3, 6.5), 1, 1, fill=False, ec=INK, lw=2.5, zorder=3, clip_on=False))
    pointer = {"arrowstyle": "-|>", "color": INK, "linewidth": 1.5}
    band.annotate("", (-0.1, 0.94), (4, 7), square.transAxes, "data", arrowprops=pointer)

    for burst in range(BURSTS_PER_SLOT):
        face = INK if burst in PILOT_BURSTS else user_colour(0)
        square.bar(burst, 1, width=1, bottom=np.arange(12) - 0.5, color=face, edgecolor="white")
    square.set(xlim=(-0.5, BURSTS_PER_SLOT - 0.5), ylim=(-0.5, 11.5), yticks=[0, 11])
    square.set_xticks([0, *PILOT_BURSTS, 13], ["0", "pilot", "pilot", "13"])
    square.set(xlabel="burst, with its prefix", ylabel="subcarrier (15 kHz each)")
    square.set_title("One subchannel for one slot")
    describe(
        figure,
        "Left: a grid of 8 subchannels by 4 slots of 1 ms. In each slot a user holds at most one "
        "run of adjacent subchannels, and the runs change from slot to slot. Right: one square "
        "enlarged. It is 12 subcarriers by 14 bursts, two of which are pilots.",
    )
