"""What a study shows, with every average tied to a stated set of cells."""

import math
from typing import Any

import numpy as np

from ..model.validation import DataFrame, whole_number

Z_95 = 1.959964


def success_interval(successes: int, trials: int) -> tuple[float, float]:
    """Wilson's 95% interval for a probability. It stays honest near 0 and 1."""
    trials = whole_number("trials", trials, 1)
    successes = whole_number("successes", successes, 0, trials)
    centre = successes + Z_95**2 / 2
    half = Z_95 * math.sqrt(successes * (trials - successes) / trials + Z_95**2 / 4)
    total = trials + Z_95**2
    return max((centre - half) / total, 0), min((centre + half) / total, 1)


def summarise(table: DataFrame) -> DataFrame:
    """A row for each method of a table from `compare`.

    success_pct, low_pct, high_pct  cells with an allocation, of all `trials`; its 95% interval
    errors                          cells where the method raised or broke a rule
    common_mean                     the mean objective on the `common_cells` that all methods solved
    gap_pct, worst_gap_pct          the mean and the largest distance from the proved optimum, on
                                    this method's own `gap_cells`, where it and the optimum exist
    table_ms, search_ms             median times, over all trials
    """
    import pandas as pd

    objectives = objectives_by_method(table)
    common = objectives.dropna()
    gaps = gaps_pct(table)
    rows = {}
    for name, runs in table.groupby("method", sort=False):
        solved = int(runs.objective.count())
        low, high = success_interval(solved, len(runs))
        rows[name] = {
            "trials": len(runs),
            "success_pct": 100 * solved / len(runs),
            "low_pct": 100 * low,
            "high_pct": 100 * high,
            "errors": int((runs.status == "error").sum()),
            "common_cells": len(common),
            "common_mean": common[name].mean(),
            "gap_cells": gaps[name].count(),
            "gap_pct": gaps[name].mean(),
            "worst_gap_pct": gaps[name].max(),
            "table_ms": 1e3 * runs.table_seconds.median(),
            "search_ms": 1e3 * runs.search_seconds.median(),
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("method")


def objectives_by_method(table: Any) -> DataFrame:
    """Trials x methods: the objective, NaN where there is no allocation."""
    needed = {"trial", "method", "status", "objective"}
    if not needed <= set(getattr(table, "columns", [])) or len(table) == 0:
        raise ValueError("table has no trials from `compare`: pass what `compare` returned")
    if table.duplicated(["trial", "method"]).any():
        raise ValueError("table has a trial twice for one method: pass one study at a time")
    wide = table.pivot(index="trial", columns="method", values="objective")
    return wide[list(table.method.unique())]


def gaps_pct(table: DataFrame) -> DataFrame:
    """Trials x methods: the distance from the proved optimum, as a percentage of its size.

    Missing an optimum of zero is an infinite gap.
    """
    objectives = objectives_by_method(table)
    optimum = table[table.status == "optimal"].groupby("trial").objective.first()
    optimum = optimum.reindex(objectives.index)
    distance = objectives.sub(optimum, axis=0).abs()
    gaps = (100 * distance.div(optimum.abs(), axis=0)).mask(distance == 0, 0)  # 0 of 0 is no gap
    return gaps.mask(np.isclose(gaps, 0, atol=1e-7), 0)  # nor is rounding
