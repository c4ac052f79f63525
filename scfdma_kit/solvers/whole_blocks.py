"""The loop of BMNS and BMTP: serve the most urgent user with its cheapest whole block."""

from collections.abc import Callable

import numpy as np

from ..model.patterns import NO_BLOCK, blocks_of, overlapping, pattern_edges
from ..model.problems import TargetProblem
from ..model.result import Step
from ..model.units import block_words, quantity
from ..model.validation import Floats
from .outcome import Outcome, give_up
from .ties import as_good_as, difference, first_best


def regret(costs: Floats) -> Floats:
    """Each user's second smallest cost less its smallest; infinite with one pattern left."""
    two_smallest = np.partition(costs, 1, axis=1)
    return difference(two_smallest[:, 1], two_smallest[:, 0])


def least_cost(costs: Floats) -> Floats:
    """Each user's smallest cost."""
    return costs.min(axis=1)


def serve_by_urgency(
    problem: TargetProblem, costs: Floats, urgency: Callable[[Floats], Floats]
) -> Outcome:
    """Line numbers are those of Algorithm 2, and in brackets those of Algorithm 4."""
    cell, costs = problem.cell, costs.copy()
    starts, stops = pattern_edges(cell.subchannels)
    steps: list[Step] = []
    blocks = [NO_BLOCK] * cell.users  # line 2 (1)
    waiting = problem.target_bps > 0

    while waiting.any():  # line 9 (14)
        stranded = waiting & np.isinf(least_cost(costs))
        if stranded.any():  # line 8 (13)
            who = cell.label(int(stranded.argmax()))
            return give_up(blocks, steps, f"No usable block is left for {who}.")
        scores = np.full(cell.users, np.nan)
        scores[waiting] = urgency(costs[waiting])
        (user,) = first_best(scores) or ()  # line 3 (8)
        (column,) = first_best(-costs[user]) or ()  # line 4 (9)
        (blocks[user],) = blocks_of([column], cell.subchannels)  # line 5 (10)
        waiting[user] = False  # line 6 (11)
        costs[:, overlapping(starts, stops, blocks[user])] = np.inf  # line 7 (12)
        steps.append(_step(problem, blocks, scores, user, urgency.__name__.replace("_", " ")))
    return Outcome(blocks, steps)


def _step(problem: TargetProblem, blocks: list[range], scores: Floats, m: int, name: str) -> Step:
    score = quantity(scores[m], problem.unit) if scores[m] < np.inf else "infinite (one block left)"
    tie = ", a tie that goes to the lowest user" if as_good_as(scores, scores[m]).sum() > 1 else ""
    note = (
        f"The top score ({name}) is {score}{tie}: {problem.label(m)} takes its cheapest "
        f"block, {block_words(blocks[m])}."
    )
    return Step(tuple(blocks), note, scores, ("user",), (m,), name, problem.unit)
