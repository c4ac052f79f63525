"""A problem's table as costs to minimise, and at a scale that HiGHS can resolve."""

import math
from collections.abc import Callable

import numpy as np

from ..model.patterns import entries_of
from ..model.problems import Problem
from ..model.result import Step
from ..model.validation import Floats
from .outcome import Outcome
from .ties import ROUNDING, without_last_bits

SCALED_OPTIMUM = 1e4  # HiGHS's tolerances are absolute, near 1e-6; this makes them 1e-10 of ours
SCALED_CAP = 1e9  # beside larger costs, rounding alone would exceed those tolerances
UNUSED_RATIO = 64  # an unused entry this many times the answer's size must not set the scale

Solve = Callable[[Floats, float], Outcome]


def cost_table(problem: Problem) -> Floats:
    """The table with lower as better. A block that does no better than nothing is left out."""
    costs = -problem.table if problem.maximise else problem.table.copy()
    nothing, blocks = costs[:, :1], costs[:, 1:]
    blocks[blocks >= nothing * (1 - np.copysign(ROUNDING, nothing))] = np.inf
    return costs


def solve_scaled(costs: Floats, solve: Solve) -> Outcome:
    """Call `solve(costs / unit, unit)`, with a unit that suits the optimum.

    The sum of each user's best entry gives the optimum's size, unless a hugely negative entry
    cannot be had. Its scale would then hide the differences among the rest. So once we know that
    it is no part of the answer, we solve again without it.
    """
    costs = without_last_bits(costs)
    outcome = _solve_capped(costs, solve)
    if outcome.blocks is None or not outcome.proved:
        return outcome
    entries, lowest = entries_of(costs, outcome.blocks), costs.min()
    if lowest >= -UNUSED_RATIO * abs(entries).sum():
        return outcome
    rest = np.where(costs <= lowest / UNUSED_RATIO, np.inf, costs)
    finer = solve_scaled(rest, solve)
    if finer.blocks and total(costs, finer) < entries.sum():
        outcome.blocks = finer.blocks
        outcome.steps.append(Step(tuple(finer.blocks), "A finer scale shows a better allocation."))
    outcome.proved = finer.proved
    return outcome


def _solve_capped(costs: Floats, solve: Solve) -> Outcome:
    """Costs far above each user's best are capped.

    Capping only makes allocations look better, so an answer that uses no capped entry is right.
    One that does shows that the optimum is huge, and we solve again with a larger unit.
    """
    size = abs(costs.min(axis=1)).sum() or costs.min(where=costs > 0, initial=1.0)
    unit = 2.0 ** math.floor(math.log2(max(size, 1e-200) / SCALED_OPTIMUM))  # it divides exactly
    while True:
        scaled = np.where(costs < np.inf, np.minimum(costs, SCALED_CAP * unit) / unit, np.inf)
        outcome = solve(scaled, unit)
        if not outcome.proved or (entries_of(scaled, outcome.blocks or []) < SCALED_CAP).all():
            return outcome
        unit *= 2.0**16


def total(costs: Floats, outcome: Outcome) -> float:
    """What the outcome's blocks cost; infinite if it has none."""
    return float(entries_of(costs, outcome.blocks).sum()) if outcome.blocks else math.inf
