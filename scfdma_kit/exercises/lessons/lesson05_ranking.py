"""Mark lesson 5's objective for admission by the order in which it puts allocations."""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...model.patterns import NO_BLOCK, covered, patterns
from ..marking import Wrong, question, shown
from ..marking.calling import call
from ..marking.constraints import allocations, holdings

SMALL = [(1, 2), (2, 2), (2, 4), (3, 4), (5, 8), (2, 25)]  # users and subchannels
LISTED, WIDE, WIDEST = 60, 1200, 10**6  # subchannels: all patterns fit in memory for the first
ROUNDING = 1e-14  # costs this close, relatively, are a tie


@question("admission-objective", released="5.4")
def admission_objective(answer: Any) -> str:
    for users, subchannels in SMALL:
        tried = [*allocations(users, subchannels), *_extremes(users, subchannels)]
        _costs_in_order(answer, patterns(subchannels), tried)
    narrow, price = _price(answer, LISTED // 2), _price(answer, LISTED)
    if not _needs_only_three_patterns(answer, price):
        if price - narrow < 0.5:
            raise Wrong(
                f"With K = {LISTED // 2} and with K = {LISTED}, a refusal costs as much as "
                f"{price:.0f} subchannels. If that never rises, a wide enough band will defeat it.",
                "How much can one refusal save? If your price does rise later, take K and the "
                "lengths from A_m alone, so that the check can try a wider band.",
            )
        return f"Your objective orders allocations rightly on up to {LISTED} subchannels."
    # A price that rises more slowly than the band is tried on a band that is wider than the price.
    band, wider = LISTED, WIDE
    while band < wider:
        before, price = price, _price(answer, wider, every_pattern=False)
        keeps_up = price - before >= 0.999 * (wider - band)
        band, wider = wider, wider if keeps_up else int(min(2 * price, WIDEST))
    if band == WIDEST and price - _price(answer, band - WIDE, every_pattern=False) < 0.999 * WIDE:
        raise Wrong(
            f"With K = {band:,}, a refusal costs as much as {price:,.0f} subchannels, but that "
            "rises more slowly than K. If it goes on so, a wide enough band will defeat it.",
            "How much can one refusal save? No fixed price is enough in every band.",
        )
    return f"Your objective orders allocations rightly on up to {band:,} subchannels."


def _extremes(users: int, subchannels: int) -> list[list[range]]:
    """For each number of users served, the fewest subchannels and the most."""
    found = []
    for served in range(1, users + 1):
        first, rest = [range(k, k + 1) for k in range(served - 1)], [NO_BLOCK] * (users - served)
        found += [[*first, range(served - 1, stop), *rest] for stop in (served, subchannels)]
    return [[NO_BLOCK] * users, *found, *(blocks[::-1] for blocks in found)]


def _price(answer: Any, subchannels: int, every_pattern: bool = True) -> float:
    """What refusing a lone user costs, counted in subchannels."""
    three = [NO_BLOCK, range(1), range(subchannels)]
    menu = patterns(subchannels) if every_pattern else three
    refused, one, whole = _costs_in_order(answer, menu, [[block] for block in three])
    return 1 + (subchannels - 1) * (refused - one) / (whole - one)


def _needs_only_three_patterns(answer: Any, price: float) -> bool:
    """A wide band's matrix is too large, so we pass three of its columns. Is that a fair test?"""
    try:
        return bool(np.isclose(_price(answer, LISTED, every_pattern=False), price))
    except Wrong:
        return False


def _costs_in_order(
    answer: Any, menu: Sequence[range], tried: Sequence[Sequence[range]]
) -> list[float]:
    """The cost of each allocation, if fewer refusals and then fewer subchannels always win."""
    costs = _costs(answer, menu, tried)
    ranks = [(sum(not block for block in blocks), sum(map(len, blocks))) for blocks in tried]
    for a, b in itertools.pairwise(sorted(range(len(tried)), key=lambda n: (ranks[n], costs[n]))):
        if ranks[a] < ranks[b] and not costs[b] - costs[a] > ROUNDING * abs(costs[a]):
            raise Wrong(
                f"With K = {len(menu[-1]):,}, your objective does not prefer "
                f"({holdings(tried[a])}) to ({holdings(tried[b])}).",
                "One more user served must outweigh any saving of subchannels, in any band."
                if ranks[a][0] < ranks[b][0]
                else "With equally many users served, fewer subchannels must win.",
            )
    return costs


def _costs(answer: Any, menu: Sequence[range], tried: Sequence[Sequence[range]]) -> list[float]:
    import cvxpy as cp  # here, because it takes a second to load

    x = cp.Variable((len(tried[0]), len(menu)), boolean=True, name="x")
    starts, stops = np.transpose([(block.start, block.stop) for block in menu])
    objective = call(answer, {"x": x, "A_m": covered(starts, stops, stops[-1]).astype(np.intp)})
    if not isinstance(objective, cp.Minimize | cp.Maximize):
        raise Wrong(
            f"Your function returned {shown(objective)}, which is not an objective.",
            "Return cp.Minimize(...) or cp.Maximize(...) of one sum.",
        )
    if not objective.expr.is_affine() or any(v is not x for v in objective.variables()):
        raise Wrong("Your objective is not a linear sum over x.", "Weigh x by known numbers.")
    sign, costs = 1 if isinstance(objective, cp.Minimize) else -1, []
    for blocks in tried:
        x.save_value(np.array([[float(block == held) for block in menu] for held in blocks]))
        costs.append(sign * float(np.sum(objective.expr.value)))
    return costs
