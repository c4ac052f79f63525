"""The paper's three problems. Each is a table, with a row per user and a column per pattern.

An allocation picks one entry from each row, so that no two patterns overlap. Its objective is the
sum of those entries. A pattern that a user may not take has an infinitely bad entry.
"""

import time
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .cell import Cell
from .link import RECEIVERS, Links, block_rate_bps
from .patterns import as_block, pattern_edges, pattern_lengths
from .tables import power_table_w, rate_table_bps
from .validation import Bools, Floats, Ints, ReadOnly, as_list, one_of, per_user, whole_number

TOLERANCE = 1e-9  # a rate this close below its target, relatively, meets it


@dataclass
class TableCache:
    """A table once built, and what `compare` needs to charge its time to those who read it."""

    values: Floats | None = None
    seconds: float = 0
    reads: int = 0


class Problem(ReadOnly):
    """A table, and whether its sum should be large or small. The general methods need no more."""

    maximise = False
    unit: str  # of the objective
    objective_name: str
    cell: Any = None  # the Cell behind the table; a TableProblem has none

    def __init__(self, users: int, subchannels: int, sizes: Iterable[int] | None = None) -> None:
        self.users, self.subchannels = users, subchannels
        self.sizes = _sizes(sizes, subchannels)
        self.table_cache = TableCache()

    @property
    def table(self) -> Floats:
        """Users x patterns, in the unit of the objective. It is built when first read."""
        cache = self.table_cache
        cache.reads += 1
        if cache.values is None:
            began_s = time.perf_counter()
            cache.values = self._build_table()
            cache.values.flags.writeable = False
            cache.seconds = time.perf_counter() - began_s
        return cache.values

    def label(self, user: int) -> str:
        """How a message speaks of a user."""
        return f"user {user}" if self.cell is None else self.cell.label(user)

    def _build_table(self) -> Floats:
        raise NotImplementedError


class CellProblem(Problem):
    """What the paper's three problems share: a cell, the allowed block sizes and a receiver."""

    cell: Cell

    def __init__(self, cell: Cell, sizes: Iterable[int] | None, receiver: str) -> None:
        if not isinstance(cell, Cell):
            raise TypeError(
                f"cell is a {type(cell).__name__}: make one with draw_cell or Cell.from_snr_db"
            )
        super().__init__(cell.users, cell.subchannels, sizes)
        self.cell = cell
        self.receiver = one_of("receiver", receiver, RECEIVERS)

    def rate_bps(self, user: int, block: range) -> float:
        """What `user` carries on `block` at full power: equation (2), summed over the block.

        A block that crosses a hole carries nothing.
        """
        if not self._carries(user, block):
            return 0.0
        return block_rate_bps(self.cell, self.receiver, user, block)

    def links(self, users: Ints, starts: Ints, stops: Ints) -> Links:
        """The link of each of these users on its block."""
        return Links(self.cell, self.receiver, users, starts, stops)

    def _carries(self, user: int, block: range) -> bool:
        """Whether the block is neither empty nor across a hole. It checks both arguments."""
        whole_number("user", user, 0, self.users - 1)
        block = as_block(block, self.subchannels)
        return bool(block) and not (
            self.cell.has_holes and self.cell.crosses_hole(user, block.start, block.stop)
        )

    def allowed(self) -> Bools:
        """Users x patterns: an allowed length, and no hole. The empty pattern always passes."""
        starts, stops = pattern_edges(self.subchannels)
        lengths = np.zeros(self.subchannels + 1, dtype=bool)
        lengths[[0, *self.sizes]] = True
        allowed = np.tile(lengths[stops - starts], (self.users, 1))
        if self.cell.has_holes:
            allowed &= ~self.cell.crosses_hole(slice(None), starts, stops)
        return allowed

    def __repr__(self) -> str:
        size = f"{self.users} x {self.subchannels} (users x subchannels)"
        return f"{type(self).__name__} on {size}, {self.receiver} receiver"


class MaxRate(CellProblem):
    """Section III: the largest sum of weight times rate, in bit/s. A user may get nothing."""

    maximise = True
    unit = "bit/s"
    objective_name = "weighted sum rate"

    def __init__(
        self,
        cell: Cell,
        weights: ArrayLike = 1,
        *,
        sizes: Iterable[int] | None = None,
        receiver: str = "ideal",
    ) -> None:
        super().__init__(cell, sizes, receiver)
        self.weights = per_user("weights", weights, cell.users)

    def _build_table(self) -> Floats:
        """The rewards of (3)."""
        rewards_bps = self.weights[:, None] * rate_table_bps(self.cell, self.receiver)
        rewards_bps[~self.allowed()] = -np.inf
        return rewards_bps


class TargetProblem(CellProblem):
    """A problem in which every user must reach a target rate. A zero target needs no block."""

    def __init__(
        self,
        cell: Cell,
        target_bps: ArrayLike = 16e3,
        *,
        sizes: Iterable[int] | None = None,
        receiver: str = "ideal",
    ) -> None:
        super().__init__(cell, sizes, receiver)
        self.target_bps = per_user("target_bps", target_bps, cell.users)

    def _usable(self) -> Bools:
        """Users x patterns: constraint (6). It is (13) too, since rate grows with power."""
        rates_bps = rate_table_bps(self.cell, self.receiver)
        return meets(rates_bps, self.target_bps[:, None]) & self.allowed()


class MinSubchannels(TargetProblem):
    """Section IV: meet every target with the fewest subchannels, each user at full power."""

    unit = "subchannels"
    objective_name = "subchannels used"

    def _build_table(self) -> Floats:
        """The costs of (8)."""
        return np.where(self._usable(), pattern_lengths(self.subchannels), np.inf)


class MinPower(TargetProblem):
    """Section V: meet every target with the least total power, in watts."""

    unit = "W"
    objective_name = "total power"

    def least_power_w(self, user: int, block: range) -> float:
        """Equation (15): the power that meets the target on `block`, limits aside.

        It is infinite if the block crosses a hole.
        """
        return self.newton_powers_w(user, block)[-1]

    def newton_powers_w(self, user: int, block: range) -> list[float]:
        """Newton's estimates of (15), from the first to the last."""
        if not self._carries(user, block):
            return [np.inf if block or self.target_bps[user] > 0 else 0.0]
        link = self.links(*np.array([[user], [block.start], [block.stop]]))
        return [float(power_w[0]) for power_w in link.newton_powers_w(self.target_bps[[user]])]

    def _build_table(self) -> Floats:
        """The costs of (16)."""
        usable = self._usable()
        needs_no_block = usable[:, 0].copy()
        usable[:, 0] = False
        powers_w = power_table_w(self.cell, self.receiver, self.target_bps, usable)
        powers_w[needs_no_block, 0] = 0
        return powers_w


def meets(rates_bps: Floats, targets_bps: Floats) -> Bools:
    return rates_bps >= targets_bps * (1 - TOLERANCE)


def as_problem(problem: Problem, name: str = "problem") -> Problem:
    if not isinstance(problem, Problem):
        raise TypeError(
            f"{name} is a {type(problem).__name__}: "
            "give MaxRate(cell), MinSubchannels(cell), MinPower(cell) or TableProblem(table)"
        )
    return problem


def _sizes(sizes: Iterable[int] | None, subchannels: int) -> tuple[int, ...]:
    """The allowed block lengths that fit in the band, in rising order."""
    if sizes is None:
        return tuple(range(1, subchannels + 1))
    sizes = as_list("sizes", sizes, "LTE_SIZES")
    listed = sorted({whole_number("an entry of sizes", size, 1) for size in sizes})
    if not listed or listed[0] > subchannels:
        raise ValueError(f"sizes is {listed}: give at least one length from 1 to {subchannels}")
    return tuple(size for size in listed if size <= subchannels)
