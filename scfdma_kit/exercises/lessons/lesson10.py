"""Checks for lesson 10: prices, column generation, and orders of growth."""

from typing import Any

import numpy as np

from ...model.patterns import entries_of, pattern_count, pattern_matrix, patterns
from ...model.validation import Bools, Floats
from ..marking import Rng, Wrong, drawing, exercise, numbers_in, question, same, shown
from ..marking.comparing import is_listlike, is_number

Entries = list[tuple[int, int]]  # each is a user and a pattern

SECOND_RATES = np.array([[4, 1, 4, 1], [1, 3, 1, 1], [1, 1, 2, 3]])
SECOND_OPTIMUM = 12
TINY_REWARDS = np.array([[0, 6, 1, 7], [0, 2, 4, 6]])
GROWTH = {  # for each job: the factor, and a hint
    "rents": (4, "How many patterns are there? Does a pattern's price depend on the user?"),
    "one order": (8, "Count the steps of dynamic programming, and the numbers in each."),
    "plain sweep": (32, "Multiply the users, the places of each, and the work of one order."),
}


def _profits(rewards: Floats, prices: Floats) -> Floats:
    return rewards - prices @ pattern_matrix(len(prices))


def price_bound(rewards: Floats, prices: Floats) -> float:
    return float(prices.sum() + _profits(rewards, prices).max(axis=1).sum())


@question("proving-prices")
def proving_prices(answer: Any) -> str:
    remedy = "Give a list of four prices, each of zero or more."
    prices = numbers_in(answer, 1, remedy)
    if len(prices) != 4 or not ((prices >= -1e-9) & (prices < 1e300)).all():
        raise Wrong(f"You gave {shown(answer)}.", remedy)
    rewards = SECOND_RATES @ pattern_matrix(4)
    if (bound := price_bound(rewards, prices)) <= SECOND_OPTIMUM + 1e-6:
        return f"These prices give a bound of {SECOND_OPTIMUM} Mbit/s, so nothing can beat it."
    profits, blocks = _profits(rewards, prices), [range(0, 1), range(1, 2), range(2, 4)]
    user = int(np.argmax(profits.max(axis=1) - entries_of(profits, blocks)))
    wanted = patterns(4)[profits[user].argmax()]
    if set(wanted) <= set(blocks[user]):
        advice = "This user pays more for a part of its block than that part is worth to it."
    else:
        advice = (
            "Raise the price of what else it wants, or of a subchannel on the way there, "
            "or make its own block cheaper."
        )
    raise Wrong(
        f"These prices give a bound of {shown(bound)} Mbit/s. User {user} would rather buy "
        f"{shown(list(wanted)) if wanted else 'nothing'} than {shown(list(blocks[user]))}.",
        f"Each user's own block must be a best buy. {advice}",
    )


@question("round-by-hand")
def round_by_hand(answer: Any) -> str:
    if not isinstance(answer, dict) or set(answer) != {"bound", "add"}:
        raise Wrong(f"You gave {shown(answer)}.", "Give a dictionary with keys 'bound' and 'add'.")
    prices = np.array([0, 6])
    if not same(answer["bound"], price_bound(TINY_REWARDS, prices)):
        raise Wrong(
            f"At these prices the bound is not {shown(answer['bound'])}.",
            "Write out the four rents, and each user's four profits. The bound is the sum of the "
            "prices, plus each user's largest profit.",
        )
    best_buys = list(enumerate(_profits(TINY_REWARDS, prices).argmax(axis=1)))
    if sorted(_as_entries(answer["add"], TINY_REWARDS)) != best_buys:
        raise Wrong(
            f"The bound is right, but the columns to add are not {shown(answer['add'])}.",
            "Add the pattern with the largest profit in each row: a user finds its best buy alone.",
        )
    return "That is the bound, and those are the two best buys."


def _round_inputs(rng: Rng, size: int) -> tuple[Floats, Bools, Floats]:
    """Prices in quarters add up exactly, so that a tie stays a tie in any order of adding."""
    users, subchannels = drawing.band(rng, size, widest=24)
    shape = users, pattern_count(subchannels)
    costs = np.round(4 * drawing.numbers(rng, shape, 1, 20)) / 4
    usable = rng.random(shape) < drawing.pick(rng, 0.3, 0.8, 1)
    usable[:, 0] = rng.random(users) < drawing.pick(rng, 0, 0, 0.5)  # a target of zero
    costs[:, 0] = 0
    held = usable & (rng.random(shape) < drawing.pick(rng, 0, 0.2, 0.5, 1))
    first = np.arange(users), rng.integers(1, shape[1], users)
    usable[first] = held[first] = True
    prices = drawing.pick(rng, rng.integers(0, 4, subchannels), rng.integers(0, 9, subchannels) / 4)
    return np.where(usable, costs, np.inf), held, prices


def _judge_round(given: Any, right: Any, costs: Floats, held: Bools, prices: Floats) -> None:
    if not isinstance(given, list | tuple) or len(given) != 2 or not is_listlike(given[1]):
        raise Wrong("That is not a pair.", "Return the bound, and a list of (user, pattern).")
    (bound, entries), (right_bound, right_entries) = given, right
    _check_bound(bound, right_bound, prices)
    entries = _as_entries(entries, costs)
    _check_users(entries, right_entries)
    _check_cheapest(entries, costs + prices @ pattern_matrix(len(prices)))


def _check_bound(bound: Any, right: float, prices: Floats) -> None:
    if same(bound, right, atol=1e-9):
        return
    hint = ""
    if not is_number(bound):
        hint = "The bound is one number, and comes first."
    elif same(bound, right + prices.sum()) or same(bound, right + 2 * prices.sum()):
        hint = (
            "Here yours is too high by once or twice the sum of the prices. The rents are no part "
            "of the true cost: at most how much can they add up to?"
        )
    raise Wrong(f"The bound is {shown(right)}.", hint)


def _as_entries(given: Any, table: Floats) -> Entries:
    remedy = "List the new columns as pairs of whole numbers: (user, pattern)."
    if not is_listlike(given):
        raise Wrong(f"{shown(given)} is not a list.", remedy)
    pairs = numbers_in(list(given), 2, remedy).tolist() if len(given) else []
    if not set(map(tuple, pairs)) <= set(np.ndindex(table.shape)):
        raise Wrong(f"{shown(given)} are not entries of this table.", remedy)
    return [(int(user), int(column)) for user, column in pairs]


def _check_users(entries: Entries, right: Entries) -> None:
    wanting = [user for user, _ in right]
    if sorted(user for user, _ in entries) != wanting:
        raise Wrong(
            f"The users that need a new column are {wanting}.",
            "A user gets one column, and only if it pays strictly less there than on every column "
            "that is held for it. With a tie, it gets none.",
        )


def _check_cheapest(entries: Entries, paid: Floats) -> None:
    for user, column in entries:
        if paid[user, column] > paid[user].min():
            raise Wrong(
                f"User {user} pays least on pattern {paid[user].argmin()}.",
                "A best buy has the least cost plus rent in the whole row.",
            )


@exercise(
    "cost-round",
    cases=[
        (np.array([[np.inf, 3]]), np.array([[False, True]]), np.array([2.0])),
        (np.array([[np.inf, 5, 4, 3]]), np.array([[0, 1, 0, 0]]) > 0, np.array([2.0, 1])),
        (np.array([[np.inf, 4, 5, 9]]), np.array([[0, 0, 1, 0]]) > 0, np.array([2.0, 1])),
    ],
    draw=_round_inputs,
    judge=_judge_round,
    hint="A user pays its cost plus the rent of a pattern, and wants the smallest total.",
)
def cost_round(costs: Floats, held: Bools, prices: Floats) -> tuple[float, Entries]:
    paid = costs + prices @ pattern_matrix(len(prices))
    wanting = np.flatnonzero(paid.min(axis=1) < np.where(held, paid, np.inf).min(axis=1))
    entries = [(user, int(paid[user].argmin())) for user in wanting.tolist()]
    return float(paid.min(axis=1).sum() - prices.sum()), entries


@question("double-the-cell", released="10.3")
def double_the_cell(answer: Any) -> str:
    if not isinstance(answer, dict) or set(answer) != set(GROWTH):
        raise Wrong(f"You gave {shown(answer)}.", f"Give a dictionary with keys {list(GROWTH)}.")
    for job, (factor, hint) in GROWTH.items():
        if not same(answer[job], factor):
            raise Wrong(
                f"When M and K both double, the work of {job!r} "
                f"does not grow by a factor of {shown(answer[job])}.",
                f"{hint} Give the factor, a power of 2, and not the exponent.",
            )
    return "All three factors are right."
