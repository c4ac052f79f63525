"""`board`: allocate by hand, and compare the result with the optimum."""

import json
from collections.abc import Iterable
from typing import Any

import anywidget
import traitlets

from ...experiments.paper import HEURISTICS
from ...model.checker import BrokenRule, as_blocks
from ...model.patterns import Blocks
from ...model.problems import Problem, as_problem
from ...model.result import Result, proposed_blocks
from ...model.validation import as_list
from ...solvers.methods import Method, method_name, methods_for, solve
from ..picture import RUN_ALL, Bundle, Canvas
from ..style import method_label
from .packing import for_script, spans
from .page import CSS, SAVED, script
from .scene import MOST_SUBCHANNELS, MOST_USERS, Answer, Scene, fits
from .still import draw_board, still_size_in

TIME_LIMIT_S = 5


class Board(anywidget.AnyWidget):
    """`blocks` is the try, a range for each user. It can be read, set, and given to `check`."""

    _esm = script("in_notebook.js")
    _css = CSS
    _ipython_display_ = None  # ipywidgets 7 has one, which would hide `_repr_mimebundle_`
    scene = traitlets.Dict().tag(sync=True)
    # The blocks, with the number of their scene: a late try must not land on a new problem.
    attempt = traitlets.Dict().tag(sync=True, echo_update=False)

    def load(self, scene: Scene, number: int | None = None) -> None:
        """Whoever numbers its scenes must load one again when Undo sends {"back": number}."""
        self.shown, returns = scene, number is not None
        number = number or self.scene.get("number", 0) + 1
        self.scene = {"number": number, "returns": returns, **for_script(scene)}

    @property
    def problem(self) -> Problem:
        return self.shown.problem

    @property
    def blocks(self) -> Blocks:
        if self.attempt.get("scene") != self.scene["number"]:
            return self.shown.opening
        return tuple(range(*span) for span in self.attempt["blocks"])

    @blocks.setter
    def blocks(self, blocks: Iterable[Any] | Result) -> None:
        checked = as_blocks(self.problem, blocks.blocks if isinstance(blocks, Result) else blocks)
        self.attempt = {"scene": self.scene["number"], "blocks": spans(checked)}

    def saved(self, blocks: Blocks) -> dict[str, str]:
        """The metadata from which a web page plays this board."""
        game = {"scene": self.scene, "blocks": spans(blocks)}
        return {SAVED: json.dumps(game, separators=(",", ":"), allow_nan=False)}

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        canvas = Canvas(still_size_in(self.shown))
        canvas.paint(lambda figure: draw_board(figure, self.shown, self.blocks))
        data, metadata = canvas.bundle(self, f"{self.shown.description} To play, {RUN_ALL}.")
        return data, metadata | self.saved(self.blocks)


def board(
    problem: Problem,
    blocks: Iterable[Any] | Result | None = None,
    *,
    methods: Iterable[Method] | None = None,
) -> Board:
    """A board on which to give each user a block by hand.

    `blocks` is the try to start from, which may break rules. `methods` are the names or functions
    that can be laid over it: by default the optimum, and the paper's heuristics for this problem.
    """
    if not fits(as_problem(problem)):
        raise ValueError(
            f"problem has {problem.users} users and {problem.subchannels} subchannels, but a board "
            f"holds at most {MOST_USERS} and {MOST_SUBCHANNELS}: take part of the cell with "
            "cell.adjusted, or draw results with show.draw_allocations"
        )
    if methods is None:
        papers = [name for names in HEURISTICS.values() for name in names]
        methods = ["exact", *(name for name in methods_for(problem) if name in papers)]
    methods = as_list("methods", methods, "['exact', 'reorder']")
    best = solve(problem, "exact", time_limit_s=TIME_LIMIT_S)
    scene = Scene(best, [_answer(best, method) for method in methods])
    made = Board()
    made.load(scene)
    if blocks is not None:
        made.blocks = blocks
    return made


def _answer(best: Result, method: Method) -> Answer:
    """A function's illegal blocks are kept, if they can be drawn, so that its fault can be seen."""
    problem = best.problem
    if method == "exact":
        return Answer.of(best, is_best=True)
    if not callable(method):
        return Answer.of(solve(problem, method))
    label = method_label(method_name(problem, method))
    try:
        return Answer.judged(label, problem, proposed_blocks(problem, method(problem)))
    except BrokenRule as broken:  # such blocks cannot be drawn
        return Answer(label, None, outcome=f"breaks the {broken.rule} rule")
