"""What the classic schedulers share. They see only a metric for each user and subchannel."""

import numpy as np

from ..model.patterns import NO_BLOCK
from ..model.problems import Problem
from ..model.result import Step
from ..model.units import block_words
from ..model.validation import Floats
from .outcome import Outcome
from .rewards import finish_if_served, is_allowed, reward_name, rewards
from .ties import first_best


class Board:
    """The blocks so far, and the metric: a user's reward on one subchannel alone.

    A block always has an allowed size. So taking subchannel k may mean taking several: for a user
    with nothing, its best block of the least size around k; for the others, those beyond k up to
    the next size. Such a move scores the mean metric of what it takes. It cannot be made, and
    scores NaN, if any of those is taken, is a hole or lies outside the band, or if the table
    forbids the block that it would make.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.least = problem, problem.sizes[0]
        users, ks = np.indices((problem.users, problem.subchannels)).reshape(2, -1)
        alone = rewards(problem, users, ks, ks + 1)
        self.metric = alone.reshape(problem.users, -1)  # NaN where forbidden, and once taken
        self.blocks = [NO_BLOCK] * problem.users
        self.unserved = np.ones(problem.users, dtype=bool)
        self.steps: list[Step] = []

    def beside(self, user: int, direction: int) -> int:
        """The subchannel next to the user's block: on its left for -1, on its right for 1."""
        return self.blocks[user].stop if direction > 0 else self.blocks[user].start - 1

    def openings(self) -> Floats:
        """The score of each user with nothing, at each subchannel; NaN for the other users."""
        scores, means = np.full_like(self.metric, np.nan), self._first_blocks()[self.unserved]
        for skip in range(self.least):  # k may be at any place in the block
            part = self.unserved, slice(skip, skip + means.shape[1])
            scores[part] = np.fmax(scores[part], means)
        return scores

    def growth(self, user: int, k: int) -> float:
        """The score of a user with a block, at subchannel k."""
        added = self._added(user, k)
        if not added or added.start < 0 or added.stop > self.problem.subchannels:
            return np.nan
        if not is_allowed(self.problem, user, self._joined(user, added)):
            return np.nan
        return float(self.metric[user, added.start : added.stop].sum()) / len(added)

    def contest(self, holder: int, k: int) -> Floats:
        """The scores at subchannel k alone, of `holder` and of the users with nothing."""
        scores = np.full_like(self.metric, np.nan)
        scores[:, k] = self.openings()[:, k]
        scores[holder, k] = self.growth(holder, k)
        return scores

    def keeps(self, holder: int, k: int) -> bool:
        """Whether `holder` can take k, and no user with nothing is strictly better there."""
        score = self.growth(holder, k)
        return not np.isnan(score) and first_best(np.append(score, self.openings()[:, k])) == (0,)

    def give(self, user: int, k: int, scores: Floats, why: str) -> None:
        added = self._added(user, k)
        self.blocks[user] = self._joined(user, added)
        self.metric[:, added.start : added.stop] = np.nan
        self.unserved[user] = False
        note = f"{why}: {self.problem.label(user)} takes {block_words(added)}."
        axes, name, unit = ("user", "subchannel"), reward_name(self.problem), self.problem.unit
        self.steps.append(Step(tuple(self.blocks), note, scores, axes, (user, k), name, unit))

    def finish(self, why: str) -> Outcome:
        """`why` is the reason for stopping, if any subchannel is still free."""
        if sum(map(len, self.blocks)) == self.problem.subchannels:
            why = "Every subchannel is taken: stop."
        return finish_if_served(self.problem, self.blocks, self.steps, why)

    def _joined(self, user: int, added: range) -> range:
        block = self.blocks[user] or added
        return range(min(block.start, added.start), max(block.stop, added.stop))

    def _first_blocks(self) -> Floats:
        """Users x starts: the mean metric of a block of the least size."""
        starts = self.problem.subchannels - self.least + 1
        parts = [self.metric[:, skip : skip + starts] for skip in range(self.least)]
        return np.add.reduce(parts) / self.least

    def _added(self, user: int, k: int) -> range:
        """The subchannels that come with taking k."""
        block = self.blocks[user]
        if not block:
            first = max(k - self.least + 1, 0)
            (skip,) = first_best(self._first_blocks()[user, first : k + 1]) or ()
            return range(first + skip, first + skip + self.least)
        count = next((size - len(block) for size in self.problem.sizes if size > len(block)), 0)
        if k == block.stop:
            return range(k, k + count)
        return range(k + 1 - count, k + 1) if k == block.start - 1 else NO_BLOCK
