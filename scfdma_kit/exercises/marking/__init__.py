"""The one mechanism that marks every exercise. It knows no lesson, and lessons use these names."""

from . import drawing
from .comparing import numbers_in, same
from .constraints import rule
from .declaring import exercise, question
from .drawing import Rng
from .verdicts import Wrong, shown

__all__ = ["Rng", "Wrong", "drawing", "exercise", "numbers_in", "question", "rule", "same", "shown"]
