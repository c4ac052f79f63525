"""The claims of the paper's sections VI and VII, each beside our figure and its interval."""

from collections.abc import Callable, Iterator

import numpy as np

from ..model.validation import Bools, DataFrame, Floats
from .summary import objectives_by_method, success_interval

Estimate = tuple[float, float, float, int]  # our figure, its 95% interval, the cells behind it
Measure = Callable[..., Estimate]  # takes an array over the cells for each method of its claim

FIGURES = {"MaxRate": 1, "MinSubchannels": 2, "MinPower": 3}
COLUMNS = ["figure", "claim", "unit", "paper", "ours", "low", "high", "cells"]
RESAMPLES = 1000
FEWEST_TO_RESAMPLE = 10  # with fewer cells, a bootstrap interval is far too narrow


def _share_pct(hits: Bools) -> Estimate:
    low, high = success_interval(int(hits.sum()), len(hits))
    return 100 * hits.mean(), 100 * low, 100 * high, len(hits)


def _bootstrap(statistic: Callable[[Floats, Floats], float]) -> Measure:
    """Measure `statistic` on the cells that both methods solve. A cell is redrawn as a pair."""

    def measure(a: Floats, b: Floats) -> Estimate:
        both = np.isfinite(a) & np.isfinite(b)
        a, b, cells = a[both], b[both], int(both.sum())
        if cells < FEWEST_TO_RESAMPLE:
            return statistic(a, b) if cells else np.nan, np.nan, np.nan, cells
        rng = np.random.default_rng(0)
        draws = (rng.integers(cells, size=cells) for _ in range(RESAMPLES))
        low, high = np.percentile([statistic(a[draw], b[draw]) for draw in draws], [2.5, 97.5])
        return statistic(a, b), low, high, cells

    return measure


def _succeeds(a: Floats) -> Estimate:
    return _share_pct(np.isfinite(a))


def _misses(a: Floats, optimum: Floats) -> Estimate:
    return _share_pct(np.isnan(a) & np.isfinite(optimum))


def _matches(a: Floats, optimum: Floats) -> Estimate:
    """The same objective, or no allocation from either."""
    return _share_pct(np.isclose(a, optimum, atol=0, equal_nan=True))


_means = _bootstrap(lambda a, b: 100 * (a.mean() / b.mean() - 1))
_medians = _bootstrap(lambda a, b: 100 * float(np.median(a) / np.median(b) - 1))
_ratios = _bootstrap(lambda a, b: 100 * ((a / b).mean() - 1))
_times = _bootstrap(lambda a, b: a.sum() / b.sum())

# The figure, the claim, what the paper says, our measure of it, and the methods measured.
Claim = tuple[int, str, str, Measure, str]
QUALITY: list[Claim] = [
    (1, "MUI-2 over MUI-1, ratio of means", "7 to 8", _means, "mui2 mui1"),
    (1, "MUI-2 over MUI-1, ratio of medians", "7 to 8", _medians, "mui2 mui1"),
    (1, "MUI-2 over MUI-1, mean of ratios", "7 to 8", _ratios, "mui2 mui1"),
    (1, "The optimum over MUI-2", "above 0", _means, "exact mui2"),
    (2, "The optimum succeeds (fitted)", "51", _succeeds, "exact"),
    (2, "BMNS-1 succeeds", "49", _succeeds, "bmns1"),
    (2, "BMNS-2 succeeds", "49", _succeeds, "bmns2"),
    (2, "The optimum succeeds and BMNS-1 fails", "2", _misses, "bmns1 exact"),
    (2, "The optimum succeeds and BMNS-2 fails", "2", _misses, "bmns2 exact"),
    (2, "BMNS-1 has the optimum's outcome", "97 to 98", _matches, "bmns1 exact"),
    (2, "BMNS-2 has the optimum's outcome", "97 to 98", _matches, "bmns2 exact"),
    (2, "Subchannels, BMNS-1 over the optimum", "near 0", _means, "bmns1 exact"),
    (2, "Subchannels, BMNS-2 over BMNS-1", "just above 0", _means, "bmns2 bmns1"),
    (3, "The optimum succeeds (fitted)", "about 43", _succeeds, "exact"),
    (3, "BMTP succeeds", "about 43", _succeeds, "bmtp"),
    (3, "MPD succeeds", "15", _succeeds, "mpd"),
    (3, "Power, BMTP over the optimum", "near 0", _means, "bmtp exact"),
    (3, "Power, MPD over BMTP", "above 0", _means, "mpd bmtp"),
]
SPEED: list[Claim] = [
    (1, "Time of MUI-2 over MUI-1", "about 1", _times, "mui2 mui1"),
    (1, "Time of the BIP over MUI-2", "almost 500", _times, "bip mui2"),
    (2, "Time of the BIP over BMNS-1", "30 to 35", _times, "bip bmns1"),
    (2, "Time of the BIP over BMNS-2", "30 to 35", _times, "bip bmns2"),
    (3, "Time of the BIP over BMTP", "10", _times, "bip bmtp"),
    (3, "Time of the BIP over MPD", "300", _times, "bip mpd"),
]


def paper_claims(*studies: DataFrame) -> DataFrame:
    """A row for each claim that these studies test, in the order of the studies.

    A table from `paper_study` tests its figure's claims on quality, in %. A table from `compare`
    with "bip" and the figure's two heuristics tests those on run time, as ratios of total times.

    paper            what the paper says, as text
    ours, low, high  our figure and its 95% interval: Wilson's for a share of cells, otherwise a
                     bootstrap, which is NaN on fewer than ten cells
    cells            all of them for a share or a time; otherwise those that both methods solve

    "A over B" in % is by how much A exceeds B. "(fitted)" marks the two success rates to which
    the default link gain was fitted: at that gain, their agreement with the paper is no evidence.
    """
    import pandas as pd

    rows = [row for study in studies for row in _rows(study)]
    return pd.DataFrame(rows, columns=COLUMNS)


def _rows(study: DataFrame) -> Iterator[tuple[object, ...]]:
    values, claims, unit = objectives_by_method(study), QUALITY, "%"
    remedy = (
        "give a table from `paper_study`, or one from `compare` with 'bip' and both heuristics "
        "of one figure"
    )
    if missing := [name for name in ("problem", "seconds") if name not in study]:
        raise ValueError(f"a study lacks the columns {missing}: {remedy}")
    if faulty := study.method[study.status == "error"].unique().tolist():
        raise ValueError(
            f"a study has errors from {faulty}, which would pass for cells with no allocation: "
            "read its `error` column, mend the cause, and run it again"
        )
    if "bip" in values:
        values = study.pivot(index="trial", columns="method", values="seconds")
        claims, unit = SPEED, "times"
    problems = study.problem.unique().tolist()
    claims = [claim for claim in claims if [claim[0]] == [FIGURES.get(name) for name in problems]]
    if not claims or any(name not in values for claim in claims for name in claim[-1].split()):
        raise ValueError(f"a study has the methods {list(values)} on {problems}: {remedy}")
    for figure, words, paper, measure, methods in claims:
        estimate = measure(*(values[name].to_numpy() for name in methods.split()))
        yield figure, words, unit, paper, *estimate
