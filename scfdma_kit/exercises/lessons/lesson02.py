"""Checks for lesson 2: the link budget, fading, and the rate of a block."""

from typing import Any

import numpy as np

from ...model.cell import Cell
from ...model.patterns import NO_BLOCK, patterns
from ...model.problems import MaxRate
from ...model.validation import Floats
from ..marking import Rng, Wrong, drawing, exercise, same
from ..marking.comparing import block_in

ROUNDING = 5e-3  # room for constants copied from the lesson to one decimal place
BY_HAND = Cell([[10, 10, -10, 10]], user_power_w=0.02)
TWO_USERS_DB = [[0, 3, 6], [20, -5, 12]]


def _distance_m(power_dbm: float, snr_db: float) -> float:
    noise_dbm = -161 + 10 * np.log10(180e3)
    return float(10 ** ((power_dbm - noise_dbm - snr_db - 31.5) / 37.6))


@exercise(
    "reach",
    released="2.1",
    cases=[(180_000, 10), (360_000, 10), (16_000, 10)],
    draw=lambda rng, size: (drawing.spread(rng, 500, 2e6), drawing.whole(rng, -10, 23)),
    slips={
        "Shannon's formula has 1 + SNR inside the logarithm. Subtract the 1.": (
            lambda target_bps, power_dbm: _distance_m(
                power_dbm, 10 * np.log10(2 ** (target_bps / 180e3))
            )
        ),
        "The SNR from Shannon's formula is a ratio. Turn it into dB first.": (
            lambda target_bps, power_dbm: _distance_m(power_dbm, 2 ** (target_bps / 180e3) - 1)
        ),
    },
    hint="The target fixes the SNR, that in dB fixes the path loss, and that fixes the distance.",
    rtol=ROUNDING,
)
def reach_m(target_bps: float, power_dbm: float) -> float:
    return _distance_m(power_dbm, 10 * np.log10(2 ** (target_bps / 180e3) - 1))


@exercise(
    "fading-margin",
    released="2.2",
    cases=[(0.01,), (0.1,), (0.9,), (0.99,), (1e-5,)],
    draw=lambda rng, size: (drawing.spread(rng, 10.0 ** (-size / 2), 0.99),),
    slips={
        "You took the deepest fade to equal the outage. That is only an approximation.": (
            lambda outage: -10 * np.log10(outage)
        ),
        "Your margin is never negative. With a large outage, the user can afford a lower SNR.": (
            lambda outage: abs(10 * np.log10(-np.log1p(-outage)))
        ),
    },
    hint="Find the t for which Pr(g < t) equals the outage. It is a ratio of powers, "
    "and the margin must cancel it: the deeper the fade, the larger the margin.",
    rtol=ROUNDING,
    atol=0.01,
)
def margin_db(outage: float) -> float:
    return float(-10 * np.log10(-np.log1p(-outage)))


def _user_in_cell(rng: Rng, size: int) -> tuple[Cell, int]:
    cell = drawing.cell(rng, size, most_users=3)
    return cell, drawing.whole(rng, 0, cell.users - 1)


def _user_on_block(rng: Rng, size: int) -> tuple[Cell, int, range]:
    cell, user = _user_in_cell(rng, size)
    block = drawing.block(rng, cell.subchannels)
    return cell, user, drawing.pick(rng, block, block, range(cell.subchannels))


def _sent_snr(cell: Cell, user: int, block: range) -> Floats:
    share = cell.power_limit_w(max(len(block), 1)) / cell.subchannel_power_w
    return share * cell.snr[user, block.start : block.stop]


def _shannon_bps(cell: Cell, snr: Any) -> float:
    return float(cell.subchannel_hz * np.log2(1 + snr).sum())


@exercise(
    "block-rate",
    released="2.3",
    cases=[
        (BY_HAND, 0, range(3)),
        (BY_HAND, 0, range(1)),
        (Cell(TWO_USERS_DB), 1, range(1, 3)),
        (Cell(TWO_USERS_DB, 0.05, 0.04), 1, range(3)),
        *((Cell(TWO_USERS_DB, 0.2, 0.07), 1, range(length)) for length in (2, 3)),
        (Cell([[0]], 0.2, 0.01, 15e3), 0, range(1)),
        (BY_HAND, 0, NO_BLOCK),
    ],
    draw=_user_on_block,
    slips={
        "You send Ps on every subchannel. Past the knee, scale each SNR by p(L) / Ps.": (
            lambda cell, user, block: _shannon_bps(cell, cell.snr[user, block])
        ),
        "You add the SNRs. Take each subchannel's logarithm, and then add.": (
            lambda cell, *link: _shannon_bps(cell, _sent_snr(cell, *link).sum())
        ),
        "That is the rate of the mean SNR. Each subchannel has a logarithm of its own.": (
            lambda cell, user, block: (
                len(block) * _shannon_bps(cell, _sent_snr(cell, user, block).mean())
            )
        ),
    },
    hint="Each subchannel gets p(L) = min(Pu / L, Ps), so its SNR, as a ratio, is scaled by "
    "p(L) / Ps. The limits and the width come from the cell, and an empty block carries nothing.",
    forbids={"scfdma_kit.model.link": "the package's own formula for a rate"},
)
def block_rate_bps(cell: Cell, user: int, block: range) -> float:
    return MaxRate(cell).rate_bps(user, block)


def _judge_block(given: Any, right: range, cell: Cell, user: int) -> None:
    block = block_in(given, cell.subchannels)
    given_bps, best_bps = (block_rate_bps(cell, user, each) for each in (block, right))
    if not same(given_bps, best_bps, rtol=1e-9):
        raise Wrong(f"It carries {given_bps:,.0f} bit/s, but {right} carries {best_bps:,.0f}.")


@exercise(
    "best-block",
    released="2.4",
    cases=[
        (Cell([snr_db], user_power_w=0.02), 0)  # the knee is at 2
        for snr_db in (
            [10, 10],
            [10, 10, -10],
            [-10, 10, 10],
            [10, 10, -10, 10],
            [0, -20, -20, -1, -1],
        )
    ],
    draw=_user_in_cell,
    judge=_judge_block,
    hint="Use this user's rates, and try every start with every stop; a range excludes its stop. "
    "Any length can be best: past the knee, the rate can fall and then rise again.",
    draws=40,
)
def best_block(cell: Cell, user: int) -> range:
    return patterns(cell.subchannels)[MaxRate(cell).table[user].argmax()]
