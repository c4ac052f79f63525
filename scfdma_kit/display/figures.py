"""The channel as a heat map, and allocations as strips of coloured blocks."""

import math
import re
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.ticker import MaxNLocator

from ..model.cell import Cell
from ..model.problems import Problem
from ..model.result import Result
from ..model.units import amount, span
from ..model.validation import Bools
from .alt_text import describe
from .squares import entries_alone, snr_range_db, weights_of
from .style import ALARM, CHANNEL_COLOURS, FAINT, MUTED, ink_on, method_label, plain, user_colour

Corners = list[tuple[float, float]]
USER_NUMBER = {"weight": "bold", "va": "center_baseline"}  # the font of a user's number
MOST_DESCRIBED = 10  # a longer list of blocks is tiring to listen to


def draw_channel(
    axes: Axes, cell: Cell | Problem, blocks: Sequence[range] = (), colour_bar: bool = True
) -> AxesImage:
    """The SNR of each user on each subchannel, with `blocks` outlined in the users' colours.

    A problem stands for its cell. A TableProblem has none, and shows each subchannel's own entry.
    """
    if not isinstance(cell, Cell | Problem):
        raise TypeError(f"cell is {cell!r}: give a cell, or the problem itself")
    shown = cell.cell or cell if isinstance(cell, Problem) else cell
    if isinstance(shown, Cell):
        image = axes.imshow(shown.snr_db, CHANNEL_COLOURS, aspect="auto", interpolation="nearest")
        image.set_clim(*snr_range_db(shown))
        mark_holes(axes, shown.holes)
    else:
        colours = CHANNEL_COLOURS if shown.maximise else CHANNEL_COLOURS.reversed()
        image = axes.imshow(entries_alone(shown), colours, aspect="auto", interpolation="nearest")
        mark_holes(axes, np.isinf(entries_alone(shown)))
    label_users(axes, shown)
    label_subchannels(axes, shown.subchannels)
    outline_blocks(axes, blocks)
    if colour_bar and axes.figure is not None:
        cut = np.ma.asarray(image.get_array()).min() < image.get_clim()[0]  # an arrow marks that
        look: Any = {"pad": 0.015, "ticks": MaxNLocator(4), "extend": "min" if cut else "neither"}
        axes.figure.colorbar(image, ax=axes, label=channel_label(shown), **look)
    return image


def channel_label(shown: Cell | Problem) -> str:
    """What `draw_channel` shades by."""
    if isinstance(shown, Cell) or shown.cell is not None:
        return "SNR (dB)"
    unit = f" ({plain(shown.unit)})" if shown.unit else ""
    return f"{'value' if shown.maximise else 'cost'} alone{unit}"


def mark_holes(axes: Axes, holes: Bools) -> None:
    """On a users x subchannels picture, cross out each square that cannot be used."""
    lines = [
        [(k - 0.3, user - slope), (k + 0.3, user + slope)]
        for user, k in np.argwhere(holes).tolist()
        for slope in (0.3, -0.3)
    ]
    if lines:
        crosses = LineCollection(lines, colors=MUTED, linewidths=1, in_layout=False)
        axes.add_collection(crosses, autolim=False)


def outline_blocks(axes: Axes, blocks: Sequence[range]) -> None:
    """On a users x subchannels picture, frame each user's block in its own row."""
    served = [user for user, block in enumerate(blocks) if block]
    frames = [_corners(blocks[user], user, 0.46) for user in served]
    width = 2.6 if len(blocks) <= 20 else 1.6
    colours = [user_colour(user) for user in served]
    for edges, line in (("white", width + 2), (colours, width)):
        outlines = PolyCollection(frames, facecolors="none", edgecolors=edges, linewidths=line)
        outlines.set(clip_on=False, zorder=3, in_layout=False)
        axes.add_collection(outlines, autolim=False)


def draw_blocks(axes: Axes, rows: Mapping[str, Sequence[range] | Result], subchannels: int) -> None:
    """A strip for each labelled allocation or result. Blocks carry their users' numbers."""
    width_px = axes.get_window_extent().width / subchannels
    for row, entry in enumerate(rows.values()):
        blocks = entry.blocks if isinstance(entry, Result) else entry
        served = [user for user, block in enumerate(blocks) if block]
        shapes = [_corners(blocks[user], row, 0.4) for user in served]
        colours = [FAINT, *map(user_colour, served)]
        band = _corners(range(subchannels), row, 0.4)
        strip = PolyCollection([band, *shapes], facecolors=colours, edgecolors="white")
        axes.add_collection(strip, autolim=False)
        for user in served:
            _number_block(axes, user, blocks[user], row, width_px)
        if isinstance(entry, Result) and entry.objective is None:
            words = "infeasible" if entry.status == "infeasible" else "failed: the method gave up"
            write_on_strip(axes, row, words, ALARM)
    axes.set_yticks(range(len(rows)), [plain(label) for label in rows])
    axes.set_ylim(len(rows) - 0.5, -0.5)
    axes.tick_params(axis="y", length=0)
    axes.spines[["left", "top", "right"]].set_visible(False)
    label_subchannels(axes, subchannels)


def write_on_strip(axes: Axes, row: int, text: str, colour: str) -> None:
    across = axes.get_yaxis_transform()
    axes.text(0.5, row, text, color=colour, ha="center", va="center", transform=across)


def draw_allocations(figure: Figure, results: Sequence[Result]) -> None:
    """The channel with the first result outlined on it, above a strip for every result."""
    problem = results[0].problem
    top, bottom = figure.subplots(2, sharex=True, height_ratios=[5, 0.4 + 0.8 * len(results)])
    draw_channel(top, problem, results[0].blocks)
    top.set_xlabel("")
    rows: dict[str, Result] = {}
    for result in results:
        label = result_label(result)
        if result.objective is not None:
            label += f": {score_words(result.problem, result.objective)}"
        while label in rows:  # two results may read the same
            label = " " + label
        rows[label] = result
    draw_blocks(bottom, rows, problem.subchannels)
    strips = [f"{label.strip()}: {allocation_words(result)}." for label, result in rows.items()]
    size = f"{problem.users} users on {problem.subchannels} subchannels"
    describe(figure, f"A map of {size}, above a strip for each method. {' '.join(strips)}")


def allocation_words(allocation: Sequence[range] | Result) -> str:
    """Who has what, from left to right, for alternative text."""
    if isinstance(allocation, Result):
        if allocation.objective is None:
            return allocation.status
        allocation = allocation.blocks
    served = sorted((block.start, user) for user, block in enumerate(allocation) if block)
    if len(served) > MOST_DESCRIBED:
        return f"{len(served)} users have a block"
    parts = [f"user {user} has {span(allocation[user])}" for _, user in served]
    return ", ".join(parts) or "no user has a block"


def result_label(result: Result) -> str:
    """Only a proved answer is called the optimum."""
    unproved = result.method == "exact" and result.status in ("feasible", "failed")
    return "best found" if unproved else method_label(result.method)


def score_words(problem: Problem, score: float) -> str:
    """A weighted sum is no rate that anybody receives, so its unit says that it is weighted."""
    words = amount(score, problem.unit)
    return words if weights_of(problem) is None else words.replace(" ", " weighted ")


def label_users(axes: Axes, cell: Cell | Problem) -> None:
    names = getattr(cell.cell if isinstance(cell, Problem) else cell, "names", None)
    users = range(0, cell.users, math.ceil(cell.users / 12))
    labels = [f"{_shortened(names[user])} {user}" if names else str(user) for user in users]
    axes.set_yticks(users, [plain(label) for label in labels])
    axes.set_ylim(cell.users - 0.5, -0.5)
    axes.set_ylabel("" if names else "user")


def label_subchannels(axes: Axes, subchannels: int) -> None:
    gap = next(gap for gap in (1, 2, 5, 10, 20, 50) if subchannels <= 12 * gap)
    axes.set_xticks(range(0, subchannels, gap))
    axes.set_xlim(-0.5, subchannels - 0.5)
    axes.set_xlabel("subchannel")


def add_panel(figure: Figure, left: float, bottom: float, width: float, height: float) -> Axes:
    """Axes in a fixed place. They redraw faster than the automatic layout, and never jump."""
    figure.set_layout_engine("none")
    return figure.add_axes((left, bottom, width, height))


def two_panels(figure: Figure) -> tuple[Axes, Axes]:
    """Side by side, in fixed places."""
    return add_panel(figure, 0.09, 0.15, 0.39, 0.74), add_panel(figure, 0.59, 0.15, 0.39, 0.74)


def write_on(axes: Axes, x: float, y: float, text: str, face: str, **font: Any) -> None:
    """`text` centred on a shape of the colour `face`, in an ink that reads there."""
    axes.text(x, y, text, {"color": ink_on(face), "ha": "center", "va": "center"} | font)


def write_across(figure: Figure, text: str, y: float, colour: str = MUTED, **font: Any) -> None:
    """At most two lines across the figure, hanging from height `y`."""
    lines = wrapped(text, int(11 * figure.get_figwidth()), max_lines=2)
    figure.text(0.012, y, lines, color=colour, va="top", parse_math=False, **font)


def wrapped(text: str, width: int, max_lines: int) -> str:
    """`text` in lines, none of which ends between a number and its unit."""
    glued = re.sub(r"(?<=\d) (?=dB|\w?W\b|\w?bit/s)", "\N{NO-BREAK SPACE}", text)
    return textwrap.fill(glued, width, max_lines=max_lines)


def _number_block(axes: Axes, user: int, block: range, row: int, width_px: float) -> None:
    size = min(11.5, 1.05 * width_px * len(block) / len(str(user)))
    if size >= 6:  # smaller than this cannot be read; the heat map's row still names the user
        centre, colour = (block.start + block.stop - 1) / 2, user_colour(user)
        write_on(axes, centre, row, str(user), colour, size=size, in_layout=False, **USER_NUMBER)


def _corners(block: range, row: float, half_height: float) -> Corners:
    left, right = block.start - 0.5, block.stop - 0.5
    top, bottom = row - half_height, row + half_height
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def _shortened(name: str) -> str:
    name = " ".join(name.split())
    return name if len(name) <= 9 else f"{name[:5]}…{name[-3:]}"
