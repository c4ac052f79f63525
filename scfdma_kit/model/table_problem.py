"""A problem given by its table alone, for a model of your own."""

import reprlib
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .patterns import band_of, blocks_of, pattern_count, patterns
from .problems import Problem
from .units import block_words
from .validation import MAX_SUBCHANNELS, MAX_USERS, Floats, as_floats, rows_of, whole_number

MAX_ENTRY = 1e100  # no sum or product that a solver forms can overflow


class TableProblem(Problem):
    """Pick one entry from each row of `table`, with no overlap, for the least or largest sum.

    `table` is users x patterns, in the order of `patterns`. An infinitely bad entry (inf, or -inf
    if `maximise`) forbids that pattern to that user. In column 0 it says that the user must be
    served. `unit` is only printed. For a column per subchannel, use `from_metric`.
    """

    def __init__(self, table: ArrayLike, maximise: bool = False, unit: str = "") -> None:
        _check_options(maximise, unit)
        entries = as_floats("table", table, kinds="biuf")
        super().__init__(rows_of("table", entries, "pattern"), _subchannels(entries.shape[1]))
        self.maximise, self.unit = bool(maximise), unit
        self.objective_name = "total value" if maximise else "total cost"
        self._entries = entries
        self._check_entries()

    @classmethod
    def from_function(
        cls,
        value: Callable[[int, range], float],
        users: int,
        subchannels: int,
        maximise: bool = False,
        unit: str = "",
    ) -> "TableProblem":
        """The table of `value(user, block)` for every user and pattern, the empty one too."""
        if not callable(value):
            raise TypeError(f"value is {reprlib.repr(value)}: give a function of user and block")
        _check_options(maximise, unit)
        blocks = patterns(subchannels)
        table = np.empty((whole_number("users", users, 1, MAX_USERS), len(blocks)))
        for user in range(users):
            table[user] = [_ask(value, user, block) for block in blocks]
        return cls(table, maximise, unit)

    @classmethod
    def from_metric(cls, metric: ArrayLike, unit: str = "") -> "TableProblem":
        """Maximise, where a block is worth the sum of its user's `metric` on its subchannels.

        `metric` is users x subchannels. An entry of -inf keeps that user off that subchannel.
        """
        entries = _checked_metric(metric)
        sums = [np.zeros((len(entries), 1)), entries]  # a part of the table for each length
        for length in range(1, entries.shape[1]):
            sums.append(sums[-1][:, :-1] + entries[:, length:])
        return cls(np.hstack(sums), maximise=True, unit=unit)

    def _build_table(self) -> Floats:
        return self._entries

    def _check_entries(self) -> None:
        forbidden = -np.inf if self.maximise else np.inf
        fine = (abs(self._entries) <= MAX_ENTRY) | (self._entries == forbidden)
        if fine.all():
            return
        user, column = np.argwhere(~fine)[0]
        (block,) = blocks_of([column], self.subchannels)
        entry = self._entries[user, column]
        why = f", infinitely good when maximise={self.maximise}" if np.isinf(entry) else ""
        raise ValueError(
            f"table[{user}, {column}] (user {user} with {block_words(block)}) is {entry:g}{why}: "
            f"give a number within ±{MAX_ENTRY:g}, or {forbidden} to forbid the pattern"
        )

    def __repr__(self) -> str:
        size = f"{self.users} x {self.subchannels} (users x subchannels)"
        aim = f"{'largest' if self.maximise else 'least'} {self.objective_name}"
        return f"TableProblem on {size}, {aim}" + (f" in {self.unit}" if self.unit else "")


def _check_options(maximise: Any, unit: Any) -> None:
    if not isinstance(maximise, bool | np.bool_):
        raise TypeError(f"maximise is {reprlib.repr(maximise)}: give True or False")
    if not isinstance(unit, str):
        raise TypeError(f"unit is {reprlib.repr(unit)}: give text, such as 'bit/s'")


def _checked_metric(metric: ArrayLike) -> Floats:
    entries = as_floats("metric", metric, kinds="biuf")
    rows_of("metric", entries, "subchannel")
    whole_number("subchannels (columns of metric)", entries.shape[1], 1, MAX_SUBCHANNELS)
    largest = MAX_ENTRY / 1000  # so that the widest block's sum is within the limit
    fine = (abs(entries) <= largest) | (entries == -np.inf)
    if not fine.all():
        user, k = np.argwhere(~fine)[0]
        raise ValueError(
            f"metric[{user}, {k}] is {entries[user, k]:g}: give a number within ±{largest:g}, "
            "or -inf to keep the user off that subchannel"
        )
    return entries


def _subchannels(columns: int) -> int:
    band = band_of(max(columns, 2))
    fewer, more = pattern_count(band), pattern_count(band + 1)
    if columns != fewer:
        raise ValueError(
            f"table has {columns} columns, which fits no band: give one for each pattern, the "
            f"empty one first. That is {fewer} for subchannels={band}, and {more} for {band + 1}. "
            "If each column is a subchannel, use TableProblem.from_metric"
        )
    return whole_number("subchannels (from the columns of table)", band, 1, MAX_SUBCHANNELS)


def _ask(value: Callable[[int, range], float], user: int, block: range) -> float:
    try:
        entry = value(user, block)
    except Exception as error:
        empty = "" if block else " The first block is the empty one: the user gets nothing."
        error.add_note(f"This happened in value({user}, {block}).{empty}")
        raise
    if not isinstance(entry, float | int) and (
        np.ndim(entry) != 0 or np.asarray(entry).dtype.kind not in "biuf"
    ):
        raise TypeError(f"value({user}, {block}) is {reprlib.repr(entry)}: return one real number")
    return entry
