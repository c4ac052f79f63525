"""Checks for lesson 1: the waveform, the channel, and the rules of an allocation."""

from typing import Any

import numpy as np

from ...model.validation import Floats, Ints
from ..marking import Rng, Wrong, drawing, exercise, same
from ..marking.diagnosing import form_fault

SCALE_HINT = 'Only the scale is wrong. The transmitter\'s transforms have norm="ortho".'
RULE_HINTS = {
    "exclusivity": "Count the users that send on each subchannel. A subchannel may stay idle.",
    "equal power": "Compare within one user's row, and only where it sends. It may send nowhere.",
    "user limit": "It applies to each user's total, and reaching it is allowed.",
    "subchannel limit": "It applies to each single entry, and reaching it is allowed.",
}


@exercise(
    "worst-papr",
    released="1.1",
    draw=lambda rng, size: (drawing.whole(rng, 1, 1 + size**3),),
    cases=[(4,)],
    hint="When all the waves are in phase, their amplitudes add; on average, their powers add. "
    "Divide one power by the other, and give the ratio in dB.",
    rtol=1e-3,
)
def worst_papr_db(count: int) -> float:
    return float(10 * np.log10(count))


def _mapping(rng: Rng, size: int) -> tuple[Ints, int]:
    """A user's subcarriers (adjacent, scattered, or in any order), and the size of the burst."""
    samples = drawing.whole(rng, 2, 2 + size**2)
    block = np.array(drawing.block(rng, samples))
    scattered = rng.permutation(samples)[: len(block)]
    return drawing.pick(rng, block, np.sort(scattered), scattered), samples


def _symbols(rng: Rng, count: int) -> Any:
    return rng.choice([-3, -1, 1, 3], count) + 1j * rng.choice([-3, -1, 1, 3], count)


def _burst(values: Any, subcarriers: Ints, samples: int) -> Any:
    spectrum = np.zeros(samples, dtype=complex)
    spectrum[subcarriers] = values
    return np.fft.ifft(spectrum, norm="ortho")


def _arrived(heard: Any, subcarriers: Ints, prefix: int) -> Any:
    return np.fft.fft(heard[prefix:], norm="ortho")[subcarriers]


def _heard_pilot(rng: Rng, size: int) -> tuple[Any, Any, Ints, int]:
    """A pilot after an echo that the prefix covers."""
    subcarriers, samples = _mapping(rng, size)
    pilot, prefix = _symbols(rng, len(subcarriers)), drawing.whole(rng, 0, samples // 2)
    sent = _burst(pilot, subcarriers, samples)[np.arange(-prefix, samples)]
    echo = drawing.pick(rng, 0.5, -0.3, 0.8j) * np.roll(sent, drawing.whole(rng, 0, prefix))
    return sent + echo, pilot, subcarriers, prefix


@exercise(
    "measure-channel",
    draw=_heard_pilot,
    slips={
        SCALE_HINT: lambda heard, pilot, q, prefix: np.fft.fft(heard[prefix:])[q] / pilot,
        "Those values are the response times the pilot. You know the pilot.": (
            lambda heard, pilot, q, prefix: _arrived(heard, q, prefix)
        ),
        "The prefix is still there. Drop it before the DFT.": (
            lambda heard, pilot, q, prefix: _arrived(heard, q, 0) / pilot
        ),
        "The pilot was not spread, so it needs no inverse DFT.": (
            lambda heard, pilot, q, prefix: (
                np.fft.ifft(_arrived(heard, q, prefix), norm="ortho") / pilot
            )
        ),
        "That is 1 / H. Divide what arrived by what was sent.": (
            lambda heard, pilot, q, prefix: pilot / _arrived(heard, q, prefix)
        ),
        "That is only the magnitude. The equaliser must undo the phase too.": (
            lambda heard, pilot, q, prefix: np.abs(_arrived(heard, q, prefix) / pilot)
        ),
    },
    hint="Drop the prefix, and find the value that arrived on each of the user's subcarriers. "
    "Which value was sent there? A pilot is not spread.",
)
def measure_channel(heard: Any, pilot: Any, subcarriers: Ints, prefix: int) -> Any:
    return _arrived(heard, subcarriers, prefix) / pilot


def _subchannels(rng: Rng, size: int) -> tuple[list[int]]:
    """A block, or one that has lost one or two subchannels, in any order."""
    block = list(drawing.block(rng, 3 * size + 1))
    kept = rng.permutation(block)[drawing.pick(rng, 0, 1, 2) :].tolist()
    return (drawing.pick(rng, sorted(kept), kept),)


@exercise(
    "is-block",
    released="1.3",
    cases=[([3, 4],), ([3, 5],), ([7],), ([4, 3],), ([5, 3, 4],), ([1, 7, 3],), ([],)],
    draw=_subchannels,
    hint="Compare how many subchannels there are with the span from the lowest to the highest. "
    "They may come in any order, and an empty list counts as a block.",
)
def is_block(subchannels: list[int]) -> bool:
    return not subchannels or max(subchannels) - min(subchannels) + 1 == len(subchannels)


def _powers(rng: Rng, size: int) -> tuple[Floats, float, float]:
    """A legal allocation with up to two entries changed, and limits close to what it uses."""
    users, subchannels = drawing.band(rng, size)
    power_mw = np.zeros((users, subchannels), dtype=int)
    for user, block in enumerate(drawing.allocation(rng, users, subchannels)):
        power_mw[user, block.start : block.stop] = drawing.whole(rng, 1, 12)
    for _ in range(drawing.whole(rng, 0, 2)):
        user = int(rng.integers(users))
        power_mw[user, rng.integers(subchannels)] = drawing.pick(rng, 0, 1, power_mw[user].max())
    step_mw = drawing.pick(rng, 1, 1.0, 0.125)  # a power of two, so that every sum is exact
    largest = power_mw.sum(axis=1).max(), power_mw.max()
    user_mw, subchannel_mw = (step_mw * max(int(x) + drawing.whole(rng, -1, 1), 1) for x in largest)
    return step_mw * power_mw, user_mw, subchannel_mw


def _judge_rules(given: Any, right: dict[str, bool], *_: Any) -> None:
    if not isinstance(given, dict):
        raise Wrong("", f"Return a dictionary with the keys {list(right)}.")
    if fault := form_fault(given, right):
        raise Wrong("", fault)
    for rule, hint in RULE_HINTS.items():
        if not same(given[rule], right[rule]):
            raise Wrong(f"The answer for {rule!r} is {right[rule]}.", hint)


@exercise(
    "rules-kept",
    released="1.4",
    cases=[
        (np.ones((3, 1)), 4, 2),
        (np.array([[2.0, 1, 2]]), 8, 4),
        (np.array([[2.0, 1, 3]]), 8, 4),
    ],
    draw=_powers,
    judge=_judge_rules,
    hint="A row is a user, and a column is a subchannel. Either may be all zeros.",
    draws=200,
)
def rules_kept(power_mw: Floats, user_mw: float, subchannel_mw: float) -> dict[str, bool]:
    return {
        "exclusivity": bool((power_mw > 0).sum(axis=0).max() <= 1),
        "equal power": all(len(set(row[row > 0])) <= 1 for row in power_mw),
        "user limit": bool(power_mw.sum(axis=1).max() <= user_mw),
        "subchannel limit": bool(power_mw.max() <= subchannel_mw),
    }
