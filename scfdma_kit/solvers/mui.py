"""Algorithm 1, Maximum Utility Increase: give each subchannel to whoever gains most from it."""

from functools import partial

import numpy as np

from ..model.problems import Problem
from ..model.result import Step
from ..model.units import amount, block_words
from ..model.validation import Floats
from .growth import Offers
from .outcome import Outcome
from .rewards import finish_if_served, reward, reward_name, rewards, why_no_move
from .ties import difference, first_best


def mui1(problem: Problem) -> Outcome:
    """Judge a user's first subchannel by its own reward."""
    return mui(problem, look_around=False)


def mui2(problem: Problem) -> Outcome:
    """Judge a user's first subchannel by the mean reward of it and its two neighbours."""
    return mui(problem, look_around=True)


def mui(problem: Problem, look_around: bool) -> Outcome:
    steps: list[Step] = []
    offers = Offers(problem, partial(rewards, problem), 0.0, partial(reward, problem))  # line 1
    offers.offer_first_blocks(np.arange(problem.users))  # line 2, MUI-1
    bonus = np.zeros_like(offers.values)
    if look_around:  # line 2, MUI-2
        bonus = difference(neighbourhood_mean(offers.values), offers.values)

    while any(offers.free):  # line 10
        gains = difference(offers.values, offers.held[:, None] - bonus) / offers.added
        best = first_best(gains)  # line 3
        if best is None or gains[best] <= 0:  # line 9
            return finish_if_served(problem, offers.blocks, steps, _why_stop(offers))
        user, k = best
        is_first = not offers.blocks[user]
        offers.accept(user, k)  # lines 4, 5 and 7
        offers.offer_neighbours([user])  # lines 6 and 8
        bonus[user] = 0  # from now on this user is judged by its true gain
        steps.append(_step(offers, gains, user, k, is_first, look_around))
    return finish_if_served(problem, offers.blocks, steps, "Every subchannel is taken: stop.")


def neighbourhood_mean(values: Floats) -> Floats:
    """The mean over those of k - 1, k and k + 1 that exist."""
    padded = np.full((len(values), values.shape[1] + 2), np.nan)
    padded[:, 1:-1] = values
    trio = np.array([padded[:, :-2], values, padded[:, 2:]])
    gains, losses = np.fmax(trio, 0).sum(axis=0), np.fmax(-trio, 0).sum(axis=0)
    return difference(gains, losses) / np.maximum(np.isfinite(trio).sum(axis=0), 1)


def _why_stop(offers: Offers) -> str:
    if np.isnan(offers.values).all():
        return why_no_move(offers.problem)
    if (difference(offers.values, offers.held[:, None]) > 0).any():
        return "A new block is scored by a mean over neighbours, and no score is above zero: stop."
    return "No free subchannel would raise the total: stop."


def _step(offers: Offers, gains: Floats, m: int, k: int, is_first: bool, look_around: bool) -> Step:
    problem, score = offers.problem, float(f"{gains[m, k]:.4g}")
    kind = " (a mean)" if is_first and look_around else ""
    move = "starts a block on" if is_first else "grows its block to"
    note = (
        f"The best score is {amount(score, problem.unit)}{kind}, at subchannel {k}: "
        f"{problem.label(m)} {move} {block_words(offers.blocks[m])}."
    )
    axes, name = ("user", "subchannel"), f"increase in {reward_name(problem)}"
    if look_around:
        name = "mean to start a block, increase to grow one"
    return Step(tuple(offers.blocks), note, gains, axes, (m, k), name, problem.unit)
