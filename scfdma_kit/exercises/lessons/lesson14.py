"""Checks for lesson 14: queues, the capacity region and delay."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...model.validation import Floats, Ints
from ..marking import Rng, Wrong, drawing, exercise, numbers_in, question, shown

Entries = Callable[[Ints, Ints], Ints]  # from the queues and what the subchannel carries

FIRST_QUEUES = (4, 6)
CARRIED = np.array([[6, 3], [10, 2], [6, 3]])
ARRIVALS = np.array([[1, 4], [3, 1], [2, 1]])
OTHER_ENTRIES: dict[str, Entries] = {
    "These queues come from the entry q times c. A user cannot send more than its queue.": (
        np.multiply
    ),
    "These queues come from sending the most bits. Multiply each entry by its weight.": np.minimum,
    "These queues come from serving the longer queue. The channel counts too.": lambda q, _: q,
}


def _three_slots(entries: Entries) -> Ints:
    history = [np.array(FIRST_QUEUES)]
    for carried, new in zip(CARRIED, ARRIVALS, strict=True):
        queues = history[-1]
        sends = np.arange(2) == entries(queues, carried).argmax()
        history.append(queues - np.where(sends, np.minimum(queues, carried), 0) + new)
    return np.array(history[1:])


@question("max-weight-by-hand")
def max_weight_by_hand(answer: Any) -> str:
    remedy = "Give three pairs: the two queues after slot 0, after slot 1 and after slot 2."
    given, right = numbers_in(answer, 2, remedy), _three_slots(lambda q, c: q * np.minimum(q, c))
    if given.shape != right.shape:
        raise Wrong(f"Your answer has the shape {given.shape}.", remedy)
    if np.array_equal(given, right):
        return "Those are max-weight's queues."
    slot = int((given != right).any(axis=1).argmax())
    idea = (
        "Work out both entries from the queues at the start of the slot. The user with the larger "
        "entry sends what it can. Then add both users' arrivals."
    )
    slips = (hint for hint, rule in OTHER_ENTRIES.items() if (given == _three_slots(rule)).all())
    raise Wrong(f"After slot {slot}, the queues are not {shown(given[slot])}.", next(slips, idea))


def _kinds_of_slot(rng: Rng, size: int) -> tuple[Floats, Floats, Floats]:
    """Drawn again until one user clearly wins each kind."""
    kinds, users = drawing.whole(rng, 1, size), drawing.whole(rng, 2, min(size + 1, 6))
    shares = (1 + rng.multinomial(20 - kinds, np.full(kinds, 1 / kinds))) / 20
    while True:
        carried, weights = drawing.numbers(rng, (kinds, users), 1), drawing.numbers(rng, users, 1)
        scores = np.sort(weights * carried)
        if (scores[:, -1] > 1.001 * scores[:, -2]).all():
            return carried, shares, weights


@exercise(
    "region-corner",
    cases=[(np.array([[10, 2], [6, 3]]), np.array([0.5, 0.5]), np.array([1, w])) for w in (3, 6)],
    draw=_kinds_of_slot,
    slips={
        "The weights only choose who sends. A throughput counts bits, with no weight.": (
            lambda kbit, shares, weights: weights * corner(kbit, shares, weights)
        ),
        "Your function ignores the weights. Multiply by them to choose who sends.": (
            lambda kbit, shares, weights: corner(kbit, shares, np.ones_like(weights))
        ),
        "Your function takes all kinds to be equally common. Use `shares`.": (
            lambda kbit, shares, weights: corner(kbit, np.ones_like(shares) / len(shares), weights)
        ),
    },
    hint="For each kind of slot, find who sends. That user gains the kind's share times its bits.",
    rtol=1e-3,
)
def corner(carried_kbit: Floats, shares: Floats, weights: Floats) -> Floats:
    senders = (weights * carried_kbit).argmax(axis=1, keepdims=True)
    return shares @ np.where(senders == np.arange(len(weights)), carried_kbit, 0)


def _log_of_a_queue(rng: Rng, size: int) -> tuple[Ints, Ints]:
    """A queue that is often empty, or one that climbs."""
    arrived = rng.poisson(drawing.pick(rng, 0.5, 1, 3), drawing.whole(rng, 1, 4 * size))
    sent = rng.poisson(drawing.pick(rng, 0.5, 2, 4), len(arrived))
    for slot in range(len(sent)):
        sent[slot] = min(sent[slot], arrived[:slot].sum() - sent[:slot].sum())
    return arrived, sent


@exercise(
    "packet-delays",
    cases=[(np.array([2, 1, 0, 0, 0]), np.array([0, 1, 0, 1, 1]))],
    draw=_log_of_a_queue,
    slips={
        "Each of your delays is one slot short. Leaving in the next slot is a delay of 1.": (
            lambda arrived, sent: packet_delays(arrived, sent) - 1
        ),
        "Each of your delays is one slot too long. Leaving in the next slot is a delay of 1.": (
            lambda arrived, sent: packet_delays(arrived, sent) + 1
        ),
    },
    hint="The first packet to leave is the first that arrived. Only sent packets have a delay.",
)
def packet_delays(arrived: Ints, sent: Ints) -> Ints:
    slots = np.arange(len(arrived))
    return np.repeat(slots, sent) - np.repeat(slots, arrived)[: sent.sum()]
