"""Sharing an SC-FDMA uplink: the model and the algorithms behind the course's notebooks."""

from .experiments.claims import paper_claims
from .experiments.paper import paper_problem, paper_study
from .experiments.slots import Schedule, jain_index, schedule
from .experiments.study import compare
from .experiments.summary import gaps_pct, success_interval, summarise
from .experiments.trials import trial_problem
from .files.reading import read_cell
from .files.saved import write_cell
from .model.cell import Cell
from .model.channel import draw_cell
from .model.checker import BrokenRule, check
from .model.fading import TAP_PROFILES
from .model.lte import LTE_SIZES, NR_SIZES, grant_number
from .model.patterns import pattern_matrix, patterns, stacked_matrix
from .model.problems import MaxRate, MinPower, MinSubchannels
from .model.result import Result, Step
from .model.table_problem import TableProblem
from .model.units import quantity
from .solvers.admission import admit
from .solvers.methods import methods_for, solve

__version__ = "0.3.0"
__all__ = [
    "LTE_SIZES",
    "NR_SIZES",
    "TAP_PROFILES",
    "BrokenRule",
    "Cell",
    "MaxRate",
    "MinPower",
    "MinSubchannels",
    "Result",
    "Schedule",
    "Step",
    "TableProblem",
    "admit",
    "check",
    "compare",
    "draw_cell",
    "gaps_pct",
    "grant_number",
    "jain_index",
    "methods_for",
    "paper_claims",
    "paper_problem",
    "paper_study",
    "pattern_matrix",
    "patterns",
    "quantity",
    "read_cell",
    "schedule",
    "solve",
    "stacked_matrix",
    "success_interval",
    "summarise",
    "trial_problem",
    "write_cell",
]
