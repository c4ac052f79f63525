"""Attempts to break the general sentences of lesson 4."""

import math

import cvxpy as cp
import numpy as np
import pytest

import scfdma_kit as sk

from ..notebooks.definitions import defined_in

lesson = defined_in("04")
TINY = sk.Cell.from_snr_db(10 * np.log10([[31, 3, 15, 1], [1, 15, 7, 7]]), subchannel_hz=1e6)
THREE = sk.TableProblem.from_metric([[0, 0, 2, 0], [0, 2, 0, 2], [2, 0, 2, 2]])


def solved(problem, rule):
    x = cp.Variable(problem.table.shape, boolean=True)
    lesson.most_reward(problem.table / 1e6, problem.subchannels, x, [rule(x)])
    return sk.check(problem, lesson.blocks_in(x, problem.subchannels))


def lp_bound(problem):
    x = cp.Variable(problem.table.shape, nonneg=True)
    return lesson.most_reward(problem.table, problem.subchannels, x, []), x.value


def lengths(result):
    return [len(block) for block in result.blocks]


def the_cell(subchannels=25, weight=1):
    return sk.MaxRate(sk.draw_cell(10, subchannels, seed=2), [weight] + [1] * 9)


def test_the_papers_size_has_more_than_1e16_legal_allocations():
    def count(users, band):  # choose n users in order, and the 2n ends of their blocks
        return sum(math.perm(users, n) * math.comb(band + n, 2 * n) for n in range(users + 1))

    for size in [(2, 4), (3, 5), (4, 3)]:
        assert count(*size) == len(list(lesson.legal_choices(*size)))
    assert 11**25 > 326**10 > 1e25  # without adjacency, a subchannel has 11 choices
    assert 1e16 < count(10, 25) < 1e9 * 86_400 * 365


def test_the_half_ticks_keep_the_constraints_and_reach_the_lps_maximum():
    x = np.zeros((3, 11))
    x[[0, 0, 1, 1, 2, 2], [0, 3, 2, 4, 1, 10]] = 0.5
    assert (sk.stacked_matrix(3, 4) @ x.ravel() == 1).all()
    assert (THREE.table * x).sum() == 7 == pytest.approx(lp_bound(THREE)[0])
    assert sk.solve(THREE, "exhaustive").objective == 6


def test_the_lp_of_the_boards_users_has_no_fractions():
    bound, x = lp_bound(sk.TableProblem.from_metric([[5, 2, 4, 1], [1, 4, 3, 3]]))
    assert bound == pytest.approx(15)
    assert x == pytest.approx(x.round(), abs=1e-9)


def test_the_lps_bound_lies_between_the_optimum_and_the_bound_without_adjacency():
    for rates in np.random.default_rng(0).integers(0, 6, (10, 3, 4)):
        problem = sk.TableProblem.from_metric(rates)
        bound = lp_bound(problem)[0]
        assert sk.solve(problem).objective - 1e-9 <= bound <= rates.max(axis=0).sum() + 1e-9


def test_the_bound_holds_past_the_knee_too():
    for seed in range(20):
        cell = sk.draw_cell(3, 8, seed, user_power_w=0.02)
        relaxed = (cell.subchannel_hz * np.log2(1 + cell.snr)).max(axis=0).sum()
        assert sk.solve(sk.MaxRate(cell)).objective <= relaxed * (1 + 1e-12)


def test_doubling_wins_nothing_and_a_block_for_user_0_lowers_the_plain_sum():
    equal, double, *more = (sk.solve(the_cell(weight=2**n)) for n in range(6))
    assert not double.blocks[0]
    assert all(r.blocks[0] and r.rates_bps.sum() < equal.objective for r in more)
    means = equal.problem.cell.snr.mean(axis=1)
    assert means.min() < means[0] < 1


def test_others_are_served_from_20_subchannels_but_the_knee_matters_only_from_24():
    for band in (15, 19, 20, 21, 22, 23, 24, 25, 30, 40):
        no_knee = sk.MaxRate(sk.draw_cell(10, band, seed=2, user_power_w=1))
        usual, control = lengths(sk.solve(the_cell(band))), lengths(sk.solve(no_knee))
        assert (usual[4] == band) == (band < 20)
        assert (usual == control) == (band < 24)
        assert (control[4] == band) == (not 20 <= band < 24)


def test_serving_all_ten_gives_each_new_user_one_subchannel():
    problem = the_cell()
    served = solved(problem, lambda x: cp.sum(x[:, 1:]) >= 10)
    assert served.objective == pytest.approx(19.16e6, abs=5e3)
    before = lengths(sk.solve(problem))
    assert {now for now, then in zip(lengths(served), before, strict=True) if not then} == {1}
    assert served.rates_bps.min() < 5e3


def test_no_weight_gives_user_0_two_subchannels():
    found = {lengths(sk.solve(sk.MaxRate(TINY, [w, 1])))[0] for w in np.geomspace(0.01, 99, 40)}
    assert found == {0, 1, 3, 4}


def test_no_weights_choose_the_fairest_point_but_floors_do():
    pair = sk.MaxRate(sk.draw_cell(2, 8, 8, min_distance_m=300, radius_m=300, shadowing_std_db=0))
    rates = pair.table / 1e6
    region = np.array([rates[[0, 1], choice] for choice in lesson.legal_choices(2, 8)])
    fairest = max(region, key=min)
    assert fairest == pytest.approx([1, 1], abs=0.11)
    assert all(fairest @ [w, 1 - w] < (region @ [w, 1 - w]).max() for w in np.linspace(0, 1, 999))

    def floors(x, floor):
        return cp.sum(cp.multiply(rates, x), axis=1) >= floor

    reached = solved(pair, lambda x: floors(x, 0.95))
    assert reached.rates_bps / 1e6 == pytest.approx(fairest)
    with pytest.raises(ValueError, match="infeasible"):
        solved(pair, lambda x: floors(x, 1.5))


def equality_loss(problem):
    filled = sk.solve(problem, lesson.none_idle)
    return 1 - filled.objective / sk.solve(problem).objective


def test_the_equality_loses_only_past_the_knee_and_with_every_user_served():
    hurt = 0
    for seed in range(12):
        assert equality_loss(sk.MaxRate(sk.draw_cell(2, 5, seed, user_power_w=0.05))) < 1e-9
        problem = sk.MaxRate(sk.draw_cell(2, 5, seed, user_power_w=0.01))
        if equality_loss(problem) > 1e-9:
            hurt += 1
            assert all(sk.solve(problem).blocks)
    assert hurt


def test_the_loss_is_gone_a_little_before_20_mw():
    snr_db = 10 * np.log10([[15, 0.1, 0.1], [0.1, 0.1, 7]])
    losses = [equality_loss(sk.MaxRate(sk.Cell(snr_db, mw / 1e3))) for mw in (10, 17, 19, 20)]
    assert [loss > 1e-9 for loss in losses] == [True, True, False, False]


def test_without_one_pattern_each_the_total_is_16():
    x = cp.Variable((2, 11), boolean=True)
    reward = cp.Maximize(cp.sum(cp.multiply(sk.MaxRate(TINY).table / 1e6, x)))
    programme = cp.Problem(reward, [sk.pattern_matrix(4) @ cp.sum(x, axis=0) <= 1])
    assert programme.solve(solver=cp.HIGHS) == pytest.approx(16)
    assert x.value[:, 1:].sum(axis=1) == pytest.approx([2, 2])  # the empty pattern is free
