"""Checks for lesson 11: the MMSE receiver, weights over time, and LTE's sizes and grants."""

from typing import Any

import numpy as np

from ...model.lte import LTE_SIZES, grant_number
from ...model.validation import Floats
from ..marking import Rng, Wrong, drawing, exercise, numbers_in, question, same, shown
from ..marking.comparing import block_in, is_listlike

BAND = 25
GRANTS = (57, 171)


def _block_snr(rng: Rng, size: int) -> tuple[Floats]:
    """Flat or faded, weak or strong, or whole numbers."""
    length = drawing.whole(rng, 1, 2 * size - 1)
    faded = np.array([drawing.spread(rng, 0.05, 1000) for _ in range(length)])
    flat, whole = np.full(length, faded[0]), rng.integers(1, 30, length)
    return (drawing.pick(rng, faded, faded, flat, whole),)


def _added_error(snr: Floats) -> float:
    length, errors = len(snr), 1 / (1 + snr)
    return float((length + 1) * errors.mean() ** (length / (length + 1)) - errors.sum())


@exercise(
    "break-even-snr",
    cases=[(np.array([3.0]),), (np.array([99.0]),)],
    slips={
        "That is 1 + SNR.": lambda snr: 1 / _added_error(snr),
        "That is the added subchannel's error. Turn it into an SNR.": _added_error,
        "That SNR keeps the SINR the same. A longer block has the same rate at a lower SINR.": (
            lambda snr: 1 / np.mean(1 / (1 + snr)) - 1
        ),
    },
    draw=_block_snr,
    hint="Set the rate on L + 1 subchannels equal to the rate on L. Solve for the new mean error, "
    "and then for the error of the added subchannel.",
    rtol=2e-3,
)
def break_even_snr(snr: Floats) -> float:
    return 1 / _added_error(snr) - 1


def _uploads(rng: Rng, size: int) -> tuple[Floats, Floats]:
    users = range(drawing.whole(rng, 2, size + 1))
    averages_bps = np.array([drawing.spread(rng, 1e3, 1e7) for _ in users])
    file_bits = np.array([drawing.spread(rng, 1e6, 1e9) for _ in users])
    return averages_bps.astype(drawing.pick(rng, float, np.int64)), file_bits


def _same_ratios(given: Any, right: Floats, *_: Any) -> None:
    remedy = "Return one weight for each user."
    weights = numbers_in(given, 1, remedy)
    if len(weights) != len(right):
        raise Wrong(f"There are {len(right)} users.", remedy)
    if not (weights > 0).all():
        raise Wrong("", "A weight is the time that more rate saves, so each must be above 0.")
    if not same(weights / right / (weights[0] / right[0]), np.ones(len(right)), rtol=0.01):
        raise Wrong(f"The weights should be in the ratios {shown(right / right.min())}.")


@exercise(
    "upload-weights",
    cases=[
        (np.array([1e6, 2e6]), np.array([8e6, 8e6])),
        (np.array([1e6, 1e6]), np.array([8e6, 24e6])),
        (np.array([1e3, 1e7]), np.array([8e6, 8e6])),
    ],
    slips={
        "That is the time itself. A weight is its slope.": lambda bps, bits: bits / bps,
        "One more bit/s saves more time on a larger file.": lambda bps, _: 1 / bps**2,
    },
    draw=_uploads,
    judge=_same_ratios,
    hint="A user's weight is the time that one more bit/s saves: the size of the slope of F / T.",
)
def upload_weights(averages_bps: Floats, file_bits: Floats) -> Floats:
    return file_bits / averages_bps**2


def _block_and_free(rng: Rng, size: int) -> tuple[range, set[int]]:
    start = drawing.whole(rng, 0, 12)
    block = range(start, start + drawing.pick(rng, *range(1, size**2 + 1)))
    near = {*range(max(start - 10, 0), start), *range(block.stop, block.stop + 10)}
    taken_share = drawing.pick(rng, 0, 0.1, 0.3)
    return block, {k for k in sorted(near) if rng.random() >= taken_share}


def _same_blocks(given: Any, right: list[range], old: range, free: set[int]) -> None:
    if not is_listlike(given) or not all(map(is_listlike, given)):
        raise Wrong("", "Return a list of blocks, such as [range(2, 5)]. It may be empty.")
    remedy = "Give each block as range(start, stop)."
    listed = sorted(sorted(numbers_in(block, 1, remedy).tolist()) for block in given)
    answer = f"The answer is {shown(right)}."
    if any(len(block) not in LTE_SIZES for block in listed):
        raise Wrong(answer, "One of your blocks has a length that is not in sk.LTE_SIZES.")
    if not all(free.union(old).issuperset(block) for block in listed):
        raise Wrong(answer, "One of your blocks adds a subchannel that is not free.")
    if listed != sorted(map(list, right)):
        raise Wrong(answer)


@exercise(
    "next-blocks",
    released="11.1",
    cases=[
        (range(1, 2), {0, 2}),
        (range(1), {1}),
        (range(6), {6, 7}),
        (range(1), {2}),
        (range(6), {7, 8}),
        (range(1, 7), {0, 7}),
        (range(100), set(range(100, 110))),
    ],
    draw=_block_and_free,
    judge=_same_blocks,
    hint="Find the least allowed length above the present one, if there is one. Try it to the left "
    "and to the right. The added subchannels must all be in `free`; the block's own are not.",
)
def next_blocks(block: range, free: set[int]) -> list[range]:
    longer = [size for size in LTE_SIZES if size > len(block)][:1]
    starts = [(start, size) for size in longer for start in (block.stop - size, block.start)]
    grown = (range(start, start + size) for start, size in starts)
    return [new for new in grown if set(new) <= free.union(block)]


@question("granted-blocks", released="11.2")
def granted_blocks(answer: Any) -> str:
    if not isinstance(answer, dict) or set(answer) != set(GRANTS):
        raise Wrong(f"You gave {shown(answer)}.", "Keep the dictionary, with its two numbers.")
    hint = (
        f"Divide by {BAND}, and read the quotient and the remainder by the first line of the "
        "formula. If that block runs off the band, use the second line. A range omits its stop."
    )
    for number in GRANTS:
        example = f"For {number} you gave {shown(answer[number])}"
        if isinstance(answer[number], range) and answer[number].stop > BAND:
            raise Wrong(f"{example}, which runs off the band.", hint)
        if not (block := block_in(answer[number], BAND)):
            raise Wrong(f"{example}, which is empty.", hint)
        if (found := grant_number(block, BAND)) != number:
            raise Wrong(f"{example}, whose number is {found}.", hint)
    return "Those are the two blocks, and LTE allows both lengths."
