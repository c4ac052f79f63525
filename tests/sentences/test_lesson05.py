"""Attempts to break the general sentences of lesson 5."""

import itertools

import numpy as np
import pytest

import scfdma_kit as sk

from ..notebooks.definitions import defined_in

lesson = defined_in("05")
RATES_MBPS = np.array([[2, 4, 1, 1, 1], [1, 4, 3, 1, 1], [1, 1, 2, 2, 5]])
TINY = sk.Cell.from_snr_db(10 * np.log10(2**RATES_MBPS - 1), subchannel_hz=1e6)


def kind(problem):
    needed = problem.table.min(axis=1).sum()
    if sk.solve(problem).objective is not None:
        return "feasible"
    return "alone" if needed == np.inf else "band" if needed > problem.subchannels else "collision"


def the_cell(target_bps, subchannels=12, users=6):
    return sk.MinSubchannels(sk.draw_cell(users, subchannels, seed=28, radius_m=500), target_bps)


@pytest.mark.parametrize("target_mbps", range(14))
def test_cheapest_is_right_at_every_target(target_mbps):
    problem = sk.MinSubchannels(TINY, target_mbps * 1e6)
    best = sk.solve(problem, "exhaustive")
    status, positions = lesson.cheapest(problem.table, 5)
    assert (status, problem.table.flat[positions].sum()) == (best.status, best.objective or 0)


def test_the_chosen_positions_give_the_optimums_blocks():
    for seed in range(6):
        problem = sk.MinSubchannels(sk.draw_cell(3, 6, seed, radius_m=500), [0, 16e3, 256e3])
        status, positions = lesson.cheapest(problem.table, 6)
        best = sk.solve(problem, "exhaustive")
        assert status == best.status
        if len(positions):
            blocks = [sk.patterns(6)[position % 22] for position in positions]
            assert sk.check(problem, blocks).objective == best.objective


def test_the_three_kinds_stand_at_the_targets_in_the_table():
    kinds = [kind(sk.MinSubchannels(TINY, mbps * 1e6)) for mbps in (4, 5, 6, 9, 10)]
    assert kinds == ["feasible", "collision", "band", "band", "alone"]


def test_a_higher_target_cannot_lower_the_optimum_which_cannot_pass_the_bound():
    for seed in range(8):
        cell, costs = sk.draw_cell(4, 10, seed, radius_m=400, user_power_w=0.03), []
        for target_bps in (16e3, 128e3, 500e3, 1e6):
            problem = sk.MinSubchannels(cell, target_bps)
            costs.append(sk.solve(problem).objective or np.inf)
            assert costs[-1] >= problem.table.min(axis=1).sum()
        assert costs == sorted(costs)


def test_any_two_of_the_three_can_be_served_at_5_mbps():
    targets = 5e6 * (1 - np.eye(3))
    assert [sk.solve(sk.MinSubchannels(TINY, row)).objective for row in targets] == [3, 3, 5]


def test_a_thirteenth_subchannel_ends_the_collision_and_one_bar_passes_its_diamond():
    kinds = [kind(the_cell(target_bps)) for target_bps in (500e3, 1e6, 2e6)]
    assert kinds == ["collision", "band", "alone"]
    wider = the_cell(500e3, 13)
    assert sk.solve(wider).objective == wider.table.min(axis=1).sum() + 1


@pytest.mark.parametrize("target_bps", [128e3, 500e3, 1e6])
def test_a_wider_band_admits_no_fewer_and_then_uses_no_more(target_bps):
    admissions = [sk.admit(the_cell(target_bps, band)) for band in range(4, 26, 2)]
    ranks = [(len(a.refused), a.result.objective) for a in admissions]
    assert ranks == sorted(ranks, reverse=True)


def test_the_first_to_be_refused_are_the_two_weak_users():
    assert sk.admit(the_cell(500e3)).refused == (5,)
    assert sk.admit(the_cell(1e6)).refused == (4, 5)
    assert set(the_cell(1e6).cell.snr.mean(axis=1).argsort()[:2]) == {4, 5}


def test_the_subchannels_used_rise_only_when_more_users_are_admitted():
    admissions = [sk.admit(the_cell(500e3, band)) for band in range(10, 17)]
    rises = [
        len(wider.admitted) - len(narrower.admitted)
        for narrower, wider in itertools.pairwise(admissions)
        if wider.result.objective > narrower.result.objective
    ]
    assert rises == [1]


def test_the_cost_of_8_is_5_for_a_broken_promise_and_3_for_the_other_two():
    table = sk.MinSubchannels(TINY, 5e6).table
    costs = table.flat[lesson.cheapest(np.minimum(table, 5), 5)[1]]
    assert sorted(costs) == [1, 2, np.inf]
