"""Close the gap that the LP leaves, by a shortest path along the band.

An allocation is a path from the band's left edge to its right edge. Each move crosses one user's
block at its reduced cost, or one unused subchannel at its price. Its length is what the allocation
costs above the bound. A shortest path is easy to find if it may use a user twice or never. If it
does, we remember that user in the path's state, and search again.
"""

import numpy as np

from ..model.patterns import pattern_edges
from ..model.validation import Floats, Ints
from .deadline import Deadline

MAX_REMEMBERED = 12  # the states double with each remembered user
MAX_WORK = 30_000_000  # states x entries in one search: a fraction of a second


def least_through(reduced: Floats, prices: Floats) -> Floats:
    """For each entry, a length that no allocation which holds it can go below.

    Such an allocation must also lead from the band's left edge to the entry's start, and from its
    stop to the right edge. Any user may make those moves here, and any number of them.
    """
    starts, stops = pattern_edges(len(prices))
    moves = np.full((len(prices) + 1, len(prices) + 1), np.inf)  # from an edge, to an edge
    moves[starts, stops] = reduced.min(axis=0)
    np.fill_diagonal(moves[:, 1:], np.minimum(moves.diagonal(1), prices))  # or leave one unused
    from_left, to_right = _from_first_edge(moves), _from_first_edge(moves[::-1, ::-1].T)[::-1]
    return reduced + np.where(stops > starts, from_left[starts] + to_right[stops], 0)


def _from_first_edge(moves: Floats) -> Floats:
    lengths = np.zeros(len(moves))
    for edge in range(1, len(moves)):
        lengths[edge] = (lengths[:edge] + moves[:edge, edge]).min()
    return lengths


def shortest_allocation(
    reduced: Floats, prices: Floats, room: float, deadline: Deadline
) -> tuple[Ints | None, bool]:
    """Each user's column in the best allocation shorter than `room`, or None; and whether that is
    settled. It is not if the states would be too many, or the time runs out.
    """
    paths, remembered = Paths(reduced, prices, room), np.zeros(len(reduced), dtype=bool)
    while not deadline.passed():
        count = int(remembered.sum())
        if count > MAX_REMEMBERED or 2**count * len(paths.owners) > MAX_WORK:
            break
        path = paths.shortest(remembered)
        if path is None:
            return None, True
        uses = np.bincount(paths.owners[path], minlength=len(reduced))
        owes = (uses == 0) & (reduced[:, 0] > 0) & ~remembered  # its empty pattern went unpaid
        if not (wrong := (uses > 1) | owes).any():
            columns = np.zeros(len(reduced), dtype=np.intp)
            columns[paths.owners[path]] = paths.columns[path]
            return columns, True
        remembered |= wrong
    return None, False


class Paths:
    """The entries that fit in `room`, sorted by stop. A state has a bit per remembered user."""

    def __init__(self, reduced: Floats, prices: Floats, room: float) -> None:
        self.prices, self.room, self.unserved = prices, room, reduced[:, 0]
        starts, stops = pattern_edges(len(prices))
        owners, columns = np.nonzero((reduced < room) & (stops > starts))
        order = np.argsort(stops[columns], kind="stable")
        self.owners, self.columns = owners[order], columns[order]
        self.starts, self.lengths = starts[self.columns], reduced[self.owners, self.columns]
        firsts = np.searchsorted(stops[self.columns], np.arange(len(prices) + 2))
        self.ending_at = list(map(np.arange, firsts, firsts[1:]))

    def shortest(self, remembered: np.ndarray) -> list[int] | None:
        """The entries on the shortest path, or None if even that one does not fit in `room`."""
        bits = np.zeros(len(remembered), dtype=np.intp)
        bits[remembered] = 2 ** np.arange(remembered.sum())
        states = np.arange(2 ** remembered.sum())
        # to[edge, state] is the least length up to that edge. Its extra column is no state.
        to = np.full((len(self.prices) + 1, len(states) + 1), np.inf)
        to[0, 0] = 0
        has = states & bits[:, None] == bits[:, None]
        before = np.where(has, states - bits[:, None], len(states))  # by user and state

        def by_entry(entries: Ints, state: int | slice) -> Floats:
            """The lengths of the paths that end with these entries in `state`: states x entries."""
            earlier = before[self.owners[entries], state].T
            return to[self.starts[entries], earlier] + self.lengths[entries]

        for edge, price in enumerate(self.prices, start=1):
            served = by_entry(self.ending_at[edge], slice(None)).min(axis=1, initial=np.inf)
            to[edge, :-1] = np.minimum(to[edge - 1, :-1] + price, served)
        totals = to[-1, :-1] + np.where(has, 0, self.unserved[:, None]).sum(axis=0)
        if totals.min() >= self.room:
            return None

        path, edge, state = [], len(self.prices), int(totals.argmin())
        while edge > 0:  # walk back
            if to[edge, state] == to[edge - 1, state] + self.prices[edge - 1]:
                edge -= 1
            else:
                entry = self.ending_at[edge][by_entry(self.ending_at[edge], state).argmin()]
                path.append(entry)
                edge, state = self.starts[entry], before[self.owners[entry], state]
        return path
