"""Checks for lesson 6: the least power of a block, and its limits."""

from typing import Any

import numpy as np

from ...model.cell import Cell
from ...model.patterns import Blocks, entries_of, pattern_lengths
from ...model.problems import MinPower
from ...model.validation import Floats, Ints
from ..marking import Rng, Wrong, drawing, exercise, numbers_in, question, rule, same, shown
from ..marking.calling import SOLVERS

LTE_HZ = 180e3
ENOUGH = 0.9999  # the share of the target at which Newton's loop stops
NEWTON_HINT = "Each step is (target - rate) / slope, with both worked out again at each guess."


def _flat_block(rng: Rng, size: int) -> tuple[float, int, float]:
    length = drawing.whole(rng, 1, size**3)
    return drawing.spread(rng, 4e3, 4e6), length, drawing.spread(rng, 1, 1e6)


@exercise(
    "flat-power",
    released="6.1",
    cases=[(720e3, 1, 1000), (720e3, 2, 1000)],
    draw=_flat_block,
    slips={
        "That is the power on one subchannel. Return that of the whole block.": (
            lambda bps, length, snr_per_w: (2 ** (bps / (length * LTE_HZ)) - 1) / snr_per_w
        )
    },
    hint="Each subchannel carries an equal share of the rate. Shannon's formula gives the SNR for "
    "that share, and the SNR per watt turns it into a power.",
)
def flat_power(target_bps: float, length: int, snr_per_w: float) -> float:
    return float(length * (2 ** (target_bps / (length * LTE_HZ)) - 1) / snr_per_w)


def _rate_and_slope(power_w: float, snr_per_w: Floats, hz: float) -> tuple[float, float]:
    snr = power_w * snr_per_w / len(snr_per_w)
    return hz * np.log2(1 + snr).sum(), hz / np.log(2) * np.mean(snr_per_w / (1 + snr))


def _block(rng: Rng, size: int, hz: float) -> tuple[Floats, float]:
    """SNRs per watt, flat or uneven, and a target of 0.01 to 10 bit/s for each hertz."""
    length = drawing.band(rng, size)[1]
    decades = rng.uniform(1, 6) + drawing.pick(rng, 0, 0.5, 1) * rng.standard_normal(length)
    snr_per_w = np.ceil(10**decades).astype(drawing.pick(rng, int, float))
    return snr_per_w, drawing.spread(rng, 0.01 * length * hz, 10 * length * hz)


def _search(rng: Rng, size: int) -> tuple[Floats, float, float]:
    """The highest targets come with long blocks, and so last: a wrong loop may not end on them."""
    hz = drawing.pick(rng, LTE_HZ, 1e6, 15e3)
    snr_per_w, target_bps = _block(rng, size, hz)
    if len(snr_per_w) >= 20:
        target_bps = drawing.pick(rng, 20, 30, 40) * len(snr_per_w) * hz
    return snr_per_w, target_bps, hz


def _guesses_w(snr_per_w: Floats, target_bps: float, hz: float, stretch: float = 1) -> list[float]:
    """Newton's guesses, if each step is multiplied by `stretch`."""
    guesses_w = [0.0]
    while True:
        rate_bps, slope = _rate_and_slope(guesses_w[-1], snr_per_w, hz)
        if rate_bps >= ENOUGH * target_bps:
            return guesses_w
        guesses_w.append(guesses_w[-1] + stretch * (target_bps - rate_bps) / slope)


def _judge_guesses(given: Any, right: list[float], *_: Any) -> None:
    guesses = numbers_in(given, 1, "Return the list of all your guesses, in watts.")
    if not len(guesses) or guesses[0] != 0:
        raise Wrong("The first guess should be 0.", "Begin the list with the guess of 0 W.")
    for n, (guess, newton) in enumerate(zip(guesses, right, strict=False)):
        if same(guess, newton):
            continue
        fault = f"The guess after {shown(right[n - 1])} W should be {shown(newton)} W."
        if guess < right[n - 1]:
            raise Wrong(fault, "Rate is still missing there, but your step lowers the power.")
        if same(guess, newton, 1e-2):
            raise Wrong(fault, "Yours is within 1%, but the check compares six digits.")
        raise Wrong(fault, "" if n == 1 else f"Your first step is right. {NEWTON_HINT}")
    if len(guesses) != len(right):
        raise Wrong(
            f"Its steps are right, but it should have {len(right)} guesses.",
            "The last guess in the list is the first whose rate is at least 99.99% of the target.",
        )


@exercise(
    "newton-loop",
    cases=[(np.array([1e3, 7e3]), 4e6, 1e6), (np.array([1e3]), 6e6, LTE_HZ)],
    draw=_search,
    slips={
        "Your slope lacks the 1 / ln 2 that the derivative of log2 brings.": (
            lambda snr_per_w, bps, hz: _guesses_w(snr_per_w, bps, hz, 1 / np.log(2))
        ),
        "Your slope lacks the 1 / L that the chain rule brings.": (
            lambda snr_per_w, bps, hz: _guesses_w(snr_per_w, bps, hz, 1 / len(snr_per_w))
        ),
        "Your slope lacks the factor subchannel_hz.": (
            lambda snr_per_w, bps, hz: _guesses_w(snr_per_w, bps, hz, hz)
        ),
    },
    hint=NEWTON_HINT,
    judge=_judge_guesses,
    forbids=SOLVERS | {"scfdma_kit.model.link": "the package's own search"},
)
def newton_loop(snr_per_w: Floats, target_bps: float, subchannel_hz: float) -> list[float]:
    return _guesses_w(snr_per_w, target_bps, subchannel_hz)


@question("rise-then-fall")
def rise_then_fall(answer: Any) -> str:
    remedy = "Give three SNRs for each milliwatt, as ratios from 1e-9 to 1e9: not 0, not in dB."
    snr_per_mw = numbers_in(answer, 1, remedy)
    if len(snr_per_mw) != 3 or not ((snr_per_mw >= 1e-9) & (snr_per_mw <= 1e9)).all():
        raise Wrong(f"You gave {shown(answer)}.", remedy)
    cell = Cell([10 * np.log10(snr_per_mw)], subchannel_power_w=1e-3, subchannel_hz=1e6)
    one, two, three = (1e3 * MinPower(cell, 4e6).least_power_w(0, range(n)) for n in (1, 2, 3))
    powers = f"Lengths 1, 2 and 3 need {one:.4g}, {two:.4g} and {three:.4g} mW."
    if two <= one * (1 + 1e-9):
        raise Wrong(powers, "Subchannel 1 must take half of the power, and carry very little.")
    if three >= one * (1 - 1e-9):
        raise Wrong(powers, "Subchannel 2 must save more than subchannel 1 wastes.")
    return f"{powers} The rule would stop at length 1, and miss the best."


def _powers_and_limits(rng: Rng, size: int) -> tuple[int, int, Floats, Ints, float, float]:
    users, subchannels = drawing.band(rng, size, most_users=4, widest=24)
    lengths = pattern_lengths(subchannels)
    user_mw, subchannel_mw = drawing.pick(rng, (200, 10), (15, 10), (12.5, 2.5), (4, 8))
    shares = rng.choice([0.25, 0.5, 1, 1, 1.0625, 2], (users, len(lengths)))
    if size == 10:  # only the longest blocks keep the limits
        users, subchannels, lengths = 1, 30, pattern_lengths(30)
        shares = np.where(lengths > 26, 1, 2)[None]
    powers_mw = shares * np.minimum(user_mw, lengths * subchannel_mw)
    return users, subchannels, powers_mw, lengths, user_mw, subchannel_mw


@rule(
    "power-limits",
    released="6.3",
    cases=[
        (len(table), 2, np.array(table), np.array([0, 1, 1, 2]), 15, 10)
        for table in (
            [[0.0, 8, 12, 14]],
            [[0.0, 10, 4, 18]],
            [[0, 10, 11, 15], [0, 12, 9, 16]],
            [[0, 10.001, 10, 15.001]],
        )
    ],
    draw=_powers_and_limits,
    too_strict="Each user has its own limits, and a block's power is shared among its "
    "subchannels. The empty pattern stays allowed.",
    too_loose="There are two limits, and each must hold for every user separately.",
)
def power_limits(
    blocks: Blocks, powers_mw: Floats, lengths: Ints, user_mw: float, subchannel_mw: float
) -> bool:
    limits_mw = [min(user_mw, len(block) * subchannel_mw) for block in blocks]
    return bool((entries_of(powers_mw, blocks) <= limits_mw).all())
