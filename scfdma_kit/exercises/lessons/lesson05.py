"""Checks for lesson 5: the cost table, infeasibility and admission control."""

import itertools
from typing import Any

import numpy as np

from ...model.patterns import Blocks, entries_of, pattern_count, pattern_lengths, patterns
from ...model.units import block_words
from ...model.validation import Bools, Floats, Ints
from ..marking import Rng, Wrong, drawing, exercise, numbers_in, question, rule, shown

INF = np.inf
TARGET_MBPS, WIDEST = 10, 8  # in the counterexample


def _rates_and_targets(rng: Rng, size: int) -> tuple[Floats, Ints, Floats]:
    users, subchannels = drawing.band(rng, size, widest=24)
    lengths = pattern_lengths(subchannels)
    rates_bps = drawing.numbers(rng, (users, len(lengths))) * (lengths > 0)
    return 1000 * rates_bps, lengths, 1000 * drawing.numbers(rng, users)


@exercise(
    "subchannel-costs",
    released="5.1",
    cases=[
        (np.array([[0, 2, rate, 7.0]]), np.array([0, 1, 1, 2]), np.array([target]))
        for rate, target in [(5, 4.0), (5, 5.0), (4.999, 5.0), (5, 0.0)]
    ],
    draw=_rates_and_targets,
    slips={
        "A rate equal to the target meets it.": (
            lambda rates, lengths, targets: np.where(rates > targets[:, None], lengths, INF)
        )
    },
    hint="An entry is the pattern's length if its rate is at least the target of its own row, "
    "and otherwise np.inf. targets_bps[:, None] is a column.",
)
def subchannel_costs(rates_bps: Floats, lengths: Ints, targets_bps: Floats) -> Floats:
    return np.where(rates_bps >= targets_bps[:, None], lengths, INF)


@question("adjacency-collision")
def adjacency_collision(answer: Any) -> str:
    remedy = f"Give two rows, each of up to {WIDEST} rates that are finite and not negative."
    rates = numbers_in(answer, 2, remedy)
    users, subchannels = rates.shape
    if users != 2 or not 1 <= subchannels <= WIDEST or not ((rates >= 0) & (rates < INF)).all():
        raise Wrong(f"You gave {shown(answer)}.", remedy)

    def enough(user: int, held: Any) -> bool:
        return bool(rates[user, list(held)].sum() >= TARGET_MBPS - 1e-9)

    usable = [[block for block in patterns(subchannels) if enough(m, block)] for m in (0, 1)]
    if not all(usable):
        raise Wrong(
            f"User {usable.index([])} misses {TARGET_MBPS} Mbit/s even alone.",
            'That is the kind "alone", and not a collision. Raise some of its rates.',
        )
    for first, second in itertools.product(*usable):
        if not set(first) & set(second):
            raise Wrong(
                f"This is feasible: give user 0 {block_words(first)}, "
                f"and user 1 {block_words(second)}.",
                "A block holds everything between its ends. What could lie between them?",
            )
    if (needed := len(usable[0][0]) + len(usable[1][0])) > subchannels:
        raise Wrong(
            f"The shortest usable blocks need {needed} subchannels, and there are {subchannels}.",
            'That is the kind "band", and not a collision. Make the usable blocks shorter, '
            f"or add poor subchannels at the edge, up to {WIDEST} in all.",
        )
    for owners in itertools.product((0, 1), repeat=subchannels):
        sets = [[k for k, owner in enumerate(owners) if owner == m] for m in (0, 1)]
        if enough(0, sets[0]) and enough(1, sets[1]):
            return f"With gaps allowed, {sets[0]} and {sets[1]} meet the targets. No blocks do."
    raise Wrong(
        "This is a collision, but it would remain even if a user's subchannels could have gaps.",
        "Give each user good subchannels that the other does not need.",
    )


def _usable_in_band(rng: Rng, size: int) -> tuple[int, int, Bools]:
    users, subchannels = drawing.band(rng, size, widest=24)
    usable = rng.random((users, pattern_count(subchannels))) < drawing.pick(rng, 0.2, 0.5, 0.9)
    usable[:, 0] = False
    return users, subchannels, usable


@rule(
    "all-or-nothing",
    released="5.3",
    cases=[
        (1, 2, np.array([[0, 0, 1, 1]], bool)),
        (2, 2, np.array([[0, 1, 0, 1], [0, 0, 1, 1]], bool)),
        (2, 2, np.array([[0, 0, 0, 0], [0, 1, 1, 1]], bool)),
        (1, 1, np.array([[0, 1]], bool)),
    ],
    draw=_usable_in_band,
    too_strict="A user may take any usable block, or nothing, which is column 0.",
    too_loose="No user may take a block that is unusable in its own row.",
)
def all_or_nothing(blocks: Blocks, usable: Bools) -> bool:
    return all(fine or not b for fine, b in zip(entries_of(usable, blocks), blocks, strict=True))
