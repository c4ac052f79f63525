"""The local-ratio scheduler. If nobody must be served, it earns half of the best reward or more."""

import numpy as np

from ..model.patterns import NO_BLOCK, pattern_edges
from ..model.problems import Problem
from ..model.result import Step
from ..model.units import amount, block_words
from .outcome import Outcome
from .rewards import finish_if_served, values_of_nothing
from .ties import difference, first_best


def local_ratio(problem: Problem) -> Outcome:
    """Stack promising (user, block) pairs from left to right; unstack, keeping those that fit."""
    steps: list[Step] = []
    stack = build_stack(problem, steps)
    blocks = [NO_BLOCK] * problem.users
    edge = problem.subchannels  # everything from here to the right is settled
    for user, block in reversed(stack):
        if not blocks[user] and block.stop <= edge:
            blocks[user], edge = block, block.start
            who = problem.label(user)
            note = f"The topmost pair on the stack that fits: {who} takes {block_words(block)}."
            steps.append(Step(tuple(blocks), note))
    return finish_if_served(problem, blocks, steps, "The stack is empty: stop.")


def build_stack(problem: Problem, steps: list[Step]) -> list[tuple[int, range]]:
    """A pair's residual is its reward less the credits of the stacked pairs in conflict with it.

    A pair's credit is the residual that it had when it was stacked. Pairs that share a right
    edge all conflict, so once the best of them is stacked, no other has any residual left.
    """
    users, subchannels = problem.users, problem.subchannels
    rewards = difference(problem.table, values_of_nothing(problem)[:, None])
    starts, stops = pattern_edges(subchannels)
    stack = []
    stacked = np.zeros((users, subchannels + 1))  # the credits, by user and by stop
    for stop in range(1, subchannels + 1):
        columns = np.flatnonzero(stops == stop)[::-1]  # their starts are 0, 1, ..., stop - 1
        up_to = stacked.cumsum(axis=1)
        overlapped = up_to[:, -1:] - up_to[:, starts[columns]]  # those that stop after the start
        conflicts = overlapped.sum(axis=0) + up_to[:, starts[columns]]  # and the user's own others
        residuals = np.full((users, subchannels), np.nan)
        residuals[:, :stop] = difference(rewards[:, columns], conflicts)
        user, start = first_best(residuals) or ()
        if residuals[user, start] > 0:
            stacked[user, stop] = residuals[user, start]
            stack.append((user, range(start, stop)))
            steps.append(_step(problem, residuals, *stack[-1]))
    return stack


def _step(problem: Problem, residuals: np.ndarray, user: int, block: range) -> Step:
    note = (
        f"Of the blocks that end at subchannel {block[-1]}, the largest residual is "
        f"{amount(residuals[user, block.start], problem.unit)}: stack {problem.label(user)} "
        f"on {block_words(block)}."
    )
    scores = np.where(np.isfinite(residuals), residuals, np.nan)
    nothing, axes = (NO_BLOCK,) * problem.users, ("user", "first subchannel")
    return Step(nothing, note, scores, axes, (user, block.start), "residual", problem.unit)
