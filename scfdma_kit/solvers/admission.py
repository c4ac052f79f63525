"""Admission control: when not everyone can be served, serve as many as possible."""

from dataclasses import dataclass

import numpy as np

from ..model.checker import check
from ..model.patterns import NO_BLOCK, blocks_of, pattern_edges
from ..model.problems import MinPower, MinSubchannels, Problem, TargetProblem
from ..model.result import Result, Status, as_html
from ..model.validation import Floats, Ints
from .costs import cost_table
from .deadline import Deadline
from .exact import dominated
from .methods import solve
from .programme import Programme


@dataclass(frozen=True, eq=False, repr=False)
class Admission:
    """Who is served and who must wait. `result` is the optimum with the refused targets at zero."""

    admitted: tuple[int, ...]
    refused: tuple[int, ...]
    result: Result

    def _headline(self) -> str:
        refused = ", ".join(map(self.result.problem.label, self.refused)) or "nobody"
        return f"Admitted: {len(self.admitted)} of {len(self.result.blocks)}. Refused: {refused}."

    def __repr__(self) -> str:
        return f"{self._headline()}\n{self.result!r}"

    def _repr_html_(self) -> str:
        return f"<p>{as_html(self._headline())}</p>{self.result._repr_html_()}"


def admit(problem: TargetProblem) -> Admission:
    """A largest set of users that can all be served; of those, one with fewest subchannels."""
    smaller = _for_holders(problem, _serve_most(problem, None))
    return _admission(problem, solve(smaller, "exact"))


def admit_best(problem: TargetProblem, time_limit_s: float | None = None) -> Admission:
    """As many users as `admit` lets in; of all sets of that size, one with the best objective.

    Raises TimeoutError if that size is not found in time.
    """
    blocks = _serve_most(problem, time_limit_s)
    status: Status = "optimal"
    bound = None
    if isinstance(problem, MinPower) and any(blocks):  # else those blocks are the best already
        able = np.flatnonzero(np.isfinite(problem.table).any(axis=1))  # each could be served alone
        waiting = sum(not blocks[user] and problem.target_bps[user] > 0 for user in able)
        found = solve(_WithWaitingRoom(problem, able, int(waiting)), time_limit_s=time_limit_s)
        status, bound = "optimal" if found.status == "optimal" else "feasible", found.bound
        if found.objective is not None:
            for user, block in zip(able, found.blocks, strict=True):
                blocks[user] = block if block.stop <= problem.subchannels else NO_BLOCK
    smaller = _for_holders(problem, blocks)
    result = Result(smaller, "exact", status, **vars(check(smaller, blocks)), bound=bound)
    return _admission(problem, result)


class _WithWaitingRoom(Problem):
    """The rows of some users, on a band with `seats` more subchannels. To wait is to take a seat.

    A seat is free. A penalty for waiting could dwarf the powers, and hide their differences.
    """

    def __init__(self, problem: Problem, users: Ints, seats: int) -> None:
        super().__init__(len(users), problem.subchannels + seats)
        self.unit, self.objective_name = problem.unit, problem.objective_name
        self.band, self.rows = problem.subchannels, problem.table[users]

    def _build_table(self) -> Floats:
        starts, stops = pattern_edges(self.subchannels)
        table = np.full((self.users, len(starts)), np.inf)
        table[:, stops <= self.band] = self.rows
        table[:, (starts >= self.band) & (stops == starts + 1)] = 0
        return table


def _serve_most(problem: TargetProblem, time_limit_s: float | None) -> list[range]:
    """Blocks for as many users as possible, on the fewest subchannels."""
    if not isinstance(problem, TargetProblem):
        raise TypeError(f"problem is a {type(problem).__name__}: give MinSubchannels or MinPower")
    cell, sizes, receiver = problem.cell, problem.sizes, problem.receiver
    counting = MinSubchannels(cell, problem.target_bps, sizes=sizes, receiver=receiver)
    # Only the table changes: refusing a user costs more than the whole band.
    costs = cost_table(counting)
    costs[problem.target_bps > 0, 0] = cell.subchannels + 1
    columns = _cheapest_columns(costs, cell.subchannels, Deadline(time_limit_s))
    return list(blocks_of(columns, cell.subchannels))


def _for_holders(problem: TargetProblem, blocks: list[range]) -> TargetProblem:
    """The same problem, with a target of zero for each user who holds no block."""
    targets_bps = problem.target_bps * [bool(block) for block in blocks]
    return type(problem)(problem.cell, targets_bps, sizes=problem.sizes, receiver=problem.receiver)


def _admission(problem: TargetProblem, result: Result) -> Admission:
    served = (problem.target_bps == 0) | [bool(block) for block in result.blocks]
    admitted, refused = np.flatnonzero(served).tolist(), np.flatnonzero(~served).tolist()
    return Admission(tuple(admitted), tuple(refused), result)


def _cheapest_columns(costs: Floats, subchannels: int, deadline: Deadline) -> Ints:
    """The LP may refuse part of a user. Told to refuse whole ones, it seldom needs a search."""
    lp = Programme(costs, subchannels)
    lp.add(*np.nonzero(np.isfinite(costs) & ~dominated(costs, subchannels)))
    entries = costs[lp.owners, lp.columns]
    x, _, _ = lp.solve_relaxed()
    if lp.rounded(x) is None:
        # Blocks cost at most the band. Whatever the bound holds beyond that is refusals.
        least = np.ceil((entries @ x - subchannels) / (subchannels + 1) - 1e-6)
        refusals = np.flatnonzero(entries > subchannels)
        lp.highs.addRow(least, np.inf, len(refusals), refusals, np.ones(len(refusals)))
        x, _, _ = lp.solve_relaxed()
    columns, finished = lp.rounded(x), True
    if columns is None:
        columns, finished = lp.solve_binary(deadline)
    if columns is None or not finished:
        raise TimeoutError("The search for the users to admit ran out of time.")
    return columns
