"""Call a student's function once, and put any mishap into words."""

import copy
import sys
import traceback
from collections.abc import Mapping
from types import FrameType
from typing import Any

import numpy as np

from ...experiments.guard import Runaway, guarded, own_line
from ...experiments.muffling import Printed
from .comparing import gathered
from .verdicts import Untouched, Wrong, described, shown

LIBRARY_SOLVERS = {
    "cvxpy.problems": "a ready-made solver: cvxpy",
    "highspy": "a ready-made solver: HiGHS",
    "scipy.optimize": "a ready-made solver: scipy.optimize",
}
SOLVERS = LIBRARY_SOLVERS | {"scfdma_kit.solvers": "a ready-made solver: the package's sk.solve"}
LOOK_HINT = "Call your function yourself with this input, and look at the values in that line."
COPIED = list | tuple | set | dict | np.ndarray | np.random.Generator


class Final(Wrong):
    """A fault after which the function should not be called again."""


printed = Printed()  # by the last call


def call(function: Any, inputs: Mapping[str, Any], forbids: Mapping[str, str] = {}) -> Any:
    """What `function` returns for `inputs`, which are passed in order; or Wrong.

    `forbids` maps the start of a dotted name, such as "numpy.fft", to the words for it.
    """
    if not callable(function):
        raise Final(f"You gave {shown(function)}.", "Pass the function itself, with no brackets.")
    used: list[tuple[str, str]] = []
    printed.text = ""
    try:
        returned = guarded(_run, function, copies(inputs), forbids, used, printed=printed)
    except Runaway as runaway:
        stopped = f"For {described(inputs)}, your function {runaway}"
        raise Final(
            with_line(stopped, "It was at", own_line(runaway.frames, function)),
            "Look for a loop whose condition never changes for this input.",
        ) from None
    except Exception as error:
        if not used:
            raise _raised(error, function, inputs) from None
    if used:  # even if the function caught the exception
        words, where = used[0]
        raise Final(
            with_line(f"Your function uses {words}.", "That is at", where),
            "This exercise asks you to do that step yourself.",
        )
    if _has_blank(returned):
        raise Untouched
    return returned


def copies(inputs: Mapping[str, Any]) -> list[Any]:
    """An answer that edits its input must not spoil the check."""
    return [copy.deepcopy(x) if isinstance(x, COPIED) else x for x in inputs.values()]


def with_line(text: str, lead: str, more: str) -> str:
    """`text`, and under it a line that holds `more`, if there is any."""
    return f"{text}\n{lead} {more}" if more else text


def _has_blank(value: Any) -> bool:
    if isinstance(value, dict):
        value = list(value.values())
    return any(map(_has_blank, value)) if isinstance(value, list | tuple) else value is ...


def _run(function: Any, arguments: list[Any], forbids: Mapping[str, str], used: list[Any]) -> Any:
    def watch(frame: FrameType, event: str, compiled: Any) -> None:
        if event == "call":
            name = f"{frame.f_globals.get('__name__')}.{frame.f_code.co_qualname}"
        elif event == "c_call":  # a compiled function has no frame of its own
            name = f"{compiled.__module__}.{compiled.__name__}"
        else:
            return
        if name.startswith(starts):
            words = next(forbids[start] for start in starts if name.startswith(start))
            used.append((words, own_line(list(traceback.walk_stack(frame))[::-1], function)))
            raise PermissionError(name)

    starts = tuple(forbids)
    sys.setprofile(watch if forbids else None)
    try:
        return gathered(function(*arguments))
    finally:
        sys.setprofile(None)


def _raised(error: Exception, function: Any, inputs: Mapping[str, Any]) -> Exception:
    message = str(error).strip()[:300]
    if "ellipsis" in message.lower() and not isinstance(error, IndexError):  # numpy lists it there
        return Untouched()
    where = own_line(traceback.walk_tb(error.__traceback__), function)
    example = f"For {described(inputs)}, your function raised {type(error).__name__}: {message}"
    if where:
        return Wrong(f"{example}\nThat is at {where}", _hint_for(error, inputs))
    if isinstance(error, TypeError) and "argument" in message:
        return Wrong(example, f"The check calls your function with ({', '.join(inputs)}).")
    return Wrong(example, _hint_for(error, inputs))


def _hint_for(error: Exception, inputs: Mapping[str, Any]) -> str:
    message = str(error).lower()
    if isinstance(error, NameError):
        return "Check that name's spelling and capital letters, and run the cells above this one."
    if any(word in message for word in ("broadcast", "matmul", "dimensions", "not aligned")):
        shapes = {name: x.shape for name, x in inputs.items() if getattr(x, "shape", ())}
        listed = ", ".join(f"{name} has {shape}" for name, shape in shapes.items())
        given = f" Of the inputs, {listed}." if len(set(shapes.values())) > 1 else ""
        times = "cp.multiply(a, x)" if any(hasattr(x, "is_dcp") for x in inputs.values()) else "`*`"
        return (
            f"Two arrays in your code have shapes that do not fit.{given} `@` is the matrix "
            f"product, {times} multiplies entry by entry, and v[:, None] makes a column of v."
        )
    if "only integers" in message or "indices must be" in message:
        return "An index must be an integer. `/` gives a float: use `//`, or int(...)."
    if "strict inequalities" in message:
        return "cvxpy has no < or >. Use <= or >=: for whole numbers, a < b is a <= b - 1."
    if "cannot evaluate the truth value" in message:
        return "x has no value yet, so `if`, `and` and `all` fail. Compare with <=, >= or ==."
    if "truth value of" in message:
        return "`if`, `and` and `or` need one True or False. Use .any(), .all(), & or | on arrays."
    return LOOK_HINT
