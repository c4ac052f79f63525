"""Processors differ in a float's last bits, so no choice may rest on those.

Values that differ only by rounding are a tie, and a tie goes to the first.
"""

import math
from typing import Any

import numpy as np

from ..model.validation import Bools, Floats

ROUNDING = 1e-12  # entries, or sums of them, that are this close relatively are equal
SCORE_ROUNDING = 1e-9  # wider, since a score may be a small difference of large entries


def first_best(scores: Floats) -> tuple[int, ...] | None:
    """The index of the largest score, NaN aside; None if all are NaN.

    Ties go to the lowest user and then the lowest subchannel.
    """
    best = float(np.fmax.reduce(scores, axis=None))
    if math.isnan(best):
        return None
    first = int(as_good_as(scores, best).argmax())
    return (first,) if scores.ndim == 1 else divmod(first, scores.shape[1])


def as_good_as(scores: Floats, best: float) -> Bools:
    return scores >= best * (1 - math.copysign(SCORE_ROUNDING, best))


def difference(a: Any, b: Any) -> Floats:
    """a - b, but exactly zero where they are equal up to rounding."""
    gap = a - b
    return np.where(abs(gap) < ROUNDING * abs(b), 0.0, gap)


def without_last_bits(values: Floats) -> Floats:
    """Rounded to 37 of a float's 53 bits, for a solver whose ties we cannot break ourselves."""
    bits = values.view(np.int64)
    return ((bits + 2**15) >> 16 << 16).view(np.float64)
