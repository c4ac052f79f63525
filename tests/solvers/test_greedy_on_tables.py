"""The greedy methods for the largest sum take any table that maximises."""

import numpy as np
import pytest

import scfdma_kit as sk

from ..cases import awkward_problem

GREEDY = ["mui1", "mui2", "fme", "rme", "riding_peaks", "local_ratio"]
every_method = pytest.mark.parametrize("method", GREEDY)
X = -np.inf


def random_table(rng, forbidden):
    table = rng.integers(-3, 10, (rng.integers(1, 5), len(sk.patterns(rng.integers(1, 7)))))
    return np.where(rng.random(table.shape) < forbidden, X, table)


@every_method
def test_the_table_of_a_max_rate_gets_the_same_blocks(method):
    for seed in range(60):
        drawn = awkward_problem(sk.MaxRate, seed, 6, 14)
        cell = drawn.cell.adjusted(reserved=[0] if seed % 4 == 0 else [])
        radio = sk.MaxRate(cell, drawn.weights, receiver=drawn.receiver)
        table = sk.TableProblem(radio.table, maximise=True)
        assert sk.solve(table, method).blocks == sk.solve(radio, method).blocks, seed


@every_method
def test_with_forbidden_entries_it_is_legal_or_fails(method):
    rng, statuses = np.random.default_rng(0), set()
    for _ in range(150):
        problem = sk.TableProblem(random_table(rng, 0.3), maximise=True)
        result = sk.solve(problem, method)  # which raises if the blocks are illegal
        statuses.add(result.status)
        if result.status == "failed":
            assert np.isinf(problem.table[:, 0]).any()
            assert "must be served" in result.reason
    assert statuses == {"feasible", "failed"}


@every_method
def test_a_number_added_to_a_whole_row_changes_nothing(method):
    rng = np.random.default_rng(1)
    for _ in range(30):
        table = random_table(rng, 0)
        shifted = table + rng.integers(-50, 50, (len(table), 1))
        one, other = (sk.solve(sk.TableProblem(t, True), method) for t in (table, shifted))
        assert one.blocks == other.blocks


@every_method
def test_a_table_that_minimises_is_refused(method):
    problem = sk.TableProblem([[0, 1]])
    assert method not in sk.methods_for(problem)
    with pytest.raises(ValueError, match="a TableProblem that maximises"):
        sk.solve(problem, method)


def test_a_metric_is_summed_over_each_block():
    problem = sk.TableProblem.from_metric([[1, 2, 4], [8, X, -1]], unit="Mbit/s")
    assert problem.table.tolist() == [[0, 1, 2, 4, 3, 6, 7], [0, 8, X, -1, X, X, X]]
    result = sk.solve(problem, "mui1")
    assert (result.objective, result.blocks) == (14, (range(1, 3), range(1)))
    assert result.steps[0].note.startswith("The best score is 8 Mbit/s")
    assert sk.TableProblem.from_metric(np.ones((2, 7))).subchannels == 7
    assert sk.TableProblem.from_metric([[5]]).table.tolist() == [[0, 5]]


@pytest.mark.parametrize(
    ("metric", "says"),
    [
        ([1, 2], "a column per subchannel"),
        ([[1, np.nan]], r"metric\[0, 1\] is nan"),
        ([[np.inf]], r"metric\[0, 0\] is inf"),
        (np.ones((1, 276)), "columns of metric"),
        (np.ones((1, 0)), "columns of metric"),
    ],
)
def test_a_bad_metric_is_refused(metric, says):
    with pytest.raises(ValueError, match=says):
        sk.TableProblem.from_metric(metric)


def test_the_error_for_a_wrong_width_points_to_from_metric():
    with pytest.raises(ValueError, match="from_metric"):
        sk.TableProblem(np.ones((2, 8)))


def last_note(problem, method):
    return sk.solve(problem, method).steps[-1].note


def test_mui2_says_when_its_mean_stopped_it():
    problem = sk.TableProblem.from_metric([[-10, 5, -10]])
    assert sk.solve(problem, "mui2").objective == 0
    assert "mean over neighbours" in last_note(problem, "mui2")
    assert last_note(problem, "mui1") == "No free subchannel would raise the total: stop."


@pytest.mark.parametrize("method", GREEDY[:5])
def test_a_method_that_cannot_start_says_that_the_table_forbids_it(method):
    table = sk.MaxRate(sk.draw_cell(3, 8), sizes=(2, 4)).table
    problem = sk.TableProblem(table, maximise=True)
    assert sk.solve(problem, method).objective == 0 < sk.solve(problem).objective
    assert "one subchannel at a time" in last_note(problem, method)
    assert "the table forbids" in last_note(problem, method)


@pytest.mark.parametrize("method", [*GREEDY[:5], "reorder"])
def test_the_reason_for_stopping_is_true(method):
    rng, notes = np.random.default_rng(2), set()
    for _ in range(150):
        table = random_table(rng, 0.3)
        table[:, 0] = 0
        problem = sk.TableProblem(table, maximise=True)
        result = sk.solve(problem, method)
        note, patterns = result.steps[-1].note, sk.patterns(problem.subchannels)
        free = set(range(problem.subchannels)).difference(*result.blocks)
        moves = [  # the gain of each, and the entry of its subchannel alone
            (table[user, column] - result.values[user], table[user, 1 + k])
            for user, held in enumerate(result.blocks)
            for k in free
            for column, block in enumerate(patterns)
            if set(block) == {k, *held} and table[user, column] > X
        ]
        notes.add(note)
        assert method == "reorder" or ("Every subchannel is taken" in note) == (not free)
        assert "would raise the total" not in note or max(moves)[0] <= 0
        assert "mean over neighbours" not in note or max(moves)[0] > 0
        assert "table forbids" not in note or all(alone == X for _, alone in moves)
        assert "even alone" not in note or result.objective == table.max(axis=1).sum()
    assert len(notes) >= 2


def test_fme_does_not_call_a_newcomer_better_where_the_block_cannot_grow():
    problem = sk.TableProblem([[0, 9, 8, X], [0, 1, 1, 2]], maximise=True)
    assert sk.solve(problem, "fme").steps[1].note.startswith("The last block cannot grow here")
