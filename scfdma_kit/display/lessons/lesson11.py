"""The pictures of lesson 11."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from ...experiments.slots import Schedule, jain_index
from ...model.fading import TAP_PROFILES
from ...model.validation import Floats
from ..alt_text import describe
from ..figures import add_panel, write_on
from ..style import ALARM, CHANNEL_COLOURS, INK, user_colour

WAVELENGTH_M = 0.15  # at 2 GHz
POLICY_NAMES = {
    "max_rate": "Maximum rate",
    "round_robin": "Round robin, whole band",
    "equal_blocks": "Round robin, equal blocks",
    "proportional_fair": "Proportional fair",
}


def draw_echoes(
    figure: Figure,
    delays_s: Floats,
    shares: Floats,
    spread_s: float,
    frequencies_hz: Floats,
    gains: Floats,
    coherence_hz: float,
) -> None:
    """A profile's echoes, beside the gains of one channel that was drawn from it."""
    echoes, band = figure.subplots(1, 2, width_ratios=[2, 3])
    spread = f"Delay spread: {1e6 * spread_s:.2g} \N{MICRO SIGN}s"
    width = f"Coherence bandwidth (red bar): {coherence_hz / 1e6:.2g} MHz"
    echoes.vlines(1e6 * delays_s, 0, 100 * shares, INK, lw=2)
    echoes.set(title=spread, xlabel="delay (\N{MICRO SIGN}s)", ylabel="share of the power (%)")
    echoes.set(xlim=(-0.2, 5.2), ylim=(0, 35))
    band.plot(frequencies_hz / 1e6, 10 * np.log10(gains), color=INK)
    band.hlines(10, 0, coherence_hz / 1e6, ALARM, lw=6)
    band.set(title=width, xlabel="frequency (MHz)", ylabel="one channel's gain (dB)")
    band.set_ylim(min(-20, band.get_ylim()[0]), 12)
    describe(figure, f"The echoes' delays, and the gain across the band. {spread}. {width}.")


def coherence_bandwidth_hz(profile: str) -> float:
    """The least distance at which the correlation of two fading gains is one half."""
    delays_ns, powers_db = np.array(TAP_PROFILES[profile])
    powers, distances_hz = 10 ** (powers_db / 10), np.arange(0, 5e6, 5e3)
    turns = np.exp(-2j * np.pi * np.outer(distances_hz, 1e-9 * delays_ns))
    return float(distances_hz[np.argmax(np.abs(turns @ powers / powers.sum()) ** 2 <= 0.5)])


def draw_coherence(figure: Figure, gains: Floats, profile: str, speed_kmh: float) -> str:
    """Gains as subchannels x slots, with a frame of one coherence time by one bandwidth."""
    doppler_hz = speed_kmh / 3.6 / WAVELENGTH_M
    width_ms, height_hz = 1e3 * 0.18 / doppler_hz, coherence_bandwidth_hz(profile)
    axes = add_panel(figure, 0.07, 0.15, 0.79, 0.76)
    image = axes.imshow(10 * np.log10(gains), CHANNEL_COLOURS, aspect="auto", origin="lower")
    image.set(clim=(-15, 5), interpolation="nearest")
    bar = axes.inset_axes((1.02, 0, 0.02, 1))
    scale = figure.colorbar(image, bar, label="fading gain (dB)", extend="both")
    ticks = ["≤ -15", "-10", "-5", "0", "≥ 5"]
    scale.set_ticks(range(-15, 6, 5), labels=[t.replace("-", "\N{MINUS SIGN}") for t in ticks])
    for colour, line in (("white", 4.5), (ALARM, 2)):
        frame = Rectangle((9.5, 9.5), width_ms, height_hz / 180e3, fill=False, ec=colour, lw=line)
        axes.add_patch(frame)
    axes.set(xlabel="slot (1 ms each)", ylabel="subchannel")
    axes.set_title(f"One user's fading: {profile} at {speed_kmh:g} km/h", y=1)
    caption = (
        f"Coherence bandwidth: {height_hz / 1e6:.2g} MHz, or {height_hz / 180e3:.1f} subchannels. "
        f"Largest Doppler shift: {doppler_hz:.3g} Hz. Coherence time: {width_ms:.2g} ms."
    )
    describe(figure, f"A map of the fading gain over slots and subchannels. {caption}")
    return caption


def draw_schedules(figure: Figure, schedules: list[Schedule]) -> None:
    """A row for each policy: who holds what in each slot, beside the users' throughputs."""
    figure.set_layout_engine("none")
    margins = {"left": 0.07, "right": 0.98, "top": 0.95, "bottom": 0.1, "hspace": 0.36}
    layout = {**margins, "wspace": 0.14, "width_ratios": [3, 1]}
    rows = figure.subplots(len(schedules), 2, sharex="col", gridspec_kw=layout, squeeze=False)
    titles = []
    for (grid, bars), schedule in zip(rows, schedules, strict=True):
        mbps, users = schedule.throughputs_bps / 1e6, range(len(schedule.throughputs_bps))
        _draw_slots(grid, schedule)
        scores = f"{mbps.sum():.1f} Mbit/s, Jain's index {jain_index(mbps):.2f}"
        titles.append(f"{POLICY_NAMES[schedule.policy]}: {scores}")
        grid.set_title(titles[-1], y=1, pad=4)
        drawn = bars.barh(users, mbps, color=[user_colour(user) for user in users])
        bars.bar_label(drawn, fmt="%.2f", padding=3)
        bars.set(yticks=users, ylabel="user", ylim=(len(users) - 0.5, -0.5))
        bars.margins(x=0.4)
    rows[-1, 0].set_xlabel("slot")
    rows[-1, 1].set_xlabel("throughput (Mbit/s)")
    describe(figure, f"Who holds which subchannels in each slot. {'. '.join(titles)}.")


def _draw_slots(axes: Axes, schedule: Schedule) -> None:
    """Each block is a bar, which carries its user's number if there is room."""
    shapes, colours = [], []
    for slot, blocks in enumerate(schedule.blocks):
        for user, block in enumerate(blocks):
            left, right, low, high = slot - 0.5, slot + 0.5, block.start - 0.5, block.stop - 0.5
            if block:
                shapes.append([(left, low), (right, low), (right, high), (left, high)])
                colours.append(user_colour(user))
            if len(block) >= 0.2 * schedule.subchannels:
                write_on(axes, slot, (low + high) / 2, str(user), colours[-1], va="center_baseline")
    axes.add_collection(PolyCollection(shapes, facecolors=colours, edgecolors="white", lw=0.6))
    slots, band = len(schedule.blocks), schedule.subchannels
    axes.set(xlim=(-0.5, slots - 0.5), xticks=range(0, slots, 5))
    axes.set(ylim=(-0.5, band - 0.5), yticks=[0, band - 1], ylabel="subchannel")
