"""`solve`: run a method by name, or a function of your own, and check what it returns."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..model.checker import Allocation, check
from ..model.patterns import NO_BLOCK
from ..model.problems import MinPower, MinSubchannels, Problem, as_problem
from ..model.result import Result, Status, proposed_blocks
from ..model.validation import one_of
from .bip import bip
from .bmns import bmns1, bmns2
from .bmtp import bmtp
from .exact import exact
from .exhaustive import exhaustive
from .fme import fme
from .local_ratio import local_ratio
from .mpd import mpd
from .mui import mui1, mui2
from .outcome import Outcome
from .reorder import reorder
from .riding_peaks import riding_peaks
from .rme import rme

Method = str | Callable[[Any], Any]  # a name, or a function from a problem to blocks or None


class Solver(NamedTuple):
    function: Callable[..., Outcome]
    problem_type: type = Problem
    takes_time_limit: bool = False
    maximises: bool = False  # whether it takes only problems that do

    def solves(self, problem: Problem) -> bool:
        return isinstance(problem, self.problem_type) and (problem.maximise or not self.maximises)


SOLVERS = {
    "exact": Solver(exact, takes_time_limit=True),
    "bip": Solver(bip, takes_time_limit=True),
    "exhaustive": Solver(exhaustive),
    "reorder": Solver(reorder),
    "mui1": Solver(mui1, maximises=True),
    "mui2": Solver(mui2, maximises=True),
    "fme": Solver(fme, maximises=True),
    "rme": Solver(rme, maximises=True),
    "riding_peaks": Solver(riding_peaks, maximises=True),
    "local_ratio": Solver(local_ratio, maximises=True),
    "bmns1": Solver(bmns1, MinSubchannels),
    "bmns2": Solver(bmns2, MinSubchannels),
    "mpd": Solver(mpd, MinPower),
    "bmtp": Solver(bmtp, MinPower),
}


def methods_for(problem: Problem) -> list[str]:
    """The names of the methods that apply to this problem."""
    as_problem(problem)
    return [name for name, solver in SOLVERS.items() if solver.solves(problem)]


def solve(
    problem: Problem, method: Method = "exact", *, time_limit_s: float | None = None
) -> Result:
    """Run `method` on `problem`.

    A function of your own takes the problem, and returns a block for each user or None to give
    up. If its blocks are illegal, BrokenRule is raised. `time_limit_s` is for 'exact' and 'bip'.
    """
    name = method_name(problem, method)
    if time_limit_s is not None and (callable(method) or not SOLVERS[name].takes_time_limit):
        raise ValueError(f"time_limit_s is {time_limit_s}, but only 'exact' and 'bip' take one")
    if callable(method):
        outcome = Outcome(proposed_blocks(problem, method(problem)))
    else:
        options = {} if time_limit_s is None else {"time_limit_s": time_limit_s}
        outcome = SOLVERS[name].function(problem, **options)
    return _checked(problem, name, outcome)


def method_name(problem: Problem, method: Method) -> str:
    """The name of `method`, once we know that it applies to `problem`."""
    as_problem(problem)
    if callable(method):
        return str(getattr(method, "__name__", type(method).__name__))
    solver = SOLVERS[one_of("method", method, SOLVERS)]
    if not solver.solves(problem):
        kind = solver.problem_type.__name__
        if solver.maximises:
            kind = "MaxRate, or a TableProblem that maximises"
        raise ValueError(
            f"method is {method!r}, which solves {kind}: "
            f"for {type(problem).__name__} choose from {', '.join(methods_for(problem))}"
        )
    return method


def _checked(problem: Problem, name: str, outcome: Outcome) -> Result:
    status: Status
    if outcome.blocks is None:
        status, found = "infeasible" if outcome.proved else "failed", _no_allocation(problem)
    else:
        status = "optimal" if outcome.proved else "feasible"
        found = vars(check(problem, outcome.blocks))
    bound = found["objective"] if outcome.proved else outcome.bound
    proof: dict[str, Any] = {"bound": bound, "lp_bound": outcome.lp_bound, "prices": outcome.prices}
    return Result(problem, name, status, steps=tuple(outcome.steps), **found, **proof)


def _no_allocation(problem: Problem) -> dict[str, Any]:
    rates_bps, powers_w = np.full((2, problem.users), np.nan if problem.cell is None else 0.0)
    blocks, values = (NO_BLOCK,) * problem.users, np.full(problem.users, np.nan)
    return vars(Allocation(blocks, rates_bps, powers_w, np.nan, values)) | {"objective": None}
