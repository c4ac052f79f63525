"""Algorithm 3, Maximum Power Decrease: give each subchannel to whoever saves most by it."""

import numpy as np

from ..model.checker import BrokenRule, check
from ..model.problems import MinPower
from ..model.result import Step
from ..model.units import block_words, quantity
from ..model.validation import Floats, Ints
from .growth import Offers
from .outcome import Outcome, finish, give_up
from .ties import difference, first_best

AXES = ("user", "subchannel")


def mpd(problem: MinPower) -> Outcome:
    """Seat every user, cheapest first; grow while power falls; only then look at the limits."""
    steps: list[Step] = []
    offers = power_offers(problem)  # line 1
    offers.offer_first_blocks(np.flatnonzero(problem.target_bps))  # line 2

    # Line 3 while some p_m is infinite: those users save most, and the cheapest pair goes first.
    while best := first_best(-offers.values):
        powers_w = offers.values.copy()
        block = offers.accept(*best)  # lines 4, 5 and 7
        note = (
            f"Of the users with nothing, {problem.label(best[0])} is the cheapest to seat: "
            f"{quantity(powers_w[best], 'W')} on {block_words(block)}."
        )
        steps.append(Step(tuple(offers.blocks), note, powers_w, AXES, best, "power needed", "W"))

    why = grow_while_power_falls(problem, offers, steps)
    try:
        check(problem, offers.blocks)  # lines 11 and 12
    except BrokenRule as broken:
        return give_up(offers.blocks, steps, f"{why} But {broken.detail}.")
    return finish(offers.blocks, steps, f"{why} Every user is within its limits.")


def grow_while_power_falls(problem: MinPower, offers: Offers, steps: list[Step]) -> str:
    """The loop of Algorithm 3 once the users are seated. Returns why it stopped."""
    offers.offer_neighbours(range(problem.users))  # lines 6 and 8
    while any(offers.free):  # line 10
        savings_w = _savings_w(offers)
        best = first_best(savings_w)  # line 3
        if best is None:
            return "No block can grow into the free subchannels: stop."
        if savings_w[best] <= 0:  # line 9
            return "No free subchannel would save power: stop."
        user, k = best
        block = offers.accept(user, k)  # lines 4, 5 and 7
        offers.offer_neighbours([user])  # lines 6 and 8
        note = (
            f"The largest saving is {quantity(savings_w[best], 'W')}, at subchannel {k}: "
            f"{problem.label(user)} grows its block to {block_words(block)}."
        )
        steps.append(Step(tuple(offers.blocks), note, savings_w, AXES, best, "power saved", "W"))
    return "Every subchannel is taken: stop."


def power_offers(problem: MinPower) -> Offers:
    def power_w(users: Ints, starts: Ints, stops: Ints) -> Floats:  # equation (15)
        clear = ~problem.cell.crosses_hole(users, starts, stops)
        powers_w = np.full(len(users), np.nan)
        links = problem.links(users[clear], starts[clear], stops[clear])
        powers_w[clear] = links.least_powers_w(problem.target_bps[users[clear]])
        return powers_w

    return Offers(problem, power_w, value_of_nothing=np.inf)


def _savings_w(offers: Offers) -> Floats:
    """p_m less the power after growing. A user still at infinity gains from any growth."""
    hopeless = np.isinf(offers.held)[:, None] & np.isinf(offers.values)
    return difference(offers.held[:, None], np.where(hopeless, 0, offers.values)) / offers.added
