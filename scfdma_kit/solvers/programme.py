"""Constraints (10) and (11) on some of a table's entries, held in HiGHS between solves."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ..model.patterns import pattern_edges, stacked_ones
from ..model.validation import Floats, Ints
from .deadline import Deadline


class Programme:
    """A row per subchannel and per user, and a variable for each (owner, column) added so far."""

    def __init__(self, costs: Floats, subchannels: int) -> None:
        import highspy  # here, so that the heuristics run where HiGHS is missing

        self.costs, self.subchannels = costs, subchannels
        self.owners = self.columns = np.zeros(0, dtype=np.intp)
        self.highs: Any = highspy.Highs()
        self._set(output_flag=False, simplex_scale_strategy=0)  # every entry is 1 already
        rows = subchannels + len(costs)
        lower = np.where(np.arange(rows) < subchannels, -np.inf, 1)
        no_entries = np.zeros(0, dtype=np.int32)
        self.highs.addRows(rows, lower, np.ones(rows), 0, no_entries, no_entries, np.zeros(0))
        # New columns leave the last answer feasible, which suits the primal simplex method.
        self._set(presolve="off", simplex_strategy=4)

    def add(self, owners: Ints, columns: Ints) -> None:
        firsts, rows = stacked_ones(owners, columns, self.subchannels)
        count, costs = len(columns), self.costs[owners, columns]
        lower, upper = np.zeros(count), np.full(count, np.inf)  # (11) already keeps x under 1
        self.highs.addCols(count, costs, lower, upper, len(rows), firsts, rows, np.ones(len(rows)))
        self.owners = np.concatenate([self.owners, owners])
        self.columns = np.concatenate([self.columns, columns])

    def solve_relaxed(self) -> tuple[Floats, Floats, Floats]:
        """Allow fractions. Returns x, the subchannels' prices and the users' duals."""
        self.highs.run()
        if self._status() != "kOptimal":  # costs far apart can stall it: start afresh, by the dual
            self.highs.clearSolver()
            self._set(simplex_strategy=1)
            self.highs.run()
        self._expect("kOptimal")
        solution = self.highs.getSolution()
        duals = np.array(solution.row_dual)
        prices = np.maximum(-duals[: self.subchannels], 0)
        return np.array(solution.col_value), prices, duals[self.subchannels :]

    def solve_binary(self, deadline: Deadline) -> tuple[Ints | None, bool]:
        """Returns each user's column, or None; and whether the search ran to its end."""
        count = len(self.columns)
        every = np.arange(count, dtype=np.int32)
        self.highs.changeColsIntegrality(count, every, np.ones(count, dtype=np.uint8))
        self._write_as_path()
        self._set(mip_rel_gap=0.0, mip_abs_gap=0.0, time_limit=float(deadline.left_s()))
        self._set(simplex_strategy=1, mip_heuristic_run_feasibility_jump=False)
        with _interruptible(self.highs):
            self.highs.run()
        self._expect("kOptimal", "kInfeasible", "kTimeLimit")
        solution, finished = self.highs.getSolution(), self._status() != "kTimeLimit"
        if self._status() == "kInfeasible" or not solution.value_valid:
            return None, finished
        return self.rounded(np.array(solution.col_value)[:count]), finished

    def rounded(self, x: Floats) -> Ints | None:
        """Each user's column, if x gives every user one whole column."""
        whole = (x > 0.99).nonzero()[0]
        if len(whole) != len(self.costs):
            return None
        return self.columns[whole[self.owners[whole].argsort()]]

    def users_by_centre(self, x: Floats) -> list[int]:
        """The users from left to right, by the mean centre of their blocks in x."""
        starts, stops = pattern_edges(self.subchannels)
        centres = np.bincount(self.owners, x * (starts + stops)[self.columns])
        return np.argsort(centres, kind="stable").tolist()

    def _write_as_path(self) -> None:
        """Put (10) in a form where a block has two entries however long it is, which is quicker.

        A block leads from the edge where it starts to the edge where it stops, and so does an idle
        subchannel. One path must lead from the band's first edge to its last.
        """
        from scipy.sparse import eye_array

        band = np.arange(self.subchannels, dtype=np.int32)
        self.highs.deleteRows(len(band), band)
        self.highs.addVars(len(band), np.zeros(len(band)), np.ones(len(band)))  # the idle ones
        starts, stops = (edges[self.columns] for edges in pattern_edges(self.subchannels))
        edge = eye_array(len(band) + 1, format="csc")
        rows = (edge[:, np.append(starts, band)] - edge[:, np.append(stops, band + 1)]).tocsr()
        leaving = np.concatenate([[1], np.zeros(len(band) - 1), [-1]])  # less those arriving
        matrix = rows.nnz, rows.indptr, rows.indices, rows.data
        self.highs.addRows(len(leaving), leaving, leaving, *matrix)

    def _set(self, **options: Any) -> None:
        for name, value in options.items():
            self.highs.setOptionValue(name, value)

    def _status(self) -> str:
        return str(self.highs.getModelStatus().name)

    def _expect(self, *statuses: str) -> None:
        if self._status() not in statuses:
            raise ArithmeticError(f"HiGHS stopped with the status {self._status()}")


@contextmanager
def _interruptible(highs: Any) -> Iterator[None]:
    """Let Jupyter's stop button end a search. Python sees a signal only inside a callback."""
    if threading.current_thread() is not threading.main_thread():
        yield  # signals go to the main thread alone
        return
    signals: list[int] = []
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(bool(signals)))
    usual_handler = signal.signal(signal.SIGINT, lambda number, _: signals.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual_handler)
    if signals:
        raise KeyboardInterrupt
