"""Pictures for lesson 6: Newton's steps, power against length, and each user's power."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...model.patterns import pattern_lengths, patterns
from ...model.problems import MinPower, Problem
from ...model.result import Result
from ...model.units import quantity
from ...model.validation import Floats
from ..alt_text import describe
from ..figures import allocation_words, label_subchannels, two_panels
from ..style import ALARM, INK, MUTED, user_colour
from .lesson05 import draw_table, panel_beside_channel  # noqa: F401 (the lesson calls draw_table)

CLOSE_ENOUGH = 1e-3  # a step from this near the root is too small to see


class RateCurve:
    """User 0's rate on one block, in nats for each hertz, against the block's power."""

    def __init__(self, problem: MinPower, block: range) -> None:
        cell = problem.cell
        self.snr_per_w = cell.snr[0, block] / cell.subchannel_power_w / len(block)
        self.mbps_per_nat = len(block) * cell.subchannel_hz / np.log(2) / 1e6
        self.goal = problem.target_bps[0] / 1e6 / self.mbps_per_nat
        self.root_w = problem.least_power_w(0, block)
        self.grid_w = 1.15 * self.root_w * np.linspace(0, 1, 100) ** 2

    def nats(self, powers_w: Floats) -> Floats:
        return np.log1p(np.multiply.outer(powers_w, self.snr_per_w)).mean(axis=-1)

    def guesses_w(self, start_w: float, done: Callable[[Any], bool]) -> Floats:
        guesses_w = np.array([start_w])
        while not done(last_w := guesses_w[-1]):
            slope = np.mean(self.snr_per_w / (1 + last_w * self.snr_per_w))
            guesses_w = np.append(guesses_w, last_w + (self.goal - self.nats(last_w)) / slope)
        return guesses_w

    def draw(self, axes: Axes, guesses_w: Floats, name: str) -> None:
        rates_mbps = self.mbps_per_nat * self.nats(self.grid_w)
        _staircase(axes, self.grid_w, rates_mbps, self.mbps_per_nat * self.goal, guesses_w, name)
        axes.set_ylabel("rate (Mbit/s)")


def draw_tangents(figure: Figure, problem: MinPower, block: range) -> None:
    """Newton's steps for user 0 from no power, and the share of the target that each misses."""
    curve = RateCurve(problem, block)
    guesses_w = curve.guesses_w(0, lambda power_w: bool(curve.nats(power_w) >= 0.9999 * curve.goal))
    missing = np.maximum(1 - curve.nats(guesses_w) / curve.goal, 1e-9)
    left, right = two_panels(figure)
    curve.draw(left, guesses_w, "Newton's method")
    right.plot(np.log10(missing), "o-", color=ALARM)
    right.axhline(-4, color=INK, linestyle="--", linewidth=1.2)
    right.text(0, -4.2, "stop below this line", va="top")
    right.set_yticks([0, -2, -4, -6, -8], ["1", "0.01", "1e-4", "1e-6", "1e-8"])
    right.set(xlabel="steps taken", ylabel="share of the target missing", ylim=(-9.4, 0.5))
    right.xaxis.set_major_locator(MaxNLocator(integer=True))
    right.set_title("The error of each guess", y=1.01)
    describe(
        figure,
        f"The rate rises with the power and bends downwards. From 0 W, {len(guesses_w) - 1} "
        f"tangents climb to the target, at {quantity(curve.root_w, 'W')}. Beside them, the error "
        "falls faster with each step.",
    )


def draw_newton(figure: Figure, problem: MinPower, block: range) -> None:
    """Newton's steps for user 0: on the rate, and on the effective SNR as the package does."""
    curve, straight_w = RateCurve(problem, block), np.array(problem.newton_powers_w(0, block))
    close_w = (1 - CLOSE_ENOUGH) * curve.root_w
    plain_w = curve.guesses_w(straight_w[0], lambda power_w: power_w >= close_w)
    straight_w = straight_w[: np.argmax(straight_w >= close_w) + 1]
    left, right = two_panels(figure)
    curve.draw(left, plain_w, "On the rate")
    snr = np.expm1(curve.nats(curve.grid_w))
    _staircase(right, curve.grid_w, snr, np.expm1(curve.goal), straight_w, "Straightened")
    right.set_ylabel("effective SNR (ratio)")
    describe(
        figure,
        f"From the same start, Newton's method takes {len(plain_w) - 1} steps on the curve of the "
        f"rate, and {len(straight_w) - 1} on the straighter curve of the effective SNR.",
    )


def draw_widths(figure: Figure, faded: MinPower, flat: MinPower) -> None:
    """User 0's channel and cheapest block; beside them, its cheapest entry of each length."""
    subchannels, colour = faded.cell.subchannels, user_colour(0)
    left, right = two_panels(figure)
    for axes in (left, right):
        axes.locator_params("y", nbins=4, steps=[1, 2, 5, 10])
    snr_db, best = faded.cell.snr_db[0], patterns(subchannels)[faded.table[0].argmin()]
    left.axvspan(best.start - 0.5, best.stop - 0.5, color=colour, alpha=0.2, linewidth=0)
    left.plot(snr_db, "o-", color=colour)
    left.axhline(flat.cell.snr_db[0, 0], color=MUTED, linestyle="--")
    left.set_ylabel("SNR at 10 mW (dB)")
    left.set_title("The cheapest block, shaded", y=1.01)
    label_subchannels(left, subchannels)

    lengths, of_pattern = np.arange(1, subchannels + 1), pattern_lengths(subchannels)
    for problem, style, ink, name in ((flat, "--", MUTED, "flat"), (faded, "o-", colour, "faded")):
        least_w = np.array([problem.table[0, of_pattern == n].min() for n in lengths])
        right.plot(lengths, _dbm(least_w), style, color=ink, label=name)
    right.plot(len(best), _dbm(faded.table[0].min()), "*", color=INK, markersize=17, label="least")
    right.set(xlabel="length (subchannels)", ylabel="least power (dBm)")
    right.set(xlim=(0.3, subchannels + 0.7), xticks=lengths[::3])
    right.margins(y=0.1)
    right.legend(ncols=3, loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0)
    describe(
        figure,
        "One user's SNRs, beside its least power for each length of block. On a flat channel the "
        f"power falls steadily. On this faded one it is least at a length of {len(best)}.",
    )


def draw_powers(figure: Figure, result: Result, problem: Problem | None = None) -> None:
    """The channel with the blocks framed; beside it, each user's power, and its power alone.

    If `result` leaves some users waiting, `problem` is the one in which all have their targets.
    """
    problem, cell = problem or result.problem, result.problem.cell
    served = [m for m, block in enumerate(result.blocks) if block]
    title = f"{quantity(result.objective or 0, 'W')} in all"
    if len(served) < cell.users:
        title = f"Served: {len(served)} of {cell.users}, with {title}"
    right = panel_beside_channel(figure, result, title)
    users, alone_dbm = np.arange(cell.users), _dbm(problem.table.min(axis=1))
    low_dbm = min(alone_dbm.min(), 10) - 4
    for m, sent_dbm in zip(served, _dbm(result.powers_w[served]), strict=True):
        right.plot([alone_dbm[m], sent_dbm], [m, m], color=user_colour(m), linewidth=3)
        right.plot(sent_dbm, m, "o", color=user_colour(m), markersize=14)
        right.annotate(f"{sent_dbm:.1f}", (sent_dbm, m), (10, -4), textcoords="offset points")
    right.plot(alone_dbm, users, "D", color=INK, markeredgecolor="white", markersize=7)
    for m in np.setdiff1d(users, served).tolist():
        if np.isinf(alone_dbm[m]):
            right.text(low_dbm + 0.3, m, "no usable block", color=ALARM, va="center")
        elif result.objective is not None:
            right.text(alone_dbm[m], m, "  no room", color=ALARM, va="center")
    high_dbm = _dbm(np.array(cell.user_power_w))
    right.set(xlim=(low_dbm, high_dbm + 0.25 * (high_dbm - low_dbm)), xlabel="power (dBm)")
    right.set_title("◆ if alone   ● when sharing", y=1.01, weight="normal")
    words = "The channel, beside each user's power when alone and when sharing"
    describe(figure, f"{words}. The allocation: {allocation_words(result)}.")


def draw_scales(
    figure: Figure, seen: Floats, ratios: Sequence[float], marks: Mapping[str, float]
) -> None:
    """The solver's answer at each scale, with a labelled line for each way to choose one."""
    axes = figure.subplots()
    axes.semilogx(seen, ratios, "o-", color=INK)
    axes.axhline(1, color=MUTED, linewidth=1, zorder=1)
    top = 1.3 * max(ratios)
    for name, number in marks.items():
        axes.axvline(number, color=MUTED, linestyle="--", linewidth=1.4)
        axes.annotate(name, (number, top), (5, -14), textcoords="offset points")
    axes.set(xlabel="the optimum, as the number that the solver sees", xlim=(None, 100 * seen[-1]))
    axes.set(ylabel="power found / optimum", ylim=(0, top))
    lines = "; ".join(f"{name}, {number:.0e}" for name, number in marks.items())
    describe(
        figure,
        f"The power found is up to {max(ratios):.1f} times the optimum when the solver sees a tiny "
        f"optimum, and {ratios[-1]:.1f} times when it sees a large one. Marked: {lines}.",
    )


def _staircase(
    axes: Axes, grid_w: Floats, curve: Floats, goal: float, estimates_w: Floats, name: str
) -> None:
    """A curve, and from each estimate the tangent that meets `goal` at the next."""
    per_w, unit = (1e3, "mW") if grid_w[-1] > 1e-4 else (1e6, "µW")
    grid, estimates = per_w * grid_w, per_w * estimates_w
    heights = np.interp(estimates, grid, curve)
    axes.axhline(goal, color=INK, linestyle="--", linewidth=1.2)
    axes.text(0.02 * grid[-1], 1.02 * goal, "target", va="bottom")
    axes.plot(grid, curve, color=user_colour(0), linewidth=3)
    corners = np.column_stack([np.full(len(heights), goal), heights]).ravel()
    axes.plot(estimates.repeat(2)[1:], corners[1:], color=ALARM, linewidth=1.4)
    axes.plot(estimates, heights, "o", color=ALARM)
    axes.set(xlabel=f"power of the block ({unit})", xlim=(0, grid[-1]), ylim=(0, 1.2 * goal))
    axes.xaxis.set_major_locator(MaxNLocator(4))
    axes.locator_params("y", nbins=4, steps=[1, 2, 5, 10])
    steps = len(estimates_w) - 1
    axes.set_title(f"{name}: {steps} step{'' if steps == 1 else 's'}", y=1.01)


def _dbm(powers_w: Floats) -> Floats:
    return 10 * np.log10(powers_w) + 30
