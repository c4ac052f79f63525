"""Checks for lesson 12: the classics by hand, local ratio, and two contests."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from ...experiments.trials import MakeProblem, trial_problem
from ...model.channel import draw_cell
from ...model.problems import MaxRate, MinPower, Problem
from ...model.units import block_words
from ...solvers.methods import solve
from ..marking import Rng, Wrong, question, shown
from ..marking.calling import LIBRARY_SOLVERS, call
from .hand_cases import check_owners, problem_from, rates_in, share_of

TRIALS = 30
PASSED = "Your method breaks no rule, and scores {:.1f}%."
# An entry may build on the greedy methods, but not on those that do the whole task.
OPTIMISERS = LIBRARY_SOLVERS | {
    f"scfdma_kit.solvers.{name}": "one of the methods exact, bip, exhaustive and reorder"
    for name in ("exact", "bip", "exhaustive", "reorder", "orders", "column_generation")
}
BY_HAND_HINTS = {
    "rme": "A block grows both ways before the next one starts, and stops at a subchannel where "
    "a user with nothing is better. The last user has nobody to stop it.",
    "riding_peaks": "After each step, look again at the whole metric. A user with a block may "
    "still take a free subchannel beside it, however long ago it last moved.",
}
BY_HAND_NAMES = {"rme": "RME", "riding_peaks": "riding peaks"}


@question("classics-by-hand", released="12.1")
def classics_by_hand(answer: Any) -> str:
    if not isinstance(answer, dict) or set(answer) != set(BY_HAND_HINTS):
        raise Wrong(f"You gave {shown(answer)}.", "Keep the dictionary, with its two names.")
    problem = problem_from([[4, 1, 1, 4, 1], [6, 9, 3, 1, 8], [5, 8, 4, 2, 5]])
    for method, hint in BY_HAND_HINTS.items():
        check_owners(answer[method], solve(problem, method), BY_HAND_NAMES[method], hint)
    return "RME carries 25 Mbit/s and riding peaks 27. They differ on subchannel 2 alone."


@question("trap-local-ratio")
def trap_local_ratio(answer: Any) -> str:
    problem = problem_from(rates_in(answer, range(2, 5), widest=6, highest_mbps=20))
    result = solve(problem, "local_ratio")
    share, words = share_of(result, solve(problem, "exact"))
    if share >= 0.8:
        hint = (
            "Make one stacked pair pay twice. Let user 0 win subchannel 0 by very little, so that "
            "it loses an almost equal rate further right. The optimum uses that rate, and gives "
            "subchannel 0 to another user."
        )
        if sum(map(bool, result.blocks)) == 1:
            hint = (
                "Only one user is served. Give it two good subchannels, and put a high rate of "
                "another user between them, so that a long block has no residual left."
            )
        given = ", ".join(f"{block_words(b)} to user {m}" for m, b in enumerate(result.blocks))
        raise Wrong(f"Local ratio gives {given}, and gets {words}.", hint)
    return f"Local ratio gets only {words}."


def rate_contest(rng: Rng) -> MaxRate:
    cell = draw_cell(10, 25, rng)
    return MaxRate(cell, weights=1 / np.log2(1 + cell.snr).mean(axis=1))


def power_contest(rng: Rng) -> MinPower:
    return MinPower(draw_cell(6, 20, rng, link_gain_db=35), 1.5e6)


@question("reach-95")
def reach_95(answer: Any) -> str:
    hint = (
        "Start from a greedy answer, and lay the optimum over your worst cell. Are your borders "
        "in the wrong places, or your users? Moving a border never changes the users' order."
    )
    return PASSED.format(passing_score(answer, rate_contest, "the contest", 95, hint, OPTIMISERS))


@question("wide-blocks")
def wide_blocks(answer: Any) -> str:
    hint = (
        "A subchannel that saves one user very little may be essential to another. What would "
        "make a user leave it? A method may also make several attempts, and return the best."
    )
    return PASSED.format(passing_score(answer, power_contest, "the contest", 80, hint, OPTIMISERS))


@cache
def _trials(make_problem: MakeProblem) -> list[tuple[Problem, float | None]]:
    """The leaderboard's problems, each with its optimum."""
    problems = [trial_problem(make_problem, trial) for trial in range(TRIALS)]
    return [(problem, solve(problem, "exact").objective) for problem in problems]


def passing_score(
    function: Any,
    make_problem: MakeProblem,
    name: str,
    pass_pct: float,
    hint: str,
    forbids: Mapping[str, str],
) -> float:
    scores = {}
    for trial, (problem, optimum) in enumerate(_trials(make_problem)):
        found = objective_of(function, problem, f"trial {trial} of {name}", forbids)
        if optimum:
            scores[trial] = 100 * min(found, optimum) / max(found, optimum)
    mean, worst = float(np.mean(list(scores.values()))), min(scores, key=scores.__getitem__)
    if mean < pass_pct:
        fault = f"Its worst cell is trial {worst}, with {scores[worst]:.1f}%."
        if zeros := list(scores.values()).count(0):
            fault += f" It serves nobody in {zeros} of the {len(scores)} feasible cells."
        shown_pct = min(mean, pass_pct - 0.1)  # so that 94.96 does not read as 95.0
        raise Wrong(
            f"In {name} your method scores {shown_pct:.1f}%, short of {pass_pct}%. {fault}", hint
        )
    return mean


def objective_of(function: Any, problem: Problem, name: str, forbids: Mapping[str, str]) -> float:
    """What the function's blocks achieve, or 0 if it gives up."""
    try:
        blocks = call(function, {"problem": problem}, forbids)
    except Wrong as wrong:  # a trial's number says more than its 250 SNRs
        raise Wrong(wrong.example.replace(shown(problem), name), wrong.hint) from None
    try:
        return solve(problem, lambda _: blocks).objective or 0
    except (TypeError, ValueError) as error:
        raise Wrong(
            f"For {name}, the checker refuses your blocks. {error}",
            "Return one range for each user, in the users' order, with no subchannel used twice. "
            "An infinite entry of the table is not allowed: return None if no other fits.",
        ) from None
