"""Attempts to break the general sentences of lesson 6."""

import itertools

import cvxpy as cp
import highspy
import numpy as np
import pytest
from matplotlib.figure import Figure

import scfdma_kit as sk
from scfdma_kit.display.lessons.lesson06 import CLOSE_ENOUGH, RateCurve, draw_powers
from scfdma_kit.exercises.lessons.lesson06 import newton_loop

from ..notebooks.definitions import defined_in

lesson = defined_in("06")
NEAR = sk.draw_cell(5, 12, seed=1, min_distance_m=10, radius_m=15, shadowing_std_db=0)
SPREADS = [1, 3, 7, 30, 100, 1000]
SEARCHES = {key: lesson.uneven_block(*key) for key in itertools.product(range(1, 11), SPREADS)}
NO_GAPS = {"mip_rel_gap": 0, "mip_abs_gap": 0}


def the_cell(target_bps=500e3, users=5):
    return sk.MinPower(sk.draw_cell(users, 12, seed=1, radius_m=300), target_bps)


def test_on_a_flat_channel_width_always_saves_power_down_to_a_limit():
    problem = sk.MinPower(sk.Cell(np.full((1, 200), 10), subchannel_hz=1e6), 4e6)
    powers_mw = np.array([1e3 * problem.least_power_w(0, range(n)) for n in range(1, 201)])
    assert powers_mw[[0, 1, 3]] == pytest.approx([15, 6, 4])
    assert (np.diff(powers_mw) < 0).all()
    assert 1 < powers_mw[-1] / (4 * np.log(2)) < 1.01


def test_the_steps_worked_by_hand():
    guesses_mw = 1e3 * np.array(newton_loop(np.array([1e3, 7e3]), 4e6, 1e6))
    assert guesses_mw == pytest.approx([0, 0.693, 1.586, 1.966, 2], abs=5e-4)
    gains = 1 + np.outer(guesses_mw, [0.5, 3.5])
    assert np.log2(gains).sum(axis=1) == pytest.approx([0, 2.206, 3.554, 3.966, 4], abs=5e-4)
    slopes = ([0.5, 3.5] / gains).sum(axis=1) / np.log(2)
    assert slopes[:4] == pytest.approx([5.771, 2.010, 1.173, 1.004], abs=5e-4)


def test_a_larger_spread_costs_power_at_every_target():
    powers_w = np.reshape([p.least_power_w(0, range(2)) for p in SEARCHES.values()], (10, -1))
    assert (np.diff(powers_w) > 0).all()
    assert powers_w[3, [0, 2]] == pytest.approx([1.5e-3, 2e-3])


def test_highs_has_the_gaps_and_the_tolerance_that_the_lesson_gives():
    names = ["mip_rel_gap", "mip_abs_gap", "mip_feasibility_tolerance"]
    assert [highspy.Highs().getOptionValue(name)[1] for name in names] == [1e-4, 1e-6, 1e-6]


def test_no_guess_is_too_high_and_near_the_answer_the_digits_double():
    for (mbps, _), problem in SEARCHES.items():
        snr_per_w, root_w = problem.cell.snr[0] / 0.01, problem.least_power_w(0, range(2))
        assert lesson.least_power_w(snr_per_w, mbps * 1e6, 1e6) == pytest.approx(root_w, 1e-9, 0)
        errors = 1 - np.array(newton_loop(snr_per_w, mbps * 1e6, 1e6)) / root_w
        assert errors.min() > -1e-12
        assert (errors[1:] <= errors[:-1] ** 2)[errors[:-1] < 0.1].all()


def test_the_straighter_curve_starts_low_and_never_needs_more_steps():
    saved = {}
    for key, problem in SEARCHES.items():
        curve, straight_w = RateCurve(problem, range(2)), problem.newton_powers_w(0, range(2))
        close_w = (1 - CLOSE_ENOUGH) * curve.root_w
        assert straight_w[0] <= curve.root_w * (1 + 1e-12)
        plain_w = curve.guesses_w(straight_w[0], close_w.__le__)
        saved[key] = len(plain_w) - 1 - np.argmax(np.array(straight_w) >= close_w)
    assert min(saved.values()) == 0
    assert np.mean([steps > 0 for steps in saved.values()]) > 0.25


def test_a_high_target_favours_a_wide_block_and_a_low_target_a_good_one():
    for seed in range(6):
        cell = sk.draw_cell(1, 16, seed, min_distance_m=130, radius_m=130, shadowing_std_db=0)
        low, high = (sk.solve(sk.MinPower(cell, bps)) for bps in (16e3, 2e6))
        assert len(low.blocks[0]) <= 2 < len(high.blocks[0])
        mean_per_w = cell.snr[0, low.blocks[0]].mean() / 0.01
        assert low.objective == pytest.approx(16e3 * np.log(2) / 180e3 / mean_per_w, 0.04)
        if seed == 0:  # the lesson's
            assert list(low.blocks[0]) == [cell.snr[0].argmax()]


def test_the_infinite_entries_are_those_of_lesson_5():
    for seed in range(4):
        cell = sk.draw_cell(2, 6, seed, radius_m=600, user_power_w=0.03)
        problem, blocks = sk.MinPower(cell, 256e3), sk.patterns(6)
        legal = [
            [problem.least_power_w(m, b) <= min(0.03, 0.01 * len(b)) for b in blocks]
            for m in range(2)
        ]
        assert np.array_equal(legal, np.isfinite(sk.MinSubchannels(cell, 256e3).table))


def test_the_two_strongest_users_lose_the_most_decibels_by_sharing():
    problem = the_cell()
    lost = sk.solve(problem).powers_w / problem.table.min(axis=1)
    assert set(lost.argsort()[-2:]) == set(problem.cell.snr.mean(axis=1).argsort()[-2:]) == {1, 4}


def test_a_low_target_leaves_subchannels_idle_and_more_users_do_not_fit():
    assert sum(map(len, sk.solve(the_cell(16e3)).blocks)) < 12
    assert sk.solve(the_cell(users=7)).status == "optimal"
    assert "at least 17 subchannels" in sk.solve(the_cell(users=8)).reason


def test_the_near_users_cheapest_blocks_do_not_overlap_and_watts_mislead():
    problem = sk.MinPower(NEAR, 16e3)
    optimum_w = sk.check(problem, [sk.patterns(12)[j] for j in problem.table.argmin(1)]).objective
    for settings in ({}, NO_GAPS, NO_GAPS | {"presolve": "off"}):
        assert lesson.solved_power_w(problem.table, 12, 1, **settings) > 1.01 * optimum_w
    assert lesson.solved_power_w(problem.table, 12, optimum_w / 1e4) / optimum_w < 1 + 1e-9


def test_one_useless_entry_defeats_scaling_by_the_largest():
    snr_db = NEAR.snr_db + 40
    snr_db[0, 0] = -11
    table_w = sk.MinPower(sk.Cell(snr_db), 16e3).table
    optimum_w, largest_w = table_w.min(axis=1).sum(), table_w[np.isfinite(table_w)].max()
    assert lesson.solved_power_w(table_w, 12, largest_w / 1e4, **NO_GAPS) > 1.01 * optimum_w
    assert lesson.solved_power_w(table_w, 12, optimum_w / 1e4) / optimum_w < 1 + 1e-9


def test_the_rule_for_scaling_serves_powers_that_span_eleven_decades():
    rng = np.random.default_rng(0)
    for _ in range(25):
        table_w = 10 ** rng.uniform(-12, -1, (4, 16))
        table_w[:, 0] = np.inf
        best_w = sk.solve(sk.TableProblem(table_w), "exhaustive").objective
        found_w = lesson.solved_power_w(table_w, 5, table_w.min(axis=1).sum() / 1e4, **NO_GAPS)
        assert found_w == pytest.approx(best_w, 1e-9, 0)


def test_strong_users_lose_more_decibels_because_the_objective_adds_watts():
    """The control adds decibels. Each figure is the strongest user's loss less the weakest's."""
    in_watts, in_db = [], []
    for seed in range(40):
        problem = sk.MinPower(sk.draw_cell(5, 12, seed, radius_m=300), 500e3)
        if (best := sk.solve(problem)).objective is None:
            continue
        alone_w = problem.table.min(axis=1)
        control = sk.solve(sk.TableProblem(10 * np.log10(problem.table / alone_w[:, None])))
        for found, result in [(in_watts, best), (in_db, sk.check(problem, control.blocks))]:
            lost_db = 10 * np.log10(result.powers_w / alone_w)
            found.append(lost_db[alone_w.argmin()] - lost_db[alone_w.argmax()])
    for differences in (np.array(in_watts), np.subtract(in_watts, in_db)):
        assert differences.mean() > 1.96 * differences.std(ddof=1) / len(differences) ** 0.5


def test_a_weak_user_needs_a_wide_block_even_at_a_low_target():
    problem = sk.MinPower(sk.Cell([[-13, -16, -16, -16]]), 16e3)
    assert problem.cell.subchannel_power_w < problem.least_power_w(0, range(1))
    assert problem.least_power_w(0, range(1)) < sk.solve(problem).objective


def test_the_limits_as_constraints_match_the_table_only_with_the_empty_pattern_forbidden():
    problem = sk.MinPower(sk.draw_cell(3, 5, seed=1, radius_m=300), 256e3)
    blocks, matrix = sk.patterns(5), sk.pattern_matrix(5)
    powers_w = [[problem.least_power_w(m, b) if b else 0 for b in blocks] for m in range(3)]
    x = cp.Variable((3, len(blocks)), boolean=True)
    sent_mw = cp.sum(cp.multiply(1e3 * np.array(powers_w), x), axis=1)
    rules = [matrix @ cp.sum(x, axis=0) <= 1, cp.sum(x, axis=1) == 1]
    rules += [sent_mw <= 200, sent_mw <= 10 * (x @ matrix.sum(axis=0))]
    for more, least_mw in [([], 0), ([x[:, 0] == 0], 1e3 * sk.solve(problem).objective)]:
        programme = cp.Problem(cp.Minimize(cp.sum(sent_mw)), rules + more)
        assert programme.solve(solver=cp.HIGHS, mip_rel_gap=0) == pytest.approx(least_mw)


def test_the_three_users_have_only_two_legal_allocations():
    snr = 2 ** np.array([[2, 4, 1, 1, 1], [1, 4, 3, 1, 1], [1, 1, 2, 2, 5]]) - 1
    table_mw = 1e3 * sk.MinPower(sk.Cell(10 * np.log10(snr), subchannel_hz=1e6), 4e6).table
    choices = np.array(list(defined_in("04").legal_choices(3, 5)))
    totals_mw = table_mw[range(3), choices].sum(axis=1)
    assert sorted(totals_mw[np.isfinite(totals_mw)]) == pytest.approx([33, 34.8], abs=0.1)
    assert table_mw[2, 5] == pytest.approx(15 / 3.1)


def best_of_each_set(problem, size):
    """The least power of each set of `size` users that can be served together."""
    for users in itertools.combinations(range(problem.users), size):
        targets_bps = problem.target_bps * np.isin(range(problem.users), users)
        if (power_w := sk.solve(sk.MinPower(problem.cell, targets_bps)).objective) is not None:
            yield power_w


@pytest.mark.parametrize(("target_bps", "users"), [(4e3, 6), (640e3, 8), (1.6e6, 7), (4e6, 1)])
def test_no_allocation_serves_more_users_or_as_many_on_less_power(target_bps, users):
    problem = sk.MinPower(sk.draw_cell(users, 4, seed=1, radius_m=300), target_bps)
    result = lesson.serve_most(problem)
    served = sum(map(bool, result.blocks))
    assert served == len(sk.admit(problem).admitted) < users
    assert not list(best_of_each_set(problem, served + 1))
    assert result.objective == pytest.approx(min(best_of_each_set(problem, served)), 1e-9, 0)


def test_the_users_whom_admit_chooses_may_need_more_power():
    """User 0 needs one subchannel and 10 mW. User 1 needs both subchannels, but only 6 mW."""
    problem = sk.MinPower(sk.Cell(10 * np.log10([[15, 0.01], [10, 10]]), subchannel_hz=1e6), 4e6)
    assert sk.admit(problem).result.objective == pytest.approx(10e-3)
    assert lesson.serve_most(problem).objective == pytest.approx(6e-3)


def test_an_infeasible_setting_shows_who_is_served_who_waits_and_why():
    figure = Figure()
    caption = lesson.draw_least(figure, 500e3, 8, 12)
    assert caption.startswith("Served: 7 of 8, on 12 of 12 subchannels. The users need at least 17")
    rows = {text.get_text().strip(): text.get_position()[1] for text in figure.axes[1].texts}
    assert rows["no room"] == 7
    assert len(figure.axes[1].texts) == 8
    assert sk.MinSubchannels(the_cell(users=8).cell, 500e3).table[7].min() == 8


def test_a_released_notebook_can_still_draw_an_infeasible_result():
    figure = Figure()
    draw_powers(figure, sk.solve(the_cell(users=8)))
    assert "Infeasible" in [figure.axes[0].get_title(side) for side in ("left", "center")]
    assert not figure.axes[1].texts
