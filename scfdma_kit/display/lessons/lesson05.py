"""Pictures for lesson 5: a table of costs, its finite columns, and an allocation's lengths."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...model.infeasibility import shortest_lengths
from ...model.patterns import column_of, stacked_matrix
from ...model.problems import Problem
from ...model.result import Result
from ...model.validation import Floats
from ..alt_text import describe
from ..figures import add_panel, allocation_words, draw_channel, label_users, write_on
from ..style import ALARM, FAINT, INK, user_colour
from .lesson04 import write_table


def draw_table(
    figure: Figure, table: Floats, subchannels: int, title: str, blocks: Sequence[range] = ()
) -> None:
    """A small table with its entries written in, and those of `blocks` framed."""
    chosen = [(m, column_of(block, subchannels)) for m, block in enumerate(blocks) if block]
    write_table(add_panel(figure, 0.06, 0.29, 0.93, 0.58), table, subchannels, title, chosen)
    users, count = table.shape
    smallest = ", ".join(f"{entry:.3g}" for entry in table.min(axis=1))
    framed = f" Framed: {allocation_words(blocks)}." if chosen else ""
    describe(
        figure,
        f"{title}. A table of {users} users and {count} patterns, with {np.isinf(table).sum()} "
        f"infinite entries. The rows' smallest entries are {smallest}.{framed}",
    )


def draw_kept(figure: Figure, table: Floats, subchannels: int) -> None:
    """The columns of the stacked matrix whose cost is finite, each under its cost."""
    axes, (users, count) = figure.subplots(), table.shape
    kept = np.flatnonzero(np.isfinite(table))
    ones = stacked_matrix(users, subchannels).toarray()[:, kept, None] > 0
    owners = [to_rgba(user_colour(position // count)) for position in kept]
    axes.pcolormesh(np.where(ones, owners, to_rgba(FAINT)), edgecolors="white", linewidth=1)
    for row, column, _ in np.argwhere(ones):
        write_on(axes, column + 0.5, row + 0.5, "1", user_colour(kept[column] // count))
    axes.axhline(subchannels, color=INK, linewidth=2)
    rows = [f"subchannel {k}" for k in range(subchannels)] + [f"user {m}" for m in range(users)]
    axes.set_yticks(np.arange(len(rows)) + 0.5, rows)
    axes.set_xticks(np.arange(len(kept)) + 0.5, kept)
    axes.set(xlabel="position, m C + j", ylim=(len(rows), 0))
    top = axes.secondary_xaxis("top", xlabel="cost (subchannels)")
    top.set_xticks(axes.get_xticks(), [f"{cost:g}" for cost in table.flat[kept]])
    describe(figure, f"The {len(kept)} of the stacked matrix's {table.size} columns that are kept.")


def draw_lengths(figure: Figure, problem: Problem, result: Result) -> None:
    """The channel with the blocks framed; beside it, what each user needs and what it gets."""
    cell = problem.cell
    title = f"{result.objective or 0:g} of {cell.subchannels} subchannels used"
    right = panel_beside_channel(figure, result, title)
    users = np.arange(cell.users)
    given = [len(block) for block in result.blocks]
    shortest = shortest_lengths(problem.table, cell.subchannels)
    right.barh(users, given, 0.7, color=[user_colour(m) for m in range(cell.users)])
    right.plot(shortest, users, "D", color=INK, markeredgecolor="white", markersize=9)
    for m in users[np.isinf(shortest)]:
        right.text(0.02, m, "no usable block", color=ALARM, va="center")
    longest = max(3, *given, *shortest[np.isfinite(shortest)])
    for m in users[np.isfinite(shortest)]:
        right.text(shortest[m] + 0.06 * longest, m, f"{shortest[m]:g}", va="center")
    right.set(xlim=(0, 1.2 * longest), xlabel="length (subchannels)")
    right.set_title("◆ shortest usable   ■ given", y=1.01, weight="normal")
    describe(
        figure,
        f"The channel, beside the length of each user's shortest usable block: "
        f"{', '.join(f'{n:g}' for n in shortest)}. The allocation: {allocation_words(result)}.",
    )


def panel_beside_channel(figure: Figure, result: Result, title: str) -> Axes:
    """Draw the channel with the blocks framed, and return an empty panel with the same rows."""
    left = add_panel(figure, 0.065, 0.15, 0.56, 0.74)
    right = add_panel(figure, 0.69, 0.15, 0.29, 0.74)
    draw_channel(left, result.problem.cell, result.blocks)
    words, colour = ("Infeasible", ALARM) if result.objective is None else (title, INK)
    left.set_title(words, color=colour, y=1.01)
    right.xaxis.set_major_locator(MaxNLocator(4, integer=True))
    label_users(right, result.problem.cell)
    right.set_ylabel("")
    return right
