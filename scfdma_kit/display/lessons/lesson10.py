"""Pictures for lesson 10: fractions of blocks, prices, and running times."""

from collections.abc import Mapping, Sequence
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullLocator

from ...model.patterns import NO_BLOCK, pattern_matrix, patterns
from ...model.result import Result
from ...model.validation import Floats
from ..alt_text import describe
from ..figures import add_panel, draw_blocks, draw_channel, write_on
from ..style import ALARM, FAINT, INK, MUTED, method_label, method_style, user_colour

PRICE_COLOUR = "#f5b041"


def draw_shares(axes: Axes, x: Floats, rewards: Floats, subchannels: int) -> None:
    """A strip for each pattern that `x`, users x patterns, takes a share of."""
    menu = patterns(subchannels)
    rows = {}
    for m, j in np.argwhere(x > 1e-6):
        label = f"user {m}, pattern {j}: {x[m, j]:.2g} of {rewards[m, j]:g} Mbit/s"
        rows[label] = [NO_BLOCK] * m + [menu[j]]
    draw_blocks(axes, rows, subchannels)
    describe(cast(Figure, axes.figure), f"A strip for each share taken: {'; '.join(rows)}.")


def draw_market(figure: Figure, rewards: Floats, prices: Floats) -> float:
    """The rates, with each user's best buy at these prices, beside the bound, which is returned."""
    menu, profits = patterns(len(prices)), rewards - prices @ pattern_matrix(len(prices))
    wishes, bar = add_panel(figure, 0.11, 0.2, 0.5, 0.68), add_panel(figure, 0.7, 0.06, 0.28, 0.82)
    buys = [menu[j] for j in profits.argmax(axis=1)]
    _draw_buys(wishes, rewards[:, 1 : len(prices) + 1], buys)
    labels = [f"user {m}\nprofit {profit:g}" for m, profit in enumerate(profits.max(axis=1))]
    wishes.set_yticks(range(len(buys)), labels)
    wishes.set_xticks(range(len(prices)), [f"{k}\nprice {p:g}" for k, p in enumerate(prices)])

    parts = [("all the prices", prices.sum(), MUTED)]  # orange would pass for user 1
    parts += [(f"user {m}'s profit", p, user_colour(m)) for m, p in enumerate(profits.max(axis=1))]
    bound = 0.0
    for name, amount, colour in parts:
        if amount > 0:
            bar.bar(0, amount, bottom=bound, color=colour, edgecolor="white")
        if amount >= 2:
            write_on(bar, 0, bound + amount / 2, f"{name}: {amount:g}", colour)
        bound += amount
    bar.set(xticks=[], ylim=(0, 26), yticks=range(0, 26, 5), ylabel="Mbit/s")
    bar.set_title(f"The bound: {bound:g} Mbit/s")
    wants = [f"user {m} would buy {list(block) or 'nothing'}" for m, block in enumerate(buys)]
    describe(figure, f"At these prices, {', '.join(wants)}. The bound is {bound:g} Mbit/s.")
    return bound


def _draw_buys(axes: Axes, rates: Floats, buys: Sequence[range]) -> None:
    for user, block in enumerate(buys):
        axes.barh(user, rates.shape[1], left=-0.5, color=FAINT)
        if block:
            look: dict[str, Any] = {"color": user_colour(user), "edgecolor": INK, "linewidth": 3}
            axes.barh(user, len(block), left=block.start - 0.5, clip_on=False, **look)
        for k, rate in enumerate(rates[user]):
            face = user_colour(user) if k in block else FAINT
            write_on(axes, k, user, f"{rate:g}", face, size=18)
    axes.set(xlim=(-0.5, rates.shape[1] - 0.5), ylim=(len(buys) - 0.5, -0.5), xlabel="subchannel")
    axes.spines["left"].set_visible(False)
    axes.set_title("Rates (Mbit/s), and each best buy")


def draw_rounds(figure: Figure, rounds: Sequence[Mapping[str, Any]], last: int) -> None:
    """Column generation up to round `last`, from 1: its two bounds, and that round's prices."""
    left, right = figure.subplots(1, 2, width_ratios=[3, 2])
    values, bounds, prices = (
        np.array([state[key] for state in rounds]) / 1e6 for key in ("value", "bound", "prices")
    )
    numbers, now = np.arange(1, last + 1), last - 1
    left.fill_between(numbers, values[:last], bounds[:last], color=FAINT)
    dot: dict[str, Any] = {"markevery": [-1], "markersize": 9}
    left.plot(numbers, bounds[:last], "v--", color=ALARM, label="bound from the prices", **dot)
    left.plot(numbers, values[:last], "^-", color=INK, label="small LP", **dot)
    left.set(xlim=(0, len(rounds) + 1), ylim=(-0.04 * max(bounds), 1.1 * max(bounds)))
    between = f"between {abs(values[now]):.3f} and {bounds[now]:.3f}"
    left.set(xlabel="round", ylabel="weighted Mbit/s", title=f"The full LP: {between}")
    left.xaxis.set_major_locator(MaxNLocator(integer=True))
    left.legend(loc="upper right")
    right.bar(range(prices.shape[1]), prices[now], color=PRICE_COLOUR)
    right.set(ylim=(0, 1.05 * np.max(prices)), xlabel="subchannel", ylabel="price (Mbit/s)")
    right.set_title(f"Round {last}: {rounds[now]['columns']} columns held")
    describe(
        figure,
        f"Left: the small LP's value and the bound above it, round by round. In round {last} of "
        f"{len(rounds)} the full LP lies {between} Mbit/s. Right: that round's prices.",
    )


def draw_prices(figure: Figure, result: Result, title: str = "") -> None:
    """The prices of a MaxRate result, over the channel with its blocks outlined."""
    cell = result.problem.cell
    top = add_panel(figure, 0.09, 0.67, 0.8, 0.25)
    bottom = add_panel(figure, 0.09, 0.11, 0.8, 0.52)
    image = draw_channel(bottom, cell, result.blocks, colour_bar=False)
    bar = add_panel(figure, 0.9, 0.11, 0.014, 0.52)
    figure.colorbar(image, bar, label="SNR (dB)", ticks=MaxNLocator(3))
    if cell.users > 20:  # every tick slows a redraw
        users = range(0, cell.users, 10)
        bottom.set(yticks=users, yticklabels=users, xticks=range(0, cell.subchannels, 20))
    top.set(xlim=bottom.get_xlim(), xticks=[], ylabel="price\n(Mbit/s)")
    top.set_title(title, y=1, color=INK if result.status == "optimal" else ALARM)
    describe(figure, f"{title}. Each subchannel's price, over the SNRs with the blocks outlined.")
    if result.prices is None:
        top.set_yticks([])
        words = "No prices: time ran out before the LP was solved."
        top.text(0.5, 0.5, words, color=MUTED, ha="center", transform=top.transAxes)
        return
    edges = np.arange(cell.subchannels + 1) - 0.5
    heights = np.append(result.prices, 0) / 1e6
    top.fill_between(edges, heights, step="post", color=PRICE_COLOUR, linewidth=0)
    top.set_ylim(bottom=0)
    top.yaxis.set_major_locator(MaxNLocator(3))


def draw_times(axes: Axes, times_s: Mapping[str, Mapping[int, float]], xlabel: str) -> None:
    """Each method's time against size, on log-log axes, with slopes of 1, 2 and 3 to compare."""
    for method, curve in times_s.items():
        label = method if method == "exact" else method_label(method)
        style: dict[str, Any] = method_style(method)
        axes.loglog(list(curve), [1e3 * s for s in curve.values()], label=label, **style)
    sizes = sorted({size for curve in times_s.values() for size in curve})
    foot_ms = 1e3 * min(min(curve.values()) for curve in times_s.values()) / 12
    for slope in (1, 2, 3):
        axes.plot(sizes[-2:], [foot_ms, foot_ms * 2**slope], color=MUTED, linewidth=1)
        axes.text(sizes[-1] * 1.04, foot_ms * 2**slope, str(slope), color=MUTED, va="center")
    axes.text(sizes[-2] / 1.05, foot_ms, "slopes", color=MUTED, ha="right", va="center")
    axes.xaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_major_formatter("{x:g}")
    axes.set(xlabel=xlabel, xticks=sizes, xticklabels=sizes, ylabel="time (ms)")
    axes.grid(True)
    slowest_first = sorted(times_s, key=lambda method: -max(times_s[method].values()))
    words = f"Time against {xlabel}, on log-log axes. Longest first: {', '.join(slowest_first)}."
    describe(cast(Figure, axes.figure), words)
