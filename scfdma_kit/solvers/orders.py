"""Once the users' left-to-right order is fixed, a dynamic programme finds the best blocks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..model.patterns import NO_BLOCK, Blocks, pattern_edges
from ..model.validation import Floats, Ints
from .ties import ROUNDING


@dataclass
class Move:
    """`user` was tried at every place in the order, with these total costs."""

    user: int
    totals: Floats
    moved: bool


class Ordering:
    """An order of some of the users, with the least cost of an allocation that keeps to it.

    within[m, a, b]  the cost of the cheapest choice of user m between band edges a and b
    left[i][a]       the least cost of the first i users, left of edge a
    right[i][b]      the least cost of the last i users, right of edge b

    Leaving out a user who needs a block costs `penalty`, which is over twice the size of any
    allocation's cost.
    """

    def __init__(self, costs: Floats, subchannels: int, order: Sequence[int] = ()) -> None:
        self.order = list(order)
        self.penalty = 2 * float(np.where(np.isfinite(costs), abs(costs), 0).max(axis=1).sum()) + 1
        self.within = cheapest_within(costs, subchannels, self.penalty)
        self.floor = float(self.within[:, 0, -1].sum())  # as if each user had the band to itself
        self.size = float(abs(self.within[:, 0, -1]).sum())  # terms this large may cancel in a cost
        self.left, self.right = [np.zeros(subchannels + 1)], [np.zeros(subchannels + 1)]
        self._extend_left(self.left, self.order)

    @property
    def cost(self) -> float:
        return float(self.left[-1][-1])

    def left_out(self, total: Any) -> Any:
        """How many penalties a total cost holds."""
        return np.rint(total / self.penalty)

    def place(self, user: int) -> Move:
        """Put `user`, who is not in the order yet, at its best place."""
        self._extend_right(self.right, self.order)
        totals = self._totals(user, self.left, self.right)
        self._insert(user, int(self._least(totals)[0]), self.order, self.left, self.right)
        return Move(user, totals, moved=True)

    def move(self, user: int) -> Move:
        """Take `user` out, and put it back at its best place."""
        old = self.order.index(user)
        others = self.order[:old] + self.order[old + 1 :]
        # Without this user, the costs left of its place and right of its place still hold.
        self._extend_right(self.right, self.order[old + 1 :])
        left, right = self.left[: old + 1], self.right[: len(others) - old + 1]
        self._extend_left(left, others)
        self._extend_right(right, others)
        totals = self._totals(user, left, right)
        # Of equally good places take the farthest: it shakes the order up at no cost.
        ties = self._least(totals)
        new = int(ties[abs(ties - old).argmax()])
        gets_nothing_anywhere = len(ties) == len(totals) and self.within[user, 0, 0] == 0
        moved = new != old and not gets_nothing_anywhere
        if moved:
            self._insert(user, new, others, left, right)
        return Move(user, totals, moved)

    def moves(self) -> Iterator[Move]:
        """Move the users in turn, until a whole round of moves gains nothing."""
        before = np.inf
        while self._better(self.cost, before) and not self.at_floor():
            before = self.cost
            for user in self._worth_moving():
                yield self.move(user)
                if self.at_floor():
                    return

    def at_floor(self) -> bool:
        return not self._better(self.floor, self.cost)

    def _rounding(self, cost: float) -> float:
        return ROUNDING * max(abs(cost), self.size)

    def _better(self, cost: float, than: float) -> bool:
        return cost + 4 * self._rounding(cost) < than

    def _least(self, totals: Floats) -> Ints:
        """Where `totals` is least, up to rounding."""
        least = float(totals[totals.argmin()])
        return (totals <= least + self._rounding(least)).nonzero()[0]

    def _worth_moving(self) -> list[int]:
        """Everyone; but close to the floor, only those who would do better alone."""
        if self._better(self.floor, self.cost - 0.03 * abs(self.cost)):
            return list(range(len(self.order)))
        return [
            user
            for user, block in enumerate(self.blocks())
            if self._better(self.within[user, 0, -1], self.within[user, block.start, block.stop])
        ]

    def _totals(self, user: int, left: list[Floats], right: list[Floats]) -> Floats:
        """For each place, the least of: the users to the left + this user + those to the right."""
        with_user = (np.array(left).T[:, :, None] + self.within[user][:, None, :]).min(axis=0)
        return (with_user + np.array(right[::-1])).min(axis=1)

    def _insert(
        self, user: int, place: int, others: list[int], left: list[Floats], right: list[Floats]
    ) -> None:
        self.order = [*others[:place], user, *others[place:]]
        self.left, self.right = left[: place + 1], right[: len(others) - place + 1]
        self._extend_left(self.left, self.order)

    def _extend_left(self, left: list[Floats], order: list[int]) -> None:
        for user in order[len(left) - 1 :]:
            left.append(np.minimum.reduce(left[-1][:, None] + self.within[user], axis=0))

    def _extend_right(self, right: list[Floats], order: list[int]) -> None:
        for user in order[::-1][len(right) - 1 :]:
            right.append(np.minimum.reduce(self.within[user] + right[-1], axis=1))

    def blocks(self) -> Blocks:
        """Walk the programme backwards, to find the blocks that give its cost."""
        blocks = [NO_BLOCK] * len(self.within)
        edge = len(self.left[0]) - 1
        for user, left in zip(self.order[::-1], self.left[-2::-1], strict=True):
            within = self.within[user]
            start = int(self._least(left + within[:, edge])[0])
            cost = float(within[start, edge])
            cost += ROUNDING * abs(cost)
            if cost < within[0, 0]:  # shrink the stretch to the block that gives its cost
                stop = int((within[start] <= cost).argmax())
                blocks[user] = range(int(within[:, stop].searchsorted(cost, "right")) - 1, stop)
            edge = start
        return tuple(blocks)


def cheapest_within(costs: Floats, subchannels: int, penalty: float) -> Floats:
    """Users x edges x edges: the least cost of a block from edge a to edge b, or of nothing."""
    starts, stops = pattern_edges(subchannels)
    edges = np.arange(subchannels + 1)
    within = np.full((len(costs), len(edges), len(edges)), np.inf)
    within[:, starts, stops] = costs
    within[:, edges, edges] = np.minimum(costs[:, :1], penalty)
    np.minimum.accumulate(within, axis=2, out=within)  # a block may stop earlier
    np.minimum.accumulate(within[:, ::-1], axis=1, out=within[:, ::-1])  # or start later
    return within


def favourite_order(costs: Floats, subchannels: int) -> list[int]:
    """The users, by the centre of the block that each likes best."""
    starts, stops = pattern_edges(subchannels)
    order: list[int] = np.argsort((starts + stops)[costs.argmin(axis=1)], kind="stable").tolist()
    return order
