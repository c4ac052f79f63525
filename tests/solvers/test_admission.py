import itertools

import numpy as np
import pytest

import scfdma_kit as sk
from scfdma_kit.solvers.admission import admit_best


@pytest.mark.parametrize("target_bps", [32e3, 160e3, 500e3, 1.6e6])
def test_admission_is_the_optimum_of_a_table_in_which_refusal_costs_more_than_the_band(target_bps):
    for seed in range(8):
        problem = sk.MinSubchannels(sk.draw_cell(10, 20, seed, link_gain_db=20), target_bps)
        table = np.column_stack([np.full(10, 21), problem.table[:, 1:]])
        admission = sk.admit(problem)
        cost = 21 * len(admission.refused) + admission.result.objective
        assert cost == sk.solve(sk.TableProblem(table)).objective


def by_trying_every_set(problem):
    """The most users with a target who can be served, and the best objective of so many."""
    best = (0, 0.0)
    for chosen in itertools.product([0, 1], repeat=problem.users):
        targets_bps = problem.target_bps * chosen
        smaller = type(problem)(problem.cell, targets_bps, sizes=problem.sizes)
        if (objective := sk.solve(smaller, "exhaustive").objective) is not None:
            best = max(best, (np.count_nonzero(targets_bps), -objective))
    return best[0], -best[1]


@pytest.mark.parametrize("kind", [sk.MinPower, sk.MinSubchannels])
def test_admit_best_takes_the_best_of_the_largest_sets(kind):
    rng = np.random.default_rng(0)
    for seed in range(20):
        cell = sk.draw_cell(5, 4, seed, link_gain_db=rng.uniform(0, 30))
        cell = cell.adjusted(reserved=[1] if seed % 3 == 0 else [])
        targets_bps = rng.choice([0, 3e4, 1e5, 3e5], 5)
        problem = kind(cell, targets_bps, sizes=[1, 2] if seed % 2 else None)
        most, least = by_trying_every_set(problem)
        admission = admit_best(problem)
        assert len(admission.admitted) == most + (targets_bps == 0).sum()
        assert admission.result.status == "optimal"
        assert admission.result.objective == pytest.approx(least, rel=1e-9, abs=0)


def test_a_user_who_needs_a_huge_power_does_not_hide_the_differences_among_tiny_ones():
    snr_db = np.full((12, 3), 120.0) + 1e-5 * np.random.default_rng(0).permutation(12)[:, None]
    snr_db[0] = 0
    admission = admit_best(sk.MinPower(sk.Cell(snr_db), 1e5))
    assert set(admission.admitted) == set(snr_db[:, 0].argsort()[-3:])


def test_admit_best_takes_the_widest_band():
    snr_db = np.full((3, 275), -np.inf)
    snr_db[:, -1] = [10, 30, 20]
    assert admit_best(sk.MinPower(sk.Cell(snr_db))).admitted == (1,)
