"""Pictures for lesson 3: matrices of zeros and ones, drawn as squares."""

from collections.abc import Callable
from itertools import combinations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from ...model.patterns import pattern_matrix, stacked_matrix
from ...model.validation import Floats, Ints
from ..boards.board import Board
from ..figures import add_panel
from ..style import ALARM, FAINT, INK, MUTED, ink_on, user_colour
from ..widgets import Live, live

GREY, SHADE = "#7b8794", 0.82  # dark enough for a contrast of 3 against the zeros


def draw_subsets(axes: Axes, subchannels: int) -> None:
    """Every set of subchannels as a column. Those with a gap are marked."""
    band = range(subchannels)
    sets = [held for size in range(subchannels + 1) for held in combinations(band, size)]
    gaps = [bool(held) and held[-1] - held[0] >= len(held) for held in sets]
    ones = np.array([[k in held for held in sets] for k in band])
    _squares(axes, ones, np.array([to_rgba(ALARM if gap else INK) for gap in gaps]))
    axes.set_xticks(range(len(sets)), ["gap" if gap else "" for gap in gaps], color=ALARM)
    axes.set(yticks=band, ylabel="subchannel", xlabel="one column for each set", aspect="equal")
    axes.set_title(f"{len(sets)} sets of subchannels, {sum(gaps)} of them with a gap")


def draw_patterns(axes: Axes, subchannels: int) -> None:
    """A_m with its entries written in, and its columns grouped by length."""
    ones = pattern_matrix(subchannels)
    _squares(axes, ones, np.array(to_rgba(INK)))
    for (k, j), entry in np.ndenumerate(ones):
        axes.text(j, k, str(entry), color="white" if entry else MUTED, ha="center", va="center")
    for length in range(subchannels + 1):
        columns = np.flatnonzero(ones.sum(axis=0) == length)
        axes.plot([columns[0] - 0.4, columns[-1] + 0.4], [-0.65] * 2, color=MUTED, clip_on=False)
        axes.text(columns.mean(), -0.78, f"L = {length}", ha="center")
    axes.set(xticks=range(ones.shape[1]), xlabel="pattern j", aspect="equal")
    axes.set(yticks=range(subchannels), ylabel="subchannel k")


def draw_stacked(axes: Axes, users: int, subchannels: int, coloured: Ints | int = 1) -> None:
    """The A of (4). The ones of a `coloured` column have its user's colour; the rest are grey."""
    ones = stacked_matrix(users, subchannels).toarray()
    count = ones.shape[1] // users
    colours = np.repeat([to_rgba(user_colour(m)) for m in range(users)], count, axis=0)
    colours[:, :3] *= SHADE
    colours = np.where(np.reshape(coloured, (-1, 1)), colours, to_rgba(GREY))
    _squares(axes, ones, colours)
    axes.axhline(subchannels - 0.5, color=INK, linewidth=1.5)
    firsts = count * np.arange(users)
    axes.vlines(firsts[1:] - 0.5, -0.5, len(ones) - 0.5, color=INK, linewidth=1)
    names = [f"subchannel {k}" for k in range(subchannels)] + [f"user {m}" for m in range(users)]
    labels = [f"row {i}: {name}" for i, name in enumerate(names)]
    axes.set_yticks(range(len(labels)), labels, ha="left")
    axes.tick_params(axis="y", pad=125)
    spans = [f"user {m}\ncolumns {first}-{first + count - 1}" for m, first in enumerate(firsts)]
    axes.set_xticks(firsts + (count - 1) / 2, spans)


def draw_product(axes: Axes, x: Ints, subchannels: int) -> None:
    """A with the columns that `x` (users x patterns) ticks, x above it, and Ax beside it."""
    users, count = x.shape
    draw_stacked(axes, users, subchannels, x.ravel())
    axes.text(-1, -1.1, "x", ha="right", va="center", weight="bold")
    for position, entry in enumerate(x.ravel()):
        digit = axes.text(position, -1.1, f"{entry:g}", color=MUTED, ha="center", va="center")
        digit.set_in_layout(False)
        if entry:
            colour = user_colour(position // count)
            digit.set(color=ink_on(colour), weight="bold", bbox={"color": colour, "pad": 3})
            axes.axvspan(position - 0.5, position + 0.5, fill=False, color=INK, lw=2.5, zorder=3)
    axes.text(x.size + 0.2, -1.1, "Ax", va="center", weight="bold")
    for row, total in enumerate(stacked_matrix(users, subchannels) @ x.ravel()):
        broken = total > 1 or (row >= subchannels and total == 0)
        words = f"{total:g}  " + ("broken" if broken else "" if total else "idle")
        font = {"color": ALARM, "weight": "bold"} if broken else {}
        axes.text(x.size + 0.2, row, words, font, va="center")
        if broken:
            axes.axhspan(row - 0.5, row + 0.5, fill=False, color=ALARM, linewidth=2, zorder=3)


def follow(board: Board, draw: Callable[..., str]) -> Live:
    """A picture, `draw(figure, blocks)`, that is drawn again whenever the board's blocks change."""
    picture = live(lambda figure: draw(figure, board.blocks), size_in=(9, 2.9))
    board.observe(lambda _: picture.redraw(), "attempt")
    return picture


def fixed_axes(figure: Figure) -> Axes:
    """Axes for `draw_product` that keep their place when the labels beside them change."""
    return add_panel(figure, 0.2, 0.17, 0.68, 0.7)


def _squares(axes: Axes, ones: Ints, colours: Floats) -> None:
    """A square for each entry: faint for a zero, and in its column's colour for a one."""
    rows, columns = ones.shape
    faces = np.where(ones[:, :, None] > 0, colours, to_rgba(FAINT, 0.7))
    edges = np.arange(columns + 1) - 0.5, np.arange(rows + 1) - 0.5
    axes.pcolormesh(*edges, faces, edgecolors="white", linewidth=min(2, 30 / columns))
    axes.set_ylim(rows - 0.5, -0.5)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
