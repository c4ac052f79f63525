"""One trial of a study: one seeded problem, and every method on it."""

import time
from collections.abc import Callable
from typing import Any

import numpy as np

from ..model.problems import Problem, as_problem
from ..model.validation import whole_number
from ..solvers.methods import Method, solve

MakeProblem = Callable[[np.random.Generator], Problem]
Row = dict[str, Any]


def trial_problem(make_problem: MakeProblem, trial: int, seed: int = 0) -> Problem:
    """The very problem that `compare` made for this trial."""
    if not callable(make_problem):
        raise TypeError(
            f"make_problem is a {type(make_problem).__name__}: give a function such as "
            "lambda rng: MaxRate(draw_cell(seed=rng))"
        )
    key = np.random.SeedSequence(
        whole_number("seed", seed, 0), spawn_key=[whole_number("trial", trial, 0)]
    )
    return as_problem(make_problem(np.random.default_rng(key)), "what make_problem returns")


def run_trial(
    make_problem: MakeProblem, methods: dict[str, Method], trial: int, seed: int
) -> list[Row]:
    """A row for each method. Whatever goes wrong becomes a row too."""
    try:
        problem = trial_problem(make_problem, trial, seed)
    except Exception as error:
        return [{"trial": trial, "method": name, **_error(error)} for name in methods]
    about = {"problem": type(problem).__name__, "unit": problem.unit}
    return [
        {"trial": trial, "method": name, **_attempt(problem, method), **about}
        for name, method in methods.items()
    ]


def _attempt(problem: Problem, method: Method) -> Row:
    """The table is built once, and its time is charged to every method that reads it."""
    cache = problem.table_cache
    reads, built_s, began_s = cache.reads, cache.seconds, time.perf_counter()
    try:
        result = solve(problem, method)
        row = {"status": result.status, "objective": result.objective, "error": ""}
    except Exception as error:
        row = _error(error)
    search_s = time.perf_counter() - began_s - (cache.seconds - built_s)
    table_s = cache.seconds if cache.reads > reads else 0.0
    times = {"seconds": table_s + search_s, "table_seconds": table_s, "search_seconds": search_s}
    return row | times


def _error(error: Exception) -> Row:
    return {"status": "error", "error": f"{type(error).__name__}: {error}"}
