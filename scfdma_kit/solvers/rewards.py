"""What the greedy methods for the largest sum ask of a problem, be it a MaxRate or a bare table.

A block's reward is what it adds to its user's value: its entry, less the entry for nothing. A
MaxRate works rewards out as they are needed, so these methods never wait for its whole table.
"""

from collections.abc import Sequence

import numpy as np

from ..model.link import block_rate_bps
from ..model.patterns import column_of, columns_at
from ..model.problems import MaxRate, Problem
from ..model.result import Step
from ..model.validation import Floats, Ints
from .outcome import Outcome, finish, give_up
from .ties import difference


def rewards(problem: Problem, users: Ints, starts: Ints, stops: Ints) -> Floats:
    """The reward of each of these users on its block; NaN where that block is forbidden."""
    if not isinstance(problem, MaxRate):
        entries = problem.table[users, columns_at(starts, stops, problem.subchannels)]
        entries[np.isinf(entries)] = np.nan
        return difference(entries, values_of_nothing(problem)[users])
    links = problem.links(users, starts, stops)
    rewards_bps = problem.weights[users] * links.rates_bps(links.full_powers_w())  # equation (3)
    if problem.cell.has_holes:
        rewards_bps[problem.cell.crosses_hole(users, starts, stops)] = np.nan
    return rewards_bps


def reward(problem: Problem, user: int, block: range) -> float:
    """The same for one block, and quicker."""
    if not is_allowed(problem, user, block):
        return np.nan
    if isinstance(problem, MaxRate):
        return problem.weights[user] * block_rate_bps(problem.cell, problem.receiver, user, block)
    entry = problem.table[user, column_of(block, problem.subchannels)]
    return float(difference(entry, values_of_nothing(problem)[user]))


def is_allowed(problem: Problem, user: int, block: range) -> bool:
    """Whether the user may hold this block, which has one of the problem's sizes."""
    if isinstance(problem, MaxRate):
        cell = problem.cell
        return not (cell.has_holes and cell.crosses_hole(user, block.start, block.stop))
    return bool(np.isfinite(problem.table[user, column_of(block, problem.subchannels)]))


def values_of_nothing(problem: Problem) -> Floats:
    """Column 0. A user who must be served has no such entry, so we count its rewards from 0."""
    column = problem.table[:, 0]
    return np.where(np.isinf(column), 0, column)


def reward_name(problem: Problem) -> str:
    return "weighted rate" if isinstance(problem, MaxRate) else "value"


def why_no_move(problem: Problem) -> str:
    """For a method that still sees free subchannels, and has no move that takes one."""
    if isinstance(problem, MaxRate):
        return "No block can start on the free subchannels, or grow into them: stop."
    return (
        "This method takes one subchannel at a time, and each such move that is left would "
        "need an entry that the table forbids: stop."
    )


def finish_if_served(
    problem: Problem, blocks: Sequence[range], steps: list[Step], why: str
) -> Outcome:
    """These methods do not plan for a user who must be served, and fail if it was left out."""
    if not isinstance(problem, MaxRate):
        for user in np.flatnonzero(np.isinf(problem.table[:, 0])).tolist():
            if not blocks[user]:
                return give_up(blocks, steps, f"{why} But user {user} must be served.")
    return finish(blocks, steps, why)
