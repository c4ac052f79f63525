"""Attempts to break the general sentences of lesson 11."""

import itertools

import numpy as np
import pytest
from scipy.special import j0

import scfdma_kit as sk
from scfdma_kit.display.lessons.lesson11 import coherence_bandwidth_hz
from scfdma_kit.exercises.lessons.lesson11 import break_even_snr, upload_weights

from ..notebooks.definitions import defined_in
from ..notebooks.kernels import ROOT

lesson = defined_in("11")


def mmse_bps(snr):
    problem = sk.MaxRate(sk.Cell.from_snr_db(10 * np.log10([snr])), receiver="mmse")
    return problem.rate_bps(0, range(len(snr)))


def test_lte_has_34_lengths_and_5g_has_53():
    assert (len(sk.LTE_SIZES), len(sk.NR_SIZES), max(sk.NR_SIZES)) == (34, 53, 270)
    assert sorted(set(range(1, 15)) - set(sk.LTE_SIZES)) == [7, 11, 13, 14]


def test_mmse_is_the_same_on_a_flat_block_and_lower_on_any_other():
    for fading in ["none", "EPA", "independent"]:
        cell = sk.draw_cell(4, 25, 1, link_gain_db=25, fading=fading)
        ideal, mmse = (sk.MaxRate(cell, receiver=r).table[:, 26:] for r in ["ideal", "mmse"])
        assert np.allclose(mmse, ideal) if fading == "none" else (mmse < ideal).all()


@pytest.mark.parametrize("size", [2, 3, 4, 6])
def test_a_dft_keeps_symbols_unrelated_only_if_their_powers_are_equal(size):
    cases = np.array(list(itertools.product([1, 1j, -1, -1j], repeat=size)))
    for first_amplitude, is_unrelated in [(1, True), (2, False)]:
        spread = np.fft.fft(cases * [first_amplitude, *[1] * (size - 1)], norm="ortho")
        products = spread.T @ spread.conj() / len(cases)
        assert np.allclose(products, np.diag(products.diagonal())) == is_unrelated
        assert np.allclose(products.diagonal(), 1) == is_unrelated


def test_no_other_factor_leaves_a_smaller_error_than_mmses():
    factors = np.linspace(0, 1.5, 15001)
    for snr in [0.1, 1, 3, 100]:
        errors = (1 - factors) ** 2 + factors**2 / snr
        assert errors.min() == pytest.approx(1 / (1 + snr), rel=1e-5)
        assert factors[errors.argmin()] == pytest.approx(1 - errors.min(), abs=1e-4)


@pytest.mark.parametrize("snr", [[1, 3], [0.1, 0.2, 50], [100, 100, 100, 1, 7]])
def test_every_symbol_has_the_signal_and_the_rest_that_the_mean_error_gives(snr):
    """The receiver as matrices, with no approximation."""
    snr = np.array(snr)
    dft, mean_error = np.fft.fft(np.eye(len(snr)), norm="ortho"), np.mean(1 / (1 + snr))
    receiver = dft.conj().T * snr / (1 + snr)
    from_symbols, from_noise = abs(receiver @ dft) ** 2, abs(receiver) ** 2 / snr
    signal = from_symbols.diagonal()
    rest = from_symbols.sum(axis=1) - signal + from_noise.sum(axis=1)
    assert signal == pytest.approx((1 - mean_error) ** 2)
    assert rest == pytest.approx(mean_error - mean_error**2)
    assert mmse_bps(snr) == pytest.approx(len(snr) * 180e3 * np.log2(1 + signal[0] / rest[0]))


def test_one_more_subchannel_is_harmful_just_below_the_break_even_snr():
    rng = np.random.default_rng(0)
    for length in range(1, 19):
        snr = 10 ** rng.uniform(-1, 3, length)
        below, above = (mmse_bps([*snr, f * break_even_snr(snr)]) for f in (0.99, 1.01))
        assert below < mmse_bps(snr) < above
    beside_20_db = break_even_snr(np.array([100]))
    assert round(10 * np.log10(beside_20_db), 1) == 6.3
    assert mmse_bps([beside_20_db]) > 400e3


def test_a_random_phase_alone_gives_the_covariance_half_cos_theta():
    amplitude = np.sqrt(1 / 2)
    lagged = amplitude * np.exp(-2j * np.pi * np.arange(4) / 4)
    rows = [lesson.two_echo_gain(amplitude, lagged, f) - 1 for f in (0, 250e3, 500e3)]
    assert np.allclose(rows, [[1, 0, -1, 0], [0, -1, 0, 1], [-1, 0, 1, 0]])
    for frequency_hz in np.linspace(0, 1e6, 11):
        covariance = np.mean(rows[0] * (lesson.two_echo_gain(amplitude, lagged, frequency_hz) - 1))
        assert covariance == pytest.approx(np.cos(2e-6 * np.pi * frequency_hz) / 2)


def test_random_strengths_add_a_level_and_make_the_correlation_cos_squared():
    real, imaginary = np.random.default_rng(1).normal(size=(2, 2, 200_000))
    echoes = (real + 1j * imaginary) / 2
    level, at_zero = (abs(echoes) ** 2).sum(axis=0), lesson.two_echo_gain(*echoes, 0)
    assert np.cov(level, at_zero - level) == pytest.approx(np.eye(2) / 2, abs=0.02)
    for frequency_hz in np.linspace(0, 1e6, 9):
        correlation = np.corrcoef(at_zero, lesson.two_echo_gain(*echoes, frequency_hz))[0, 1]
        assert correlation == pytest.approx(np.cos(1e-6 * np.pi * frequency_hz) ** 2, abs=0.02)


def test_the_correlation_is_the_same_from_any_starting_frequency():
    real, imaginary = np.random.default_rng(2).normal(size=(2, 2, 100_000))
    echoes = (real + 1j * imaginary) / 2
    for start_hz in [130e3, 500e3, 2.7e6]:
        gains = [lesson.two_echo_gain(*echoes, start_hz + f) for f in (0, 250e3, 500e3)]
        assert np.corrcoef(gains)[0] == pytest.approx([1, 0.5, 0], abs=0.02)


def test_the_correlation_is_one_half_after_a_coherence_time_or_bandwidth():
    assert j0(2 * np.pi * 0.18) ** 2 == pytest.approx(0.5, abs=0.01)
    gains = np.array([lesson.fading_gains("EVA", 12, 12, 20, seed) for seed in range(600)])
    in_time = np.corrcoef(gains[:, :, 8:].ravel(), gains[:, :, :-8].ravel())[0, 1]  # 8.1 ms
    in_band = [np.corrcoef(gains[:, d:].ravel(), gains[:, :-d].ravel())[0, 1] for d in (3, 4)]
    assert gains.mean() == pytest.approx(1, abs=0.05)
    assert in_time == pytest.approx(0.5, abs=0.05)
    assert 3 < coherence_bandwidth_hz("EVA") / 180e3 < 4
    assert in_band[0] > 0.5 > in_band[1]


def test_a_larger_delay_spread_gives_a_smaller_bandwidth_but_more_than_a_subchannel():
    epa, eva, etu = map(coherence_bandwidth_hz, ["EPA", "EVA", "ETU"])
    assert epa > eva > etu > 180e3


@pytest.mark.parametrize(("profile", "spread_ns"), [("EPA", 43), ("EVA", 357), ("ETU", 991)])
def test_the_estimate_from_the_delay_spread_is_low_by_up_to_about_two(profile, spread_ns):
    delays_ns, powers_db = np.array(sk.TAP_PROFILES[profile])
    echoes = 1e-9 * delays_ns, 10 ** (powers_db / 10) / sum(10 ** (powers_db / 10))
    assert round(1e9 * lesson.delay_spread_s(*echoes)) == spread_ns
    measured_hz = lesson.coherence_hz(lesson.band_gains(*echoes))
    assert measured_hz == pytest.approx(coherence_bandwidth_hz(profile), rel=0.12)
    assert 1 < measured_hz * 8e-9 * spread_ns < 2.4


def test_without_late_weak_echoes_the_estimate_is_right():
    gains = lesson.band_gains(np.array([0, 1e-6]), np.array([0.5, 0.5]))
    assert lesson.coherence_hz(gains) == pytest.approx(250e3, abs=20e3)


def test_the_lengths_cost_more_than_the_receiver_where_the_whole_band_is_forbidden():
    """The control is a band of 12, which is allowed."""
    for band, lengths_cost_more in [(12, False), (13, True)]:
        cells = [sk.draw_cell(4, band, seed, 25, fading="EPA") for seed in range(25, 50)]
        paper = [sk.solve(sk.MaxRate(cell), "exact") for cell in cells]
        assert sum(range(band) in result.blocks for result in paper) > len(cells) / 2
        sized = lesson.optima(cells, sizes=sk.LTE_SIZES)
        assert (np.mean(sized / lesson.optima(cells, receiver="mmse")) < 1) == lengths_cost_more


def test_a_new_slot_is_independent_of_the_one_before():
    ring = {"min_distance_m": 300, "radius_m": 300, "shadowing_std_db": 0, "fading": "EVA"}
    first, second = (sk.draw_cell(250, 50, slot=slot, **ring).snr.ravel() for slot in (0, 1))
    assert abs(np.corrcoef(first, second)[0, 1]) < 0.08


def test_the_plain_loop_is_the_packages_and_upload_weights_favour_the_weak():
    for seed in range(3, 6):
        run = lesson.slots("EVA", 20, seed)
        fair = lesson.serve(run, lambda averages: 1 / averages)
        assert fair == pytest.approx(sk.schedule(run).throughputs_bps)
        uploads = lesson.serve(run, lambda averages: upload_weights(averages, 1))
        assert uploads.min() > fair.min()
        assert uploads.sum() < fair.sum()


def test_every_user_of_our_cell_leads_both_round_robins_with_fading_and_none_without():
    for fading in ["EVA", "none"]:
        run = lesson.slots(fading, 20, seed=3)
        fair = sk.schedule(run).throughputs_bps
        for policy in ["round_robin", "equal_blocks"]:
            ratios = fair / sk.schedule(run, policy).throughputs_bps
            assert ratios.min() > 1.1 if fading == "EVA" else ratios == pytest.approx(1)


@pytest.mark.parametrize("fading", ["EVA", "none"])
def test_proportional_fair_shares_the_band_about_equally_and_not_the_bits(fading):
    schedule = sk.schedule(lesson.slots(fading, 20, seed=3))
    held = np.sum([list(map(len, blocks)) for blocks in schedule.blocks], axis=0)
    assert sk.jain_index(held) > 0.95
    assert sk.jain_index(schedule.throughputs_bps) < 0.7


def test_the_whole_band_falls_behind_because_of_power():
    """The control: with the knee at the band's end, the two round robins are equal."""
    for seed in range(3):
        for user_power_w, is_behind in [(0.2, True), (0.4, False)]:
            run = [sk.draw_cell(4, 40, seed, 20, fading="none", user_power_w=user_power_w)] * 4
            whole, equal = (lesson.geometric_mean(run, p) for p in ["round_robin", "equal_blocks"])
            assert whole < 0.9 * equal if is_behind else whole == pytest.approx(equal)


def test_proportional_fair_is_behind_equal_blocks_mostly_because_the_run_is_short():
    cell = sk.draw_cell(4, 40, 0, link_gain_db=20, fading="none")
    equal = lesson.geometric_mean([cell] * 4, "equal_blocks")
    rates_bps = sk.schedule([cell] * 100).rates_bps
    short, long = (1 - np.exp(np.log(rates_bps[:n].mean(axis=0)).mean()) / equal for n in (20, 100))
    assert 0 <= long < short / 2


def test_a_long_memory_makes_a_walker_wait_longer():
    gains = np.vstack([lesson.fading_gains("EPA", 3, 1, 1000, seed) for seed in range(4)])
    rates, longest_waits = np.log2(1 + 10 * gains), []
    for memory_slots in (20, 500):
        averages, winners = rates.mean(axis=1) / 4, []
        for offered in rates.T:
            winners.append(np.argmax(offered / averages))
            averages += (offered * (np.arange(4) == winners[-1]) - averages) / memory_slots
        longest_waits.append(np.diff(np.flatnonzero(np.equal(winners, 0))).max())
    assert longest_waits[1] > 2 * longest_waits[0]


def test_old_rates_help_a_walker_only_while_the_averages_move():
    gains = [lesson.fading_gains("EPA", 3, 1, 4000, seed) for seed in range(80, 92)]
    rates = np.log2(1 + 10 * np.reshape(gains, (3, 4, 4000)))
    moving, still = (
        lesson.lead_pct(rates, memory, 4) - lesson.lead_pct(rates, memory, 0)
        for memory in (500, 5000)
    )
    assert moving == pytest.approx(2, abs=0.5)
    assert still.max() < 0.2


def test_the_canteen_is_the_first_to_miss_a_rising_target():
    site = sk.read_cell(ROOT / "notebooks/data/simulated_site.csv")
    met, missed = (sk.solve(sk.MinSubchannels(site, bps)) for bps in [1e6, 2e6])
    assert (met.status, missed.status) == ("optimal", "infeasible")
    refused = sk.admit(sk.MinSubchannels(site, 1.25e6)).refused
    assert [site.names[user] for user in refused] == ["canteen"]
    assert [name for name in site.names if name in missed.reason] == ["canteen"]
    assert site.names[site.snr_db.mean(axis=1).argmin()] == "canteen"


@pytest.mark.parametrize(
    ("text", "arguments", "snr_db"),
    [
        ("user,subchannel,snr_db\nA,0,1\nA,1,2\nB,0,3\nB,1,4", {}, [[1, 2], [3, 4]]),
        ("0,1,2\n4,5,6", {"header": True}, [[4, 5, 6]]),
        ("Ana,12,10.5,3,-2\nBo,1,2,9,14", {}, [[12, 10.5, 3, -2], [1, 2, 9, 14]]),
        ("1.5,nan,2\n3,-inf,4", {}, [[1.5, -np.inf, 2], [3, -np.inf, 4]]),
        ("1.5,3\n2,4.5", {"transpose": True}, [[1.5, 2], [3, 4.5]]),
        ("100,1\n1,10", {"values": "linear"}, [[20, 0], [0, 10]]),
        ("3+1j,1j\n1,6+8j", {"values": "complex"}, [[10, 0], [0, 20]]),
        (",".join(["5.5"] * 12 + ["7.5"] * 12), {"group": 12}, [[5.5, 7.5]]),
    ],
)
def test_each_layout_reads_with_what_the_table_says_to_pass(text, arguments, snr_db):
    assert sk.read_cell(text.encode(), **arguments).snr_db == pytest.approx(np.array(snr_db))
