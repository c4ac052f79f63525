"""`check_answer`: find an exercise's check, run it, and give a verdict."""

import difflib
import pkgutil
import warnings
from collections.abc import Callable
from importlib import import_module
from typing import Any

from . import lessons
from .marking.calling import call
from .marking.declaring import CHECKS
from .marking.verdicts import Untouched, Verdict, Wrong


def check_answer(exercise: str, answer: Any) -> Verdict:
    """Mark `answer` to the exercise with this name, or with a released number such as "4.2"."""
    check = _find_check(str(exercise))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # the verdict judges the answer, and says it once
            # A generator in an answer runs the student's code, so it needs the care of a call.
            return Verdict("passed", check(call(lambda: answer, {})))
    except Untouched:
        return Verdict("untouched", "Replace each ... with your answer, and run the cell again.")
    except Wrong as wrong:
        return Verdict("wrong", wrong.example, wrong.hint)
    except KeyboardInterrupt:
        raise KeyboardInterrupt("the check was stopped before it reached a verdict") from None


def all_checks() -> dict[str, Callable[[Any], str]]:
    for module in pkgutil.iter_modules(lessons.__path__):
        import_module(f".{module.name}", lessons.__name__)
    return CHECKS


def _find_check(exercise: str) -> Callable[[Any], str]:
    checks = all_checks()
    if exercise not in checks:
        close = difflib.get_close_matches(exercise.lower(), checks, n=1, cutoff=0.8)
        guess = f" Did you mean {close[0]!r}?" if close else ""
        raise ValueError(f"exercise is {exercise!r}: give one that a lesson sets.{guess}")
    return checks[exercise]
