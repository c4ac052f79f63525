"""The three experiments of section VI."""

from functools import partial

import numpy as np

from ..model.channel import draw_cell
from ..model.problems import MaxRate, MinPower, MinSubchannels, Problem
from ..model.validation import DataFrame, whole_number
from .study import compare

HEURISTICS: dict[type[Problem], tuple[str, str]] = {
    MaxRate: ("mui1", "mui2"),
    MinSubchannels: ("bmns1", "bmns2"),
    MinPower: ("mpd", "bmtp"),
}


def paper_problem(figure: int, rng: np.random.Generator, link_gain_db: float = 10) -> Problem:
    """One random problem of the paper's Figure 1, 2 or 3."""
    figure = whole_number("figure", figure, 1, 3)
    cell = draw_cell(10, 20 if figure == 3 else 25, rng, link_gain_db)
    if figure == 1:
        return MaxRate(cell, weights=np.random.default_rng(rng).random(cell.users))
    return MinSubchannels(cell, 16e3) if figure == 2 else MinPower(cell, 16e3)


def paper_study(
    figure: int,
    trials: int = 1000,
    link_gain_db: float = 10,
    *,
    seed: int = 0,
    progress: bool = True,
) -> DataFrame:
    """`compare` for one of the paper's figures: the optimum and that problem's two heuristics."""
    make_problem = partial(paper_problem, figure, link_gain_db=link_gain_db)
    heuristics = HEURISTICS[type(make_problem(np.random.default_rng(0)))]
    return compare(make_problem, ["exact", *heuristics], trials, seed, progress=progress)
