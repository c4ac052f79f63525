"""Checks for lesson 4: a bound, a weight, and two constraints."""

from typing import Any

import numpy as np

from ...model.patterns import Blocks, entries_of, pattern_matrix
from ...model.validation import Bools, Floats
from ..marking import Rng, Wrong, drawing, exercise, numbers_in, question, rule, shown

TINY_MBPS = np.array([[5, 2, 4, 1], [1, 4, 3, 3]])
TINY_PAIRS_MBPS = [(5, 10), (0, 11), (7, 6), (11, 3), (12, 0), (7, 1), (5, 5), (1, 8)]


@question("tipping-weight", released="4.1")
def tipping_weight(answer: Any) -> str:
    remedy = "Give one number, no smaller than 1."
    weight = float(numbers_in(answer, 0, remedy))
    if not 1 <= weight < np.inf:
        raise Wrong(f"You gave {shown(answer)}.", remedy)
    if abs(weight - 7 / 6) < 0.004:
        return "There the rates (5, 10) and (11, 3) score the same."
    best = max(TINY_PAIRS_MBPS, key=lambda pair: weight * pair[0] + pair[1])
    if best == (5, 10):
        raise Wrong(
            f"At a weight of {weight:.4g} the rates (5, 10) still beat all the others.",
            "Write each pair's score in terms of w_0. When does another equal that of (5, 10)?",
        )
    raise Wrong(
        f"At a weight of {weight:.4g} the rates {best} already score "
        f"{weight * best[0] + best[1]:.4g}, against {5 * weight + 10:.4g} for (5, 10).",
        "The change comes sooner. Each pair that gives user 0 more is a candidate.",
    )


def _branch(rng: Rng, size: int) -> tuple[Floats, Floats, Bools]:
    shape = drawing.band(rng, size)
    allowed = rng.random(shape) < drawing.pick(rng, 1, 0.8, 0.5, 0.2, 0)
    return drawing.numbers(rng, shape), drawing.numbers(rng, shape[0], high=3), allowed


@exercise(
    "relaxed-bound",
    released="4.2",
    cases=[
        (TINY_MBPS * 1.0, np.ones(2), np.full((2, 4), True)),
        (np.array([[5.0, 4], [1, 2]]), np.array([1.0, 3]), np.full((2, 2), True)),
    ],
    draw=_branch,
    slips={
        "That gives each user its best subchannel. Take the largest entry of each column.": (
            lambda rates, weights, allowed: (weights[:, None] * rates * allowed).max(axis=1).sum()
        ),
        "That ignores the weights. Weigh each user's row: weights[:, None] is a column.": (
            lambda rates, weights, allowed: (rates * allowed).max(axis=0).sum()
        ),
    },
    hint="Each subchannel earns the best weighted rate among the users that are allowed on it. "
    "If there are none, it earns 0.",
)
def relaxed_bound(rates: Floats, weights: Floats, allowed: Bools) -> float:
    return float((weights[:, None] * rates * allowed).max(axis=0).sum())


def _count_in_band(rng: Rng, size: int) -> tuple[int, int, int]:
    users, subchannels = drawing.band(rng, size, widest=24)
    if size == 10:  # a crowd, with a count that some allocations reach
        return 30, subchannels, drawing.whole(rng, 3, 6)
    return users, subchannels, drawing.whole(rng, 0, users + 1)


@rule(
    "serve-at-least",
    released="4.3",
    cases=[(1, 2, 1), (2, 2, 1), (2, 3, 2), (3, 3, 2), (2, 2, 0)],
    draw=_count_in_band,
    too_strict="Any `count` users will do, and so will more than `count`: one sum over every row "
    "of x can count them.",
    too_loose="Count the users who have a block, however many rows x has. A user with nothing "
    "also has a 1 in its row: in which column?",
)
def serve_at_least(blocks: Blocks, count: int) -> bool:
    return sum(map(bool, blocks)) >= count


def _floors_in_band(rng: Rng, size: int) -> tuple[int, int, Floats, Floats]:
    """Floors at or just under the rates of one allocation, so that some allocation meets them."""
    users, subchannels = drawing.band(rng, size, widest=24)
    rates = rng.integers(0, 10, (users, subchannels)) @ pattern_matrix(subchannels)
    if rng.random() < 0.5:  # as past the knee, where a longer block may carry less
        rates = rng.permuted(rates, axis=1) * (np.arange(rates.shape[1]) > 0) / 4
    reached = entries_of(rates, drawing.allocation(rng, users, subchannels))
    return users, subchannels, rates, reached * drawing.pick(rng, 1, 0.5, 0.25)


@rule(
    "rate-floors",
    released="4.4",
    cases=[
        (1, 2, np.array([[0.0, 3, 1, 4]]), np.array([2.0])),
        (2, 2, np.array([[0.0, 5, 2, 7], [0, 1, 4, 5]]), np.array([2.0, 4])),
        (2, 2, np.array([[0.0, 5, 2, 7], [0, 1, 4, 5]]), np.array([0, 1.25])),
        (1, 2, np.array([[0.0, 3.999, 4, 8]]), np.array([4.0])),
        (2, 4, TINY_MBPS @ pattern_matrix(4), np.array([6, 6])),
    ],
    draw=_floors_in_band,
    too_strict="A user's rate is one sum over its row. It may equal its floor, or exceed it.",
    too_loose="Each user's rate is a sum of its own, and must reach the whole of its floor.",
)
def rate_floors(blocks: Blocks, rates: Floats, floors: Floats) -> bool:
    return bool((entries_of(rates, blocks) >= floors).all())
