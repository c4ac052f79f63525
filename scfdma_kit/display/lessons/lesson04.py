"""Pictures for lesson 4: the table of rewards, a proof, and the rate region of two users."""

from collections.abc import Mapping, Sequence
from typing import cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from ...model.cell import Cell
from ...model.patterns import column_of, patterns
from ...model.problems import MaxRate
from ...model.result import Result
from ...model.table_problem import TableProblem
from ...model.units import span
from ...model.validation import Floats
from ..alt_text import describe
from ..figures import add_panel, allocation_words, draw_blocks, draw_channel, label_subchannels
from ..style import ALARM, FAINT, INK, MUTED, ink_on, user_colour

PROOF = [  # a branch, each subchannel's best user in it, their rates, and the verdict
    ("the whole problem", [0, 1, 0, 1], "5 + 4 + 4 + 3 = 16", "illegal: branch"),
    ("user 0 lacks subchannel 2", [0, 1, 1, 1], "5 + 4 + 3 + 3 = 15", "legal: the best so far"),
    ("user 0 holds subchannel 1", [0, 0, 0, 1], "5 + 2 + 4 + 3 = 14", "cannot beat 15: discard"),
    ("user 0 lacks subchannel 0", [1, 1, 0, 1], "1 + 4 + 4 + 3 = 12", "cannot beat 15: discard"),
]


def draw_cuts(figure: Figure, cell: Cell | TableProblem) -> None:
    """Every way for two users to fill the band, beside their rates."""
    band = range(cell.subchannels)
    table_mbps = MaxRate(cell).table / 1e6 if isinstance(cell, Cell) else cell.table
    cuts = [(band[:cut], band[cut:]) for cut in range(len(band) + 1)]
    cuts += [(high, low) for low, high in cuts[1:-1]]
    rates_mbps = table_mbps[[0, 1], [[column_of(b, len(band)) for b in cut] for cut in cuts]]
    left, right = figure.subplots(1, 2, sharey=True, width_ratios=[2, 3])
    draw_blocks(left, {str(row): cut for row, cut in enumerate(cuts)}, len(band))
    left.set(yticks=[], title="Who holds each subchannel")
    for user, lefts in enumerate([0, rates_mbps[:, 0]]):
        colour, widths = user_colour(user), rates_mbps[:, user]
        bars = right.barh(range(len(cuts)), widths, left=lefts, color=colour, edgecolor="white")
        numbers = [f"{width:.0f}" if width else "" for width in widths]
        right.bar_label(bars, numbers, label_type="center", color=ink_on(colour))
    totals_mbps = rates_mbps.sum(axis=1)
    for row, total in enumerate(totals_mbps):
        weight = "bold" if total == totals_mbps.max() else "normal"
        right.text(total + 0.2, row, f"= {total:.0f}", va="center", weight=weight)
    right.set(xlabel="rate (Mbit/s)", xlim=(0, 1.13 * totals_mbps.max()))
    right.set_title("User 0's rate, then user 1's")
    right.locator_params("x", nbins=4, steps=[5])
    pairs = ", ".join(f"({first:.0f}, {second:.0f})" for first, second in rates_mbps)
    describe(figure, f"Each way to cut the band, beside the two users' rates in Mbit/s: {pairs}.")


def draw_rewards(
    axes: Axes, table_mbps: Floats, subchannels: int, picked: Sequence[int] = ()
) -> None:
    """A small table with its entries written in, and those `picked`, one for each row, framed."""
    write_table(axes, table_mbps, subchannels, "Rewards (Mbit/s)", list(enumerate(picked)))
    rows = "; ".join(", ".join(f"{reward:.0f}" for reward in row) for row in table_mbps)
    framed = f" Framed: patterns {list(picked)}." if len(picked) else ""
    describe(cast(Figure, axes.figure), f"Each user's rewards, in Mbit/s: {rows}.{framed}")


def write_table(
    axes: Axes, table: Floats, subchannels: int, title: str, framed: Sequence[tuple[int, int]]
) -> None:
    """Each row in its user's colour. `framed` holds a (user, pattern) for each chosen entry."""
    users, count = table.shape
    faces = np.array([[to_rgba(user_colour(m), 0.25)] * count for m in range(users)])
    faces[np.isinf(table)] = to_rgba(FAINT)
    for (m, j), entry in np.ndenumerate(table):
        words, ink = ("∞", MUTED) if np.isinf(entry) else (f"{round(entry, 1):g}", INK)
        number = axes.text(j, m, words, color=ink, size=13, ha="center", va="center")
        if (m, j) in framed:
            faces[m, j] = to_rgba(user_colour(m))
            number.set(color=ink_on(user_colour(m)), weight="bold")
            axes.bar(j, 0.94, 0.94, m - 0.47, fill=False, edgecolor=INK, linewidth=2.5, zorder=3)
    edges = np.arange(count + 1) - 0.5, np.arange(users + 1) - 0.5
    axes.pcolormesh(*edges, faces, edgecolors="white", linewidth=2)
    labels = [f"{j}\n({span(block)})" for j, block in enumerate(patterns(subchannels))]
    axes.set_xticks(range(count), labels)
    axes.set(xlabel="pattern j (its subchannels)", xlim=(-0.55, count - 0.45))
    axes.set(ylabel="user", yticks=range(users), ylim=(users - 0.45, -0.55))
    axes.set_title(title, y=1.01)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)


def draw_proof(figure: Figure) -> None:
    """The tree that proves the optimum of the lesson's tiny cell."""
    axes = figure.add_subplot(xlim=(-9, 9), ylim=(-2.2, 6.2))
    axes.set_axis_off()
    places = [(0, 4.8), (-6, 0), (0, 0), (6, 0)]
    for (x, y), (branch, owners, total, verdict) in zip(places, PROOF, strict=True):
        axes.text(x, y + 0.8, branch, ha="center", weight="bold")
        for k, user in enumerate(owners):
            colour, centre = user_colour(user), x + k - 1.5
            axes.bar(centre, 1.1, 0.96, y - 0.55, color=colour)
            axes.text(centre, y, f"user\n{user}", color=ink_on(colour), ha="center", va="center")
        axes.text(x, y - 1.15, f"bound: {total}", ha="center")
        axes.text(x, y - 1.85, verdict, ha="center", color=ALARM if "discard" in verdict else INK)
        if y == 0:
            axes.annotate("", (x, 1.3), (x / 5, 2.7), arrowprops={"arrowstyle": "->", "lw": 1.5})
    key = "Each square is a subchannel,\nmarked with its best user\namong those allowed."
    axes.text(-9, 4.8, key, va="center")
    nodes = [f"{branch}: bound {total}, {verdict}" for branch, _, total, verdict in PROOF]
    describe(figure, f"A tree with a root and three branches. {'; '.join(nodes)}.")


def draw_shares(figure: Figure, result: Result) -> None:
    """The channel with the blocks framed on it, and each user's rate beside its row."""
    cell, rates_mbps = result.problem.cell, result.rates_bps / 1e6
    left = add_panel(figure, 0.07, 0.15, 0.6, 0.75)
    right = add_panel(figure, 0.7, 0.15, 0.28, 0.75)
    low_db, high_db = draw_channel(left, cell, result.blocks, colour_bar=False).get_clim()
    left.set_title(f"SNR, from {low_db:.0f} dB or less (pale) to {high_db:.0f} dB (dark)", y=1)
    served = np.flatnonzero(rates_mbps).tolist()
    bars = right.barh(served, rates_mbps[served], color=[user_colour(m) for m in served])
    right.bar_label(bars, fmt="%.2f", padding=3)
    right.set(xlim=(0, max(30, 1.3 * rates_mbps.max())), xticks=[0, 10, 20, 30])
    right.set(xlabel="rate (Mbit/s)", ylim=left.get_ylim(), yticks=[])
    describe(figure, f"The channel beside each user's rate. Blocks: {allocation_words(result)}.")


def draw_region(figure: Figure, points_mbps: Floats, result: Result) -> None:
    """Two users' rates under every allocation, and the line of equal score through `result`."""
    from scipy.spatial import ConvexHull  # here, to keep `display` quick to import

    assert isinstance(result.problem, MaxRate)
    axes, strip = add_panel(figure, 0.08, 0.13, 0.5, 0.84), add_panel(figure, 0.62, 0.13, 0.36, 0.1)
    others, each = points_mbps[None], points_mbps[:, None]
    beaten = np.any(np.all(others >= each, axis=2) & np.any(others > each, axis=2), axis=1)
    hull = ConvexHull(points_mbps).vertices
    corner = np.isin(np.arange(len(points_mbps)), hull)
    axes.fill(*points_mbps[hull].T, facecolor=FAINT, edgecolor=MUTED, label="convex hull")
    axes.plot(*points_mbps[beaten].T, ".", color=MUTED, ms=3, label="not efficient")
    axes.plot(*points_mbps[corner & ~beaten].T, "o", color=INK, ms=8, label="efficient, a corner")
    dents = points_mbps[~corner & ~beaten]
    axes.plot(*dents.T, "D", color=ALARM, mfc="white", mew=1.6, label="efficient, inside the hull")
    (w_0, w_1), best = result.problem.weights, result.rates_bps / 1e6
    axes.plot(*best, "o", color=INK, mfc="none", ms=18, mew=2, label="the optimum")
    along = best[0] + w_1, best[1] - w_0
    axes.axline(tuple(best), along, color=INK, ls="--", lw=1.4, label="line of equal score")
    (left, bottom), (right, top) = np.outer([-0.05, 1.1], points_mbps.max(axis=0))
    axes.set(xlim=(left, right), xlabel="user 0's rate (Mbit/s)")
    axes.set(ylim=(bottom, top), ylabel="user 1's rate (Mbit/s)")
    axes.locator_params(nbins=5)
    figure.legend(loc="upper left", bbox_to_anchor=(0.61, 0.98), labelspacing=0.9)
    draw_blocks(strip, {"": result}, result.problem.cell.subchannels)
    strip.set_title("The optimum's blocks", y=1)
    describe(
        figure,
        f"Two users' rates under every allocation. {(corner & ~beaten).sum()} efficient points "
        f"are corners of the convex hull, and {len(dents)} lie inside it. The line of equal score "
        f"touches the hull at {best[0]:.2f} and {best[1]:.2f} Mbit/s.",
    )


def draw_powers(figure: Figure, results: Mapping[str, Result]) -> None:
    """Two results side by side, as the power sent on each subchannel."""
    for place, (name, result) in enumerate(results.items()):
        axes, cell = add_panel(figure, 0.08 + 0.47 * place, 0.19, 0.43, 0.68), result.problem.cell
        for k in range(cell.subchannels):
            user = next((m for m, block in enumerate(result.blocks) if k in block), None)
            if user is None:
                axes.text(k, 1, "idle", ha="center", color=MUTED)
                continue
            power_mw = 1e3 * result.powers_w[user] / len(result.blocks[user])
            axes.bar(k, power_mw, 0.96, color=user_colour(user))
            axes.text(k, 1, f"user {user}", ha="center", color=ink_on(user_colour(user)))
        label_subchannels(axes, cell.subchannels)
        limit_mw = 1e3 * cell.subchannel_power_w
        axes.set(ylim=(0, 1.05 * limit_mw), yticks=[0, limit_mw / 2, limit_mw])
        axes.set_ylabel("" if place else "power (mW)")
        axes.set_title(f"{name}: {result.rates_bps.sum() / 1e6:.2f} Mbit/s", y=1)
    panels = [f"With {name}, {allocation_words(result)}." for name, result in results.items()]
    describe(figure, f"The power on each subchannel. {' '.join(panels)}")
