"""Checks for lesson 8: regret, BMNS, and BMTP's caps."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...model.cell import Cell
from ...model.problems import MinSubchannels
from ...model.units import block_words
from ...model.validation import Floats, Ints
from ...solvers.methods import solve
from ..marking import Rng, Wrong, drawing, exercise, numbers_in, question, same, shown
from .hand_cases import rates_in

X = np.inf  # a pattern that the user cannot take
REGRETS_MW = [0, 3, X, 5]
MISTAKEN_REGRETS_MW = {
    "These are the second smallest costs. Subtract the smallest from each.": [2, 7, X, 6],
    "You used each row's largest cost. Use its second smallest.": [X, X, X, 8],
    "Equal costs count separately, so the second smallest of user 0 is also 2.": [7, 3, X, 5],
}


@question("four-regrets", released="8.1")
def four_regrets(answer: Any) -> str:
    remedy = "List four regrets, one for each user."
    regrets_mw = numbers_in(answer, 1, remedy)
    if len(regrets_mw) != len(REGRETS_MW):
        raise Wrong(f"You gave {shown(answer)}.", remedy)
    for hint, mistaken_mw in MISTAKEN_REGRETS_MW.items():
        if same(regrets_mw, mistaken_mw):
            raise Wrong(f"You gave {shown(answer)}.", hint)
    hint = "Sort the row, with any infinities last. Subtract its first entry from its second."
    for user, right in enumerate(REGRETS_MW):
        if not same(regrets_mw[user], right):
            raise Wrong(f"The regret of user {user} is not {shown(regrets_mw[user])}.", hint)
    return "All four regrets are right."


@question("defeat-regret")
def defeat_regret(answer: Any) -> str:
    rates_mbps = rates_in(answer, range(2, 3), widest=6, highest_mbps=9)
    snr_db = 10 * np.log10(2.0**rates_mbps - 1)
    problem = MinSubchannels(Cell.from_snr_db(snr_db, subchannel_hz=1e6), 4e6)
    if solve(problem, "exact").objective is None:
        raise Wrong(
            "No allocation gives both users 4 Mbit/s, so every method fails.",
            "Choose two blocks that do not overlap, and give each user enough rate on its own.",
        )
    first, second = solve(problem, "bmns1"), solve(problem, "bmns2")
    if first.objective is not None:
        held = [block_words(block) for block in first.blocks]
        raise Wrong(
            f"BMNS-1 serves both users: user 0 on {held[0]}, and user 1 on {held[1]}.",
            "A user with two equally short blocks has no regret, so it waits. "
            "Can one subchannel be in both of those blocks?",
        )
    if second.objective is None:
        raise Wrong(
            "BMNS-1 fails, but so does BMNS-2.",
            "BMNS-2 starts with the user that needs the longer block, and takes the leftmost of "
            "its shortest. The other user must still find room.",
        )
    return f"BMNS-1 fails, and BMNS-2 serves both users on {second.objective:g} subchannels."


def _least_by_cap(rng: Rng, size: int) -> tuple[Floats]:
    """Rows that never rise, and whose shortest lengths fit. The differences are exact."""
    users, spare = drawing.whole(rng, 1, min(size + 1, 5)), drawing.whole(rng, 0, size)
    shortest = rng.integers(1, drawing.pick(rng, 2, 4), users)
    savings = rng.integers(0, drawing.pick(rng, 2, 9), (users, shortest.sum() + spare + 1))
    least = (1 + savings[:, ::-1].cumsum(axis=1)[:, ::-1]) * drawing.pick(rng, 1, 1, 2.0**-20)
    return (np.where(np.arange(least.shape[1]) < shortest[:, None], X, least),)


def _caps_by(score: Callable[[Floats, Floats], Floats], least_w: Floats) -> Ints:
    """Each spare subchannel goes to the best `score(power now, power with one more)`."""
    users, caps = np.arange(len(least_w)), np.isfinite(least_w).argmax(axis=1)
    while caps.sum() < least_w.shape[1] - 1:
        caps[np.argmax(score(least_w[users, caps], least_w[users, caps + 1]))] += 1
    return caps


@exercise(
    "caps-by-saving",
    cases=[
        (np.array([[X, X, 5, 4], [X, 9, 3, 1]]),),
        (np.array([[X, 9, 8, 7], [X, 5, 2, 1]]),),
        (np.array([[X, 9, 4, 3, 3], [X, 9, 7, 6, 6]]),),
    ],
    slips={
        "Compare what one more subchannel saves, and not the powers themselves.": (
            lambda least_w: _caps_by(lambda now_w, _: now_w, least_w)
        ),
        "Your savings have the wrong sign: take the power with one more from the power now.": (
            lambda least_w: _caps_by(lambda now_w, next_w: next_w - now_w, least_w)
        ),
    },
    draw=_least_by_cap,
    hint="Start each cap at the row's first finite column, and work out the savings again at each "
    "step. Give out every spare subchannel, even if it saves nothing. Ties go to the lowest user.",
)
def caps_by_saving(least_w: Floats) -> Ints:
    return _caps_by(np.subtract, least_w)
