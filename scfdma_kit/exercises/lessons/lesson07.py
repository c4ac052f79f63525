"""Checks for lesson 7: MUI-1 and MUI-2."""

from typing import Any

import numpy as np

from ...model.patterns import NO_BLOCK
from ...model.units import block_words
from ...model.validation import Bools, Floats
from ...solvers.methods import solve
from ...solvers.mui import neighbourhood_mean
from ..marking import Rng, Wrong, drawing, exercise, question
from .hand_cases import check_owners, problem_from, rates_in, share_of


@question("mui-by-hand", released="7.1")
def mui_by_hand(answer: Any) -> str:
    problem = problem_from([[8, 3, 9, 2, 7], [1, 4, 6, 1, 1], [2, 1, 1, 5, 3]])
    hint = (
        "List the offers again at each step. A user with nothing may take any free subchannel, "
        "and a user with a block only a free one next to it."
    )
    check_owners(answer, solve(problem, "mui1"), "MUI-1", hint)
    return "That is MUI-1's allocation."


def _rewards(rng: Rng, size: int) -> tuple[Floats]:
    return (drawing.numbers(rng, drawing.band(rng, size)),)


@question("trap-mui2", released="7.4")
def trap_mui2(answer: Any) -> str:
    problem = problem_from(rates_in(answer, range(2, 3), widest=20, highest_mbps=12))
    greedy = solve(problem, "mui2")
    share, words = share_of(greedy, solve(problem, "exact"))
    if share >= 0.5:
        first, second = map(block_words, greedy.blocks)
        hint = (
            "Make the strong user start at one edge of a wide band, then wall it in. Which rates "
            "give the weak user a mean of three that beats the strong user's next increase?"
        )
        if share < 1 and min(map(len, greedy.blocks)) in (1, 2):
            hint = (
                "MUI-2 loses, but not enough. Where a strong user is walled in, the loss comes "
                "from the subchannels beyond the wall. Have many of them, good for the strong "
                "user and poor for the other."
            )
        raise Wrong(
            f"MUI-2 gives {first} to user 0 and {second} to user 1, and gets {words}.", hint
        )
    return f"Trapped: MUI-2 gets {words}."


def _partly_taken(rng: Rng, size: int) -> tuple[Floats, list[range]]:
    (rewards,) = _rewards(rng, size)
    return rewards, drawing.allocation(rng, *rewards.shape)


def _taken(rewards: Floats, blocks: list[range]) -> Bools:
    return np.isin(np.arange(rewards.shape[1]), [k for block in blocks for k in block])


def _on_offer(scores: Floats, blocks: list[range]) -> Floats:
    served = np.array([bool(block) for block in blocks])
    return np.where(_taken(scores, blocks) | served[:, None], 0, scores)


def _divided_by_three(rewards: Floats, blocks: list[range]) -> Floats:
    padded = np.pad(np.where(_taken(rewards, blocks), 0, rewards), [(0, 0), (1, 1)])
    return _on_offer(neighbourhood_mean(padded)[:, 1:-1], blocks)


@exercise(
    "free-neighbours",
    cases=[
        (np.array([[3.0, 6, 12]]), [NO_BLOCK]),
        (np.array([[1.0, 1, 1, 1], [8, 2, 4, 9]]), [range(1), NO_BLOCK]),
    ],
    slips={
        "You always divide by 3. At an edge, or beside a block, fewer count.": _divided_by_three,
        "Your means still count the neighbours that are taken.": (
            lambda rewards, blocks: _on_offer(neighbourhood_mean(rewards), blocks)
        ),
    },
    draw=_partly_taken,
    hint="For each free k, average the user's rewards over those of k - 1, k and k + 1 that "
    "exist and are free. The score is 0 on a taken subchannel, and for a user with a block.",
)
def free_neighbours(rewards: Floats, blocks: list[range]) -> Floats:
    return _on_offer(neighbourhood_mean(np.where(_taken(rewards, blocks), np.nan, rewards)), blocks)
