"""Attempts to break the general sentences of lesson 8."""

import itertools

import numpy as np
import pytest

import scfdma_kit as sk
from scfdma_kit.exercises.lessons.lesson08 import caps_by_saving

from ..notebooks.definitions import defined_in

lesson = defined_in("08")


def serves(problem, method):
    return sk.solve(problem, method).objective is not None


def test_bmns2_gives_subchannel_0_to_the_user_that_had_another_choice():
    rates_mbps = np.array([[5, 1, 1, 1, 5], [6, 1, 1, 1, 1], [1, 2, 2, 2, 1]])
    problem = sk.MinSubchannels(lesson.cell_from(2.0**rates_mbps - 1), 4e6)
    assert [lesson.regret(row) for row in problem.table] == [0, 1, 0]
    assert lesson.bmns1(problem) == [range(4, 5), range(1), range(1, 3)]
    assert lesson.bmns2(problem) is None
    assert sk.solve(problem, "bmns2").steps[-1].blocks == (range(1), range(0), range(1, 3))


def test_mpd_makes_one_saving_and_refuses_the_one_move_that_would_help():
    pair = sk.MinPower(lesson.cell_from([[2, 4, 10, 10], [0.8, 1 / 3, 0.1, 0.1]]), 1e6)
    powers_w = [pair.least_power_w(1, range(length)) for length in (1, 2, 3)]
    assert powers_w == pytest.approx([12.5e-3, 15e-3, 20e-3], rel=1e-3)
    refused_w = [pair.least_power_w(0, range(1, stop)) for stop in (3, 4)]
    assert refused_w == pytest.approx([1.22e-3, 0.99e-3], abs=0.005e-3)
    *_, growth, stop = sk.solve(pair, "mpd").steps
    assert growth.scores[growth.scores > 0] == pytest.approx([0.17e-3], rel=0.01)
    assert stop.blocks == (range(2, 4), range(1))
    assert lesson.mpd(pair) is None
    caps, first, *_ = sk.solve(pair, "bmtp").steps
    assert list(caps.scores) == [2, 3]
    assert first.scores == pytest.approx([0.17e-3, 5e-3], rel=0.01)
    assert lesson.bmtp(pair) == [range(2, 4), range(2)]


def test_the_cap_saves_two_users_that_each_want_the_whole_band():
    two = sk.MinPower(lesson.cell_from(np.full((2, 3), 100)), 6e6)
    assert 1e3 * two.table[0, 1:] == pytest.approx([6.3, 6.3, 6.3, 1.4, 1.4, 0.9])
    assert lesson.no_caps(two) is None
    assert sk.solve(two, lesson.bmtp).objective == pytest.approx(7.7e-3)


def test_seed_11_is_a_refusal_and_seed_9_a_wall_and_bmtp_serves_both():
    refusal, wall = (sk.MinPower(sk.draw_cell(6, 12, seed), 16e3) for seed in (11, 9))
    stopped, best = sk.solve(refusal, "mpd").steps[-1].blocks, sk.solve(refusal).blocks
    assert [len(set(a) ^ set(b)) for a, b in zip(stopped, best, strict=True)] == [0, 0, 1, 0, 0, 0]
    assert lesson.rescued(refusal) == list(best)
    steps = sk.solve(wall, "mpd").steps
    blocks = steps[-1].blocks
    assert steps[5].chosen[0] == 4
    assert {blocks[4].start - 1, blocks[4].stop} <= {-1, 12}.union(*blocks)
    assert [serves(p, m) for p in (refusal, wall) for m in ("mpd", "bmtp")] == [False, True] * 2


def test_on_other_cells_too_mpd_rarely_grows_and_no_rescue_mends_half_of_its_failures():
    A_m, grown, mended = sk.pattern_matrix(20), [], []
    for seed in range(100, 180):
        problem = sk.MinPower(sk.draw_cell(10, 20, seed), 16e3)
        if serves(problem, "exact"):
            result = sk.solve(problem, "mpd")
            blocks = result.steps[-1].blocks
            grown += [len(block) > 1 for block in blocks]
            if result.objective is None:  # the best of all ways to grow these blocks
                wider = np.array([A_m[block].all(axis=0) for block in blocks])
                table = np.where(wider, problem.table, np.inf)
                mended.append(serves(sk.TableProblem(table), "exact"))
    assert np.mean(grown) < 0.1
    assert 0 < np.mean(mended) < 0.5


def test_in_the_wide_cell_every_cap_is_11_and_two_users_fill_the_band():
    ring = {"min_distance_m": 300, "radius_m": 300, "shadowing_std_db": 0}
    wide = sk.MinPower(sk.draw_cell(5, 15, 2, link_gain_db=20, **ring), 1e6)
    steps = sk.solve(wide, "bmtp").steps
    assert set(steps[0].scores) == {11}
    assert sorted(map(len, steps[-1].blocks)) == [0, 0, 0, 5, 10]
    assert serves(wide, "exact")


def test_on_other_cells_too_the_caps_neither_cause_nor_prevent_the_collapse():
    problems = [sk.MinPower(sk.draw_cell(10, 20, seed, 40), 750e3) for seed in range(40, 70)]
    methods = ["bmtp", lesson.no_caps, "mpd", lesson.shared_caps]
    bmtp, no_caps, mpd, shared = (np.array([serves(p, m) for p in problems]) * 1 for m in methods)
    assert no_caps.sum() <= bmtp.sum() <= 3
    assert shared.sum() >= 27
    assert (mpd - bmtp).mean() > 1.96 * (mpd - bmtp).std(ddof=1) / np.sqrt(30)


def test_the_last_stage_of_bmtp_never_moves():
    served = 0
    for seed, users, target_bps in itertools.product(range(12), [1, 2, 4], [16e3, 250e3, 1e6]):
        result = sk.solve(sk.MinPower(sk.draw_cell(users, 8, seed, 30), target_bps), "bmtp")
        if result.objective is not None:
            served += 1
            assert len(result.steps) == 1 + users + 1  # the caps, a step for each user, the stop
    assert served > 50


def test_caps_that_add_up_to_the_band_are_no_promise_of_success():
    def by_saving(problem):
        lengths = sk.pattern_matrix(problem.subchannels).sum(axis=0)
        least_w = [problem.table[:, lengths <= cap].min(axis=1) for cap in range(lengths[-1] + 1)]
        caps = caps_by_saving(np.transpose(least_w))
        assert caps.sum() == problem.subchannels
        costs = np.where(lengths > caps[:, None], np.inf, problem.table)
        return lesson.serve(problem, costs, lesson.regret)

    problems = (sk.MinPower(sk.draw_cell(4, 8, seed, 20), 250e3) for seed in range(200))
    assert any(serves(p, "exact") and not serves(p, by_saving) for p in problems)


def test_a_regret_of_0_rises_to_7_once_pattern_3_is_taken():
    row = np.array([2, 9, 2, np.inf])
    assert lesson.regret(row) == 0
    row[2] = np.inf
    assert lesson.regret(row) == 7


def test_regret_is_only_the_least_that_a_user_loses():
    rates_mbps = np.array([[1, 5, 2, 2], [2, 2, 2, 1]])
    row = sk.MinSubchannels(lesson.cell_from(2.0**rates_mbps - 1), 4e6).table[1]
    assert lesson.regret(row) == 0
    assert np.isinf(row[sk.pattern_matrix(4)[1] == 0]).all()  # once subchannel 1 is taken


def test_in_the_papers_setting_neither_whole_blocks_nor_caps_explain_the_lead_over_mpd():
    problems = (sk.MinPower(sk.draw_cell(10, 20, seed), 16e3) for seed in range(100, 300))
    feasible = [problem for problem in problems if serves(problem, "exact")]
    methods = ["bmtp", "mpd", lesson.weakest_first, lesson.no_caps, lesson.shared_caps]
    bmtp, mpd, weakest_first, no_caps, shared = (
        np.array([serves(problem, method) for problem in feasible]) * 1 for method in methods
    )
    assert (bmtp - mpd).mean() > 0.5
    assert bmtp.mean() - lesson.served(feasible, lesson.weak_seated_first).mean() / 100 > 0.5
    assert bmtp.mean() - 0.1 > lesson.served(feasible, lesson.in_turn).mean() / 100 > mpd.mean()
    assert abs((bmtp - weakest_first).mean()) < 0.1
    assert abs((bmtp - no_caps).mean()) < 0.05
    assert (bmtp - shared).mean() > 1.96 * (bmtp - shared).std(ddof=1) / np.sqrt(len(feasible))


def test_shared_caps_can_fail_in_a_feasible_cell():
    problems = (sk.MinPower(sk.draw_cell(10, 20, seed, 40), 1e6) for seed in range(40, 440))
    assert any(not serves(p, lesson.shared_caps) and serves(p, "exact") for p in problems)


def test_mpd_is_ahead_of_bmtp_already_at_500_kbps():
    problems = [sk.MinPower(sk.draw_cell(10, 20, seed, 40), 500e3) for seed in range(40, 160)]
    leads = lesson.served(problems, "mpd") - lesson.served(problems, "bmtp")
    assert leads.mean() > 1.96 * leads.std(ddof=1) / np.sqrt(len(leads))
