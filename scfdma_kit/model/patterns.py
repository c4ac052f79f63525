"""Patterns: the blocks of adjacent subchannels that one user could get (section III).

Their order is the paper's: the empty pattern, then by length, then from left to right.
"""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from .validation import MAX_SUBCHANNELS, MAX_USERS, Bools, Floats, Ints, whole_number

Blocks = tuple[range, ...]  # an allocation: one block for each user
NO_BLOCK = range(0)
MAX_STACKED_ONES = 30_000_000  # 0.4 GB, and as much again while it is built


@lru_cache(maxsize=32)
def pattern_edges(subchannels: int) -> tuple[Ints, Ints]:
    """The start and the stop of every pattern; the stop is excluded, as in `range`."""
    lengths = range(1, subchannels + 1)
    edges = [(0, 0)] + [(k, k + n) for n in lengths for k in range(subchannels - n + 1)]
    starts, stops = np.array(edges, dtype=np.intp).T.copy()
    starts.flags.writeable = stops.flags.writeable = False
    return starts, stops


def patterns(subchannels: int) -> list[range]:
    """All C = K(K+1)/2 + 1 patterns, as ranges."""
    starts, stops = pattern_edges(_band(subchannels))
    return [range(start, stop) for start, stop in zip(starts, stops, strict=True)]


def pattern_lengths(subchannels: int) -> Ints:
    starts, stops = pattern_edges(subchannels)
    return stops - starts


def pattern_count(subchannels: int) -> int:
    return subchannels * (subchannels + 1) // 2 + 1


def band_of(columns: int) -> int:
    """The K that has this many patterns; if none has, the largest K that has fewer."""
    return (math.isqrt(8 * columns - 7) - 1) // 2


def blocks_of(columns: Iterable[Any], subchannels: int) -> Blocks:
    """The blocks that these columns of a table stand for."""
    starts, stops = pattern_edges(subchannels)
    return tuple(range(starts[column], stops[column]) for column in columns)


def column_of(block: range, subchannels: int) -> int:
    """The column of a table that stands for this block."""
    return columns_at(block.start, block.start + len(block), subchannels) if block else 0


def entries_of(table: Floats, blocks: Sequence[range]) -> Floats:
    """What each user's row of a users x patterns table holds for its block."""
    subchannels = band_of(table.shape[1])
    return table[range(len(blocks)), [column_of(block, subchannels) for block in blocks]]


def columns_at(starts: Any, stops: Any, subchannels: int) -> Any:
    """The column of each block with these edges, as numbers or arrays. None may be empty."""
    lengths = stops - starts
    shorter = (lengths - 1) * (2 * subchannels - lengths + 2) // 2  # K + (K-1) + ...
    return 1 + shorter + starts


def covered(starts: Ints, stops: Ints, subchannels: int) -> Bools:
    """Subchannels x blocks: whether the block holds the subchannel."""
    band = np.arange(subchannels)[:, None]
    return (starts <= band) & (band < stops)


def overlapping(starts: Ints, stops: Ints, block: range) -> Bools:
    """Which of these blocks share a subchannel with `block`."""
    return (starts < block.stop) & (stops > block.start)


def pattern_matrix(subchannels: int) -> Ints:
    """The paper's A_m, K x C: entry (k, j) is 1 if pattern j holds subchannel k."""
    return covered(*pattern_edges(_band(subchannels)), subchannels).astype(np.intp)


def stacked_matrix(users: int, subchannels: int) -> Any:
    """The A of (4), (K + M) x MC, as a sparse array: a row per subchannel, then a row per user."""
    users = whole_number("users", users, 1, MAX_USERS)
    starts, stops = pattern_edges(_band(subchannels))
    ones = users * int((stops - starts + 1).sum())
    if ones > MAX_STACKED_ONES:
        raise ValueError(
            f"users={users} and subchannels={subchannels} give a matrix with {ones:,} ones, over "
            f"the limit of {MAX_STACKED_ONES:,}: take fewer, or use the method 'exact'"
        )
    owners, columns = np.divmod(np.arange(users * len(starts)), len(starts))
    return stacked_columns(owners, columns, users, subchannels)


def stacked_columns(owners: Ints, columns: Ints, users: int, subchannels: int) -> Any:
    """Only some columns of (4): those of user `owners[i]` with pattern `columns[i]`."""
    from scipy.sparse import csc_array  # here, to keep the package quick to import

    firsts, rows = stacked_ones(owners, columns, subchannels)
    shape = (subchannels + users, len(columns))
    return csc_array((np.ones(len(rows)), rows, firsts), shape=shape)


def stacked_ones(owners: Ints, columns: Ints, subchannels: int) -> tuple[Any, Any]:
    """Where those columns have ones: column i has them in rows[firsts[i]:firsts[i + 1]]."""
    starts, stops = pattern_edges(subchannels)
    counts = stops[columns] - starts[columns] + 1  # its subchannels, and its owner's row
    firsts = np.concatenate([[0], counts.cumsum()]).astype(np.int32)
    rows = np.arange(firsts[-1], dtype=np.int32)
    rows += (starts[columns] - firsts[:-1]).astype(np.int32).repeat(counts)
    rows[firsts[1:] - 1] = subchannels + owners
    return firsts, rows


def as_block(block: range, subchannels: int) -> range:
    """`block`, if it is a run of adjacent subchannels inside the band."""
    if not isinstance(block, range):
        raise TypeError(f"block is {block!r}: give range(start, stop)")
    if block and (block.step != 1 or block.start < 0 or block.stop > subchannels):
        raise ValueError(f"block is {block}: give adjacent subchannels from 0 to {subchannels - 1}")
    return block or NO_BLOCK


def _band(subchannels: int) -> int:
    return whole_number("subchannels", subchannels, 1, MAX_SUBCHANNELS)
