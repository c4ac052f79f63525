"""Ratios and gains must not pass for decibels, and decibels must get no warning."""

import numpy as np
import pytest

import scfdma_kit as sk

from . import STRICT
from .test_arrays import every_kind, saved
from .test_layouts import FILES, rate_mbps
from .test_reading import SNR_DB, read, saved_by

pytestmark = STRICT
FADING = np.random.default_rng(0).exponential(size=(4, 12))
NOT_DECIBELS = {
    "power gains": 1e-12 * FADING,
    "one gain": [[3e-9]],
    "amplitudes": 1e-5 * FADING**0.5,
    "signed amplitudes": [[-2e-6, 1e-6]],
    "fading about 1": FADING,
    "amplitudes about 1": FADING**0.5,
    "gains with nulls": np.where(np.arange(12) == 6, 0, FADING),
    "gains with holes": np.where(np.arange(12) == 6, np.nan, FADING),
    "large ratios": [[120.5, 80], [3, 150]],
}
DECIBELS = {
    "all 0": np.zeros((3, 4)),
    "flat, just above 0": np.full((3, 4), 0.5),
    "a ripple, just above 0": [[0.4, 0.5, 0.6, 0.55, 0.45]],
    "small, of both signs": [[0.1, -0.3, 0.9, 0.2, 0.5]],
    "strong": 60 + 10 * np.log10(FADING),
    "weak": -60 + 10 * np.log10(FADING),
    "cut off at 0": [[0, 0, 0.1, 0.4, 0, 0.7, 0.9, 3.5, 0, 0]],
    "all holes": [[np.nan, np.nan]],
}


def test_gains_get_a_warning_whose_advice_gives_the_right_rate():
    with pytest.warns(UserWarning, match="1e-14 to 6e-12.*values='linear'.*over the noise"):
        gains = sk.read_cell(FILES / "linear_gains.csv").snr_db
    snrs = saved_by(np.savetxt, gains * 10e-3 / 1e-15)
    assert rate_mbps(read(snrs, values="linear")) == 3.945


@pytest.mark.parametrize("save", [np.save, np.savetxt])
@pytest.mark.parametrize("case", NOT_DECIBELS)
def test_what_cannot_be_decibels_is_read_as_before_with_a_warning(case, save):
    content = saved_by(save, NOT_DECIBELS[case])
    with pytest.warns(UserWarning, match="values='linear'.*values='db'") as caught:
        cell = read(content)
    assert [warning.filename for warning in caught] == [read.__code__.co_filename]
    np.testing.assert_array_equal(cell.snr_db, read(content, values="db").snr_db)


def test_a_long_form_gets_the_warning_unless_its_heading_says_decibels():
    lines = "\nA,0,2e-9\nA,1,3e-9"
    with pytest.warns(UserWarning, match="values='linear'"):
        read("user,rb,gain" + lines)
    assert read("user,rb,snr_db" + lines).snr_db.tolist() == [[2e-9, 3e-9]]


@pytest.mark.parametrize("case", DECIBELS)
def test_decibels_get_no_warning(case):
    assert "read as decibels" in " ".join(read(saved_by(np.save, DECIBELS[case])).notes)


@pytest.mark.parametrize("shape", [(1, 12), (10, 1), (4, 12)])
def test_drawn_cells_get_no_warning(shape):
    for seed in range(20):
        snr_db = sk.draw_cell(*shape, seed, link_gain_db=3 * seed - 20).snr_db
        for table in [snr_db, snr_db.round()]:
            np.testing.assert_array_equal(read(saved_by(np.save, table)).snr_db, table)


@pytest.mark.parametrize("case", NOT_DECIBELS)
def test_a_saved_cell_states_its_unit(case, tmp_path):
    snr_db = np.nan_to_num(NOT_DECIBELS[case], nan=-np.inf)  # a hole makes it format 2
    sk.write_cell(sk.Cell(snr_db), tmp_path / "cell.csv")
    np.testing.assert_array_equal(sk.read_cell(tmp_path / "cell.csv").snr_db, snr_db)


def test_ratios_in_a_variable_that_says_so():
    with pytest.warns(UserWarning, match="values='linear'") as caught:
        sk.read_cell(FILES / "snr_linear.mat")
    assert "'snr_linear' says linear" in str(caught[0].message)
    assert rate_mbps(sk.read_cell(FILES / "snr_linear.mat", values="linear")) == 4.654


@every_kind
def test_a_variables_name_is_a_heading(kind):
    signs = {"SNRlin": "linear", "sinrLinear": "linear", "cqi": "CQI", "rx_dBm": "received powers"}
    for name, sign in (signs | {"H_real": "imaginary"}).items():
        with pytest.raises(UserWarning, match=f"'{name}'.*{sign}"):
            read(saved(kind, **{name: SNR_DB}))
        assert read(saved(kind, **{name: SNR_DB}), values="db").users == 3
    for name in ["snr_real", "sinr_per_re", "snr_linear_mmse_dB", "baseline"]:
        assert read(saved(kind, **{name: SNR_DB})).users == 3
    assert read(saved(kind, SNRdB=FADING)).users == 4


@pytest.mark.parametrize(
    ("text", "values", "note"),
    [
        ("12.5,nan,-3", None, "decibels from -3 to 12.5."),
        ("1e-14,0.25", "linear", "ratios of powers from 1e-14 to 0.25."),
        ("3+4j,-2j", "complex", "magnitudes of gains from 2 to 5."),
    ],
)
def test_the_notes_give_the_unit_and_the_range(text, values, note):
    assert f"The values were read as {note}" in read(text, values=values).notes


def test_a_printed_cell_gives_its_range_in_decibels_once():
    """Students' copies of lesson 11 hold this output too."""
    assert repr(read("-3,7\n5,12")).count("12") == 1
    assert "ratios of powers from 3 to 12" in repr(read("3,7\n5,12", values="linear"))
