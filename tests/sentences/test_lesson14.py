"""Attempts to break the general sentences of lesson 14."""

import itertools

import numpy as np
import pytest
from scipy.optimize import linprog

import scfdma_kit as sk
from scfdma_kit.exercises.lessons.lesson14 import corner, packet_delays

from ..notebooks.definitions import defined_in

lesson = defined_in("14")
X, Y = [[0, 10], [0, 2]], [[0, 6], [0, 3]]


@pytest.fixture(scope="module")
def channels():
    return lesson.draw_channels(0)[:, :4]


@pytest.fixture(scope="module")
def longer():
    """Ten times the slots, each with a table of its own."""
    return lesson.draw_channels(0, 4000)[:, :4]


def growth(queues):
    first, second = np.array_split(queues, 2)
    return second.mean() / first.mean()


def two_users(rates, policy, slots):
    kinds = np.random.default_rng(0).choice([X, Y], slots)
    return lesson.simulate(kinds, [rates] * slots, policy, lesson.optimum)


def queues_at(load_mbps, channels, policy="max-weight", **settings):
    arrivals = lesson.draw_arrivals(load_mbps, channels, seed=0)
    return lesson.simulate(channels, arrivals, policy, lesson.optimum, **settings)


def best_plan_mbps(tables):
    """The largest equal rate of any plan, as an LP over each table's shares of the allocations."""
    kinds, users, _ = tables.shape
    choices = lesson.legal_choices(users, 6)
    carried = np.array([tables[:, user, choices[user]].ravel() for user in range(users)]) / kinds
    shares = np.kron(np.eye(kinds), np.ones(choices.shape[1]))
    rows = np.block([[np.ones((users, 1)), -carried], [np.zeros((kinds, 1)), shares]])
    return -linprog(-np.eye(1, rows.shape[1])[0], rows, [0] * users + [1] * kinds).fun


@pytest.mark.parametrize("users", [2, 3, 4, 5])
def test_the_enumeration_finds_the_optimum(users):
    rng = np.random.default_rng(users)
    for carried in lesson.draw_channels(users, slots=5)[:, :users]:
        queues = rng.uniform(0, 5, (users, 1))
        problem = sk.TableProblem(queues * np.minimum(carried, queues), maximise=True)
        best = sk.solve(problem, "exact").objective
        assert sk.solve(problem, lesson.optimum).objective == pytest.approx(best)


@pytest.mark.parametrize(
    ("weight", "point"), [(1.9, (8, 0)), (2.1, (5, 1.5)), (4.9, (5, 1.5)), (5.1, (0, 2.5))]
)
def test_fixed_weights_choose_these_corners(weight, point):
    assert (
        tuple(corner(np.array([[10, 2], [6, 3]]), np.ones(2) / 2, np.array([1, weight]))) == point
    )


def test_outside_the_region_both_queues_climb_at_five_to_one():
    queues = two_users([4, 2], "max-weight", 3000)
    assert (queues[-1] > 1.5 * queues[1000]).all()
    assert queues[1000:, 1].mean() / queues[1000:, 0].mean() == pytest.approx(5, rel=0.1)


@pytest.mark.parametrize("rates", [(4, 1), (1, 2), (4.5, 1.25), (7, 0.25)])
def test_inside_the_region_max_weight_becomes_level(rates):
    totals = two_users(rates, "max-weight", 900).sum(axis=1)
    assert totals[600:].mean() < totals[300:600].mean() + 10


def test_the_most_bits_never_serves_user_1():
    assert two_users([4, 1], "most bits", 100)[-1, 1] == 100


def test_steps_1_to_3_hold_in_every_slot_against_every_plan():
    rng, b, users = np.random.default_rng(0), 4, 3
    choices = lesson.legal_choices(users, 3)
    for scale in [1, 4, 100] * 50:
        carried = rng.uniform(0, b, (users, 7)) * (np.arange(7) > 0)
        queues, new = rng.uniform(0, scale, users), rng.choice([0, b], users)
        sent = lesson.serve(carried, queues, queues, lesson.optimum)
        planned = queues @ np.take_along_axis(carried, choices, axis=1)
        assert queues @ sent >= planned.max() - users * b**2
        change = np.sum((queues - sent + new) ** 2 - queues**2)
        assert change <= 3 * users * b**2 + 2 * (queues @ new - planned.max())


def test_littles_law_is_exact_for_a_queue_that_ends_empty():
    for arrived in itertools.product(range(3), repeat=4):
        arrived, queues, sent = np.array([*arrived, *[0] * 8]), [0], []
        for new in arrived:
            sent.append(min(queues[-1], 1))
            queues.append(queues[-1] - sent[-1] + new)
        assert packet_delays(arrived, np.array(sent)).sum() == sum(queues)


def test_the_answer_about_cell_0(channels):
    level, climbing = queues_at(0.8, channels), queues_at(1, channels)
    assert level[200:].mean() < level[:200].mean() + 1
    assert climbing[200:].mean() > 2 * climbing[:200].mean()
    assert level.mean(axis=0).argmax() == climbing.mean(axis=0).argmax() == 3
    assert lesson.load_limit_mbps(channels[:, :3], lesson.optimum) > 2


@pytest.mark.parametrize("seed", [0, 7])
def test_the_estimate_of_the_load_limit_is_near_the_best_plans(seed):
    tables = lesson.draw_channels(seed, slots=10)[:, :3]
    estimate_mbps = lesson.load_limit_mbps(np.tile(tables, (40, 1, 1)), lesson.optimum)
    assert estimate_mbps == pytest.approx(best_plan_mbps(tables), rel=0.04)


@pytest.mark.parametrize("memory_slots", [2, 20, 1000])
def test_no_memory_lets_proportional_fair_keep_up(channels, memory_slots):
    fair = queues_at(0.8, channels, "proportional fair", memory_slots=memory_slots)
    assert fair[200:, 3].mean() > 2 * fair[:200, 3].mean()


@pytest.mark.parametrize("policy", ["most bits", "proportional fair"])
def test_two_policies_go_on_climbing(longer, policy):
    assert growth(queues_at(0.8, longer[400:1600], policy)) > 2


def test_a_short_run_ranks_fixed_weights_and_max_weight_in_the_wrong_order(channels, longer):
    policies = ["fixed weights", "max-weight"]
    fixed, max_weight = (queues_at(0.83, channels, policy) for policy in policies)
    assert fixed.mean() < max_weight.mean()
    assert max(growth(fixed), growth(max_weight)) < 1
    fixed, max_weight = (queues_at(0.83, longer, policy) for policy in policies)
    assert fixed.mean() > 2 * max_weight.mean()
    assert growth(max_weight) < 1 < 2 < growth(fixed)
    assert fixed[-1].argmax() == 3


def test_fixed_weights_carry_less_than_the_load_limit(longer):
    fresh = longer[2000:]
    weights = 1 / fresh[:, :, -1].mean(axis=0)
    carried_mbps = lesson.load_limit_mbps(fresh, lesson.optimum, fixed_weights=weights)
    assert 0.92 < carried_mbps / lesson.load_limit_mbps(fresh, lesson.optimum) < 0.97


@pytest.mark.parametrize("tie_break", [0.999, 1.001])
@pytest.mark.parametrize(
    ("rates", "weight", "climbing"),
    [((4, 1), 1, [1]), ((4, 1), 7, [0]), ((4, 1), 4.5, []), ((6, 0.75), 4.5, [0])],
)
def test_the_slider_for_a_fixed_weight(rates, weight, climbing, tie_break):
    queues = two_users(rates, lambda *_: np.array([1, weight * tie_break]), 300)
    assert np.flatnonzero(queues[-1] > 50).tolist() == climbing


def test_fixed_weights_fail_at_a_point_inside_the_region():
    """User 1 always has bits to send, and still gets less than 1.75."""
    assert 1.75 < 2.5 - 3.5 / 5  # the edge from (0, 2.5) to (5, 1.5)
    queue, sent, slots = 0, 0, 100_000
    for first, second in np.random.default_rng(0).choice([(10, 2), (6, 3)], slots).tolist():
        if min(first, queue) / 8 > second / 2.5:
            queue -= min(first, queue)
        else:
            sent += second
        queue += 3.5
    assert sent / slots < 1.74


def test_the_last_slot_is_too_late_for_the_weakest_user():
    weak_caller = lesson.draw_channels(4, slots=200)[:, [0, 1, 2, 4, 3]]
    arrivals = lesson.draw_arrivals(0.9, weak_caller[:, :4], seed=0)
    assert lesson.with_voice(weak_caller, arrivals, urgent_from=19)[0] > 50
    assert lesson.with_voice(weak_caller, arrivals, urgent_from=0)[0] == 0


def test_cell_4s_caller_loses_packets_in_the_last_slot_and_delays_the_data():
    cell = lesson.draw_channels(4, 2000)
    assert (cell[:, 4].max(axis=1) < 0.3).mean() == pytest.approx(0.11, abs=0.02)
    arrivals = lesson.draw_arrivals(0.21, cell[:, :4], seed=4)
    never, last, at_once = (lesson.with_voice(cell, arrivals, age) for age in (20, 19, 0))
    assert at_once[0] == 0 < last[0] < never[0]
    assert at_once[1] > 1.2 * never[1]


def test_a_short_run_understates_the_delay_of_lasting_fades():
    def added_ms(tables):
        held = np.repeat(lesson.draw_channels(0, tables, "EPA")[:, :4], 20, axis=0)
        shuffled = np.random.default_rng(0).permutation(held)[:1000]
        load_mbps = 0.8 * lesson.load_limit_mbps(shuffled, lesson.optimum)
        held_kbit, shuffled_kbit = (queues_at(load_mbps, run).mean() for run in (held, shuffled))
        return (held_kbit - shuffled_kbit) / load_mbps

    assert added_ms(200) > 2 * added_ms(20) > 0


def test_proportional_fair_can_have_less_delay_than_max_weight(channels):
    alone_mbps = channels[:, :, -1].mean(axis=0)
    share = 0.9 * lesson.load_limit_mbps(channels / alone_mbps[:, None], lesson.optimum)
    fair = queues_at(share * alone_mbps, channels, "proportional fair")
    assert fair.mean() < queues_at(share * alone_mbps, channels).mean()
