"""An exercise is a reference answer and a way to draw inputs. This file does the rest."""

import inspect
import zlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from .calling import LOOK_HINT, Final, call, copies, printed, with_line
from .comparing import same
from .diagnosing import form_fault, none_fault, unit_fault
from .verdicts import Wrong, described, shown

Function = Callable[..., Any]  # a fixed type, so that mypy lets a slip call its own reference
Draw = Callable[[np.random.Generator, int], Sequence[Any]]
Seen = tuple[Any, "Trial"]  # what an answer returned, and for which trial

LARGEST_SIZE = 10
WITNESSES = 6  # further inputs on which a diagnosis must hold
INTEGERS_HINT = (
    "Your function is right when the arrays hold floats, but these hold integers. An array that "
    "is copied from them holds integers too, so it drops fractions and cannot hold np.inf. "
    "Convert with .astype(float)."
)

CHECKS: dict[str, Callable[[Any], str]] = {}  # by name, and by released number


def question(name: str, released: str = "") -> Callable[[Function], Function]:
    """Declare `check(answer)`, which returns a sentence of praise or raises Wrong."""

    def declare(check: Function) -> Function:
        for key in filter(None, (name, released)):
            if CHECKS.setdefault(key, check) is not check:
                raise ValueError(f"two exercises are called {key!r}")
        return check

    return declare


def exercise(name: str, released: str = "", **details: Any) -> Callable[[Function], Function]:
    """Declare a reference answer. `details` are the fields of `Exercise`."""

    def declare(reference: Function) -> Function:
        question(name, released)(Exercise(name, reference, **details))
        return reference

    return declare


@dataclass
class Trial:
    inputs: dict[str, Any]
    right: Any


@dataclass
class Exercise:
    """A function to write. The student's takes the same arguments as `reference`.

    draw     draw(rng, size) gives the arguments of one trial; size runs from 1 to 10
    hint     the idea, for a failure that nothing else explains; it must accuse of nothing
    cases    the arguments of some small trials, which come first
    slips    plausible wrong answers, under the hints that name their faults
    judge    where several answers are right: judge(given, right, *arguments) raises Wrong
    forbids  what the exercise's text rules out: see `call`
    """

    name: str
    reference: Function
    draw: Draw
    hint: str
    cases: Iterable[Sequence[Any]] = ()
    slips: Mapping[str, Function] = field(default_factory=dict)
    judge: Callable[..., None] | None = None
    forbids: Mapping[str, str] = field(default_factory=dict)
    draws: int = 100
    rtol: float = 1e-6
    atol: float = 0

    @cached_property
    def trials(self) -> list[Trial]:
        """The small cases, then the drawn ones from the smallest to the largest."""
        rng = np.random.default_rng(zlib.crc32(self.name.encode()))
        sizes = [1 + LARGEST_SIZE * n // self.draws for n in range(self.draws)]
        drawn = sorted((self.draw(rng, size) for size in sizes), key=_bulk)
        names = list(inspect.signature(self.reference).parameters)
        every = [dict(zip(names, case, strict=True)) for case in [*self.cases, *drawn]]
        return [Trial(inputs, self.reference(*copies(inputs))) for inputs in every]

    def __call__(self, answer: Any) -> str:
        for trial in self.trials:
            try:
                self._try(answer, trial)
            except Final:
                raise
            except Wrong as wrong:
                example = with_line(wrong.example, "It printed:", printed.text)
                raise Wrong(example, self._hint(answer, trial, wrong)) from None
        return f"Your function is right on all {len(self.trials)} inputs."

    def _try(self, answer: Any, trial: Trial) -> None:
        given = call(answer, trial.inputs, self.forbids)
        try:
            if self.judge:
                self.judge(given, trial.right, *trial.inputs.values())
            elif not same(given, trial.right, self.rtol, self.atol):
                raise Wrong(f"The answer is {shown(trial.right)}.")
        except Wrong as wrong:
            said = f"For {described(trial.inputs)}, your function returned {shown(given)}."
            raise Mismatch(f"{said} {wrong.example}", wrong.hint, given) from None

    def _hint(self, answer: Any, trial: Trial, wrong: Wrong) -> str:
        """Name a fault only if it is there. Type and shape come first, and the idea last."""
        if self._right_with_floats(answer, trial):
            return INTEGERS_HINT
        if not isinstance(wrong, Mismatch):
            return f"{wrong.hint} {self.hint}" if wrong.hint == LOOK_HINT else wrong.hint
        seen = [(wrong.given, trial), *self._witnesses(answer)]
        pairs = [(given, each.right) for given, each in seen]
        may_be_none = any(other.right is None for other in self.trials)
        if wrong.given is None and (fault := none_fault(pairs, may_be_none)):
            return fault
        fault = "" if self.judge else form_fault(*pairs[0])
        return fault or self._slip(seen) or wrong.hint or unit_fault(pairs, self.rtol) or self.hint

    def _right_with_floats(self, answer: Any, trial: Trial) -> bool:
        floats = {
            name: value.astype(float)
            for name, value in trial.inputs.items()
            if isinstance(value, np.ndarray) and value.dtype.kind in "iu"
        }
        for changed in [floats, *({name: floats[name]} for name in floats)] if floats else []:
            with suppress(Wrong):  # an array of indices must stay as it is
                self._try(answer, Trial(trial.inputs | changed, trial.right))
                return True
        return False

    def _witnesses(self, answer: Any) -> list[Seen]:
        """What the answer returns for some other inputs."""
        seen = []
        early = self.trials[: max(WITNESSES, len(self.trials) // 2)]
        for trial in early[:: max(1, len(early) // WITNESSES)]:
            try:
                seen.append((call(answer, trial.inputs, self.forbids), trial))
            except Final:
                raise
            except Wrong:
                pass
        return seen

    def _slip(self, seen: list[Seen]) -> str:
        """The slip that gives all that the answer gave. On one input it could fit by chance."""
        for hint, slip in self.slips.items():
            with suppress(ArithmeticError, ValueError, IndexError):
                slipped = ((given, slip(*copies(trial.inputs))) for given, trial in seen)
                if all(same(*pair, self.rtol, self.atol) for pair in slipped):
                    return hint
        return ""


class Mismatch(Wrong):
    """The function ran, and returned `given`."""

    def __init__(self, example: str, hint: str, given: Any) -> None:
        super().__init__(example, hint)
        self.given = given


def _bulk(value: Any) -> int:
    """How many numbers a reader must take in."""
    if isinstance(value, list | tuple | set):
        return sum(map(_bulk, value))
    if hasattr(value, "users"):
        return int(value.users * value.subchannels)
    return int(np.size(value)) if isinstance(value, np.ndarray) else 1
