"""Checks for lesson 3: counting patterns, reading a vector, and a first constraint."""

from typing import Any

import numpy as np

from ...model.patterns import Blocks, pattern_matrix, patterns
from ...model.validation import Floats, Ints
from ..marking import Rng, Wrong, drawing, exercise, numbers_in, question, rule, same, shown
from ..marking.constraints import ticks
from ..marking.diagnosing import form_fault


def _place_in_band(rng: Rng, size: int) -> tuple[int, int]:
    subchannels = drawing.whole(rng, 1, size**3)
    return drawing.whole(rng, 0, subchannels - 1), subchannels


@exercise(
    "patterns-holding",
    released="3.1",
    draw=_place_in_band,
    hint="Count the places where such a block can begin, then those where it can end. "
    "Subchannel k itself is one of each. A formula needs no matrix.",
)
def patterns_holding(k: int, subchannels: int) -> int:
    return (k + 1) * (subchannels - k)


def _solvers_vector(rng: Rng, size: int) -> tuple[Floats, int]:
    users, subchannels = drawing.band(rng, size)
    x = ticks(drawing.allocation(rng, users, subchannels), subchannels)
    return drawing.dusty(rng, x.ravel()), subchannels


def _judge_blocks(given: Any, right: list[range], *_: Any) -> None:
    if not same(given, right):
        raise Wrong(f"The answer is {shown(right)}.", form_fault(given, right))


def _pattern_numbers(vector: Floats, subchannels: int) -> Ints:
    return np.argmax(vector.reshape(-1, len(patterns(subchannels))), axis=1)


@exercise(
    "read-vector",
    released="3.2",
    cases=[
        (np.array([0.0, 0, 0, 1]), 2),
        (np.array([0.0, 0, 1, 0, 0, 1, 0, 0]), 2),
        (np.array([0, 0.9999999]), 1),
        (np.array([1e-7, 1]), 1),
    ],
    draw=_solvers_vector,
    judge=_judge_blocks,
    slips={"Those are the patterns' numbers. Look each one up in sk.patterns.": _pattern_numbers},
    hint="Entry m * C + j belongs to user m and pattern j. A solver's 0 and 1 may be slightly off, "
    "but the largest of a user's C entries marks its pattern.",
)
def read_vector(vector: Floats, subchannels: int) -> list[range]:
    return [patterns(subchannels)[j] for j in _pattern_numbers(vector, subchannels)]


@question("broken-rows", released="3.3")
def broken_rows(answer: Any) -> str:
    remedy = "Give a list of row numbers from 0 to 6."
    rows = set(numbers_in(answer, 1, remedy).tolist())
    if not rows <= set(range(7)):
        raise Wrong(f"You gave {shown(answer)}.", remedy)
    for row in sorted(rows - {1, 5, 6}):
        raise Wrong(
            f"Row {row:g} is not broken.",
            "Rows 0 to 3 are subchannels, and may be 0 or 1. Rows 4 to 6 are users, and must be 1.",
        )
    if 1 not in rows:
        raise Wrong("A subchannel's row is missing.", "Position 11 m + j is user m's pattern j.")
    if not {5, 6} <= rows:
        raise Wrong("A user's row is missing.", "A user can tick too many patterns, or too few.")
    return "Ax is [1, 2, 0, 1, 1, 2, 0], and those three rows are broken."


def _longest_in_band(rng: Rng, size: int) -> tuple[int, int, Ints, int]:
    users, subchannels = drawing.band(rng, size, widest=24)
    return users, subchannels, pattern_matrix(subchannels), drawing.whole(rng, 0, subchannels)


@rule(
    "longest-block",
    released="3.4",
    cases=[
        (1, 2, pattern_matrix(2), 1),
        (2, 2, pattern_matrix(2), 1),
        (2, 4, pattern_matrix(4), 2),
    ],
    draw=_longest_in_band,
    too_strict="The limit is on each user's own block, and a shorter block is fine too.",
    too_loose="A user's length is the sum of each tick times its pattern's length. The limit holds "
    "for every user.",
)
def longest_block(blocks: Blocks, A_m: Ints, longest: int) -> bool:
    return max(map(len, blocks)) <= longest
