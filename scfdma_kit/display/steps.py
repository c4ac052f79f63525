"""One recorded step: a sentence, the scores with the winner marked, and the allocation so far."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colorbar import Colorbar
from matplotlib.colors import LogNorm, Normalize, to_hex
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

from ..model.patterns import Blocks
from ..model.problems import Problem
from ..model.result import Result, Step
from ..model.units import amount
from ..model.validation import Floats
from .alt_text import describe
from .figures import (
    add_panel,
    allocation_words,
    channel_label,
    draw_blocks,
    draw_channel,
    label_users,
    mark_holes,
    outline_blocks,
    score_words,
    write_across,
    write_on,
)
from .squares import entries_alone
from .style import ALARM, INK, MUTED, SCORE_COLOURS, axis_label, method_label, plain, user_colour

SIZE_IN = (9.4, 4.4)
LEFT, MAIN = 0.1, (0.25, 0.5)  # MAIN is the lower edge and the height of the main panel
STAR = {"marker": "*", "markersize": 17, "color": "white", "markeredgecolor": INK, "zorder": 5}


def draw_step(figure: Figure, result: Result, number: int, optimum: Result | None = None) -> None:
    """Step `number` of `result`, counted from 1. An `optimum` gets a strip of its own."""
    step, problem = result.steps[number - 1], result.problem
    _write_heading(figure, result, number)
    beside = any(len(s.axes) == 1 and s.axes != ("subchannel",) for s in result.steps)
    width = 0.47 if beside else 0.72
    extra = 0 if optimum is None else 0.07  # the height of the second strip
    bottom, height = MAIN[0] + extra, MAIN[1] - extra
    main = add_panel(figure, LEFT, bottom, width, height)
    bar_place = (LEFT + width + 0.008, bottom, 0.012, height)
    if step.scores is not None and step.scores.ndim == 2:
        _draw_grid(main, add_panel(figure, *bar_place), problem, step, step.scores)
    elif step.scores is not None and step.axes == ("subchannel",):
        _draw_prices(main, step, step.scores)
    else:
        image = draw_channel(main, problem, step.blocks, colour_bar=False)
        figure.colorbar(image, add_panel(figure, *bar_place), ticks=MaxNLocator(4))
        _title(main, f"Each subchannel: {channel_label(problem)}")
        if problem.cell is None and not beside:
            _number_squares(main, image, entries_alone(problem), problem.unit)
        if step.scores is not None:
            _draw_bars(add_panel(figure, 0.715, bottom, 0.275, height), step, step.scores)
    main.set(xlabel="", xticks=[], xlim=(-0.5, problem.subchannels - 0.5))
    strips = add_panel(figure, LEFT, 0.125, width, 0.1 + extra)
    rows: dict[str, Blocks | Result] = {"so far": step.blocks}
    if optimum is not None:
        rows["optimum"] = optimum
        if optimum.objective is not None:
            best = plain(score_words(problem, optimum.objective))
            best = best.replace("weighted ", "\nweighted ")
            strips.text(problem.subchannels * 1.012 - 0.5, 1, best, va="center")
    draw_blocks(strips, rows, problem.subchannels)


def _write_heading(figure: Figure, result: Result, number: int) -> None:
    name = result.method if result.method == "exact" else method_label(result.method)
    heading, colour = f"{name}, step {number} of {len(result.steps)}", INK
    if number == len(result.steps) and result.objective is None:
        heading, colour = f"{heading}: {result.status}", ALARM
    elif number == len(result.steps):
        heading += f": {score_words(result.problem, result.objective or 0)}"
    figure.text(0.012, 0.985, plain(heading), size=13, weight="bold", va="top", color=colour)
    step = result.steps[number - 1]
    write_across(figure, step.note, 0.92, INK)
    describe(figure, f"{heading}. {step.note} So far, {allocation_words(step.blocks)}.")


def _title(axes: Axes, text: str) -> None:
    axes.set_title(text, y=1, pad=5, size=11, weight="normal", color=MUTED)


def _draw_grid(axes: Axes, bar_axes: Axes, problem: Problem, step: Step, scores: Floats) -> None:
    """Scores by user and subchannel. The winner is the darkest, even where the least wins."""
    good = scores[np.isfinite(scores) & (scores > 0)]
    low, high = (good.min(), good.max()) if len(good) else (1, 1)
    wide = step.score_unit == "W" and high > 100 * low  # powers span many decades
    norm = LogNorm(low, high) if wide else Normalize(0, high)
    shown = np.clip(scores, low if wide else 0, high)
    least_wins = step.chosen is not None and 0 < scores[step.chosen] < high * (1 - 1e-9)
    colours = SCORE_COLOURS.reversed() if least_wins else SCORE_COLOURS
    image = axes.imshow(shown, colours, norm, aspect="auto", interpolation="nearest")
    ticks = np.geomspace(low, high, 4).tolist() if wide else MaxNLocator(5, steps=[1, 2, 5, 10])
    tick_words = FuncFormatter(lambda value, _: amount(float(f"{value:.2g}"), step.score_unit))
    Colorbar(bar_axes, image, ticks=ticks, format=tick_words)
    bar_axes.yaxis.set_minor_locator(NullLocator())
    label_users(axes, problem)
    if problem.cell is not None and step.axes[1] == "subchannel":
        mark_holes(axes, problem.cell.holes)
    by = "" if step.axes[1] == "subchannel" else f", by {step.axes[1]}"
    outline_blocks(axes, step.blocks)
    numbered = _number_squares(axes, image, scores, step.score_unit)
    if step.chosen is not None:
        x = step.chosen[1] + (0.37 if numbered else 0)
        y = step.chosen[0] - (0.26 if numbered else 0)
        axes.plot(x, y, clip_on=False, **STAR)  # type: ignore[arg-type]
    _title(axes, f"Score: {step.score_name}{by}. ★ wins; white cannot be chosen")


def _number_squares(axes: Axes, image: AxesImage, values: Floats, unit: str) -> bool:
    """Write each value in its square, if the grid is small enough to work by hand."""
    if len(values) > 4 or values.shape[1] > 5:
        return False
    colours = image.to_rgba(np.asarray(image.get_array()))
    for row, column in np.argwhere(np.isfinite(values)).tolist():
        words = amount(float(f"{values[row, column]:.3g}"), unit)
        write_on(axes, column, row, words, to_hex(colours[row, column]), size=13, zorder=6)
    return True


def _draw_prices(axes: Axes, step: Step, prices: Floats) -> None:
    _title(axes, "The price of each subchannel in this round")
    if not prices.any():
        axes.text(0.5, 0.5, "Every price is zero.", transform=axes.transAxes, ha="center")
        axes.set_yticks([])
        return
    highest = float(f"{prices.max():.0e}")
    scale, _, unit = amount(highest, step.score_unit).partition(" ")
    per_unit = highest / float(scale)
    axes.stairs(prices / per_unit, np.arange(len(prices) + 1) - 0.5, fill=True, color="#f5b041")
    axes.set(ylabel=axis_label(step.score_name, unit), ylim=(0, None))
    axes.yaxis.set_major_locator(MaxNLocator(4))


def _draw_bars(axes: Axes, step: Step, scores: Floats) -> None:
    """A score for each user, or for each place in the order."""
    finite = scores[np.isfinite(scores)]
    low, high = finite.min(initial=0), finite.max(initial=0)  # a bare table may have any sign
    lengths = np.clip((scores - low) / (high - low or 1), 0, 1.1)
    rows, by_user = range(len(scores)), step.axes == ("user",)
    colours = [user_colour(row) if by_user else "#f5b041" for row in rows]
    slots = max(len(scores), len(step.blocks))
    axes.hlines(rows, 0, lengths, colours, linewidth=min(14, 110 / slots))
    for row in np.flatnonzero(~np.isnan(scores)).tolist():
        winner = step.chosen == (row,)
        if winner or len(scores) <= 14:
            words = "infinite" if np.isinf(scores[row]) else amount(scores[row], step.score_unit)
            words = words.split(" subchannel")[0] + (" ★" if winner else "")
            weight = "bold" if winner else "normal"
            axes.text(lengths[row] + 0.05, row, plain(words), va="center", size=10.5, weight=weight)
    ticks, kind = rows[:: 1 + slots // 13], "user" if by_user else "place"
    axes.set_yticks(ticks, [f"{kind} {row}" for row in ticks], size=10)
    axes.set(xlim=(0, 2.4), ylim=(slots - 0.5, -0.5), xticks=[])
    axes.spines["bottom"].set_visible(False)
    unit = " (subchannels)" if step.score_unit == "subchannels" else ""
    axes.set_xlabel(f"for each {step.axes[0]}{unit}".replace(" in the", "\nin the"))
    _title(axes, f"Score: {step.score_name}")
