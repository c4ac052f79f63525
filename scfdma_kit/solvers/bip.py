"""The paper's binary integer programme, (9) to (11), in cvxpy. It serves any table."""

import sys
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ..model.patterns import NO_BLOCK, blocks_of, pattern_lengths, stacked_columns
from ..model.problems import Problem
from ..model.validation import Floats
from .costs import cost_table, solve_scaled, total
from .deadline import OUT_OF_TIME, Deadline
from .outcome import Outcome, give_up
from .stoppable import run_stoppably

MAX_ONES = 3_000_000  # in the matrix of (4): what fits in 2 GB
ONES_PER_S = 200_000  # even a slow machine loads this many into HiGHS in a second
PATIENCE_S = 3  # the longest that we leave the stop button unanswered
OVERTIME = 1.8  # HiGHS is ended at this multiple of the time limit, if it has not stopped

# The root LP is nearly always whole, so the work that HiGHS does before it is wasted.
HIGHS_OPTIONS = {
    "presolve": "off",
    "mip_heuristic_run_feasibility_jump": False,
    "mip_detect_symmetry": False,
    "mip_rel_gap": 0,
    "mip_abs_gap": 0,
}

Solve = Callable[[Floats, float, int, Deadline], Outcome]


def bip(problem: Problem, time_limit_s: float | None = None) -> Outcome:
    """Hand every usable (user, pattern) pair to HiGHS at once."""
    users, subchannels = problem.users, problem.subchannels
    ones = users * int((pattern_lengths(subchannels) + 1).sum())
    if ones > MAX_ONES:
        raise ValueError(
            f"problem has {users} users on {subchannels} subchannels, so the matrix of 'bip' has "
            f"{ones:,} ones, over its limit of {MAX_ONES:,}: use the method 'exact'"
        )
    solve = partial(_solve_stoppably, Deadline(time_limit_s, stretch=OVERTIME))
    return full_programme(problem, Deadline(time_limit_s), solve)


def full_programme(problem: Problem, deadline: Deadline, solve: Solve) -> Outcome:
    costs, subchannels = cost_table(problem), problem.subchannels
    if np.isinf(costs).all(axis=1).any():  # a user with no column at all: (11) cannot hold
        return Outcome(None, proved=True)
    outcome = solve_scaled(costs, lambda scaled, unit: solve(scaled, unit, subchannels, deadline))
    if problem.maximise and outcome.bound is not None:
        outcome.bound = 0.0 - outcome.bound
    return outcome


def _solve_stoppably(
    hard_stop: Deadline, costs: Floats, unit: float, subchannels: int, deadline: Deadline
) -> Outcome:
    """A small programme gets a short try here. Any other goes to a process that we can end."""
    solve = partial(solve_in_cvxpy, costs, unit, subchannels)
    if sys.platform == "emscripten":  # Pyodide has no processes
        return solve(deadline)
    ones = np.isfinite(costs).sum(axis=0) @ (pattern_lengths(subchannels) + 1)
    first = _out_of_time(len(costs))
    if ones <= ONES_PER_S * min(deadline.left_s(), PATIENCE_S):
        import cvxpy  # noqa: F401 (loading it must not use up the try)

        first = solve(Deadline(min(deadline.left_s(), PATIENCE_S)))
    if first.proved or deadline.passed():
        return first
    second = run_stoppably(partial(solve, deadline), hard_stop)
    if second is None:
        return first
    return min(second, first, key=lambda it: (not it.proved, total(costs, it)))


def solve_in_cvxpy(costs: Floats, unit: float, subchannels: int, deadline: Deadline) -> Outcome:
    import cvxpy as cp  # here, because it takes a second to load

    owners, columns = np.nonzero(np.isfinite(costs))  # footnote 1, without the large number
    stacked = stacked_columns(owners, columns, len(costs), subchannels)
    x = cp.Variable(len(columns), boolean=True)
    objective = cp.Minimize(costs[owners, columns] @ x)  # (9)
    no_subchannel_twice = stacked[:subchannels] @ x <= 1  # (10)
    one_pattern_each = stacked[subchannels:] @ x == 1  # (11)
    programme = cp.Problem(objective, [no_subchannel_twice, one_pattern_each])
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Solution may be inaccurate")  # the status says so
        programme.solve(cp.HIGHS, time_limit=deadline.left_s(), **HIGHS_OPTIONS)

    if programme.status in (cp.INFEASIBLE, "infeasible_or_unbounded"):
        return Outcome(None, proved=True)
    # At a time limit with no solution yet, cvxpy returns an x of zeros.
    chosen = columns[:0] if x.value is None else columns[x.value > 0.5]
    if len(chosen) != len(costs):
        return _out_of_time(len(costs))
    highs_info: Any = programme.solver_stats.extra_stats
    bound = max(highs_info.mip_dual_bound, costs.min(axis=1).sum())
    proved = programme.status == cp.OPTIMAL
    return Outcome(blocks_of(chosen, subchannels), proved=proved, bound=float(bound * unit))


def _out_of_time(users: int) -> Outcome:
    return give_up([NO_BLOCK] * users, [], OUT_OF_TIME)
