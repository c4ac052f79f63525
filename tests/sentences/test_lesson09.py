"""Attempts to break lesson 9's sentences, on cells other than the lesson's."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy.stats import binom, ks_2samp

import scfdma_kit as sk
from scfdma_kit.display.lessons import lesson09 as pictures

from ..notebooks.definitions import defined_in


@pytest.fixture(scope="module")
def lesson():
    names = "cdf", "noise_dbm", "draw_cell", "run_figure", "readings", "METHODS", "draw_study"
    return defined_in(9, *names)


def feasible(lesson, trials, seed, **reading):
    return lesson.run_figure(2, ["exact"], trials, seed, **reading).objective.count()


def test_the_channel_written_again_agrees_with_the_package(lesson):
    rng = np.random.default_rng(0)
    ours = np.vstack([lesson.draw_cell(rng, 2).snr_db for _ in range(400)])
    theirs = np.vstack([sk.draw_cell(10, 2, rng, link_gain_db=0).snr_db for _ in range(400)])
    for mix in ([1, 0], [1, -1]):  # a subchannel, and the fading alone
        assert ks_2samp(ours @ mix, theirs @ mix).pvalue > 0.01


@pytest.mark.parametrize("name", ["slope 35", "uniform distance"])
def test_neither_change_is_enough_alone(lesson, name):
    assert sk.success_interval(feasible(lesson, 150, 2, **lesson.readings[name]), 150)[1] < 0.51


def test_the_typical_user_is_5_db_short_and_a_third_subchannel_makes_up_less_than_2(lesson):
    snr_db = 10 - (31.5 + 37.6 * np.log10(707)) - lesson.noise_dbm

    def served(subchannels, gain_db):
        cell = sk.Cell(np.full((1, subchannels), snr_db + gain_db))
        return sk.solve(sk.MinSubchannels(cell, 16e3), "exact").status == "optimal"

    assert [served(2, 5), served(2, 5.5), served(3, 3.3)] == [False, True, False]


def test_a_third_reading_matches(lesson):
    low, high = sk.success_interval(feasible(lesson, 100, 2, uniform="distance", gain_db=7.5), 100)
    assert low < 0.51 < high


def test_one_per_cent_depends_on_our_reading_of_the_shadowing(lesson):
    assert feasible(lesson, 50, 2) < 5 < 25 < feasible(lesson, 50, 2, shadowing="subchannel")


def test_flat_fading_serves_fewer_cells_and_gives_neighbours_nothing_new(lesson):
    assert feasible(lesson, 40, 2, gain_db=10, flat=True) < feasible(lesson, 40, 2, gain_db=10)
    snr_db = lesson.draw_cell(np.random.default_rng(0), 25, flat=True).snr_db
    assert snr_db.shape == (10, 25)
    assert not np.ptp(snr_db, axis=1).any()


def test_the_pictures_show_the_lessons_cdf_and_the_paired_gap(lesson):
    study = sk.paper_study(2, 40, link_gain_db=10, progress=False)
    used = study.pivot(index="trial", columns="method", values="objective")
    curves, gaps = Figure(), Figure()
    pictures.draw_figure(curves, {"ours": study})
    levels, shares = curves.axes[0].lines[0].get_data()
    assert shares[levels <= 15].max() == lesson.cdf(used.exact, 15)
    assert shares[-1] == lesson.cdf(used.exact, 25) < 1
    pictures.draw_gaps(gaps, {"ours": study})
    lost = 100 * (used.exact.count() - used[["bmns1", "bmns2"]].count()) / 40
    assert gaps.axes[0].lines[0].get_xdata() == pytest.approx(lost.to_numpy())
    assert lost.any()


def test_the_seed_can_move_a_small_study_further_than_one_decibel_does(lesson):
    by_seed = [feasible(lesson, 50, seed, gain_db=10) for seed in range(4)]
    assert np.ptp(by_seed) > feasible(lesson, 50, 0, gain_db=11) - by_seed[0]


def test_separate_indices_make_the_interval_several_times_as_wide(lesson):
    study = lesson.run_figure(1, ["mui1", "mui2"], 60, 2, gain_db=10)
    a, b = study.pivot(index="trial", columns="method", values="objective").to_numpy().T
    one, other = np.random.default_rng(0).integers(60, size=(2, 1000, 60))
    paired, separate = (np.std(a[one].mean(1) / b[cells].mean(1)) for cells in (one, other))
    assert separate > 3 * paired


def test_a_cell_has_one_threshold_and_the_same_for_figures_2_and_3(lesson):
    for seed in range(4):
        cell = lesson.draw_cell(np.random.default_rng(seed), 20)
        cells = [cell.adjusted(gain_db=gain_db) for gain_db in range(0, 26, 5)]
        fewest, least = (
            [sk.solve(kind(cell, 16e3), "exact").status == "optimal" for cell in cells]
            for kind in (sk.MinSubchannels, sk.MinPower)
        )
        assert fewest == least == sorted(fewest)
        assert set(fewest) == {False, True}


@pytest.mark.parametrize(("share", "cells"), [(0.53, 50), (0.51, 1000), (0.01, 1000), (0.99, 200)])
def test_about_one_interval_in_20_misses_even_near_0_and_1(share, cells):
    low, high = np.transpose([sk.success_interval(n, cells) for n in range(cells + 1)])
    misses = np.flatnonzero((share < low) | (high < share))
    assert 0.03 < binom.pmf(misses, cells, share).sum() < 0.07


@pytest.mark.parametrize("solved", [0, 10, 510, 1000])
def test_wilsons_interval_holds_each_rate_whose_own_range_includes_the_share(solved):
    rates = np.linspace(0, 1, 100_001)
    held = rates[abs(rates - solved / 1000) <= 1.96 * np.sqrt(rates * (1 - rates) / 1000)]
    assert sk.success_interval(solved, 1000) == pytest.approx(held[[0, -1]], abs=2e-5)


def title(figure):
    return figure.axes[0].get_title("left") or figure.axes[0].get_title()


def test_a_stopped_study_is_titled_with_the_cells_that_it_has(lesson, monkeypatch):
    made, make = [], sk.MinSubchannels

    def stop_at_the_ninth(*arguments):
        made.append(make(*arguments))
        if len(made) == 9:  # `compare` looks at one problem before its trials
            raise KeyboardInterrupt
        return made[-1]

    monkeypatch.setattr(sk, "MinSubchannels", stop_at_the_ninth)
    figure = Figure()
    with pytest.warns(UserWarning, match="kept 7 of 400"):
        lesson.draw_study(figure, 2, 400, 0, gain_db=10)
    assert title(figure) == "Figure 2, your reading, 7 cells"


def test_a_label_cannot_give_a_study_more_cells():
    figure = Figure()
    pictures.draw_figure(figure, {"10 dB, 400 cells": sk.paper_study(2, 3, progress=False)})
    assert title(figure) == "Figure 2, 10 dB, 3 cells"
