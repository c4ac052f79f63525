"""Local search on the users' left-to-right order. It needs no solver and serves every problem."""

import numpy as np

from ..model.problems import Problem
from ..model.result import Step
from ..model.units import amount
from .costs import cost_table
from .orders import Move, Ordering
from .outcome import Outcome, finish, give_up
from .ties import first_best


def reorder(problem: Problem) -> Outcome:
    """Put each user at its best place in the order; then take them out and put them back."""
    costs = cost_table(problem)
    ordering = Ordering(costs, problem.subchannels)
    steps = []
    at_stake = abs(costs.min(axis=1))  # the user with the most at stake is put first
    while most := first_best(at_stake):
        steps.append(_step(problem, ordering, ordering.place(*most), "Put"))
        at_stake[most] = np.nan
    for move in ordering.moves():
        if move.moved:
            steps.append(_step(problem, ordering, move, "Move"))

    blocks = steps[-1].blocks
    why = "The last round of moves gained nothing: stop."
    if ordering.at_floor():
        why = "No user could do better even alone: stop."
    for user, block in enumerate(blocks):
        if not block and costs[user, 0] == np.inf:
            return give_up(blocks, steps, f"{why} But {problem.label(user)} has no block.")
    return finish(blocks, steps, why)


def _step(problem: Problem, ordering: Ordering, move: Move, verb: str) -> Step:
    place = ordering.order.index(move.user)
    sign = -1 if problem.maximise else 1  # turns a cost back into an objective
    effect = f"give {amount(sign * ordering.cost, problem.unit)}"
    if left_out := ordering.left_out(ordering.cost):
        effect = f"leave out {left_out:.0f} of its users"
    note = (
        f"{verb} {problem.label(move.user)} at place {place}. "
        f"The best blocks in the order {ordering.order} {effect}."
    )
    # A place that leaves someone out has no objective.
    scores = np.where(ordering.left_out(move.totals), np.nan, sign * move.totals + 0.0)
    axes = (f"place of user {move.user} in the order",)
    name, unit = problem.objective_name, problem.unit
    return Step(ordering.blocks(), note, scores, axes, (place,), name, unit)
