"""What the playground shows for one problem. If it is infeasible, the most users are served."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...experiments.paper import HEURISTICS
from ...model.checker import check
from ...model.patterns import NO_BLOCK, column_of
from ...model.problems import CellProblem, MinSubchannels, TargetProblem
from ...model.result import Result
from ...model.table_problem import TableProblem
from ...model.tables import rate_table_bps
from ...model.units import quantity
from ...solvers.admission import admit_best
from ...solvers.methods import solve
from .board import TIME_LIMIT_S
from .scene import Answer, Scene


def solved(problem: CellProblem, target_bps: float) -> tuple[list[Result], Scene]:
    """The results, of which the first is for all users, and the scene."""
    best, infeasible = solve(problem, "exact", time_limit_s=TIME_LIMIT_S), None
    if isinstance(problem, TargetProblem) and best.status == "infeasible":
        with suppress(TimeoutError):  # then the board can only say why it is infeasible
            best, infeasible = admit_best(problem, TIME_LIMIT_S).result, best
    best = _on_strong_subchannels(best)
    heuristics = [solve(best.problem, name) for name in (*HEURISTICS[type(problem)], "reorder")]
    answers = [Answer.of(best, is_best=True), *map(_as_far_as_it_got, heuristics)]
    scene = Scene(best, answers, True, _summary(best, target_bps), target_bps, infeasible)
    return [infeasible or best, *heuristics], scene


def _on_strong_subchannels(best: Result) -> Result:
    """Many allocations use the fewest subchannels. Preferring rate keeps the blocks steady."""
    problem = best.problem
    if not isinstance(problem, MinSubchannels) or best.status != "optimal":
        return best
    rates_bps = rate_table_bps(problem.cell, problem.receiver)
    shares = rates_bps / (rates_bps.max(axis=1, keepdims=True) + 1)
    costs = problem.table - shares / problem.users  # together, they are worth under a subchannel
    strong = solve(TableProblem(costs), "reorder")
    if sum(map(len, strong.blocks)) != best.objective or strong.status == "failed":
        return best
    return replace(best, **vars(check(problem, strong.blocks)))


def _as_far_as_it_got(result: Result) -> Answer:
    """A method that gave up shows those of its last blocks that meet their targets."""
    answer, problem = Answer.of(result), result.problem
    if result.status != "failed" or not result.steps:
        return answer
    blocks = tuple(
        block if problem.table[user, column_of(block, problem.subchannels)] < np.inf else NO_BLOCK
        for user, block in enumerate(result.steps[-1].blocks)
    )
    served, needing = sum(map(bool, blocks)), np.isinf(problem.table[:, 0]).sum()
    return replace(answer, blocks=blocks, outcome=f"failed: served {served} of {needing}")


def _summary(best: Result, target_bps: float) -> str:
    """Each sentence must hold for any count, and at either end of every slider."""
    problem, target = best.problem, quantity(target_bps, "bit/s")
    if best.objective is None:
        return "Time ran out in choosing whom to serve." if best.status == "infeasible" else ""
    if not isinstance(problem, TargetProblem):
        reached = f"{(best.rates_bps >= target_bps).sum()} of {problem.users}"
        return f"This problem ignores targets. Users who reach {target}: {reached}."
    if not any(best.blocks):
        return f"No user can reach {target}."
    who = "user" if all(best.blocks) else "admitted user"
    unused = problem.subchannels - sum(map(len, best.blocks))
    why = ", but no free block can serve another user" if unused and not all(best.blocks) else ""
    return f"Every {who} reaches {target}. Unused subchannels: {unused}{why}."
