"""The still picture of a board, for a reader who has no kernel."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...model.checker import BrokenRule, check
from ...model.patterns import Blocks
from ..alt_text import describe
from ..figures import (
    add_panel,
    allocation_words,
    draw_blocks,
    label_users,
    mark_holes,
    outline_blocks,
    write_across,
    write_on_strip,
)
from ..picture import RUN_ALL
from ..style import ALARM, CHANNEL_COLOURS, INK, MUTED, plain
from .cell_map import draw_map
from .scene import Scene

WIDTH_IN, TOP_IN, GAP_IN, STRIP_IN, BOTTOM_IN = 9.4, 1.15, 0.1, 0.28, 0.55
LEFT_IN, RIGHT_IN, LETTER_IN = 1.175, 1.8, 0.095
MOST_LETTERS = 30
CLASH_MARK = {"color": "white", "size": 7, "bbox": {"boxstyle": "circle, pad=0.1", "color": ALARM}}


def still_size_in(scene: Scene) -> tuple[float, float]:
    return WIDTH_IN, TOP_IN + _squares_in(scene) + GAP_IN + _strips_in(scene) + BOTTOM_IN


def draw_board(figure: Figure, scene: Scene, blocks: Blocks) -> None:
    """The squares with `blocks` on them. The methods' blocks show only in an open scene."""
    figure.set_size_inches(still_size_in(scene))
    height_in = figure.get_figheight()
    letters = max((len(_shortened(answer.label)) for answer in scene.answers), default=0)
    left = max(LEFT_IN, LETTER_IN * (letters + 2)) / WIDTH_IN
    right_in = 2.5 if scene.is_open else RIGHT_IN  # for the map, and for longer outcomes
    width = min(1 - left - right_in / WIDTH_IN, 0.09 * scene.problem.subchannels)
    strips_in = _strips_in(scene)
    low, high = (BOTTOM_IN + strips_in + GAP_IN) / height_in, _squares_in(scene) / height_in
    _draw_squares(add_panel(figure, left, low, width, high), scene, blocks)
    if scene.map:
        draw_map(add_panel(figure, left + width, low, right_in / WIDTH_IN, high), scene.map, blocks)
    below = add_panel(figure, left, BOTTOM_IN / height_in, width, strips_in / height_in)
    strips = _draw_strips(below, scene, blocks)

    headline, detail = _headline(scene, blocks)
    figure.text(0.012, 1 - 0.06 / height_in, plain(headline), size=14, weight="bold", va="top")
    write_across(figure, detail, 1 - 0.36 / height_in)
    shading = f"Each square shows the {scene.squares.title}."
    describe(figure, " ".join([scene.description, shading, f"{headline}.", detail, *strips]))


def _squares_in(scene: Scene) -> float:
    return min(0.44 * scene.problem.users, 2.3)


def _strips_in(scene: Scene) -> float:
    return STRIP_IN * (len(scene.answers) + (not scene.is_open))


def _headline(scene: Scene, blocks: Blocks) -> tuple[str, str]:
    best = scene.best
    if scene.is_open:
        *parts, why = scene.headline(scene.answers[0])
        title = " ".join(parts).strip()
        return title, " ".join(filter(None, [why and f"{why}.", scene.note, scene.summary]))
    invitation = scene.note or f"{scene.goal[1]} To play, {RUN_ALL}."
    if not any(blocks):
        return "Infeasible" if best.status == "infeasible" else "Allocate by hand", invitation
    try:
        score = check(scene.problem, blocks).objective
    except BrokenRule as broken:
        return "This try is not legal", str(broken)
    return f"This try: {scene.words(score)}", invitation


def _draw_squares(axes: Axes, scene: Scene, blocks: Blocks) -> None:
    squares, problem = scene.squares, scene.problem
    shades = np.where(squares.holes, np.nan, squares.shades * squares.darkest)
    axes.imshow(shades, CHANNEL_COLOURS, vmin=0, vmax=1, aspect="auto", interpolation="nearest")
    mark_holes(axes, squares.holes)
    label_users(axes, problem)
    axes.set_xticks([])
    pale, dark = squares.ends
    scale = "" if squares.numbers else f": from {pale} (pale) to {dark} (dark)"
    axes.set_title(plain(squares.title + scale), y=1, pad=6, size=11, weight="normal", color=MUTED)
    # A number must fit between the frames, which take 6 points. A digit is 0.7 of its size wide.
    square_pt = 72 * WIDTH_IN * axes.get_position().width / problem.subchannels
    letters = max(len(text) for row in squares.numbers or [["0"]] for text in row)
    font = {"size": min(11.5, (square_pt - 6) / (0.7 * letters)), "weight": "bold"}
    for user, row in enumerate(squares.numbers or []):
        for k in np.flatnonzero(~squares.holes[user]).tolist():
            axes.text(k, user, row[k], font, ha="center", va="center")
    for user, why in scene.refused.items():
        axes.axhspan(user - 0.5, user + 0.5, fc="white", alpha=0.65)
        if problem.users <= 15:
            write_on_strip(axes, user, f"waits: {why}", ALARM)
    outline_blocks(axes, blocks)
    for k in range(problem.subchannels):
        owners = [user for user, block in enumerate(blocks) if k in block]
        for user in owners if len(owners) > 1 else ():
            axes.fill_between([k - 0.5, k + 0.5], user - 0.5, user + 0.5, color=ALARM, alpha=0.3)
            axes.text(k + 0.4, user - 0.4, "!", CLASH_MARK, ha="center", va="center", zorder=4)


def _shortened(label: str) -> str:
    return label if len(label) <= MOST_LETTERS else f"{label[: MOST_LETTERS - 1]}…"


def _draw_strips(axes: Axes, scene: Scene, blocks: Blocks) -> list[str]:
    """Returns a sentence on each strip."""
    rows = {} if scene.is_open else {"this try": blocks}
    sentences = [] if scene.is_open else [f"In this try, {allocation_words(blocks)}."]
    for answer in scene.answers:
        row = len(rows)
        shown = answer.blocks if scene.is_open and answer.blocks else ()
        rows[" " * row + _shortened(answer.label)] = shown  # two labels may read the same
        outcome = answer.outcome if answer.score is None else scene.words(answer.score)
        if answer.blocks is None:
            write_on_strip(axes, row, outcome, ALARM)
        else:
            write_on_strip(axes, row, "" if shown else "hidden", MUTED)
            colour, across = ALARM if answer.score is None else INK, axes.get_yaxis_transform()
            axes.text(1.02, row, plain(outcome), color=colour, va="center", transform=across)
        sentences.append(f"{answer.label}: {outcome}.")
    draw_blocks(axes, rows, scene.problem.subchannels)
    return sentences
