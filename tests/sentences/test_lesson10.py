"""Attempts to break lesson 10's sentences."""

import itertools

import numpy as np
import pytest
from scipy.optimize import linprog

import scfdma_kit as sk
from scfdma_kit.exercises.lessons.lesson10 import (
    SECOND_OPTIMUM,
    SECOND_RATES,
    TINY_REWARDS,
    cost_round,
    price_bound,
)

from ..notebooks.definitions import defined_in

A_M = sk.pattern_matrix(4)


@pytest.fixture(scope="module")
def lesson():
    values = "tiny", "tables", "A_m", "first"
    steps = "profits_at", "bound_at", "small_lp", "best_buys", "best_bidders", "generate_columns"
    return defined_in(10, *values, *steps, "rate_problem", "ring_problem")


def optimum(table, maximise=True):
    return sk.solve(sk.TableProblem(table, maximise), "exhaustive").objective


def test_the_tiny_cells_bounds(lesson):
    assert lesson.tiny.tolist() == TINY_REWARDS.tolist()
    assert lesson.profits_at([1, 2], lesson.tiny).tolist() == [[0, 5, -1, 4], [0, 1, 2, 3]]
    assert lesson.profits_at([3, 3], lesson.tiny).tolist() == [[0, 3, -2, 1], [0, -1, 1, 0]]
    assert [lesson.bound_at(p, lesson.tiny) for p in ([1, 2], [3, 2])] == [11, optimum(lesson.tiny)]


@pytest.mark.parametrize(
    ("held", "prices", "value", "bound"),
    [
        ([[1, 0, 0, 0], [1, 0, 0, 0]], [0, 0], 0, 13),
        ([[1, 0, 0, 1], [1, 0, 0, 1]], [3, 3], 7, 10),
        ([[1, 0, 0, 1], [1, 0, 0, 1]], [0, 6], 7, 14),
        ([[1, 1, 0, 1], [1, 0, 1, 1]], [3, 3], 10, 10),
    ],
)
def test_the_prices_of_each_round_by_hand_are_duals(lesson, held, prices, value, bound):
    held = np.array(held, dtype=bool)
    assert lesson.small_lp(lesson.tiny, sk.pattern_matrix(2), held)[0] == pytest.approx(value)
    assert lesson.bound_at(prices, np.where(held, lesson.tiny, -np.inf)) == value
    assert lesson.bound_at(prices, lesson.tiny) == bound


def test_a_higher_price_lowers_the_bound_only_while_both_users_want_the_subchannel(lesson):
    assert [lesson.bound_at([price, 2], lesson.tiny) for price in (1, 2, 3)] == [11, 10, 10]


def test_round_2s_duals_have_a_rent_from_6_to_7(lesson):
    held = np.where([1, 0, 0, 1], lesson.tiny, -np.inf)
    rents = np.arange(0, 9, 0.5)
    for share in (0, 0.25, 0.5, 1):  # only the sum of the two prices matters
        bounds = np.array([lesson.bound_at([share * r, (1 - share) * r], held) for r in rents])
        assert np.array_equal(bounds == 7, (7 - rents >= 0) & (6 - rents <= 0))


def test_the_sliders_reach_12_but_never_11(lesson):
    rewards = lesson.first
    bounds = {p: price_bound(rewards, np.array(p)) for p in itertools.product(range(6), repeat=4)}
    assert (optimum(rewards), min(bounds.values())) == (11, 12)
    assert bounds[1, 2, 3, 2] == 12


def test_every_optimum_of_the_lp_takes_the_same_six_halves(lesson):
    A = np.vstack([np.tile(A_M, 3), np.kron(np.eye(3), np.ones(11))])
    as_good = np.vstack([A[:4], -lesson.first.ravel()]), [1, 1, 1, 1, -12]
    halves = [0, 3, 11 + 2, 11 + 4, 22 + 1, 22 + 10]
    least = [linprog(np.eye(33)[n], *as_good, A[4:], np.ones(3)).fun for n in halves]
    assert least == pytest.approx([0.5] * 6)


def test_the_second_cells_proof_fixes_the_two_middle_prices(lesson):
    assert lesson.tables["second"] == SECOND_RATES.tolist()
    rewards = SECOND_RATES @ A_M
    assert optimum(rewards) == SECOND_OPTIMUM
    grid = map(np.array, itertools.product(range(6), repeat=4))
    assert {(p[1], p[2]) for p in grid if price_bound(rewards, p) == 12} == {(3, 2)}


def test_among_users_of_equal_strength_a_gap_is_more_common(lesson):
    def gaps(problems):
        results = [sk.solve(problem, "exact") for problem in problems]
        return sum(result.lp_bound > result.objective * (1 + 1e-6) for result in results)

    ring = {"min_distance_m": 500, "radius_m": 500, "shadowing_std_db": 0}
    equal = gaps(sk.MaxRate(sk.draw_cell(10, 25, seed, **ring)) for seed in range(60))
    unequal = gaps(lesson.rate_problem(seed) for seed in range(100))
    assert sk.success_interval(equal, 60)[0] > sk.success_interval(unequal, 100)[1]


def test_any_prices_bound_rewards_from_above_and_costs_from_below():
    rng = np.random.default_rng(0)
    for _ in range(100):
        table, prices = rng.uniform(0, 9, (3, 11)), rng.uniform(0, 3, 4) * rng.integers(2, size=4)
        assert price_bound(table, prices) >= optimum(table) - 1e-9
        assert cost_round(table, table > 0, prices)[0] <= optimum(table, False) + 1e-9


@pytest.mark.parametrize("choice", ["best_buys", "best_bidders"])
@pytest.mark.parametrize("size", [(1, 1), (1, 24), (6, 2), (3, 7), (5, 6)])
def test_the_small_lp_never_falls_and_ends_on_the_bound(lesson, size, choice):
    problem = lesson.rate_problem(20, *size)
    rounds = lesson.generate_columns(problem, getattr(lesson, choice))
    values, bounds = np.transpose([(r["value"], r["bound"]) for r in rounds])
    full = sk.solve(problem, "exact").lp_bound
    assert np.diff(values).min() > -1e-7 * full
    assert bounds.min() > full * (1 - 1e-7)
    assert (values[-1], bounds[-1]) == pytest.approx((full, full))


def test_the_bound_can_rise_and_prices_spread_in_the_cell_shown(lesson):
    problem = lesson.rate_problem(11)
    rounds = lesson.generate_columns(problem, lesson.best_buys)
    assert sum(map(bool, sk.solve(problem, "exact").blocks)) == 5
    assert np.diff([r["bound"] for r in rounds]).max() > 50e3
    assert np.sum(np.diff([r["value"] for r in rounds]) < 1) > 10
    assert np.sum(rounds[2]["prices"] > 1) < 5 < 20 < np.sum(rounds[-1]["prices"] > 1)
    fewer = lesson.generate_columns(problem, lesson.best_bidders)
    assert len(fewer) < len(rounds) / 4


def test_best_bidders_hold_about_a_fifth_of_the_columns_and_fewer_in_the_cell_shown(lesson):
    runs = (lesson.generate_columns(lesson.rate_problem(s), lesson.best_bidders) for s in range(15))
    shares = [rounds[-1]["columns"] / 3260 for rounds in runs]
    assert shares[11] < 0.16 < np.median(shares) < 0.24


def test_the_guessed_start_saves_rounds_in_most_cells(lesson):
    saved = []
    for problem in map(lesson.rate_problem, range(5)):
        profits = lesson.profits_at(np.sort(problem.table[:, 1:26], axis=0)[-2], problem.table)
        start = lesson.best_bidders(profits - profits.max(axis=1, keepdims=True))
        cold, warm = (
            lesson.generate_columns(problem, lesson.best_bidders, held) for held in (False, start)
        )
        assert warm[-1]["value"] == pytest.approx(cold[-1]["value"])
        saved.append(len(cold) - len(warm))
    assert np.median(saved) > 0


def test_a_better_allocation_uses_only_reduced_costs_within_the_gap(lesson):
    for seed in (37, 38, 39):
        problem = lesson.rate_problem(seed)
        best, held = sk.solve(problem, "exact"), sk.solve(problem, "mui1")
        profits = problem.table - best.prices @ sk.pattern_matrix(25)
        used = [profits[m, sk.patterns(25).index(block)] for m, block in enumerate(best.blocks)]
        reduced = (profits.max(axis=1) - used).sum()
        assert best.objective <= best.lp_bound - reduced + 1e-3
        assert reduced <= best.lp_bound - held.objective + 1e-3


def test_an_early_user_can_lose_subchannels_under_reorder(lesson):
    steps = sk.solve(lesson.ring_problem(0), "reorder").steps
    assert np.diff([list(map(len, step.blocks)) for step in steps], axis=0).min() < 0


def carrier(weight, seed):
    weights = np.where(np.arange(50) == 2, weight, 1)
    return sk.solve(sk.MaxRate(sk.draw_cell(50, 100, seed), weights), "exact")


def test_a_higher_weight_pushes_users_out_of_the_left_edge_and_raises_the_prices_there():
    low, high = carrier(2, 0), carrier(3, 0)
    assert len(high.blocks[2]) > len(low.blocks[2])
    assert high.blocks[2].start > 30
    pushed_out = [old for old, new in zip(low.blocks, high.blocks, strict=True) if old and not new]
    assert [block.stop <= 6 for block in pushed_out] == [True] * 4
    # Over all optimal duals, these sums range from 2.22e6 to 2.30e6, and from 2.41e6 to 2.60e6.
    assert low.prices[:6].sum() < 2.35e6 < high.prices[:6].sum()


def test_on_seed_1_user_2_gets_nothing_even_at_weight_10():
    assert not carrier(10, 1).blocks[2]


def test_seed_3_ends_on_fractions():
    result = carrier(1, 3)
    assert result.lp_bound > result.objective * (1 + 1e-7)
