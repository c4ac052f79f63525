"""What a solver hands to `solve`, which checks it and makes the Result."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..model.result import Step
from ..model.validation import Floats


@dataclass
class Outcome:
    """`blocks` is None if nothing was found; `proved` says that nothing better exists."""

    blocks: Sequence[range] | None
    steps: list[Step] = field(default_factory=list)
    proved: bool = False
    bound: float | None = None
    lp_bound: float | None = None
    prices: Floats | None = None


def finish(blocks: Sequence[range], steps: list[Step], why: str) -> Outcome:
    """A heuristic ends with these blocks."""
    return Outcome(blocks, [*steps, Step(tuple(blocks), why)])


def give_up(blocks: Sequence[range], steps: list[Step], why: str) -> Outcome:
    """A heuristic ends with no legal allocation; `blocks` shows how far it got."""
    return Outcome(None, [*steps, Step(tuple(blocks), why)])
