"""`compare`: several methods on the same seeded problems."""

import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping

from ..model.problems import Problem
from ..model.validation import DataFrame, as_list, whole_number
from ..solvers.methods import Method, method_name
from .trials import MakeProblem, Row, run_trial, trial_problem

COLUMNS = ["trial", "method", "status", "objective", "seconds", "table_seconds", "search_seconds"]
COLUMNS += ["problem", "unit", "error"]


def compare(
    make_problem: MakeProblem,
    methods: Iterable[Method] | Mapping[str, Method],
    trials: int = 1000,
    seed: int = 0,
    jobs: int | None = 1,
    *,
    progress: bool = True,
) -> DataFrame:
    """A row for each trial and method, failures and infeasible cells included.

    `make_problem(rng)` draws one problem. `methods` holds names or functions; a dict labels them.
    A method that raises or breaks a rule gets the status "error", and a warning names the trial.
    An interrupt returns the trials that have finished, and sets `attrs["interrupted"]` of the
    table. `jobs` is joblib's `n_jobs`.
    """
    import pandas as pd
    from tqdm import tqdm

    trials = whole_number("trials", trials, 1)
    if jobs is not None and whole_number("jobs", jobs, -sys.maxsize) == 0:
        raise ValueError("jobs is 0: give 1 or more, -1 for every core, or -2 for all but one")
    named = _named(methods, trial_problem(make_problem, 0, seed))
    finished: list[list[Row]] = []
    # A plain bar works in a terminal and in a notebook. Standard error would show in red there.
    with tqdm(
        total=trials, unit="trial", file=sys.stdout, leave=False, disable=not progress
    ) as bar:
        try:
            for rows in _run(make_problem, named, trials, seed, jobs):
                finished.append(rows)
                bar.update()
        except KeyboardInterrupt:
            warnings.warn(f"Interrupted: kept {len(finished)} of {trials} trials.", stacklevel=2)
    table = pd.DataFrame([row for rows in finished for row in rows], columns=COLUMNS)
    _report_errors(table, seed)
    table = table.astype({"objective": float})
    table.attrs["interrupted"] = len(finished) < trials
    return table


def _run(
    make_problem: MakeProblem, methods: dict[str, Method], trials: int, seed: int, jobs: int | None
) -> Iterator[list[Row]]:
    from joblib import Parallel, delayed
    from joblib.parallel import get_active_backend

    tasks = (delayed(run_trial)(make_problem, methods, trial, seed) for trial in range(trials))
    streams = getattr(get_active_backend()[0], "supports_return_generator", False)
    yield from Parallel(n_jobs=jobs, return_as="generator" if streams else "list")(tasks)


def _named(methods: Iterable[Method] | Mapping[str, Method], example: Problem) -> dict[str, Method]:
    given = methods.values() if isinstance(methods, Mapping) else methods
    listed = as_list("methods", given, "['exact', 'reorder']")
    names = [method_name(example, method) for method in listed]
    if isinstance(methods, Mapping):
        names = [str(label) for label in methods]
    if not names or len(set(names)) < len(names):
        raise ValueError(
            f"methods are named {names}: give at least one, and no name twice. "
            "A dict such as {'mine': function} sets the names"
        )
    return dict(zip(names, listed, strict=True))


def _report_errors(table: DataFrame, seed: int) -> None:
    for name, rows in table[table.status == "error"].groupby("method", sort=False):
        first = rows.iloc[0]
        warnings.warn(
            f"{name} went wrong in {len(rows)} of {table.trial.nunique()} trials, first in trial "
            f"{first.trial}. {first.error} To see it again, solve "
            f"trial_problem(make_problem, trial={first.trial}, seed={seed}).",
            stacklevel=3,
        )
