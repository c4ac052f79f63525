"""Processors differ in a float's last bits, so no method's blocks may depend on those."""

import numpy as np
import pytest

import scfdma_kit as sk

HOLDS = sk.pattern_matrix(6)  # subchannels x patterns


def nudged(values, rng):
    """Each value moved by up to four units in its last place. A zero stays, as a product does."""
    return values * (1 + rng.integers(-4, 5, np.shape(values)) * 2.0**-53)


def proportional_fair(rng):
    """As in lesson 15. Some users get nothing, so several orders give the same blocks."""
    snr = 10 ** rng.normal(1, 0.5, (4, 1)) * rng.exponential(size=(4, 12))
    rates = np.log2(1 + snr[:, None] * sk.pattern_matrix(12).T).sum(axis=2)
    return rates / rng.uniform(0.5, 1, (4, 1))


def few_values(rng):
    return rng.choice([-0.1, 0, 0.1, 0.2, 0.3], (3, 6)) @ HOLDS


def short_queues(rng):
    """A longer block carries no more, once the queue is empty."""
    return np.minimum(rng.exponential(size=(3, 6)) @ HOLDS, rng.exponential(2, (3, 1)))


def both_signs(rng):
    """Nothing has a value too, or is forbidden, and totals cancel."""
    return rng.choice([-np.inf, -0.2, -0.1, 0, 0.1, 0.2, 0.3], (3, HOLDS.shape[1]))


def changed_methods(problem, twin, seed):
    """The two slow methods take every tenth problem."""
    slow = ("bip", "exhaustive")
    methods = [m for m in sk.methods_for(problem) if m not in slow]
    methods += slow[: 1 + (problem.subchannels <= 6)] * (seed % 10 == 0)
    return [(m, seed) for m in methods if sk.solve(problem, m).blocks != sk.solve(twin, m).blocks]


@pytest.mark.parametrize(
    ("draw", "count"),
    [(proportional_fair, 300), (few_values, 40), (short_queues, 40), (both_signs, 80)],
)
def test_no_blocks_change_with_the_last_bits_of_a_table(draw, count):
    changed = []
    for seed in range(count):
        rng = np.random.default_rng(seed)
        table = draw(rng)
        pair = (sk.TableProblem(t, maximise=True) for t in (table, nudged(table, rng)))
        changed += changed_methods(*pair, seed)
    assert changed == []


@pytest.mark.parametrize("kind", [sk.MaxRate, sk.MinSubchannels, sk.MinPower])
@pytest.mark.parametrize("count", [40])
def test_no_blocks_change_with_the_last_bits_of_a_channel(kind, count):
    """Flat stretches and users who are alike, so that many scores tie."""
    changed = []
    for seed in range(count):
        rng = np.random.default_rng(seed)
        snr_db = rng.choice([7.0, 7.0, 7.0, 12.0], (3, rng.choice([6, 9])))
        sizes, demand = [None, (2, 3, 5)][seed % 2], rng.choice([1e3, 16e3, 6e5])
        cells = (sk.Cell.from_snr_db(s) for s in (snr_db, nudged(snr_db, rng)))
        changed += changed_methods(*(kind(cell, demand, sizes=sizes) for cell in cells), seed)
    assert changed == []
