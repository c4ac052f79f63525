"""A viewer that scrubs through the recorded steps of any method."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets
from matplotlib.figure import Figure

from ..model.result import Result
from ..solvers.methods import solve
from .steps import SIZE_IN, draw_step
from .widgets import Live, make_button


class StepViewer(Live):
    def __init__(
        self, run: Callable[..., Result], controls: dict[str, Any], step: int, optimum: bool = False
    ) -> None:
        self.run, self.with_optimum = run, optimum
        self.settings: dict[str, Any] | None = None
        self.at_end = False
        self.slider = widgets.IntSlider(step, min=1, max=max(step, 1), description="step")
        super().__init__(self._draw_step, {**controls, "step": self.slider}, SIZE_IN)
        back = make_button("back", lambda: self._shift(-1), "chevron-left")
        forward = make_button("next", lambda: self._shift(1), "chevron-right")
        self.bar.children = (*controls.values(), widgets.HBox([self.slider, back, forward]))

    def _shift(self, steps: int) -> None:
        self.slider.value += steps  # the slider keeps itself within its ends

    def _draw_step(self, figure: Figure, step: int, **settings: Any) -> None:
        if settings != self.settings:  # the method runs once, and the slider only scrubs
            if self.settings is not None and self.slider.max > 1:  # a lone step says nothing
                self.at_end = step == self.slider.max
            self.result = _with_steps(self.run(**settings))
            self.optimum = solve(self.result.problem, "exact") if self.with_optimum else None
            self.settings, self.slider.max = settings, len(self.result.steps)
            if self.at_end:  # stay at the end, so that outcomes can be compared
                self.slider.value = self.slider.max
        draw_step(figure, self.result, self.slider.value, self.optimum)


def step_viewer(
    result: Result | Callable[..., Result], step: int = 1, *, optimum: bool = False, **controls: Any
) -> Live:
    """Step through a result, or through what `result(**values)` returns for the `controls`.

    With `optimum=True`, the best allocation is drawn under the one being built.
    """
    return StepViewer(result if callable(result) else lambda: result, controls, step, optimum)


def _with_steps(result: Result) -> Result:
    if not isinstance(result, Result):
        raise TypeError(f"result is a {type(result).__name__}: give what `solve` returns")
    if not result.steps:
        raise ValueError(f"result is from {result.method!r} and has no steps: try a heuristic")
    return result
