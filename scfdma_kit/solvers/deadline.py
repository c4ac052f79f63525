"""A time limit."""

import math
from time import monotonic

from ..model.validation import real_number

OUT_OF_TIME = "The time limit passed before any allocation was found."


class Deadline:
    """It holds in a child process too, since the machine has one monotonic clock."""

    def __init__(self, time_limit_s: float | None = None, stretch: float = 1) -> None:
        self.end_s = math.inf
        if time_limit_s is not None:
            self.end_s = monotonic() + stretch * real_number("time_limit_s", time_limit_s, 0)

    def left_s(self) -> float:
        return max(self.end_s - monotonic(), 0)

    def passed(self) -> bool:
        return self.left_s() == 0
