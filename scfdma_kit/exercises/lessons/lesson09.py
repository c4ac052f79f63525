"""Checks for lesson 9: distributions, intervals, the fit, and fair averages."""

import math
from typing import Any

import numpy as np

from ...model.cell import Cell
from ...model.problems import MinSubchannels
from ...model.validation import Floats
from ...solvers.methods import solve
from ..marking import Rng, Wrong, drawing, exercise, numbers_in, question, shown
from ..marking.calling import call
from ..marking.comparing import as_array
from ..marking.diagnosing import form_fault, none_fault
from ..marking.verdicts import described

NAN = math.nan
RESAMPLES = 1000
LIBRARY_BOOTSTRAP = {"scipy.stats._resampling": "SciPy's bootstrap"}
REORDER_FAILS_DB = [
    [-40, -40, -40, 0, -40],
    [0, -40, -40, 0, 0],
    [-40, 0, -14, -40, -14],
    [0, 0, -40, 0, -14],
]


def _costs(rng: Rng, cells: int) -> Floats:
    """Subchannels or watts, with no, some or many cells unsolved."""
    costs = drawing.numbers(rng, cells, 1, 25) * drawing.pick(rng, 1, 1, 1e-9)
    unsolved = rng.random(cells) < drawing.pick(rng, 0, 0.3, 0.7)
    return np.where(unsolved, NAN, costs) if unsolved.any() else costs


def _unrounded_cells(share: float, margin: float) -> float:
    return share * (1 - share) * (1.96 / margin) ** 2


def _share_and_margin(rng: Rng, size: int) -> tuple[float, float]:
    while True:
        pair = drawing.whole(rng, 1, 99) / 100, drawing.spread(rng, 0.1 / size**2, 0.3)
        if 1e-4 < _unrounded_cells(*pair) % 1 < 1 - 1e-4:  # or rounding errors would decide
            return pair


@exercise(
    "cells-needed",
    released="9.2",
    # The first two need exactly 9,604 and 102,900 cells, in any usual order of the arithmetic.
    cases=[(0.5, 0.01), (0.3, 0.0028), (0.01, 0.3), (0.99, 0.001)],
    draw=_share_and_margin,
    slips={
        "Cells come whole, and rounding down leaves the interval a little too wide.": (
            lambda *pair: math.floor(_unrounded_cells(*pair))
        ),
        "The nearest whole number may lie below, and rounding down leaves the interval too wide.": (
            lambda *pair: round(_unrounded_cells(*pair))
        ),
        "Adding 1 gives a cell too many when the formula's result is already whole.": (
            lambda *pair: math.floor(_unrounded_cells(*pair)) + 1
        ),
        "Give a whole number of cells.": _unrounded_cells,
        "When you square the equation, the 1.96 is squared too.": (
            lambda *pair: math.ceil(_unrounded_cells(*pair) / 1.96)
        ),
        "The margin is the distance to one side, and not the interval's whole width.": (
            lambda *pair: math.ceil(4 * _unrounded_cells(*pair))
        ),
    },
    hint="Set 1.96 standard errors equal to the margin, solve for n, and round up.",
    rtol=0,
)
def cells_needed(share: float, margin: float) -> int:
    return math.ceil(_unrounded_cells(share, margin))


def _weak_cell(rng: Rng, size: int) -> tuple[Cell]:
    """At 40 dB, any one subchannel is enough for any user."""
    users, subchannels = drawing.band(rng, size, most_users=4, widest=24)
    snr_db = rng.uniform(-32, 0, (users, 1)) + rng.uniform(-5, 5, (users, max(users, subchannels)))
    return (Cell(snr_db.round(1), user_power_w=drawing.pick(rng, 0.2, 0.02)),)


@exercise(
    "least-gain",
    released="9.3",
    cases=[  # 16 kbit/s takes an SNR of -11.97 dB on one subchannel, or -15.04 dB on each of two
        (Cell([[-14.5]]),),
        (Cell([[-19.5, -19.5], [0.0, 0.0]]),),
        (Cell([[3]]),),
        (Cell([[-51.5]]),),
        (Cell([[0, -14, -14], [0, -14, -40]]),),  # on these three, a heuristic fails
        (Cell([[-6, -20.5, -20.5], [-6, -20.5, -46]]),),
        (Cell(REORDER_FAILS_DB),),
    ],
    draw=_weak_cell,
    draws=20,
    hint="Find the first gain at which all the users can have 16 kbit/s at the same time. The "
    "range includes both 0 dB and 40 dB, and only an exact method can prove a cell infeasible.",
)
def least_gain_db(cell: Cell) -> int:
    problems = (MinSubchannels(cell.adjusted(gain_db=gain_db), 16e3) for gain_db in range(41))
    return next(n for n, p in enumerate(problems) if solve(p, "exact").status == "optimal")


def _two_methods(rng: Rng, size: int) -> tuple[Floats, Floats]:
    cells = drawing.whole(rng, 1, size**2)
    while True:
        a, b = _costs(rng, cells), _costs(rng, cells)
        if np.isfinite(a + b).any() and 1e-3 < np.nanmax(a) / np.nanmax(b) < 1e3:  # one unit
            return a, b


@exercise(
    "fair-excess",
    released="9.4",
    cases=[
        (np.array([12.0]), np.array([10.0])),
        (np.array([20.0, 30]), np.array([10.0, 30])),
        (np.array([11, NAN]), np.array([10.0, 90])),
        (np.array([11.0, 90]), np.array([10, NAN])),
    ],
    draw=_two_methods,
    slips={
        "Take the two means first, and divide afterwards.": (
            lambda a, b: 100 * (np.nanmean(a / b) - 1)
        ),
        "Leave a cell out of both means if either method has no allocation in it.": (
            lambda a, b: 100 * (np.nanmean(a) / np.nanmean(b) - 1)
        ),
        "One NaN makes a whole mean NaN. Find the failures in both arrays with np.isnan: "
        "== and != cannot find them.": lambda a, b: 100 * (a.mean() / b.mean() - 1),
        "Measure the excess as a percentage of b's mean, and not of a's.": (
            lambda a, b: 100 * np.nanmean(a - b) / a[np.isfinite(a + b)].mean()
        ),
    },
    hint="Compare the two means over the cells that both methods solve, in per cent.",
    atol=1e-9,
)
def fair_excess(a: Floats, b: Floats) -> float:
    both = np.isfinite(a) & np.isfinite(b)
    return float(100 * (a[both].mean() / b[both].mean() - 1))


@question("bootstrap")
def bootstrap(answer: Any) -> str:
    """Any random numbers will do, so we judge the samples that reach `statistic`."""
    rng = np.random.default_rng(0)
    for cells in (6, 15, 120):
        a, b = (rng.permutation(cells) + 1.0 for _ in "ab")
        _try_bootstrap(answer, a + rng.random(cells).round(2), b.astype(int), rng)
    a, b = rng.uniform(1, 2, (2, 15)).round(2)
    first, again, other = (
        _try_bootstrap(answer, a, b, np.random.default_rng(seed)) for seed in (1, 1, 2)
    )
    if first != again or first == other:
        raise Wrong(
            "Your samples do not follow the seed of `rng`.",
            "Draw them all from `rng`, so that the caller can repeat a study, or run another.",
        )
    return "Your samples are whole cells, drawn with replacement, and the interval is theirs."


def _try_bootstrap(answer: Any, a: Floats, b: Floats, rng: Rng) -> list[float]:
    """The statistic of each sample that the answer drew; or Wrong."""
    samples, values = [], []

    def statistic(some_a: Any, some_b: Any) -> float:
        samples.append((as_array(some_a), as_array(some_b)))
        values.append(float(np.mean(some_a) / np.mean(some_b)))
        return values[-1]

    inputs = {"statistic": statistic, "a": a, "b": b, "rng": rng}
    given = call(answer, inputs, LIBRARY_BOOTSTRAP)
    said = f"For {described({'a': a, 'b': b})}, your function"
    if given is None or form_fault(given, (0.0, 1.0)):
        fault = form_fault(given, (0.0, 1.0)) or none_fault([(given, None)], False)
        raise Wrong(f"{said} returned {shown(given)}.", fault)
    ends = numbers_in(given, 1, "Return two numbers: the low end, and the high end.")
    if len(samples) < RESAMPLES:
        raise Wrong(
            f"{said} called `statistic` {len(samples)} times.",
            "Call it once for each of the 1,000 samples, with two arrays.",
        )
    _judge_samples(samples, a, b, said)
    if ends[0] > ends[1]:
        raise Wrong(f"{said} returned {shown(given)}.", "Give the lower end first.")
    ranked = np.sort(values)
    for end, share in zip(ends, (0.025, 0.975), strict=True):
        rank = round(share * len(ranked))  # the usual ways to take a percentile differ by a rank
        if not ranked[rank - 2] - 1e-9 <= end <= ranked[rank + 1] + 1e-9:
            right = tuple(np.percentile(values, [2.5, 97.5]))
            raise Wrong(
                f"{said} returned {shown(given)}, but the middle 95% of its own values "
                f"is {shown(right)}.",
                "Leave out 2.5% at each end. np.percentile counts from 0 to 100.",
            )
    return values


def _judge_samples(samples: list[Any], a: Floats, b: Floats, said: str) -> None:
    cell_of = {pair: cell for cell, pair in enumerate(zip(a.tolist(), b.tolist(), strict=True))}
    drawn = []
    for some_a, some_b in samples:
        if np.shape(some_a) != a.shape or np.shape(some_b) != b.shape:
            raise Wrong(
                f"{said} gave `statistic` the shapes {np.shape(some_a)} and {np.shape(some_b)}.",
                f"A sample has as many cells as the study: here {len(a)}.",
            )
        pairs = list(zip(some_a.tolist(), some_b.tolist(), strict=True))
        for pair in set(pairs) - set(cell_of):
            raise Wrong(
                f"{said} gave `statistic` a sample with the pair {shown(pair)}, which no cell has.",
                "A cell brings both of its results, a's first. Use the same indices for a and b.",
            )
        drawn.append([cell_of[pair] for pair in pairs])
    counts = np.array([np.bincount(cells, minlength=len(a)) for cells in drawn])
    if (counts == 1).all():
        raise Wrong(
            f"{said} put each cell exactly once in each sample.",
            "Draw with replacement: some cells come twice, and others not at all.",
        )
    if len(np.unique(counts, axis=0)) < len(counts) / 10:
        raise Wrong(f"{said} used the same few samples again and again.", "Draw each one afresh.")
    for cell in np.flatnonzero(abs(counts.mean(axis=0) - 1) > 0.25):  # eight standard errors
        raise Wrong(
            f"{said} drew cell {cell} {counts[:, cell].sum()} times in {len(counts)} samples.",
            "Every cell must be equally likely, the first and the last included.",
        )
    absent, expected = (counts == 0).mean(), (1 - 1 / len(a)) ** len(a)
    if abs(absent - expected) > 0.03:  # seven standard errors, or more
        raise Wrong(
            f"{said} left {absent:.0%} of the cells out of a sample, on average. "
            f"Independent draws leave out {expected:.0%}.",
            "Draw each member of a sample by itself, from all of the original cells.",
        )
