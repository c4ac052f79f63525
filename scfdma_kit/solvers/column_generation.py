"""Solve the LP relaxation while holding only a few of its columns.

Put a price on each subchannel, and let every user buy the block that is cheapest after paying.
What they spend, less the price of the whole band, is a bound that no allocation can beat. This
holds for any prices of zero or more, so it does not rest on the LP solver's tolerances.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..model.patterns import pattern_edges
from ..model.validation import Floats, Ints
from .programme import Programme


@dataclass
class Round:
    """The small LP's answer. The full LP's optimum lies between `bound` and `value`."""

    x: Floats
    prices: Floats
    value: float
    bound: float
    last: bool


def priced(costs: Floats, prices: Floats) -> Floats:
    """Each entry plus the price of its block, which is a difference of two prefix sums."""
    starts, stops = pattern_edges(len(prices))
    running = np.concatenate([[0], prices.cumsum()])
    return costs + (running[stops] - running[starts])


def generate_columns(lp: Programme) -> Iterator[Round]:
    """Solve the small LP, add the columns that its prices make attractive, and repeat."""
    costs = lp.costs
    while True:
        x, prices, user_duals = lp.solve_relaxed()
        paid = priced(costs, prices)
        value = float(costs[lp.owners, lp.columns] @ x)
        bound = float(paid.min(axis=1).sum() - prices.sum())
        last = value - bound <= 1e-11 * abs(value)
        if not last:
            paid[lp.owners, lp.columns] = np.inf  # never add a column twice
            owners, columns = most_attractive(paid - user_duals[:, None], lp.subchannels)
            last = len(columns) == 0
        yield Round(x, prices, value, bound, last)
        if last:
            return
        lp.add(owners, columns)


def likely_entries(costs: Floats, subchannels: int, held: Ints) -> tuple[Ints, Ints] | None:
    """The entries that a guess at the prices makes attractive, besides each user's `held` one.

    The guess is an auction's: a subchannel costs what it is worth, alone, to the second bidder.
    It saves a third of the rounds. There is none if a user must be served. Nor is there if bids
    are equal, since then optima tie, and the guess would sway which of them is returned.
    """
    if np.isinf(costs[:, 0]).any():
        return None
    bids = np.maximum(costs[:, :1] - costs[:, 1 : subchannels + 1], 0)
    if not np.diff(np.sort(bids, axis=None)).all():
        return None
    paid = priced(costs, np.sort(bids, axis=0)[-2:][0])
    paid -= paid.min(axis=1, keepdims=True) + bids.max()
    paid[np.arange(len(costs)), held] = np.inf
    return most_attractive(paid, subchannels)


def most_attractive(reduced: Floats, subchannels: int) -> tuple[Ints, Ints]:
    """Of the entries below zero, the lowest for each user, for each start and for each stop.

    Columns from all over the band settle the prices in half the rounds that each user's few
    best would take, since those are near copies of each other.
    """
    starts, stops = pattern_edges(subchannels)
    edges, column_at = _columns_by_edges(subchannels)
    by_edges = np.zeros(column_at.shape)
    by_edges[starts, stops] = np.minimum.reduce(reduced)
    columns = np.concatenate(
        [column_at[edges, by_edges.argmin(axis=1)], column_at[by_edges.argmin(axis=0), edges]]
    )
    by_place = reduced[:, columns].argmin(axis=0) * len(starts) + columns
    by_user = reduced.argmin(axis=1) + np.arange(0, reduced.size, len(starts))
    entries = np.concatenate([by_place, by_user])
    distinct = sorted(set(entries[reduced.take(entries) < -1e-7].tolist()))
    return np.divmod(np.array(distinct, dtype=np.intp), len(starts))


@lru_cache(maxsize=4)
def _columns_by_edges(subchannels: int) -> tuple[Ints, Ints]:
    """The band's edges, and the column of the block from each of them to each other."""
    starts, stops = pattern_edges(subchannels)
    column_at = np.zeros((subchannels + 1, subchannels + 1), dtype=np.intp)
    column_at[starts, stops] = np.arange(len(starts))
    return np.arange(subchannels + 1), column_at
