"""Attempts to break the general sentences of lesson 15."""

import itertools

import numpy as np
import pytest
from matplotlib.figure import Figure

import scfdma_kit as sk
from scfdma_kit.display.picture import Canvas
from scfdma_kit.exercises.lessons import lesson15 as solutions

from ..notebooks.definitions import defined_in

lesson = defined_in("15")
FULL, PAPER = (23, 0), (10, 0)


def figures(rule, seed=0, **settings):
    return lesson.simulate(seed, [rule] * 7, **settings)[1]


def test_two_cells_that_take_turns_end_with_half():
    assert lesson.offered_mbps(range(1, 2)).tolist() == [4, 1]
    for block in sk.patterns(2):
        problem = sk.TableProblem.from_metric([lesson.offered_mbps(block)])
        assert sk.solve(problem).blocks == (range(2),)
    assert lesson.offered_mbps(range(2)).sum() == 2


def test_the_powers_and_the_headroom_by_hand():
    for rule, sent_dbm in [((0, 0), [0, 0]), ((-80, 0.8), [-8, 8]), ((-100, 1), [-10, 10])]:
        assert lesson.power_dbm(np.array([90, 110]), 1, *rule) == pytest.approx(sent_dbm)
    far_dbm = lesson.power_dbm(110, np.array([4, 31, 32, 40]), -80, 0.8)
    assert far_dbm.round(1).tolist() == [14, 22.9, 23, 23]
    assert solutions.longest_block(4, 9) == 31


def test_the_papers_limits_are_the_rule_with_no_alpha():
    cell = sk.draw_cell(1, 50)
    for length in range(1, 51):
        each_w = 10 ** (lesson.power_dbm(97, length, *PAPER) / 10) / length / 1e3
        assert each_w == pytest.approx(cell.power_limit_w(length), rel=0.003)  # 23 dBm is rounded


def test_the_copies_tile_the_plane_and_no_farther_copy_is_nearer():
    sites = lesson.COPIES.ravel()
    assert np.sort(abs(sites[:, None] - sites))[:, 1] == pytest.approx(1)
    assert (abs(sites) < 2.7).sum() == 31  # every point of the lattice within that distance
    steps = itertools.product(range(-3, 4), repeat=2)
    shifts = np.array([a * lesson.SHIFTS[1] + b * lesson.SHIFTS[2] for a, b in steps])
    places = np.ravel([lesson.drop(seed, 500)[0] for seed in range(20)])
    endless = abs(places[:, None, None] - shifts[:, None] - lesson.SITES).min(axis=1)
    assert lesson.wrapped(places) == pytest.approx(endless)
    assert endless.min(axis=1).max() <= 3**-0.5


def test_wrapping_gives_the_outer_sites_as_much_interference_as_the_middle():
    losses_db = np.array([lesson.drop(seed, 500)[1] for seed in range(200)])
    assert (losses_db.argmin(axis=3) == np.arange(7)[:, None]).all()
    foreign = 10 ** (-losses_db / 10) * (1 - np.eye(7))[:, None]
    assert np.ptp(10 * np.log10(foreign.sum(axis=(1, 2))).mean(axis=0)) < 1


def test_reorder_solves_these_tables_almost_as_well_as_exact(monkeypatch):
    shares, solve = [], sk.solve

    def both(problem, method):
        found = solve(problem, method)
        shares.append(found.objective / solve(problem, "exact").objective)
        return found

    monkeypatch.setattr(sk, "solve", both)
    for rule in [FULL, PAPER, (-75, 0.8)]:
        figures(rule, slots=8)
    assert np.mean(shares) > 0.99


def test_the_simulation_agrees_with_the_planned_iot():
    for seed in range(3):
        p0_dbm = solutions.p0_for_iot(lesson.drop(seed, 500)[1], 0.8, 8, lesson.NOISE_MW)
        assert figures((p0_dbm, 0.8), seed)[3] == pytest.approx(8, abs=1)


def test_more_power_for_all_helps_at_a_low_iot_and_hardly_at_a_high_one():
    for p0_dbm, iot_db, growth in [(-25, (0, 1), (1.2, 2)), (7, (14, 20), (1, 1.03))]:
        before, after = figures((p0_dbm, 0)), figures((p0_dbm + 3, 0))
        assert iot_db[0] < before[3] < iot_db[1]
        assert growth[0] < after[0] / before[0] < growth[1]


def test_a_cell_that_drops_the_limit_gains_about_what_the_others_lose():
    seeds = range(100, 104)
    before, after = (lesson.study([rule] + [PAPER] * 6, seeds)[0] for rule in (PAPER, FULL))
    gains = (after - before).mean(axis=0)
    assert gains[0] > 0 > gains[1:].sum()
    assert abs(gains.sum()) < 0.3 * gains[0]


def test_a_lower_limit_on_the_phone_beats_the_papers_at_the_same_mean_power():
    lower, paper = (figures(rule) for rule in [(*FULL, 10 * np.log10(30)), PAPER])
    assert [lower[2], paper[2]] == pytest.approx([30, 30], rel=0.01)
    assert lower[0] > paper[0]
    assert lower[1] > paper[1]


def test_a_lower_p0_saves_only_some_of_the_power_of_alpha_1_and_loses_rate():
    fraction, whole, lowered = (figures(rule) for rule in [(-80, 0.8), (-95, 1), (-100, 1)])
    assert fraction[2] < lowered[2] < whole[2]
    assert lowered[0] < min(whole[0], fraction[0])


def test_a_lower_top_rate_makes_helping_the_edge_cheaper():
    def kept(top_rate):
        settings = {"seeds": range(200, 203), "top_rate": top_rate}
        new, old = (lesson.study([rule] * 7, **settings)[1] for rule in [(-80, 0.8), FULL])
        return (new / old).mean(axis=0)

    rate, edge, *_ = np.transpose([kept(top_rate) for top_rate in [np.inf, 5.55, 4]])
    assert rate == pytest.approx([0.67, 0.8, 0.89], abs=0.06)
    assert (np.diff(rate) > 0.05).all()
    assert edge.min() > 1.5


def test_with_no_top_rate_the_pictured_cell_beats_the_peak_of_lte():
    assert figures(FULL)[0] > 11 > 75 * 12 / 100 > figures(FULL, top_rate=4)[0]


@pytest.mark.parametrize("rule", [(-110, 0), (-60, 0), (20, 1)])
def test_the_picture_shows_every_user_and_plain_numbers(rule):
    figure = Figure()
    lesson.draw_rule(figure, *rule, spacing_m=2000, top_rate=np.inf)
    users, *bars = figure.axes
    low, high = users.get_ylim()
    assert [sum(low < mbps < high for mbps in line.get_ydata()) for line in users.lines] == [28, 28]
    labels = [*users.get_yticklabels(), *(text for axes in bars for text in axes.texts)]
    assert not [label for label in labels if "e-" in label.get_text()]


@pytest.mark.parametrize(
    ("rule", "name"), [(PAPER, "paper's limit"), ((-110, 0.8), "P0 -110, alpha 0.8")]
)
def test_the_picture_names_its_rule_and_has_room_for_the_name(rule, name):
    canvas = Canvas((9, 3.6))
    canvas.paint(lambda figure: lesson.draw_rule(figure, *rule, spacing_m=500, top_rate=np.inf))
    users, *_, bars = canvas.figure.axes
    label = bars.get_yticklabels()[1]
    assert label.get_text() == users.lines[1].get_label() == name
    assert label.get_window_extent().x0 > users.get_window_extent().x1


def test_the_three_tasks_for_the_sliders():
    order = lesson.drop(0, 500)[1].min(axis=2).ravel().argsort()
    (old, full), (new, fractional) = (lesson.simulate(0, [rule] * 7) for rule in (FULL, (-80, 0.8)))
    gains = (new - old).ravel()[order]
    assert gains[:4].max() < -gains[-4:].max() < -gains[-4:].min() < 0
    assert fractional[0] < full[0]
    assert fractional[1] > 2 * full[1]
    assert full[1] < figures((-65, 0.8))[1] < fractional[1]
    assert figures((20, 0.8)) == full
    far_full, far = (figures(rule, spacing_m=2000) for rule in (FULL, (-80, 0.8)))
    assert far[1] < 1.2 * far_full[1]
    assert far[0] < 0.8 * far_full[0]
    assert far_full[3] < 6


def test_a_short_run_compares_as_a_long_one_does():
    short, long = (
        np.divide(*(figures(rule, seed=200, slots=slots) for rule in [(-80, 0.8), FULL]))
        for slots in (16, 160)
    )
    assert short == pytest.approx(long, rel=0.15)


def test_no_considerate_turn_lowers_the_total_but_the_turns_can_stop_short():
    def total(snr, leak, blocks):
        on = np.array([np.isin(range(snr.shape[1]), block) for block in blocks])
        return np.log2(1 + on * snr / (1 + (on * leak)[::-1])).sum()

    def reply(snr, leak, block):
        metric = solutions.considerate_metric(snr, leak, block)
        return sk.solve(sk.TableProblem.from_metric([metric])).blocks[0]

    rng = np.random.default_rng(0)
    for theirs in sk.patterns(4):
        snr, leak = rng.uniform(0, 30, (2, 2, 4))
        best = max(total(snr, leak, [ours, theirs]) for ours in sk.patterns(4))
        assert total(snr, leak, [reply(snr, leak, theirs), theirs]) == pytest.approx(best)
    snr, leak = np.array([[7, 15], [15, 7]]), np.full((2, 2), 14)
    assert reply(snr, leak, range(1, 2)) == range(1)
    assert reply(snr[::-1], leak, range(1)) == range(1, 2)


def test_the_closed_loop_ends_at_the_least_powers():
    gains = np.array([[1, 0.25], [0.25, 1]])
    assert lesson.closed_loop(gains, 2, 3)[:, 0] == pytest.approx([1, 2.5, 3.25, 3.625])
    assert np.diff(lesson.closed_loop(gains, 4, 9)[:, 0]) == pytest.approx(4)
    gains = np.random.default_rng(0).uniform(0, 0.2, (5, 5)) + np.eye(5)
    assert lesson.closed_loop(gains, 1, 99)[-1] == pytest.approx(solutions.least_powers(gains, 1))
