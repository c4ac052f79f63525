"""A scene: a problem, the methods' answers to it, and what a board says about them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model.checker import BrokenRule, check
from ...model.patterns import NO_BLOCK, Blocks
from ...model.problems import MaxRate, MinPower, MinSubchannels, Problem
from ...model.result import Result
from ...model.units import amount
from ..figures import result_label
from ..squares import Squares, holds_rates, squares_of, weights_of
from .cell_map import CellMap, map_of

MOST_USERS, MOST_SUBCHANNELS = 40, 100  # at this size a square is 6 pixels wide, and a scene 3 MB
GOALS = {  # what the score is called, and what to do with it
    MaxRate: ("total rate", "Higher is better."),
    MinSubchannels: ("total", "Meet every target with the fewest subchannels."),
    MinPower: ("total power", "Meet every target with the least power."),
}


@dataclass(frozen=True)
class Answer:
    """One method's strip. `score` is None unless its blocks are legal; `outcome` then says why."""

    label: str
    blocks: Blocks | None
    score: float | None = None
    outcome: str = ""
    is_best: bool = False

    @classmethod
    def judged(cls, label: str, problem: Problem, blocks: Blocks | None) -> "Answer":
        """A student's blocks. Illegal ones are kept, so that their fault can be seen."""
        if blocks is None:
            return cls(label, None, outcome="failed: the method gave up")
        try:
            return cls(label, blocks, check(problem, blocks).objective)
        except BrokenRule as broken:
            return cls(label, blocks, outcome=f"breaks the {broken.rule} rule")

    @classmethod
    def of(cls, result: Result, is_best: bool = False) -> "Answer":
        label = result_label(result)
        if result.objective is not None:
            return cls(label, result.blocks, result.objective, is_best=is_best)
        failed = "no answer within the time limit" if is_best else "failed: the method gave up"
        return cls(label, None, None, "infeasible" if result.status == "infeasible" else failed)


@dataclass(frozen=True, eq=False)
class Scene:
    """All that a board shows, but for the student's try.

    best        the result of `exact`
    answers     the strips under the board
    is_open     True in the playground, which hides nothing and starts from the optimum
    summary     a sentence on that optimum
    target_bps  a rate to mark in a problem that has no targets of its own
    infeasible  the result for all users, if `best` is for those who were admitted
    """

    best: Result
    answers: Sequence[Answer]
    is_open: bool = False
    summary: str = ""
    target_bps: float | None = None
    infeasible: Result | None = None

    @property
    def problem(self) -> Problem:
        return self.best.problem

    @property
    def posed(self) -> Problem:
        """The problem before any user was refused."""
        return (self.infeasible or self.best).problem

    @cached_property
    def refused(self) -> dict[int, str]:
        """Why each user that was not admitted must wait."""
        table = self.posed.table
        waits = np.isinf(table[:, 0]) & np.isfinite(self.problem.table[:, 0])
        return {
            user: "no room" if np.isfinite(table[user]).any() else "too weak"
            for user in np.flatnonzero(waits).tolist()
        }

    def headline(self, answer: Answer) -> tuple[str, str, str]:
        """Above an open scene: whose score it is, the score, and why some users wait."""
        users, reasons = self.problem.users, list(self.refused.values())
        parts = [
            words.format(_users(count))
            for reason, words in [("too weak", "{} too weak"), ("no room", "no room for {}")]
            if (count := reasons.count(reason))
        ]
        why = f"Infeasible: {', '.join(parts)}" if parts else ""
        if len(reasons) == users:
            return "", "Nobody can be served", why
        if answer.score is None:
            return "", answer.outcome.capitalize(), why
        whom = f" for {users - len(reasons)} of {users} users" if reasons else ""
        whose = f"{answer.label[:1].upper()}{answer.label[1:]}{whom}:"
        return whose, self.words(answer.score), why

    @cached_property
    def map(self) -> CellMap | None:
        return map_of(self.problem.cell) if self.is_open and self.problem.cell else None

    @property
    def opening(self) -> Blocks:
        return self.best.blocks if self.is_open else (NO_BLOCK,) * self.problem.users

    @cached_property
    def squares(self) -> Squares:
        return squares_of(self.problem, by_hand=not self.is_open)

    @property
    def goal(self) -> tuple[str, str]:
        if weights_of(self.problem) is not None:
            return "score", "Higher is better."
        if holds_rates(self.problem):
            return GOALS[MaxRate]
        better = f"{'Higher' if self.problem.maximise else 'Lower'} is better."
        known = (words for kind, words in GOALS.items() if isinstance(self.problem, kind))
        return next(known, (self.problem.objective_name, better))

    @property
    def note(self) -> str:
        """What the student must know about the optimum, or about this board."""
        notes = [self.infeasible.reason] if self.infeasible else []
        if self.best.status == "infeasible":
            notes.append(self.best.reason)
        elif self.best.status != "optimal":
            notes.append("The search ran out of time, so the optimum is not known.")
            if self.best.bound is not None and np.isfinite(self.best.bound):
                rival = "allocation for as many users" if self.infeasible else "allocation"
                notes.append(f"No {rival} is better than {self.words(self.best.bound)}.")
        if not fits(self.problem):
            limit = f"{MOST_USERS} users and {MOST_SUBCHANNELS} subchannels"
            notes.append(f"Blocks can be changed by hand only up to {limit}.")
        return " ".join(notes)

    @property
    def description(self) -> str:
        band = amount(self.problem.subchannels, "subchannels")
        return f"A board of {_users(self.problem.users)} by {band}."

    def words(self, score: float) -> str:
        """A score with its unit, as `amount` in words.js writes it."""
        if self.problem.unit != "bit/s" or self.squares.rate_unit is None:
            return amount(score, self.problem.unit)
        name, unit_bps = self.squares.rate_unit
        rate = score / unit_bps
        number = f"{rate:.0f}" if rate >= 1000 else f"{rate:.4g}"
        return f"{number} {'' if weights_of(self.problem) is None else 'weighted '}{name}"


def fits(problem: Problem) -> bool:
    return problem.users <= MOST_USERS and problem.subchannels <= MOST_SUBCHANNELS


def _users(count: int) -> str:
    return "1 user" if count == 1 else f"{count} users"
