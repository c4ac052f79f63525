import dataclasses
import datetime
import warnings

import numpy as np
import pytest

import scfdma_kit as sk
from scfdma_kit import display as show
from scfdma_kit.display.boards import playground as playground_widget
from scfdma_kit.display.boards import solving
from scfdma_kit.solvers import admission


def upload(playground, name, content):
    file = {"name": name, "type": "", "size": len(content), "content": memoryview(content)}
    playground.upload.value = [file | {"last_modified": datetime.datetime.now(datetime.UTC)}]


def test_two_playgrounds_share_nothing():
    first, second = show.playground(), show.playground()
    before = second.picture.value
    first.new_cell.click()
    first.controls["users"].value = 3
    second.redraw()
    assert second.picture.value == before != first.picture.value


@pytest.mark.parametrize("problem", ["most rate", "fewest subchannels", "least power"])
def test_the_playground_opens_on_a_feasible_cell_where_methods_differ(problem):
    results = show.playground(problem=problem).results
    assert results[0].status == "optimal"
    assert len({result.objective for result in results}) > 1


@pytest.mark.parametrize("problem", ["fewest subchannels", "least power"])
def test_a_rising_target_shows_the_optimum_of_ever_fewer_admitted_users(problem):
    live, before = show.playground(problem=problem), 10
    for _, target_bps in live.controls["target_bps"].options:
        live.controls["target_bps"].value = target_bps
        whole, *heuristics = live.results
        chosen, blocks, scene = sk.admit(whole.problem), live.board.blocks, live.board.scene
        served = {user for user, block in enumerate(blocks) if block}
        assert len(served) == len(chosen.admitted) == scene.get("mostServed", 10) <= before
        before = len(served)
        score = sk.check(live.board.problem, blocks).objective
        assert score <= chosen.result.objective * (1 + 1e-9)
        assert all(result.problem is live.board.problem for result in heuristics)
        assert (whole.status == "infeasible") == bool(chosen.refused)
        assert ("Infeasible" in scene["headline"][2]) == bool(chosen.refused)
        assert scene["note"] == whole.reason
        for user, wait in enumerate(scene.get("waits", [])):
            is_too_weak = np.isinf(whole.problem.table[user]).all()
            assert (
                (wait["why"] == "too weak")
                == (wait.get("most", np.inf) < target_bps)
                == is_too_weak
            )
    assert "Nobody can be served" in live.picture.alt


def test_an_admission_that_runs_out_of_time_leaves_the_reason(monkeypatch):
    def late(problem, time_limit_s):
        raise TimeoutError

    monkeypatch.setattr(solving, "admit_best", late)
    live = show.playground(problem="least power", target_bps=1e5)
    assert live.board.scene["headline"][1] == "Infeasible"
    assert live.board.scene["note"] == live.results[0].reason != ""
    assert "Time ran out" in live.board.scene["summary"]


@pytest.mark.parametrize("finds_blocks", [False, True])
def test_what_is_not_proved_in_time_is_drawn_but_not_called_the_optimum(monkeypatch, finds_blocks):
    def late(problem, time_limit_s):
        result = sk.solve(problem, "reorder" if finds_blocks else lambda _: None)
        return dataclasses.replace(result, method="exact", bound=0.1)

    monkeypatch.setattr(admission, "solve", late)
    live = show.playground(problem="least power", target_bps=1e5)
    scene = live.board.scene
    assert scene["headline"][0] == "Best found for 6 of 10 users:"
    assert (scene["best"]["proved"], scene["methods"][0]["label"]) == (False, "best found")
    assert "the optimum is not known. No allocation for as many users" in scene["note"]
    assert sk.check(live.board.problem, live.board.blocks).objective > 0


def test_in_most_rate_the_target_keeps_the_try():
    live = show.playground()
    live.board.blocks = tried = (range(3), *[range(0)] * 9)
    live.controls["target_bps"].value = 1e6
    assert (live.board.blocks, live.board.scene["targets"][0]) == (tried, 1e6)


def test_undo_can_return_to_a_drawn_cell_after_an_upload():
    live = show.playground(upload=True)
    live.new_cell.click()
    live.controls["users"].value = 4
    scene = live.board.scene
    upload(live, "mine.csv", b"1.5,2.5\n3.5,4.5\n")
    live.board._handle_custom_msg({"back": scene["number"]}, [])
    assert live.board.scene == scene
    assert (live.controls["users"].max, live.new_cell.disabled, live.caption) == (30, False, "")


def test_the_map_shows_each_phone_near_its_place_and_hides_none():
    live = show.playground()
    places = np.array(live.board.scene["map"]["places"])
    assert places == pytest.approx(live.board.problem.cell.positions_m / 1000, abs=0.2)
    assert np.sort(np.linalg.norm(places[:, None] - places, axis=2))[:, 1].min() > 0.2
    assert show.playground(sk.Cell(np.zeros((2, 3)))).board.scene["map"] is None


@pytest.mark.parametrize("size", [(1, 1), (70, 2), (2, 120)])
def test_the_playground_takes_any_cell(size):
    live = show.playground(sk.draw_cell(*size), sizes=sk.LTE_SIZES, receiver="mmse")
    for problem in live.controls["problem"].options:
        live.controls["problem"].value = problem
        assert live.error is None
        assert live.results[0].problem.cell.snr_db.shape == size
        playable = "table" in live.board.scene
        assert playable == (size == (1, 1)) == ("only up to" not in live.board.scene["note"])


def test_an_upload_replaces_the_cell_and_a_bad_one_loses_nothing():
    live = show.playground(upload=True)
    upload(live, "mine.csv", b"a;1,5;2\nb;3;4\n")
    assert live.results[0].problem.cell.snr_db.tolist() == [[1.5, 2], [3, 4]]
    assert "names the users" in live.message.value
    upload(live, "<b>.csv", b"5,2\n3,x\n")
    assert "&lt;b&gt;.csv" in live.message.value
    assert "line 2, column 2" in live.message.value
    live.controls["gain_db"].value = 1
    assert live.results[0].problem.cell.names == ("a", "b")


def test_the_readers_warning_is_shown_each_time(monkeypatch):
    def doubtful(content):
        warnings.warn("The rows may be <times>: pass transpose=True.", stacklevel=1)
        return sk.read_cell(content)

    monkeypatch.setattr(playground_widget, "read_cell", doubtful)
    live = show.playground(upload=True)
    for name in ("first.csv", "second.csv"):
        upload(live, name, b"1.5,2.5\n3.5,4.5\n")
        assert f"Read {name}. Warning: The rows may be &lt;times&gt;" in live.message.value


def test_a_notch_draws_no_still_picture_yet_the_still_is_never_stale(monkeypatch):
    drawn, draw_board = [], playground_widget.draw_board
    monkeypatch.setattr(
        playground_widget, "draw_board", lambda *given: drawn.append(draw_board(*given))
    )
    live = show.playground()
    for users in (3, 4, 5):
        live.controls["users"].value = users
    assert (drawn, live.board.scene["users"]) == ([], 5)
    assert "5 users" in live._repr_mimebundle_()[1]["image/png"]["alt"]
    picture = live.picture
    live.controls["users"].value = 6
    assert "6 users" in picture.alt


def test_a_try_belongs_to_its_own_cell():
    live = show.playground()
    live.board.blocks = [range(1)] * 10
    late = live.board.attempt
    live.controls["users"].value = 3
    live.board.attempt = late | {"blocks": [[0, 2]] * 10}
    assert live.board.blocks == live.results[0].blocks
