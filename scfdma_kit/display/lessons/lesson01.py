"""Pictures for lesson 1: waveforms, the tails of their PAPR, and spectra."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...model.cell import Cell
from ...model.validation import Floats, Ints
from ..alt_text import describe
from ..figures import draw_channel, two_panels, write_on
from ..style import ALARM, FAINT, INK, MUTED, user_colour
from .lesson01_chain import draw_chains, draw_echo, draw_grid  # noqa: F401 (the lesson calls them)

# A waveform keeps its look through the lesson. Any other label takes the look of SC-FDMA.
LOOKS: dict[str, dict[str, Any]] = {
    "SC-FDMA": {"color": "#0072b2", "linestyle": "-"},
    "OFDMA": {"color": "#d55e00", "linestyle": "--"},
    "with the gap": {"color": INK, "linestyle": "-."},
    "scattered": {"color": INK, "linestyle": "-."},
}
BURST_US = 1e6 / 15e3  # one over the spacing of the subcarriers
FLOOR_DB = -50


def draw_power(axes: Axes, burst: Any, label: str, dots_every: int, share: float = 1) -> None:
    """The power through the first `share` of a burst, with a dot on every few samples."""
    power = np.abs(burst) ** 2
    shown = (power / power.mean())[: round(share * len(burst))]
    times_us = BURST_US * np.arange(len(shown)) / len(burst)
    axes.axhline(1, color=MUTED, linewidth=0.8)
    axes.plot(times_us, shown, linewidth=1.8, **_look(label))
    axes.plot(times_us[::dots_every], shown[::dots_every], "o", color=INK, markersize=4)
    axes.set(xlabel="time (µs)", ylabel="power / mean power", title=label)
    axes.set_ylim(0, max(5, 1.05 * shown.max()))


def draw_tails(axes: Axes, paprs_db: Mapping[str, Floats]) -> None:
    """For each waveform, the share of bursts whose PAPR exceeds each level."""
    for label, values_db in paprs_db.items():
        shares = np.arange(len(values_db), 0, -1) / len(values_db)
        axes.plot(np.sort(values_db), np.log10(shares), label=label, **_look(label))
    axes.set_yticks([0, -1, -2, -3], ["100", "10", "1", "0.1"])
    axes.set(xlim=(-0.5, 12), ylim=(-3, 0.1), xticks=range(0, 13, 2))
    axes.set(xlabel="PAPR (dB)", ylabel="bursts above it (%)")
    axes.grid(True)
    spacing = {"columnspacing": 0.9, "handlelength": 1.7, "handletextpad": 0.4}
    axes.legend(loc="lower right", bbox_to_anchor=(1.04, 0.98), ncols=3, **spacing)


def draw_peaks(figure: Figure, bursts: Mapping[str, Any], paprs_db: Mapping[str, Floats]) -> None:
    """The power through the first burst of each waveform, beside the CCDFs of their PAPR."""
    left, right = two_panels(figure)
    height = 10  # of each waveform's strip, in mean powers
    for row, (label, samples) in enumerate(reversed(list(bursts.items()))):
        power = np.abs(samples[0]) ** 2
        times_us = BURST_US * np.arange(len(power)) / len(power)
        colour = _look(label)["color"]
        left.plot(times_us, row * height + power / power.mean(), color=colour, linewidth=1)
        left.text(4, (row + 0.66) * height, label, color=colour, weight="bold")
    levels = [row * height + level for row in range(len(bursts)) for level in (0, 5)]
    left.set_yticks(levels, [str(level % height) for level in levels])
    left.set(xlim=(0, BURST_US), ylim=(0, len(bursts) * height), title="One burst of each")
    left.set(xlabel="time (µs)", ylabel="power / mean power")
    left.grid(axis="y")
    draw_tails(right, paprs_db)
    right.set_xlim(4, 12)
    medians = ", ".join(f"{name} {np.median(x):.1f} dB" for name, x in paprs_db.items())
    words = "Left: the power through one burst of each waveform. Right: the CCDFs of their PAPR."
    describe(figure, f"{words} The medians are: {medians}.")


def draw_spectra(axes: Axes, bursts: Mapping[str, Any], subchannels: int) -> None:
    """The mean power in each subchannel of 12 subcarriers, in the band and on both sides of it."""
    axes.axvspan(-0.5, subchannels - 0.5, color=FAINT)
    axes.text((subchannels - 1) / 2, 3, "our band", color=MUTED, ha="center")
    places = np.arange(-subchannels, 2 * subchannels)
    for label, samples in bursts.items():
        power = (np.abs(np.fft.fft(samples)) ** 2).mean(axis=0).reshape(-1, 12).sum(axis=1)
        levels_db = 10 * np.log10(power[places] / power.max() + 1e-12)
        axes.plot(places, levels_db, drawstyle="steps-mid", linewidth=1.8, **_look(label))
    axes.set(xlim=(places[0], places[-1]), ylim=(FLOOR_DB, 9), yticks=range(-40, 1, 20))
    axes.set(xlabel="subchannel", ylabel="relative power (dB)", title="After the amplifier")


def draw_owners(figure: Figure, cell: Cell, owners: Ints) -> None:
    """The channel with each subchannel's owner marked, above a strip of the owners."""
    top, strip = figure.subplots(2, sharex=True, height_ratios=[5, 1])
    draw_channel(top, cell)
    top.plot(range(len(owners)), owners, "o", color="white", markeredgecolor=ALARM, markersize=7)
    top.set_xlabel("")
    colours = [user_colour(owner) for owner in owners]
    strip.bar(range(len(owners)), 1, width=1, color=colours, edgecolor="white")
    for k, owner in enumerate(owners):
        write_on(strip, k, 0.5, str(owner), colours[k], weight="bold")
    strip.set(xlabel="subchannel", ylim=(0, 1), yticks=[0.5], yticklabels=["owner"])
    counts = ", ".join(map(str, np.bincount(owners, minlength=cell.users)))
    describe(
        figure,
        f"A heat map of the SNRs of {cell.users} users, with the best user marked on each "
        f"subchannel. They are best on {counts} subchannels. Along the band, the owner changes "
        f"{np.count_nonzero(np.diff(owners))} times.",
    )


def _look(label: str) -> dict[str, Any]:
    return LOOKS.get(label, LOOKS["SC-FDMA"])
