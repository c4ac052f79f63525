"""A contest: your own functions and every built-in method, scored against the optimum."""

import time
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..model.problems import Problem
from ..model.validation import DataFrame, whole_number
from ..solvers.methods import SOLVERS, Method, method_name, methods_for, solve
from .entry import Entry, Run
from .study import compare
from .summary import objectives_by_method
from .trials import MakeProblem, trial_problem

Function = Callable[[Any], Any]
SLOW = ("bip", "exhaustive")  # their answer is the optimum, so a few cells will do, for the time
SLOW_CELLS = 3
BIP_LIMIT_S = 10
COLUMNS = ["score_pct", "worst_pct", "median_ms", "gave_up", "errors"]


class Contest:
    """The methods that apply and your `functions`, run on the same problems.

    own       your functions, by their labels; `name` is the label of the first
    study     what `compare` returned
    scores    trials x methods, for the cells that have an optimum: see `scores_pct`
    ranking   a row for each method, the best first
    left_out  why, for each method that applies but cannot run at this size
    runs      for each of your functions, what it did in each trial
    stopped   whether the stop button cut the contest short
    """

    def __init__(
        self, make_problem: MakeProblem, functions: Sequence[Function], trials: int, seed: int
    ) -> None:
        self.make_problem, self.trials, self.seed = make_problem, trials, seed
        example = trial_problem(make_problem, 0, seed)
        self.own = _labelled(example, functions)
        self.name = next(iter(self.own))
        self.runs: dict[str, dict[int, Run]] = {}
        self.study = self._run([name for name in methods_for(example) if name not in SLOW])
        self.stopped = bool(self.study.attrs["interrupted"])
        if self.stopped and not (self.study.status == "optimal").any():
            raise KeyboardInterrupt("the contest was stopped before any cell had been scored")
        self.scores = scores_pct(self.study)
        self.left_out: dict[str, str] = {}
        self.ranking = self._rank()

    def worst_trial(self, rank: int = 1) -> int:
        """The trial in which your method scored least; with `rank=2`, the next; and so on."""
        order = self.scores[self.name].sort_values(kind="stable").index
        return int(order[whole_number("rank", rank, 1, len(order)) - 1])

    def problem(self, trial: int) -> Problem:
        return trial_problem(self.make_problem, trial, self.seed)

    def _run(self, built_in: list[str]) -> DataFrame:
        entries = {name: Entry(function) for name, function in self.own.items()}
        field: dict[str, Method] = {**{name: name for name in built_in}, **entries}
        with warnings.catch_warnings():  # the leaderboard's notes say both
            warnings.filterwarnings("ignore", ".* went wrong in |Interrupted")
            study = compare(self.make_problem, field, self.trials, self.seed, progress=False)
        for name, entry in entries.items():
            rows = study.index[(study.method == name) & study.seconds.notna()]  # it was called
            runs = entry.runs[: len(rows)]  # the stop button may leave a trial unfinished
            self.runs[name] = dict(zip(study.trial[rows], runs, strict=True))
            for column in ("seconds", "search_seconds") if runs else ():
                study.loc[rows, column] -= [run.guard_s for run in runs]
        return study

    def _rank(self) -> DataFrame:
        import pandas as pd

        runs = self.study[self.study.trial.isin(self.scores.index)]
        rows = {}
        for name, own in runs.groupby("method", sort=False):
            scores, counts = self.scores[name], own.status.value_counts()
            mishaps = counts.get("failed", 0), counts.get("error", 0)
            rows[name] = (scores.mean(), scores.min(), 1e3 * self._median_s(name, own), *mishaps)
        for name in () if self.stopped else SLOW:
            try:
                seconds = [self._time_s(name, trial) for trial in self.scores.index[:SLOW_CELLS]]
                rows[name] = (100.0, 100.0, 1e3 * float(np.median(seconds)), 0, 0)
            except (ValueError, TimeoutError) as refusal:
                self.left_out[name] = f"The {str(refusal).split(': use the method')[0]}."
            except KeyboardInterrupt:
                self.stopped = True
                break
        ranking = pd.DataFrame.from_dict(rows, orient="index", columns=COLUMNS)
        return ranking.sort_values(["score_pct", "median_ms"], ascending=[False, True])

    def _median_s(self, name: Any, rows: DataFrame) -> float:
        """An entry that did not end has the time after which it was stopped."""
        if any(run.endless for run in self.runs.get(name, {}).values()):
            return self.study.seconds[self.study.method == name].max()
        return rows.seconds.median()

    def _time_s(self, name: str, trial: int) -> float:
        problem, began_s = self.problem(trial), time.perf_counter()
        result = solve(problem, name, time_limit_s=BIP_LIMIT_S if name == "bip" else None)
        if result.status != "optimal":
            raise TimeoutError(f"proof for one cell took it over {BIP_LIMIT_S} s")
        return time.perf_counter() - began_s


def scores_pct(study: DataFrame) -> DataFrame:
    """The smaller in size of objective and optimum, as a percentage of the larger.

    It is 0 for no allocation, and where the two differ in sign.
    """
    solvable = study.trial[(study.method == "exact") & (study.status == "optimal")]
    if solvable.empty:
        raise ValueError(
            f"make_problem gave no feasible problem in {study.trial.nunique()} trials: "
            "lower the targets, raise the link gain, or take more trials"
        )
    objectives = objectives_by_method(study).loc[solvable]
    ratios = objectives.div(objectives.exact, axis=0).mask(objectives.eq(objectives.exact, 0), 1)
    return (100 * ratios.where(ratios <= 1, 1 / ratios)).fillna(0).clip(lower=0).round(7) + 0.0


def _labelled(example: Problem, functions: Sequence[Function]) -> dict[str, Function]:
    """Each function under its own name, primed if another method has that name already."""
    if not functions or not all(map(callable, functions)):
        given = [type(function).__name__ for function in functions]
        raise TypeError(f"functions has the types {given}: give your function, with no brackets")
    labelled: dict[str, Function] = {}
    for function in functions:
        name = method_name(example, function)
        while name in SOLVERS or name in labelled:
            name += "'"
        labelled[name] = function
    return labelled
