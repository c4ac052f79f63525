"""Attempts to break lesson 1's sentences, with the notebook's own functions."""

import ast

import numpy as np
import pytest

import scfdma_kit as sk
from tests.notebooks.kernels import LESSONS, read


class Lesson:
    """The functions that the notebook defines, its layouts, and their back-offs."""

    def __init__(self):
        cells = {
            cell.id: cell.source for cell in read(LESSONS[0]).cells if cell.cell_type == "code"
        }
        functions = [
            n for n in ast.parse("\n".join(cells.values())).body if isinstance(n, ast.FunctionDef)
        ]
        vars(self).update(np=np, sk=sk)
        exec(compile(ast.Module(functions, []), "lesson 1", "exec"), vars(self))
        exec(cells["peaks"].split("def ")[0] + cells["extra-back-off"], vars(self))


lesson = Lesson()
LEVELS = {"QPSK": (-1, 1), "64-QAM": range(-7, 8, 2)}


def errors(delay, prefix, equalise):
    q, sent = np.arange(64), lesson.random_symbols(64, 20)
    heard = lesson.with_echo(lesson.transmit(sent, q, 256, prefix=prefix), delay)
    response = 1 + 0.6 * np.exp(-2j * np.pi * q * delay / 256) if equalise else 1
    return np.abs(lesson.receive(heard, q, prefix, response) - sent)


def paprs_db(subchannels, modulation="QPSK", spread=True, bursts=500, seed=1):
    symbols = lesson.random_symbols(12 * len(subchannels), bursts, LEVELS[modulation], seed)
    return lesson.papr_db(
        lesson.transmit(symbols, lesson.subcarriers_of(subchannels), 1200, spread)
    )


def rare_db(*arguments, **options):
    return np.percentile(paprs_db(*arguments, **options), 99)


@pytest.mark.parametrize("delay", range(2, 37, 2))
def test_errors_are_zero_only_with_the_equaliser_and_a_prefix_as_long_as_the_delay(delay):
    for prefix in {0, delay - 2, delay, 36}:
        assert (errors(delay, prefix, True).mean() < 0.0005) == (prefix >= delay)
        assert errors(delay, prefix, False).max() > 0.5
    assert errors(delay, 0, True).mean() < errors(delay, 0, False).mean() / 2
    assert np.mean(errors(delay, 0, True) < errors(delay, 0, False)) > 0.5


def test_dividing_by_a_small_response_enlarges_the_noise():
    noise = np.random.default_rng(0).normal(size=(50, 256))
    response = 1 + 0.6 * np.exp(-2j * np.pi * np.arange(64) * 14 / 256)
    plain, equalised = (lesson.receive(noise, range(64), 0, h).var() for h in (1, response))
    assert equalised > 1.3 * plain


def test_the_shift_theorem_in_the_lessons_numbers_and_for_any_burst():
    burst = np.array([1, 2, 3, 4])
    heard = burst + 0.6 * np.roll(burst, 1)
    sent, rotated, found = np.fft.fft([burst, np.roll(burst, 1), heard], norm="ortho")
    assert sent == pytest.approx([5, -1 + 1j, -1, -1 - 1j])
    assert rotated == pytest.approx([5, 1 + 1j, 1, 1 - 1j])
    assert rotated / sent == pytest.approx((-1j) ** np.arange(4))
    assert found / sent == pytest.approx([1.6, 1 - 0.6j, 0.4, 1 + 0.6j])
    burst = np.random.default_rng(0).normal(size=7)
    for delay in range(9):
        turns = np.exp(-2j * np.pi * np.arange(7) * delay / 7)
        assert np.fft.fft(np.roll(burst, delay)) == pytest.approx(turns * np.fft.fft(burst))


def test_a_block_passes_through_its_symbols_wherever_it_lies_and_a_gap_does_not():
    symbols = lesson.random_symbols(4, 50)
    first = lesson.transmit(symbols, range(4), 8)
    assert np.allclose(first[:, ::2] * np.sqrt(2), symbols)
    for start in range(1, 5):
        assert np.allclose(abs(lesson.transmit(symbols, range(start, start + 4), 8)), abs(first))
    for gap in (1, 2, 3):
        split = lesson.transmit(symbols, [0, 1, 2 + gap, 3 + gap], 8)
        assert not np.allclose(abs(split[:, ::2]), 1)


def test_by_hand_the_gap_turns_the_sum_at_sample_2_from_2_into_2_plus_2i():
    symbols = np.array([[1, 1, -1, 1]])
    assert np.allclose(np.fft.fft(symbols, norm="ortho"), symbols)
    samples = [lesson.transmit(symbols, held, 8)[0, 2] for held in ([0, 1, 2, 3], [0, 1, 3, 4])]
    assert np.sqrt(8) * np.array(samples) == pytest.approx([2, 2 + 2j])
    assert np.mean(abs(lesson.transmit(symbols, [0, 1, 3, 4], 8)) ** 2) == pytest.approx(1 / 2)
    moved = lesson.transmit(symbols, [1, 2, 3, 4], 8)[0, 2]
    assert np.sqrt(8) * moved == pytest.approx(2j)


def test_oversampling_four_times_misses_little_of_the_peaks():
    symbols = lesson.random_symbols(72, 200)
    plain, four, many = (
        lesson.papr_db(lesson.transmit(symbols, range(72), size)) for size in (300, 1200, 4800)
    )
    assert (plain < four + 1e-9).all()
    assert (many - four).max() < 0.05


def test_one_block_saves_about_3_db_and_any_six_pieces_lose_about_2():
    block_db = rare_db(range(6))
    assert rare_db(range(6), spread=False) - block_db == pytest.approx(3, abs=0.5)
    for held in (lesson.LAYOUTS[6], [1, 3, 8, 12, 14, 21], [0, 4, 6, 13, 16, 18]):
        assert rare_db(held) - block_db == pytest.approx(2, abs=0.5)


def test_each_layout_has_its_number_of_pieces_and_equal_halves_need_less():
    for pieces, held in lesson.LAYOUTS.items():
        assert (len(held), 1 + np.count_nonzero(np.diff(held) > 1)) == (6, pieces)
    assert paprs_db([0, 1, 2, 9, 10, 11]).mean() < paprs_db(lesson.LAYOUTS[2]).mean()


def test_by_hand_the_block_wins_only_on_the_smooth_channel_at_the_limit():
    snrs = np.array([[15, 3], [15, 11], [15, 15], [9.5, 9.5]])
    assert 3 * np.log2(1 + snrs).sum(axis=1) == pytest.approx([18, 22.8, 24, 20.4], abs=0.05)


def test_a_phone_typically_holds_six_subchannels_and_rarely_reaches_126_mw():
    cells = (lesson.four_users(300, 10, "independent", seed) for seed in range(40))
    held = np.array([np.bincount(cell.snr.argmax(axis=0), minlength=4) for cell in cells])
    assert np.median(held) == 6
    assert np.mean(10 * held > 126) < 0.02


@pytest.mark.parametrize("length", [3, 9])
def test_64_qam_moves_one_block_to_the_right_and_ofdma_hardly_at_all(length):
    def shift_db(spread):
        return np.mean(
            paprs_db(range(length), "64-QAM", spread) - paprs_db(range(length), "QPSK", spread)
        )

    assert abs(shift_db(False)) < 0.2
    assert shift_db(True) > 0.5


def mean_sent_db(*setting):
    """The SNR at the power that is sent, over the subchannels of the best blocks."""
    found_db = []
    for cell in (lesson.four_users(*setting, "independent", seed) for seed in range(100, 120)):
        for user, block in enumerate(sk.solve(sk.MaxRate(cell), "exact").blocks):
            share = min(cell.user_power_w / max(len(block), 1) / cell.subchannel_power_w, 1)
            found_db += list(10 * np.log10(share * cell.snr[user, block]))
    return np.mean(found_db)


def test_as_sent_the_snrs_are_the_same_at_420_m_and_3_db_lower_at_560_m():
    near_db = mean_sent_db(300, 10)
    assert mean_sent_db(420, 100) == pytest.approx(near_db, abs=0.5)
    assert mean_sent_db(560, 100) == pytest.approx(near_db - 3, abs=0.7)


def test_at_the_subchannel_limit_the_snrs_are_the_same_at_560_m():
    near, far = (lesson.four_users(*place, "EVA", 0) for place in [(300, 10), (560, 100)])
    assert far.snr == pytest.approx(near.snr, rel=0.05)


def test_on_the_rough_channel_simple_scattering_ties_at_420_m_and_loses_at_560_m():
    def mean_increase(distance_m):
        cells = [lesson.four_users(distance_m, 100, "independent", n) for n in range(500, 560)]
        simple = [lesson.total_bps(cell, cell.snr.argmax(axis=0)) for cell in cells]
        blocks = [lesson.total_bps(cell, lesson.best_blocks(cell)) for cell in cells]
        return np.mean(np.divide(simple, blocks)) - 1

    assert abs(mean_increase(420)) < 0.02
    assert mean_increase(560) < -0.04


def test_the_lessons_rate_of_the_best_blocks_is_the_optimum():
    for seed in range(5):
        cell = lesson.four_users(420, 100, "independent", seed)
        best_bps = sk.solve(sk.MaxRate(cell), "exact").objective
        assert lesson.total_bps(cell, lesson.best_blocks(cell)) == pytest.approx([best_bps])


def test_on_other_seeds_the_limit_or_a_smooth_channel_removes_most_of_adjacencys_cost():
    def means(*setting):
        found = [lesson.increases(lesson.four_users(*setting, seed)) for seed in range(100, 115)]
        assert np.min(found, axis=0)[1] >= 0
        return np.mean(found, axis=0)

    spare, limit = means(300, 10, "independent"), means(420, 100, "independent")
    smooth, both = means(300, 10, "EVA"), means(420, 100, "EVA")
    assert max(limit[1], smooth[1]) < spare[1] / 2
    assert both[0] < -0.1
    assert both[1] < 0.01


def test_scattering_still_wins_at_the_limit_with_each_phones_measured_back_off():
    increases = []
    for cell in (lesson.four_users(420, 100, "independent", seed) for seed in range(100, 112)):
        owners, bits = lesson.local_search(cell, cell.snr.argmax(axis=0)), 0
        for user in set(owners) - {-1}:
            held = np.flatnonzero(owners == user)
            extra_db = rare_db(held, bursts=300) - rare_db(range(len(held)), bursts=300)
            share = min(2 / 10 ** (extra_db / 10) / len(held), 1)  # of Ps, which is half of Pu
            bits += np.log2(1 + share * cell.snr[user, held]).sum()
        increases.append(180e3 * bits / lesson.total_bps(cell, lesson.best_blocks(cell))[0] - 1)
    assert np.mean(increases) > 1.96 * np.std(increases, ddof=1) / np.sqrt(12)


def test_a_smoothing_filter_with_no_more_bandwidth_lowers_the_peaks_but_mixes_the_symbols():
    symbols = lesson.random_symbols(72, 500)
    shape = np.repeat(10 ** (np.array([-6, -2, 0, 0, -2, -6]) / 20), 12)
    bursts = lesson.transmit(shape * np.fft.fft(symbols, norm="ortho"), range(72), 288, False)
    assert np.percentile(lesson.papr_db(bursts), 99) < rare_db(range(6)) - 0.5
    assert np.abs(lesson.receive(bursts, range(72), 0, shape.mean()) - symbols).mean() > 0.2


def test_the_interleaved_wave_is_the_localised_one_four_times_as_fast():
    symbols = lesson.random_symbols(64, 20)
    interleaved = lesson.transmit(symbols, 4 * np.arange(64), 1024)
    assert np.allclose(2 * interleaved, np.tile(lesson.transmit(symbols, range(64), 256), 4))
    assert lesson.papr_db(interleaved[:, ::4]) == pytest.approx(0, abs=1e-9)


def test_one_gap_adds_under_1_db_and_over_half_comes_with_its_first_subchannel():
    means_db = [paprs_db([0, 1, 2, 3 + n, 4 + n, 5 + n]).mean() for n in (0, 1, 4, 11, 19)]
    added_db = np.array(means_db[1:]) - means_db[0]
    assert added_db.max() < min(1, 2 * added_db[0])


@pytest.mark.parametrize("gap", [6, 19])
def test_intermodulation_lies_at_twice_one_piece_less_the_other_and_falls_with_back_off(gap):
    held = lesson.subcarriers_of([0, 1, 2, 3 + gap, 4 + gap, 5 + gap])
    bursts = lesson.transmit(lesson.random_symbols(72, 60), held, 1200)
    spectra = [np.abs(np.fft.fft(lesson.amplify(bursts, db))) ** 2 for db in (0, 3, 6)]
    powers = np.array([s.mean(axis=0).reshape(-1, 12).sum(axis=1) for s in spectra])
    copy = 2 * (4 + gap) - 1
    assert powers[1, copy - 3 : copy + 4].argmax() == 3
    assert (np.diff(powers[:, copy]) < 0).all()


def test_a_gap_raises_the_peak_of_some_bursts_and_lowers_that_of_others():
    symbols = lesson.random_symbols(4, 200)
    block, split = (lesson.transmit(symbols, held, 8) for held in ([0, 1, 2, 3], [0, 1, 3, 4]))
    added_db = lesson.papr_db(split) - lesson.papr_db(block)
    assert added_db.min() < -0.1 < 0.1 < added_db.max()
