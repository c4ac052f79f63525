import itertools
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest
from scipy.optimize import linprog

import scfdma_kit as sk
from scfdma_kit.solvers import deadline, exact, paths, programme
from scfdma_kit.solvers.exhaustive import count_allocations

from ..cases import KINDS, awkward_problem, known_problem, near


@pytest.mark.parametrize("kind", KINDS)
def test_the_lp_bound_is_the_full_lps_and_the_prices_prove_it(kind):
    for seed in range(12):
        problem = kind(sk.draw_cell(5, 12, seed, 30, radius_m=1000, min_distance_m=700), 400e3)
        result, sign = sk.solve(problem), -1 if problem.maximise else 1
        if result.status == "infeasible":
            continue
        costs = sign * problem.table / result.objective
        usable = np.isfinite(costs).ravel()
        rows = sk.stacked_matrix(5, 12).toarray()[:, usable]
        lp = linprog(1e4 * costs.ravel()[usable], rows[:12], np.ones(12), rows[12:], np.ones(5))
        assert result.lp_bound == pytest.approx(sign * lp.fun / 1e4 * result.objective)
        paid = sign * problem.table + result.prices @ sk.pattern_matrix(12)
        assert result.lp_bound == pytest.approx(
            sign * (paid.min(axis=1).sum() - result.prices.sum())
        )
        assert result.prices.min() >= 0


def test_a_fractional_relaxation_leaves_a_gap():
    result = sk.solve(known_problem("fractional relaxation", sk.MaxRate))
    assert result.lp_bound > result.objective * 1.0001
    assert result.bound == result.objective


@pytest.mark.parametrize("kind", KINDS[1:])
def test_infeasible_in_whole_blocks_though_feasible_in_halves(kind):
    """User 0 needs the left pair or the right pair, and another user needs half of each."""
    good = np.array([[1, 1, 0, 1, 1], [1, 1, 0, 0, 0], [0, 0, 0, 1, 1]])
    problem = kind(sk.Cell(np.where(good, 7, -40)), [800e3, 400e3, 400e3], sizes=[1, 2])
    result = sk.solve(problem)
    assert result.lp_bound is not None
    assert result.status == sk.solve(problem, "exhaustive").status == "infeasible"


@pytest.mark.parametrize("must_be_served", [False, True])
def test_the_shortest_path_and_the_bip_close_a_gap_alike(must_be_served, monkeypatch):
    def closings():
        results = [sk.solve(problem) for problem in problems]
        by_path = sum("shortest path" in step.note for r in results for step in r.steps)
        return [result.objective for result in results], by_path

    lengths = sk.pattern_matrix(12).sum(axis=0)
    tables = np.random.default_rng(0).random((30, 6, len(lengths))) * np.minimum(lengths, 3)
    tables[:, :, 0] = -np.inf if must_be_served else 0
    problems = [sk.TableProblem(table, maximise=True) for table in tables]
    monkeypatch.setattr(exact.Search, "round_off", lambda *_: None)  # it often finds the optimum
    objectives, by_path = closings()
    monkeypatch.setattr(paths, "MAX_WORK", -1)
    assert by_path >= 5
    assert closings() == (list(map(near, objectives)), 0)


def test_the_shortest_path_alone_solves_a_table():
    """With prices of zero, the reduced costs are the costs above each user's best."""
    for seed in range(60):
        rng = np.random.default_rng(seed)
        costs = np.where(rng.random((4, 16)) < 0.6, np.inf, rng.integers(0, 9, (4, 16)))
        costs[:, -1] = 9
        reduced = costs - costs.min(axis=1, keepdims=True)
        columns, settled = paths.shortest_allocation(
            reduced, np.zeros(5), np.inf, deadline.Deadline()
        )
        found = None if columns is None else costs[range(4), columns].sum()
        assert (found, settled) == (sk.solve(sk.TableProblem(costs), "exhaustive").objective, True)


def test_no_allocation_is_shorter_than_the_bound_on_any_of_its_entries():
    holds, rng, closer = sk.pattern_matrix(4), np.random.default_rng(0), 0
    choices = np.array(list(itertools.product(range(holds.shape[1]), repeat=3)))
    legal = choices[holds[:, choices].sum(axis=2).max(axis=0) <= 1]
    unused = 1 - holds[:, legal].sum(axis=2)  # subchannels x allocations
    for _ in range(40):
        reduced, prices = rng.exponential(size=(3, holds.shape[1])), rng.exponential(size=4)
        lengths = reduced[range(3), legal].sum(axis=1) + prices @ unused
        bounds = paths.least_through(reduced, prices)
        assert (bounds[range(3), legal] <= lengths[:, None] + 1e-12).all()
        closer += np.mean(bounds > reduced)
    assert closer > 30


def test_the_bound_on_an_entry_by_hand():
    """The columns are nothing, {0}, {1}, {2}, {0, 1}, {1, 2} and {0, 1, 2}."""
    reduced = np.array([[7, 1, 20, 400, 50, 9, 60]], dtype=float)
    bounds = paths.least_through(reduced, prices=np.array([8.0, 3, 100]))
    assert bounds.tolist() == [[7, 1 + 9, 1 + 20 + 100, 1 + 3 + 400, 50 + 100, 1 + 9, 60]]


def test_rounding_off_often_turns_a_fractional_answer_into_the_optimum(monkeypatch):
    """With no search after it, as when the time runs out."""

    def optima_found():
        return sum(sk.solve(r.problem).objective == near(r.objective) for r in fractional)

    lengths = sk.pattern_matrix(12).sum(axis=0)
    tables = np.random.default_rng(0).random((60, 6, len(lengths))) * np.minimum(lengths, 3)
    results = [sk.solve(sk.TableProblem(table, maximise=True)) for table in tables]
    fractional = [r for r in results if r.lp_bound != near(r.objective)]
    monkeypatch.setattr(exact.Search, "close_gap", lambda _: None)
    with_it = optima_found()
    monkeypatch.setattr(exact.Search, "round_off", lambda *_: None)
    assert with_it > 2 * optima_found()


def test_a_shortlist_that_is_too_short_is_widened(monkeypatch):
    problems = [
        sk.MinPower(sk.Cell(np.random.default_rng(s).normal(3, 6, (5, 12))), 6e5) for s in range(80)
    ]
    expected = [sk.solve(problem).objective for problem in problems]
    monkeypatch.setattr(paths, "MAX_WORK", -1)
    monkeypatch.setattr(exact, "FIRST_SHORTLIST_PER_USER", 1)
    monkeypatch.setattr(exact.Search, "round_off", lambda *_: None)
    assert [sk.solve(problem).objective for problem in problems] == list(map(near, expected))


@pytest.mark.parametrize("method", ["exact", "bip"])
def test_an_optimum_far_above_each_users_best(method):
    """All want one subchannel, and the others are about 140 dB worse."""
    snr_db = np.random.default_rng(0).normal(10, 3, (4, 6))
    snr_db[:, 2] = 150
    problem = sk.MinPower(sk.Cell.from_snr_db(snr_db))
    expected = sk.solve(problem, "exhaustive").objective
    assert sk.solve(problem, method).objective == near(expected)


@pytest.mark.parametrize("kind", KINDS)
def test_whenever_time_runs_out_the_answer_is_honest(kind, monkeypatch):
    """A clock that ticks once for each reading stops the search at every point in turn."""
    statuses = set()
    for seed in range(25):
        problem = kind(sk.Cell(np.random.default_rng(seed).normal(3, 6, (5, 12))), 600e3)
        best, sign = sk.solve(problem), -1 if problem.maximise else 1
        for ticks in range(0, 24, 2):
            with monkeypatch.context() as patch:
                patch.setattr(deadline, "monotonic", itertools.count().__next__)
                result = sk.solve(problem, time_limit_s=ticks)
            statuses.add(result.status)
            if result.status in ("optimal", "infeasible"):
                assert result.objective == near(best.objective)
            elif result.status == "feasible":
                assert sign * result.bound <= sign * best.objective + 1e-9 * best.objective
                assert "No allocation can beat" in repr(result)
    assert {"feasible", "optimal"} <= statuses


def test_bip_out_of_time_is_not_an_answer_of_zero():
    result = sk.solve(sk.MaxRate(sk.draw_cell()), "bip", time_limit_s=0)
    assert (result.status, result.objective) == ("failed", None)


def test_an_interrupt_stops_highs_and_restores_the_handler():
    problem = known_problem("paper size, all succeed", sk.MaxRate)
    full = programme.Programme(-problem.table, 25)
    full.add(*np.nonzero(np.isfinite(problem.table)))
    full.highs.cbMipInterrupt.subscribe(lambda _: signal.raise_signal(signal.SIGINT))
    handler = signal.getsignal(signal.SIGINT)
    with pytest.raises(KeyboardInterrupt):
        full.solve_binary(deadline.Deadline())
    assert full.highs.getModelStatus().name == "kInterrupt"
    assert signal.getsignal(signal.SIGINT) is handler


def test_exact_runs_off_the_main_thread(monkeypatch):
    monkeypatch.setattr(paths, "MAX_WORK", -1)  # so that it comes to the BIP
    problem, statuses = known_problem("fractional relaxation", sk.MaxRate), []
    thread = threading.Thread(target=lambda: statuses.append(sk.solve(problem).status))
    thread.start()
    thread.join()
    assert statuses == ["optimal"]


def test_allocations_are_counted_rightly():
    choices = itertools.product(sk.patterns(4), repeat=3)
    legal = sum(len({*a, *b, *c}) == len(a) + len(b) + len(c) for a, b, c in choices)
    assert count_allocations(3, 4) == legal


@pytest.mark.parametrize("kind", KINDS[1:])
def test_admission_serves_a_largest_set(kind):
    for seed in range(25):
        problem = awkward_problem(kind, seed, 4, 5)
        rules = {"sizes": problem.sizes, "receiver": problem.receiver}
        largest = max(
            sum(chosen)
            for chosen in itertools.product([0, 1], repeat=problem.cell.users)
            if sk.solve(
                kind(problem.cell, problem.target_bps * chosen, **rules), "exhaustive"
            ).status
            == "optimal"
        )
        admission = sk.admit(problem)
        assert (len(admission.admitted), admission.result.status) == (largest, "optimal")
        assert not any(admission.result.blocks[user] for user in admission.refused)


def test_the_import_is_light_and_reorder_needs_no_solver():
    code = (
        "import sys, scfdma_kit as sk; sk.solve(sk.MaxRate(sk.draw_cell()), 'reorder');"
        "print({'cvxpy', 'pandas', 'matplotlib', 'highspy', 'scipy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
