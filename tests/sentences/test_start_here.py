"""What the first notebook says about its board and its playground."""

import numpy as np

import scfdma_kit as sk
from scfdma_kit import display as show

from ..notebooks.definitions import defined_in


def test_the_greedy_method_falls_into_the_trap_that_is_described():
    rates_mbps = np.array(defined_in("00").RATES_MBPS)
    problem = sk.TableProblem.from_metric(rates_mbps, unit="Mbit/s")
    greedy = sk.solve(problem, "mui1")
    assert [rates_mbps[step.chosen] for step in greedy.steps[:2]] == [9, 8]
    assert [step.chosen for step in greedy.steps[:2]] == [(2, 1), (1, 2)]
    assert np.argwhere(greedy.steps[1].scores == 8).tolist() == [[1, 2], [1, 8], [1, 9], [2, 0]]
    assert {8, 9} <= set(greedy.blocks[0])
    assert rates_mbps[:2, 8:].tolist() == [[1, 1], [8, 8]]
    assert greedy.objective < 0.8 * sk.solve(problem).objective


def test_who_gets_more_than_one_subchannel_whichever_optimum_is_shown():
    problem = show.playground(problem="fewest subchannels").board.problem
    lengths = np.array([len(block) for block in sk.patterns(25)])

    def is_optimal_with(user, allowed):
        table = problem.table.copy()
        table[user, ~allowed] = np.inf
        return sk.solve(sk.TableProblem(table)).objective == sk.solve(problem).objective

    enough_alone = np.isfinite(problem.table[:, lengths == 1])
    assert np.flatnonzero(~enough_alone.any(axis=1)).tolist() == [1, 4, 9]
    assert np.flatnonzero(enough_alone[3]).tolist() == [1]
    assert [user for user in range(10) if is_optimal_with(user, lengths > 1)] == [1, 3, 4, 9]
    assert is_optimal_with(3, lengths == 1)
    assert sk.solve(problem).objective == problem.table.min(axis=1).sum() + 1


def test_the_things_to_try_in_the_playground_happen():
    live = show.playground()
    assert sum(not block for block in live.results[0].blocks) == 4
    live.controls["problem"].value = "fewest subchannels"
    by_strength = live.results[0].problem.cell.snr_db.mean(axis=1).argsort().tolist()
    assert sorted(by_strength[:4]) == [1, 3, 4, 9]
    by_distance = np.hypot(*live.board.problem.cell.positions_m.T).argsort()
    assert by_distance[-1] == 1
    assert 9 in by_distance[:3]
    live.controls["problem"].value = "least power"
    assert [result.method for result in live.results if result.status == "failed"] == ["mpd"]

    def waiting(target_bps, gain_db=10):
        live.controls["target_bps"].value, live.controls["gain_db"].value = target_bps, gain_db
        return [user for user, block in enumerate(live.board.blocks) if not block]

    assert (waiting(20e3), waiting(25e3)) == ([], [1])
    assert sum(map(len, live.board.blocks)) < 25  # no room, although some subchannels are unused
    assert set(range(10)) - set(waiting(2e6)) == {by_strength[-1]} == {6}
    assert len(waiting(2.5e6)) == 10
    assert waiting(64e3, gain_db=14)
    assert not waiting(64e3, gain_db=15)
