"""Why local ratio reaches half, drawn for a small problem."""

from string import ascii_uppercase
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...model.problems import Problem
from ...model.result import Step
from ...solvers.local_ratio import build_stack
from ...solvers.methods import solve
from ..alt_text import describe
from ..figures import label_subchannels, write_on
from ..style import FAINT, INK, user_colour


class Pair(NamedTuple):
    user: int
    block: range
    mbps: float  # a stacked pair's credit, or any other's reward
    letter: str = ""


def draw_half(figure: Figure, problem: Problem, word: str = "residual") -> None:
    """Which stacked pair pays which pair of the optimum, and the sums. `word` names its payment."""
    stack, best = _stack(problem), _pairs(problem, "exact")
    figure.set_size_inches(9.4, 4.2)
    left, right = figure.subplots(1, 2)
    _draw_arrows(left, stack, best, problem.subchannels, word)
    rows = {
        "the answer": [p for kept in _pairs(problem, "local_ratio") for p in _payers(kept, stack)],
        "S": stack,
        "the optimum": best,
        "what it collects": [payer for pair in best for payer in _payers(pair, stack)],
        "2S": stack * 2,
    }
    totals = [f"{name}: {sum(pair.mbps for pair in row):.0f}" for name, row in rows.items()]
    for height, row in enumerate(rows.values()):
        start = 0.0
        for pair in row:
            _draw_box(right, pair, start, pair.mbps, height, pair.letter or f"{pair.mbps:.0f}")
            start += pair.mbps
    right.set_yticks(range(len(rows)), totals)
    right.set(xlabel="Mbit/s", ylim=(len(rows) - 0.5, -0.5), title=f"Counted in {word}s")
    right.locator_params(axis="x", integer=True, nbins=5)
    arrows = [
        f"User {pair.user} collects from {' and '.join(p.letter for p in _payers(pair, stack))}."
        for pair in best
    ]
    opening = "Arrows lead from the stacked pairs to the pairs of the optimum."
    describe(figure, " ".join([opening, *arrows, f"Bars in Mbit/s show {'; '.join(totals)}."]))


def _stack(problem: Problem) -> list[Pair]:
    steps: list[Step] = []
    stacked = build_stack(problem, steps)
    credits = [float(step.scores[step.chosen]) for step in steps if step.scores is not None]
    return [
        Pair(user, block, _mbps(problem, credit), letter)
        for (user, block), credit, letter in zip(stacked, credits, ascii_uppercase, strict=False)
    ]


def _mbps(problem: Problem, value: float) -> float:
    return value / (1e6 if problem.unit == "bit/s" else 1)


def _pairs(problem: Problem, method: str) -> list[Pair]:
    """A method's pairs, from left to right."""
    result = solve(problem, method)
    pairs = [Pair(m, b, _mbps(problem, result.values[m])) for m, b in enumerate(result.blocks)]
    return sorted((pair for pair in pairs if pair.block), key=lambda pair: pair.block.start)


def _payers(pair: Pair, stack: list[Pair]) -> list[Pair]:
    """The stacked pairs that conflict with `pair`, and end no later."""
    earlier = [other for other in stack if other.block.stop <= pair.block.stop]
    return [other for other in earlier if other.user == pair.user or other.block[-1] in pair.block]


def _draw_arrows(axes: Axes, stack: list[Pair], best: list[Pair], band: int, word: str) -> None:
    floor = -1.7  # the height of the optimum's row
    for height, pair in [*enumerate(stack), *((floor, pair) for pair in best)]:
        words = f"user {pair.user}\n{word if pair.letter else 'reward'} {pair.mbps:.0f}"
        _draw_box(axes, pair, pair.block.start - 0.5, len(pair.block), height, words)
    for pair in best:
        for payer in _payers(pair, stack):
            last, line = payer.block[-1], "--" if payer.user == pair.user else "-"
            tip = last if last in pair.block else pair.block.start - 0.25
            arrow = {"arrowstyle": "-|>", "color": INK, "lw": 1.8, "ls": line}
            tail = (last, stack.index(payer) - 0.4)
            axes.annotate("", (tip, floor + 0.4), tail, arrowprops=arrow)
    axes.plot([], [], "--", color=INK, label="same user")
    axes.plot([], [], "-", color=INK, label="last subchannel")
    axes.legend(loc="upper left", ncols=2, borderaxespad=0)
    axes.set_yticks([floor, *range(len(stack))], ["optimum", *(pair.letter for pair in stack)])
    axes.set(ylim=(floor - 0.5, len(stack) + 0.2), title="The stack pays the optimum (Mbit/s)")
    label_subchannels(axes, band)
    axes.set_xlim(-0.55, band - 0.45)


def _draw_box(axes: Axes, pair: Pair, left: float, width: float, y: float, words: str) -> None:
    """A stacked pair has its user's colour, and a pair of the optimum is pale."""
    colour = user_colour(pair.user) if pair.letter else FAINT
    axes.barh(y, width, 0.8, left, color=colour, edgecolor=INK)
    write_on(axes, left + width / 2, y, words, colour, linespacing=1)
