"""What Python sends to the board. tests/notebooks/test_browser.py plays it."""

import base64
import dataclasses
import html
import json
import re

import numpy as np
import pytest
from matplotlib.figure import Figure

import scfdma_kit as sk
from scfdma_kit import display as show
from scfdma_kit.display.boards import board as board_widget
from scfdma_kit.display.boards.page import board_assets, board_html
from scfdma_kit.display.boards.still import draw_board

RATES = np.array([[4, 6, 1, 2], [3, 5, 4, 1]])


def hand_cell(subchannel_hz=1e6, **options):
    return sk.Cell(10 * np.log10(2.0**RATES - 1), subchannel_hz=subchannel_hz, **options)


def saved(widget):
    data, metadata = widget._repr_mimebundle_()
    return {"data": data, "metadata": metadata}


def alt(widget):
    return saved(widget)["metadata"]["image/png"]["alt"]


def test_blocks_can_be_set_read_and_checked():
    problem = sk.MaxRate(hand_cell())
    board = show.board(problem)
    assert board.blocks == (range(0), range(0))
    board.blocks = [{0, 1}, [2]]
    assert sk.check(problem, board.blocks).objective == pytest.approx(14e6)
    with pytest.raises(sk.BrokenRule, match="adjacency"):
        board.blocks = [[0, 2], None]
    assert board.blocks == (range(2), range(2, 3))


@pytest.mark.parametrize(
    ("problem", "first_row", "unit"),
    [
        (sk.MaxRate(hand_cell()), "4 6 1 2", "(Mbit/s)"),
        (sk.MaxRate(hand_cell(), sizes=[2]), "4 6 1 2", "(Mbit/s)"),
        (sk.MaxRate(hand_cell(), [0.5, 1]), "2 3 0.5 1", "weight"),
        (sk.MinSubchannels(hand_cell(180e3)), "720 1080 180 360", "(kbit/s)"),
        (sk.TableProblem([[0, 7, np.inf, 3]], unit="euros"), "7 \N{EN DASH}", "(euros)"),
    ],
)
def test_a_small_board_prints_what_each_subchannel_is_worth_alone(problem, first_row, unit):
    scene = show.board(problem).scene
    assert scene["numbers"][0] == first_row.split()
    assert unit in scene["squaresTitle"]


def test_a_table_of_rates_reads_like_the_cell_that_has_those_rates():
    problems = sk.TableProblem.from_metric(RATES, unit="Mbit/s"), sk.MaxRate(hand_cell())
    table, cell = (show.board(problem, [range(2), range(2, 3)]) for problem in problems)
    for part in ("numbers", "squaresTitle", "scoreName", "goal", "barsTitle"):
        assert table.scene[part] == cell.scene[part]
    assert alt(table) == alt(cell)
    assert "MUI-2: 15 Mbit/s" in alt(table)


def test_a_weighted_score_is_never_a_plain_rate():
    text = alt(show.board(sk.MaxRate(hand_cell(), [2, 1]), [range(2), range(2, 4)]))
    assert "This try: 25 weighted Mbit/s" in text
    assert not re.search(r"\d Mbit/s", text)


@pytest.mark.parametrize(("kbps", "number"), [(999.6, "999.6"), (999.99, "1000"), (12345, "12345")])
def test_the_still_gives_a_rate_as_many_figures_as_the_script_does(kbps, number):
    scene = show.board(sk.MaxRate(hand_cell(180e3)), methods=[]).shown
    assert scene.words(1e3 * kbps) == f"{number} kbit/s"


def test_the_script_gets_the_table_exactly():
    problem = sk.MinPower(sk.draw_cell(30, 60, link_gain_db=25).adjusted(reserved=[7]))
    scene = show.board(problem, methods=[]).scene
    assert np.array_equal(np.frombuffer(base64.b64decode(scene["table"])), problem.table.ravel())
    assert {row[7] for row in scene["snr"]} == {None}


def test_a_function_may_give_up_or_break_a_rule():
    def gives_up(problem):
        return None

    def clashes(problem):
        return [range(2), range(1, 3)]

    def scatters(problem):
        return [[0, 2], None]

    board = show.board(sk.MaxRate(hand_cell()), methods=[gives_up, clashes, scatters, sk.solve])
    assert [(method["blocks"], method["outcome"]) for method in board.scene["methods"]] == [
        (None, "failed: the method gave up"),
        ([[0, 2], [1, 3]], "breaks the exclusivity rule"),
        (None, "breaks the adjacency rule"),
        ([[0, 2], [2, 4]], ""),
    ]


def test_an_optimum_that_is_not_proved_is_not_called_one(monkeypatch):
    problem = sk.MaxRate(hand_cell())
    late = dataclasses.replace(sk.solve(problem), status="feasible", bound=16e6)
    monkeypatch.setattr(board_widget, "solve", lambda *_, **__: late)
    scene = show.board(problem, methods=["exact"]).scene
    assert scene["best"] == {"label": "best found", "score": late.objective, "proved": False}
    assert "not known. No allocation is better than 16 Mbit/s" in scene["note"]


@pytest.mark.parametrize(
    "problem",
    [
        sk.MinPower(hand_cell(), 1e9),
        sk.MaxRate(hand_cell().adjusted(reserved=range(4))),
        sk.MinPower(sk.Cell(np.full((9, 3), -np.inf))),
        sk.MaxRate(hand_cell(), weights=0),
        sk.TableProblem([[np.inf, np.inf]]),
        sk.TableProblem(np.zeros((9, 2)), maximise=True),
    ],
    ids=repr,
)
def test_a_problem_with_nothing_to_win_still_has_a_board(problem):
    board = show.board(problem)
    assert board.scene["note"] == sk.solve(problem).reason
    assert board_html(saved(board))


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="at most 40 and 100"):
        show.board(sk.MaxRate(sk.draw_cell(41, 3)))
    with pytest.raises(TypeError, match="problem is a Cell"):
        show.board(hand_cell())
    with pytest.raises(TypeError, match="give a list"):
        show.board(sk.MaxRate(hand_cell()), methods="mui1")
    with pytest.raises(ValueError, match="solves MinPower"):
        show.board(sk.MaxRate(hand_cell()), methods=["mpd"])


def test_the_still_picture_does_not_give_the_optimum_away():
    def still(rates):
        table = [[0, 1, 1, rates[0]], [0, 1, 1, rates[1]]]
        board = show.board(sk.TableProblem(table, maximise=True), methods=["exact"])
        return saved(board)["data"]["image/png"]

    assert still([9, 0]) == still([0, 9]) != still([8, 0])


def test_a_still_has_room_for_its_numbers_and_labels():
    def my_own_greedy_method(problem):
        return None

    problem = sk.TableProblem.from_metric(np.full((2, 15), 8888))
    figure, board = Figure(), show.board(problem, methods=[my_own_greedy_method])
    draw_board(figure, board.shown, board.blocks)
    squares, strips = figure.axes
    frames_px = 4.6 * figure.dpi / 72
    assert squares.texts[0].get_window_extent().width < squares.bbox.width / 15 - frames_px
    label = strips.get_yticklabels()[1]
    assert label.get_text().strip() == "my_own_greedy_method"
    assert label.get_window_extent().x0 >= 0


def test_a_saved_board_becomes_html_in_which_names_are_inert():
    names = ['"><script>', "</div>"]
    board = show.board(sk.MaxRate(hand_cell(names=names)), [range(2), range(1, 4)])
    page = board_html(saved(board))
    assert re.findall(r"</?\w+", page) == ["<div", "<img", "</div"]
    game = json.loads(html.unescape(re.search('data-board="(.*?)"', page)[1]))
    assert (game["scene"]["names"], game["blocks"]) == (names, [[0, 2], [1, 4]])
    assert board_html(saved(show.live(lambda figure: None))) is None
    assert not re.search(r"(?m)^(import|export) ", board_assets()["board.js"])
