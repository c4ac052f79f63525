"""Pictures for lesson 2: a link budget, the cell as a map, and the knee in a block's rate."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from ...model.cell import Cell
from ...model.validation import Floats
from ..alt_text import describe
from ..figures import USER_NUMBER, add_panel, draw_channel, two_panels, write_on
from ..style import ALARM, FAINT, INK, MUTED, user_colour

RADIUS_M = 1000
SNR_RANGE_DB = (-30, 30)  # one scale for every cell, so that shades can be compared


def draw_budget(
    figure: Figure,
    distances_m: Floats,
    levels_dbm: Floats,
    noise_dbm: float,
    rates_bps: Floats,
    at_m: float,
) -> None:
    """The received power and the rate against distance, with the user at `at_m` marked."""
    left, right = two_panels(figure)
    level_dbm = float(np.interp(at_m, distances_m, levels_dbm))
    left.axhline(noise_dbm, color=MUTED, linestyle="--", linewidth=1.5)
    left.text(RADIUS_M, noise_dbm + 1.5, "noise", color=MUTED, ha="right")
    left.plot([at_m, at_m], [noise_dbm, level_dbm], color=INK, linewidth=3)
    left.set_title("The black bar is the SNR")
    left.set(ylim=(-147, -70), yticks=range(-140, -79, 20), ylabel="received power (dBm)")
    right.set_yticks([2, 3, 4, 5, 6], ["0.1", "1", "10", "100", "1,000"])
    right.set(ylim=(1.7, 6.5), ylabel="rate (kbit/s)", title="Shannon's rate on one subchannel")
    right.grid(axis="y")
    for axes, curve in ((left, levels_dbm), (right, np.log10(rates_bps))):
        axes.plot(distances_m, curve, color=user_colour(0))
        _mark(axes, at_m, float(np.interp(at_m, distances_m, curve)))
        axes.set(xlim=(0, 1.03 * RADIUS_M), xticks=range(0, RADIUS_M + 1, 250))
        axes.set_xlabel("distance (m)")
    describe(
        figure,
        f"The received power and the rate both fall with distance. At {at_m:g} m the power is "
        f"{level_dbm:.1f} dBm, and the noise is {noise_dbm:.1f} dBm.",
    )


def draw_luck(figure: Figure, draws_db: Mapping[str, Floats]) -> None:
    """A histogram for each random effect, with the losses of 10 dB or more picked out."""
    edges_db = np.arange(-32, 33)
    panels = figure.subplots(1, len(draws_db), sharey=True, squeeze=False)[0]
    for axes, (name, values_db) in zip(panels, draws_db.items(), strict=True):
        shares_pct = 100 * np.histogram(values_db, edges_db)[0] / len(values_db)
        deep = edges_db[:-1] < -10
        axes.stairs(shares_pct, edges_db, fill=True, color="#9fb3c8")
        axes.stairs(shares_pct * deep, edges_db, fill=True, color=ALARM)
        axes.text(-31, 2.6, f"{np.mean(values_db < -10):.1%} lose\n10 dB or more", color=ALARM)
        axes.set(title=name, xlabel="change in SNR (dB)")
    panels[0].set_ylabel("draws in each 1 dB (%)")
    shares = ", ".join(f"{name} {np.mean(x < -10):.1%}" for name, x in draws_db.items())
    words = "A histogram of the change in SNR for each random effect."
    describe(figure, f"{words} The shares that lose 10 dB or more are: {shares}.")


def draw_map(figure: Figure, cell: Cell) -> None:
    """Where the users stand, beside their SNRs."""
    if cell.positions_m is None:
        raise ValueError("cell has no positions: make one with draw_cell")
    ground = add_panel(figure, 0.09, 0.14, 0.34, 0.79)
    ground.add_artist(Circle((0, 0), RADIUS_M, facecolor=FAINT, edgecolor=MUTED))
    ground.add_artist(Circle((0, 0), RADIUS_M / 2, fill=False, edgecolor=MUTED, linestyle=":"))
    colours = [user_colour(user) for user in range(cell.users)]
    east_m, north_m = cell.positions_m.T
    ground.scatter(east_m, north_m, s=210, c=colours, edgecolors="white", zorder=2)
    ground.plot(0, 0, "^", color=INK, markersize=9, zorder=1.5)
    for user, colour in enumerate(colours):
        write_on(ground, east_m[user], north_m[user], str(user), colour, **USER_NUMBER)
    span, ticks = (-1.1 * RADIUS_M, 1.1 * RADIUS_M), [-RADIUS_M, 0, RADIUS_M]
    ground.set(xlim=span, ylim=span, xticks=ticks, yticks=ticks, xlabel="east (m)", aspect="equal")
    ground.set_ylabel("north (m)", labelpad=-4)
    figure.text(0.26, 0.94, "The base station is the triangle", ha="center")

    image = draw_channel(add_panel(figure, 0.5, 0.14, 0.39, 0.79), cell, colour_bar=False)
    image.set_clim(*SNR_RANGE_DB)
    bar = add_panel(figure, 0.9, 0.14, 0.015, 0.79)
    figure.colorbar(image, cax=bar, label="SNR (dB)", ticks=[SNR_RANGE_DB[0], 0, SNR_RANGE_DB[1]])
    describe(
        figure,
        f"A map of {cell.users} users around a base station, beside a heat map of their SNRs. The "
        f"users' means span {np.ptp(cell.snr_db.mean(axis=1)):.0f} dB, and one user's subchannels "
        f"span up to {np.ptp(cell.snr_db, axis=1).max():.0f} dB.",
    )


def draw_block(
    figure: Figure, cell: Cell, block: range, rates_bps: Floats, flat_bps: Floats
) -> None:
    """User 0's block on its channel, and its rates at each length with and without fading."""
    left, right = two_panels(figure)
    snr_db, edges = cell.snr_db[0], np.arange(cell.subchannels + 1) - 0.5
    thinning_db = 10 * np.log10(cell.power_limit_w(len(block)) / cell.subchannel_power_w)
    sent_db = snr_db[block.start : block.stop] + thinning_db
    floor_db = min(snr_db.min() - 6, sent_db.min() - 1)  # or a deep fade would look like a gap
    left.stairs(snr_db, edges, baseline=None, color=INK, label="at subchannel limit", zorder=2)
    block_edges = edges[block.start : block.stop + 1]
    bars = left.stairs(sent_db, block_edges, baseline=floor_db, fill=True)
    bars.set(color=user_colour(0), label="as sent")
    left.set(xlim=(edges[0], edges[-1]), ylim=(floor_db, snr_db.max() + 1))
    left.set(xlabel="subchannel", ylabel="SNR (dB)", xticks=range(0, cell.subchannels, 10))

    scale, unit = (1e6, "Mbit/s") if flat_bps[-1] >= 1e6 else (1e3, "kbit/s")
    rates, longest = rates_bps / scale, len(rates_bps) - 1
    falls = 1 + np.flatnonzero(np.diff(rates) < 0)
    right.plot(rates, color=user_colour(0))
    right.plot(flat_bps / scale, "--", color=MUTED, linewidth=1.5, label="without fading")
    right.plot(falls, rates[falls], "v", color=ALARM, markersize=6, label="rate fell", zorder=4)
    _mark(right, len(block), rates[len(block)])
    top = 1.1 * max(rates.max(), flat_bps.max() / scale)
    knee = cell.user_power_w / cell.subchannel_power_w
    if knee <= longest:
        right.axvline(knee, color=INK, linestyle=":", linewidth=1.3)
    words = f"knee at {knee:.3g}" + (" →" if knee > longest else "")
    on_left = knee > 0.7 * longest
    place = min(knee, longest) + (-0.7 if on_left else 0.7)
    right.text(place, 0.04 * top, words, ha="right" if on_left else "left")
    right.set(xlim=(0, longest + 1), ylim=(0, top), xticks=range(0, longest + 1, 10))
    right.set(xlabel="block length (subchannels)", ylabel=f"rate ({unit})")
    for axes in (left, right):
        axes.locator_params("y", nbins=5, steps=[1, 2, 5, 10])
        spacing = {"columnspacing": 1, "handlelength": 1.5, "handletextpad": 0.4}
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 0.98), ncols=2, **spacing)
    describe(
        figure,
        f"Left: one user's SNRs along the band, with a block of {len(block)} subchannels filled "
        f"in. Right: its rate against the block's length, with the knee at {knee:.3g}. The rate "
        f"is highest at length {rates.argmax()}, and falls at {len(falls)} of {longest} lengths.",
    )


def _mark(axes: Axes, x: float, y: float) -> None:
    axes.plot(x, y, "o", color="white", mec=INK, mew=2, markersize=11, clip_on=False, zorder=3)
