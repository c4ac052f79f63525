"""Attempts to break the general sentences of lesson 7."""

import itertools

import numpy as np
import pytest

import scfdma_kit as sk
from scfdma_kit.exercises.lessons.lesson07 import free_neighbours

from ..notebooks.definitions import defined_in

lesson = defined_in("07")
TINY_MBPS = np.array([[7, 6, 5, 6, 3], [1, 8, 2, 1, 4]])


def totals_mbps(rates_mbps):
    problem = lesson.problem_from(rates_mbps)
    return [round(sk.solve(problem, m).objective, 6) for m in ["exact", "mui1", "mui2"]]


def test_the_hand_cases_have_the_stated_totals():
    assert totals_mbps(TINY_MBPS) == [28, 22, 27]
    assert totals_mbps([[12] + [9] * 7, [1, 10] + [1] * 6]) == [75, 28, 75]
    assert sk.solve(lesson.problem_from(TINY_MBPS)).blocks == (range(4), range(4, 5))


def test_a_spike_can_trap_mui2_as_well():
    assert totals_mbps([[12] + [4] * 19, [1, 12] + [1] * 18]) == [88, 42, 42]


def test_three_high_squares_make_a_deeper_trap():
    best, _, second = totals_mbps([[12, 12] + [9] * 18, [1, 1, 10, 10, 10] + [1] * 15])
    assert second / best < 42 / 88


def test_at_step_5_user_1_scores_2_5_and_fresh_scores_would_give_it_the_subchannel():
    steps = sk.solve(lesson.problem_from(TINY_MBPS), "mui2").steps
    assert steps[4].scores[:, 4] == pytest.approx([3, 2.5])
    for held in range(1, 5):  # user 0's next increase against user 1's best fresh score
        fresh = free_neighbours(TINY_MBPS, [range(held), range(0)])[1]
        assert (fresh.max() > TINY_MBPS[0, held]) == (held == 4)


def test_the_plain_function_agrees_past_the_knee_where_an_increase_can_be_negative():
    stopped_early = 0
    for seed in range(30):
        cell = sk.draw_cell(1 + seed % 3, 12, seed, user_power_w=0.02)
        problem = sk.MaxRate(cell, np.random.default_rng(seed).random(cell.users))
        for name in ["mui1", "mui2"]:
            blocks = sk.solve(problem, name).blocks
            assert lesson.mui(problem, name == "mui2") == blocks
            stopped_early += sum(map(len, blocks)) < 12
    assert stopped_early


def test_up_to_the_knee_no_allocation_beats_the_best_user_on_each_subchannel():
    for seed in range(20):
        problem = sk.MaxRate(sk.draw_cell(4, 20, seed), [1, 0.5, 2, 0.1])
        assert sk.solve(problem).objective <= problem.table[:, 1:21].max(axis=0).sum() * (1 + 1e-9)


def test_a_spike_above_9_traps_mui1_and_each_subchannel_then_adds_9_and_1():
    for subchannels, spike in itertools.product([4, 5, 20], np.arange(7, 11.5, 0.5)):
        rest = subchannels - 2
        best, first, _ = totals_mbps([[12, 9] + [9] * rest, [1, spike] + [1] * rest])
        assert (best, first) == (21 + 9 * rest, 12 + spike + rest if spike > 9 else best)


def test_seeds_8_17_and_0_show_what_the_text_says():
    trapped = lesson.run_mui("mui1", 8)
    assert trapped.steps[2].chosen == (3, 2)
    assert trapped.steps[2].blocks[0] == trapped.blocks[0] == range(2)
    assert sk.solve(trapped.problem).blocks[0] == range(12)
    for seed, better, worse in [(17, "mui2", "mui1"), (0, "mui1", "mui2")]:
        assert lesson.run_mui(better, seed).objective > lesson.run_mui(worse, seed).objective


def test_mui2_leads_on_average_on_other_cells_too_but_not_in_each():
    problems = lesson.draw_problems("independent", cells=100, seed=1)
    first, second = lesson.shares_pct(problems, "mui1", "mui2")
    leads = second - first
    assert leads.mean() > 1.96 * leads.std(ddof=1) / 10
    assert leads.min() < 0


def test_on_other_cells_too_one_user_beats_mui2_and_its_lead_over_mui1_needs_spikes():
    def leads(fading):
        rng = np.random.default_rng(2)
        cells = [sk.draw_cell(10, 25, rng, fading=fading) for _ in range(60)]
        problems = [sk.MaxRate(cell, rng.random(10)) for cell in cells]
        shares_pct = lesson.shares_pct(problems, "mui1", "mui2", lesson.one_user)
        return np.diff(shares_pct.mean(axis=1))  # MUI-2 over MUI-1, and one user over MUI-2

    independent = leads("independent")
    assert (independent > 0).all()
    for fading in ["EVA", "EPA"]:
        assert (leads(fading) < independent / 2).all()


def test_the_interval_that_is_worked_by_hand():
    assert lesson.interval(np.array([7, -5, 7, 7])) == "+4.0 ± 5.9"


def test_about_95_of_100_intervals_hold_the_true_mean():
    samples = np.random.default_rng(0).exponential(size=(2000, 200))  # far from a normal shape
    margins = 1.96 * samples.std(axis=1, ddof=1) / np.sqrt(200)
    assert np.mean(abs(samples.mean(axis=1) - 1) < margins) == pytest.approx(0.95, abs=0.015)
