"""Checks for lesson 15: headroom, interference between cells, and powers that meet a target."""

import numpy as np

from ...model.validation import Floats
from ..marking import Rng, drawing, exercise


def _report(rng: Rng, size: int) -> tuple[int, int]:
    """No multiple of 10 dB but 0: a rounding error could decide those."""
    headrooms_db = [db for db in range(-23, 41) if db % 10 or not db]
    near = [db for db in headrooms_db if abs(db) <= 4 * size]
    return drawing.whole(rng, 1, size**2), drawing.pick(rng, *near)


@exercise(
    "headroom-knee",
    cases=[(4, 0), (2, 4), (8, -4), (1, -1), (100, -23), (100, 39)],
    draw=_report,
    slips={
        "Round down: one more subchannel would take the phone past its limit.": (
            lambda length, db: round(length * 10 ** (db / 10))
        ),
        "Round down, and not up: the block must stay within the limit.": (
            lambda length, db: np.ceil(length * 10 ** (db / 10))
        ),
        "A block has a whole number of subchannels.": lambda length, db: length * 10 ** (db / 10),
        "The headroom is a ratio of powers, so divide its decibels by 10, and not by 20.": (
            lambda length, db: int(length * 10 ** (db / 20))
        ),
        "Ignore the width of the band: the answer may be above 100.": (
            lambda length, db: min(100, int(length * 10 ** (db / 10)))
        ),
        "Return 0 if even one subchannel asks for too much.": (
            lambda length, db: max(1, int(length * 10 ** (db / 10)))
        ),
    },
    hint="The power that the rule asks for is proportional to the length. The headroom, as a "
    "ratio, says by what factor that power may grow.",
    rtol=1e-9,
)
def longest_block(length: int, headroom_db: float) -> int:
    return int(length * 10 ** (headroom_db / 10))


def _planned_network(rng: Rng, size: int) -> tuple[Floats, float, int, float]:
    cells, users = drawing.whole(rng, 2, min(size + 1, 7)), drawing.whole(rng, 1, min(size, 4))
    own_db = rng.integers(70, 131, (cells, users, 1))
    loss_db = own_db + rng.integers(1, 31, (cells, users, cells)) * (1 - np.eye(cells))[:, None]
    alpha = drawing.pick(rng, 0, *(tenths / 10 for tenths in range(4, 11)))
    return loss_db, alpha, drawing.whole(rng, 1, 30), drawing.pick(rng, 1e-12, 2.3e-12, 1e-11)


def _leak_mw(loss_db: Floats, alpha: float) -> float:
    """The mean interference at a site, if P0 is 0 dBm."""
    arriving_mw = 10 ** ((alpha * loss_db.min(axis=2, keepdims=True) - loss_db) / 10)
    between_mw = arriving_mw.mean(axis=1)  # cells x sites
    return between_mw[~np.eye(len(loss_db), dtype=bool)].sum() / len(loss_db)


@exercise(
    "p0-for-iot",
    cases=[(np.array([[[100.0, 110]], [[110, 100]]]), alpha, 10, 1e-12) for alpha in (0, 1)],
    draw=_planned_network,
    slips={
        "The IoT is (I + N) / N, so the interference is the noise times one less than that.": (
            lambda loss, alpha, iot, noise: iot + 10 * np.log10(noise / _leak_mw(loss, alpha))
        ),
        "A subchannel has one user of each cell at a time: average over the users, do not add.": (
            lambda loss, *others: p0_for_iot(loss, *others) - 10 * np.log10(loss.shape[1])
        ),
        "Take the mean of the sites' interference, and not its sum.": (
            lambda loss, *others: p0_for_iot(loss, *others) - 10 * np.log10(len(loss))
        ),
    },
    hint="Find the interference at P0 = 0 dBm, in mW, leaving out each user's own site. "
    "Every decibel of P0 then adds a decibel to it.",
    rtol=0,
    atol=0.05,
)
def p0_for_iot(loss_db: Floats, alpha: float, iot_db: float, noise_mw: float) -> float:
    return 10 * np.log10(noise_mw * (10 ** (iot_db / 10) - 1) / _leak_mw(loss_db, alpha))


def _two_cells(rng: Rng, size: int) -> tuple[Floats, Floats, range]:
    subchannels = drawing.whole(rng, 1, size + 2)
    snr, leak = (drawing.numbers(rng, (2, subchannels), high=30) for _ in range(2))
    return snr, leak, drawing.pick(rng, range(0), *[drawing.block(rng, subchannels)] * 4)


@exercise(
    "considerate-metric",
    cases=[(np.full((2, 2), 15), np.full((2, 2), 14), range(1, 2))],
    draw=_two_cells,
    slips={
        "Phone 0 suffers leak[1], which phone 1 causes, and phone 1 suffers leak[0].": (
            lambda snr, leak, block: considerate_metric(snr, leak[::-1], block)
        ),
        "Outside its block, phone 1 neither interferes nor loses anything.": (
            lambda snr, leak, block: considerate_metric(snr, leak, range(snr.shape[1]))
        ),
    },
    hint="For each subchannel, take the two phones' total rate if phone 0 sends on it, and "
    "subtract their total if it does not.",
    atol=1e-3,
)
def considerate_metric(snr: Floats, leak: Floats, their_block: range) -> Floats:
    held = np.isin(range(snr.shape[1]), their_block)
    together = np.log2(1 + snr / (1 + leak[::-1])).sum(axis=0)
    return np.where(held, together - np.log2(1 + snr[1]), np.log2(1 + snr[0]))


def _links(rng: Rng, size: int) -> tuple[Floats, float]:
    """Targets on both sides of the highest that can be met, and none close to it."""
    phones = drawing.whole(rng, 2, min(size + 1, 7))
    gains = rng.integers(1, 10, (phones, phones)) / 10 + np.diag(rng.integers(1, 10, phones))
    highest = 1 / (abs(np.linalg.eigvals(gains / np.diag(gains))).max() - 1)
    return gains, float(f"{highest * drawing.pick(rng, 0.1, 0.5, 0.85, 1.15, 3, 30):.3g}")


def _solution_mw(gains: Floats, target: float) -> Floats:
    equations = np.diag(np.diag(gains)) * (1 + 1 / target) - gains.T
    return np.linalg.solve(equations, np.ones(len(gains)))


@exercise(
    "least-powers",
    cases=[(np.array([[4, 1], [1, 4]]) / n, t) for n, t in [(4, 0.5), (4, 2), (4, 5), (400, 2)]],
    draw=_links,
    slips={
        "A row of `gains` is a phone, so the interference at a site comes from its column.": (
            lambda gains, target: least_powers(gains.T, target)
        ),
        "A negative power shows that no powers meet the target. Return None then.": _solution_mw,
    },
    hint="Write each SINR as an equation that is linear in the powers, and solve them together. "
    "A phone does not interfere with itself, and a power cannot be negative.",
    rtol=0.01,
)
def least_powers(gains: Floats, target: float) -> Floats | None:
    powers_mw = _solution_mw(gains, target)
    return powers_mw if (powers_mw > 0).all() else None
