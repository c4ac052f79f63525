"""A script for `against`. It does one piece of work with the package of the current folder.

Each piece returns its figures, of which less is better, and results that must not change. A figure
that is a list has a time for each cell, and `against` picks the slow cells from it.
"""

import json
import sys
import time
from pathlib import Path

import numpy as np
from machine import peak_mb

import scfdma_kit as sk


def timed(function, *arguments, **options):
    began_s = time.perf_counter()
    answer = function(*arguments, **options)
    return time.perf_counter() - began_s, answer


def solved(problems, **options):
    """The seconds that `exact` takes for each, table included, and the proved optima."""
    sk.solve(sk.MaxRate(sk.draw_cell()))  # the first call loads HiGHS
    runs = [timed(sk.solve, problem, **options) for problem in problems]
    optima = [result.objective if result.status == "optimal" else None for _, result in runs]
    return np.array([seconds for seconds, _ in runs]), optima


def weighted(users, subchannels, seeds):
    for seed in seeds:
        weights = np.random.default_rng(seed).random(users)
        yield sk.MaxRate(sk.draw_cell(users, subchannels, seed), weights)


def wide_band():
    seconds, optima = solved(weighted(100, 273, range(120, 160)), time_limit_s=40)
    figures = {
        "`exact`, 40 cells of 100 x 273: median, s": np.median(seconds),
        "The same: 90th percentile, s": np.percentile(seconds, 90),
        "The same: not proved in 40 s, %": 100 * optima.count(None) / len(optima),
        "The same: geometric mean of the slow cells, s": seconds.tolist(),
    }
    return figures, optima


def paper_size():
    seconds, optima = solved(weighted(10, 25, range(1000)))
    return {"`exact`, 1,000 cells of 10 x 25: mean, ms": 1e3 * seconds.mean()}, optima


def equally_strong():
    """Such users compete everywhere, so the LP is often fractional."""
    ring = {"link_gain_db": 20, "radius_m": 300, "min_distance_m": 300, "shadowing_std_db": 0}
    seconds, optima = solved(sk.MaxRate(sk.draw_cell(20, 50, seed, **ring)) for seed in range(60))
    figures = {
        "`exact`, 60 cells of 20 equally strong users x 50: median, ms": 1e3 * np.median(seconds),
        "The same: mean, ms": 1e3 * seconds.mean(),
    }
    return figures, optima


def three_studies():
    sk.paper_study(1, 1, progress=False)  # the first call loads the libraries
    runs = [timed(sk.paper_study, figure, 1000, progress=False) for figure in (1, 2, 3)]
    figures = {"The paper's three studies, 1,000 cells each, s": sum(s for s, _ in runs)}
    return figures, [study.objective.tolist() for _, study in runs]


def power_table():
    problem = sk.MinPower(sk.draw_cell(100, 273, 0, 30))
    seconds, table = timed(lambda: problem.table)
    figures = {"The MinPower table at 100 x 273, s": seconds, "The same: peak, MB": peak_mb()}
    return figures, table.ravel()[::101].tolist()


def lesson_9():
    """Each tree runs its own notebook."""
    import nbclient
    import nbformat

    (path,) = Path("notebooks").glob("09_*.ipynb")
    notebook = nbformat.read(path, as_version=4)
    seconds, _ = timed(nbclient.execute, notebook, cwd=path.parent, timeout=900)
    return {"Lesson 9, Run All, s": seconds}, []


if __name__ == "__main__":
    assert Path(sk.__file__).resolve().is_relative_to(Path.cwd().resolve()), sk.__file__
    figures, results = globals()[sys.argv[1]]()
    print(json.dumps({"figures": figures, "results": results}))
