"""Try every legal allocation. It is too slow for all but tiny cases, and hard to get wrong."""

import math
from collections.abc import Iterator

from ..model.patterns import Blocks, patterns
from ..model.problems import Problem
from .costs import cost_table
from .outcome import Outcome
from .ties import ROUNDING

MAX_ALLOCATIONS = 1_000_000  # a few seconds

Costs = tuple[float, ...]


def count_allocations(users: int, subchannels: int) -> int:
    """Choose n users, put them in order, then place n blocks: that last has C(K + n, 2n) ways."""
    return sum(math.perm(users, n) * math.comb(subchannels + n, 2 * n) for n in range(users + 1))


def exhaustive(problem: Problem) -> Outcome:
    users, subchannels = problem.users, problem.subchannels
    if count_allocations(users, subchannels) > MAX_ALLOCATIONS:
        raise ValueError(
            f"problem has {users} users on {subchannels} subchannels, which is over "
            f"{MAX_ALLOCATIONS:,} allocations, the limit of 'exhaustive': use the method 'exact'"
        )
    # A block's subchannels are the bits of one number, so `&` finds an overlap.
    blocks = [(block, 2**block.stop - 2**block.start) for block in patterns(subchannels)]
    choices = [
        [(cost, *block) for cost, block in zip(row, blocks, strict=True) if cost < math.inf]
        for row in cost_table(problem).tolist()
    ]

    def allocations(chosen: Blocks, costs: Costs, taken: int) -> Iterator[tuple[Blocks, Costs]]:
        if len(chosen) == users:
            yield chosen, costs
            return
        for cost, block, bits in choices[len(chosen)]:
            if not bits & taken:
                yield from allocations((*chosen, block), (*costs, cost), taken | bits)

    best, to_beat = None, math.inf
    for chosen, costs in allocations((), (), 0):
        if sum(costs) < to_beat:  # by more than rounding, so that a tie goes to the first
            best, to_beat = chosen, sum(costs) - ROUNDING * sum(map(abs, costs))
    return Outcome(best, proved=True)
