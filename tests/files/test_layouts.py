"""Files from simulators and analysers: each is read rightly, or its doubt is named."""

import io
import itertools
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import scfdma_kit as sk

from . import STRICT
from .test_reading import read, saved_by

pytestmark = STRICT
FILES = Path(__file__).parents[1] / "data/layouts"
X = -np.inf
TABLE = [[12.5, 3.5, 7.5], [4.5, 15.5, 9.5]]
WIDER = [[*TABLE[0], 6.5], [*TABLE[1], 1.5]]
LONG = pd.read_csv(FILES / "long.csv")


def rate_mbps(cell):
    return round(sk.solve(sk.MaxRate(cell)).objective / 1e6, 3)


def test_null_carriers_simply_read():
    inner, first = sk.read_cell(FILES / "null.csv"), sk.read_cell(FILES / "null_first.csv")
    assert inner.snr_db.tolist() == [[12.5, X, 7.5], [4.5, X, 9.5]]
    assert first.snr_db.tolist() == [[X, 12.5, 3.5], [X, 4.5, 15.5]]
    assert (rate_mbps(inner), rate_mbps(first)) == (1.357, 1.696)


@pytest.mark.parametrize("null", ["NaN", "NAN", "-nan", "-Inf", "-INF", "\N{MINUS SIGN}Infinity"])
def test_a_null_in_any_spelling_and_any_place(null):
    for m, k in itertools.product(range(2), range(3)):
        rows, right = [list(map(str, row)) for row in TABLE], np.array(TABLE)
        rows[m][k], right[m, k] = null, X
        assert read("\n".join(map(",".join, rows))).snr_db.tolist() == right.tolist()


@pytest.mark.parametrize("order", list(itertools.permutations(LONG.columns)))
@pytest.mark.parametrize(
    "form",
    [
        {},
        {"index": True},
        {"sep": ";", "decimal": ","},
        {"sep": "\t"},
        {"sep": " "},
        {"header": False},
    ],
)
def test_long_form_simply_reads_in_any_order(order, form):
    shuffled = LONG.iloc[[2, 4, 0, 5, 1, 3]][list(order)]
    cell = read(shuffled.to_csv(**{"index": False} | form))
    assert (cell.snr_db.tolist(), cell.names) == (TABLE, ("A", "B"))


@pytest.mark.parametrize(
    "header",
    ["UE,PRB,SINR (dB)", "ueId,rbIndex,value", "# IMSI,Sub-carrier,sinr", "user,freq_hz,snr"],
)
def test_long_form_under_other_headings(header):
    assert read(f"{header}\n10,1,3\n10,2,4\n9,1,1\n9,2,2\n").snr_db.tolist() == [[1, 2], [3, 4]]


SETTLED = {  # the file, the arguments that its error or warning names, and the right table
    "blank_guards.csv": ({"blanks": "holes"}, [[X, *row, X] for row in TABLE]),
    "transposed.csv": ({"transpose": True}, TABLE),
    "extra_column.csv": ({"skip": ["rssi"]}, TABLE),
    "offsets_on_top.csv": ({"header": True}, WIDER),
    "header_gap.csv": ({"by_number": True}, [[12.5, 12.5, X, 12.5, 12.5], [4.5, 4.5, X, 4.5, 4.5]]),
    "amplitude_and_phase.csv": ({"skip": ["phase_0", "phase_1", "phase_2"]}, TABLE),
    "antennas_interleaved.csv": ({"by_number": False}, WIDER),
    "sc0,sc1,sc-2,sc-1\n1,2,3,5": ({"by_number": True}, [[3, 5, 1, 2]]),
    "RB-1,RB-3,RB-2\n4,6,5": ({"by_number": True}, [[4, 5, 6]]),
    "k2,k1,k0\n4,6,5": ({"by_number": True}, [[5, 6, 4]]),
    "linear.csv": ({"values": "linear"}, [[20, 0], [0, 10]]),
    "complex.csv": ({"values": "complex"}, [[10, 0], [0, 20]]),
    "(3+1j),1j\n(0+0j),(6-8j)": ({"values": "complex"}, [[10, 0], [X, 20]]),
    "1000,1\n0,10": ({"values": "linear"}, [[30, 0], [X, 10]]),
    "# SNR, linear\n100,1\n1,10": ({"values": "linear"}, [[20, 0], [0, 10]]),
    "ue,rb,sinrLinear\n0,0,10\n0,1,100": ({"values": "linear"}, [[10, 20]]),
    "user,rb,snr\nA,0,1\nA,1,2\nB,0,3": ({"blanks": "holes"}, [[1, 2], [3, X]]),
    "user,sc,snr\nA,-2,1\nA,-1,2\nA,1,3": ({"by_number": True}, [[1, 2, X, 3]]),
    ",0,1,2\n0,,1.5,\n1,2.5,,3.5": ({"blanks": "holes"}, [[X, 1.5, X], [2.5, X, 3.5]]),
    "0,0,1.5\n0,1,2.5\n1,0,3.5\n1,1,4.5": ({"long": (1, 2, 3)}, [[1.5, 2.5], [3.5, 4.5]]),
    "rb0,1.5,2\nrb1,3.5,4\nrb2,5.5,6": ({"transpose": True}, [[1.5, 3.5, 5.5], [2, 4, 6]]),
    "UE 1,UE 2\n1.5,2\n3.5,4": ({"transpose": True}, [[1.5, 3.5], [2, 4]]),
    "1.5,2.5\n" * 25: ({"transpose": True}, [[1.5] * 25, [2.5] * 25]),
    "k0,k1,speed\n1.5,2.5,30": ({"skip": ["speed"]}, [[1.5, 2.5]]),
    saved_by(np.save, np.array([[3 + 1j, np.nan]])): ({"values": "complex"}, [[10, X]]),
}


@pytest.mark.parametrize("source", SETTLED, ids=lambda source: repr(source[:24]))
def test_a_doubt_names_the_argument_that_gives_the_right_table(source):
    arguments, right = SETTLED[source]
    content = (FILES / source).read_bytes() if source[-4:] == ".csv" else source
    ((name, value),) = arguments.items()
    with pytest.raises((ValueError, UserWarning), match=re.escape(f"{name}={value!r}")):
        read(content)
    np.testing.assert_allclose(read(content, **arguments).snr_db, right, atol=1e-12)


@pytest.mark.parametrize(
    ("name", "right_mbps"), [("columns_sorted_as_text.csv", 8.047), ("header_gap.csv", 2.219)]
)
def test_no_block_joins_subchannels_that_are_not_neighbours(name, right_mbps):
    with pytest.warns(UserWarning, match="by_number=True"):
        as_it_stands = sk.read_cell(FILES / name)
    assert rate_mbps(sk.read_cell(FILES / name, by_number=True)) == right_mbps
    assert rate_mbps(sk.read_cell(FILES / name, by_number=False)) == rate_mbps(as_it_stands)


@pytest.mark.parametrize(
    "header",
    [
        "RB-1,RB-2,RB-3",
        "sc-1,sc0,sc1",
        "sc-3,sc-2,sc-1",
        "ant0_sc0,ant0_sc12,ant0_sc24",
        "rb 0-11,rb 12-23,rb 24-35",
        "2402.3 MHz,2402.6 MHz,2402.95 MHz",
        "f9.9e+08,f1e+09,f1.01e+09",
    ],
)
def test_one_stem_in_equal_steps_needs_no_argument(header):
    for arguments in [{}, {"by_number": True}]:
        assert read(f"{header}\n4,6,5", **arguments).snr_db.tolist() == [[4, 6, 5]]


def test_the_rule_holds_after_other_arguments_and_in_every_form():
    for text, arguments in [
        ("rssi,k0,k1,k3\n40,4,6,5", {"skip": ["rssi"]}),
        ("rb,A\n0,4\n1,6\n3,5", {"transpose": True}),
        ("user,rb,snr\nA,3,5\nA,0,4\nA,1,6", {}),
        ("0,1,3\n4,6,5", {"header": True}),
    ]:
        with pytest.warns(UserWarning, match="equal steps"):
            assert read(text, **arguments).snr_db.tolist() == [[4, 6, 5]]
        assert read(text, **arguments, by_number=True).snr_db.tolist() == [[4, 6, X, 5]]


def test_a_gap_in_a_long_form_is_also_a_blank():
    text = "user,rb,snr\nA,0,4\nA,1,6\nA,3,5"
    assert read(text, blanks="holes").snr_db.tolist() == [[4, 6, X, 5]]
    assert read(text, blanks="ignore").snr_db.tolist() == [[4, 6, 5]]


@pytest.mark.parametrize("numbers", ["-2,-1,1,2", "3,7,20,41", "0,1,-2,-1"])
def test_carrier_numbers_on_top_are_not_taken_in_silence(numbers):
    with pytest.warns(UserWarning, match="header=True"):
        read(f"{numbers}\n12.5,3.5,7.5,6.5\n4.5,15.5,9.5,1.5")


@pytest.mark.parametrize("null", ["0j", "0i", "(-0-0j)", "(nan+nanj)", "NaN+NaNi"])
@pytest.mark.parametrize("first_line", [0, 1])
def test_a_complex_guard_is_no_name(null, first_line):
    lines = (FILES / "complex_null_first.csv").read_text().splitlines()[first_line:]
    cell = read(re.sub("(?m)^0j", null, "\n".join(lines)), values="complex")
    np.testing.assert_allclose(cell.snr_db, [[X, 10, 0], [X, 0, 20]], atol=1e-12)


@pytest.mark.parametrize(
    ("shape", "arguments", "advice"),
    [
        ((257, 2), {}, "256: pass transpose=True"),
        ((2, 257), {"transpose": True}, "256: pass transpose=False"),
        ((257, 257), {"transpose": True}, "256: save fewer"),
        ((1, 600), {"group": 2}, "a larger group="),
    ],
)
def test_advice_on_size_fits_the_call(shape, arguments, advice):
    with pytest.raises(ValueError, match=advice):
        read(saved_by(np.savetxt, np.full(shape, 7), fmt="%d"), **arguments)


def test_a_transposed_table_keeps_its_users_names():
    assert sk.read_cell(FILES / "transposed.csv", transpose=True).names == ("UE1", "UE2")


def test_subcarriers_are_grouped_by_their_rate():
    with pytest.raises(ValueError, match="group=12"):
        sk.read_cell(FILES / "wide.csv")
    cell = sk.read_cell(FILES / "wide.csv", group=12)
    assert (cell.subchannels, rate_mbps(cell)) == (25, 14.933)
    # 1 and 3 bits per symbol make 2, which is a ratio of 3. A null spoils its group.
    np.testing.assert_allclose(read("1,7,nan,7", values="linear", group=2).snr, [[3, 0]])


def test_a_long_line_is_read_to_its_end():
    file = io.BytesIO()
    np.savetxt(file, np.repeat([[1.5, 2.5]], 1650, axis=1))
    np.testing.assert_allclose(read(file.getvalue(), group=1650).snr_db, [[1.5, 2.5]])


@pytest.mark.parametrize(
    ("source", "arguments", "cause"),
    [
        (FILES / "cqi.csv", {}, "CQI"),
        (FILES / "log.txt", {}, "trace over time"),
        (b"t,ue,rb,snr\n0,1,0,5\n1,1,0,6", {}, "a second time.*trace over time"),
        (b"ue,rb,snr\nA,0,1\nA,1,about 2", {}, "line 3, column 3"),
        (b"ue,rb,snr,sinr\n0,0,5,4", {}, "long="),
        (b"re0,im0,re1,im1\n1,2,3,4", {}, "real and imaginary"),
        (b"ue,rb,snr\nA,0,\nA,1,2", {}, "line 2, column 3 is empty"),
        (b"a,b\n1.5,2", {"by_number": True}, "no run of numbers"),
        (b"k0,k1,k99999\n1.5,2,3", {"by_number": True}, "too far apart"),
        (b"1.5,inf", {"blanks": "holes"}, "line 1, column 2"),
        (b"1.5,-2", {"values": "linear"}, "line 1, column 2.*not negative"),
        (b"1.5,2,3", {"group": 2}, "does not divide"),
        (b"a,b,c\n1.5,2,oops", {"skip": [1]}, "line 2, column 3"),
        (b"a,b\n1.5,2", {"skip": ["c"]}, "skip has 'c'"),
        (b"1.5,2", {"values": "dB"}, "Did you mean 'db'"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(source, arguments, cause):
    with pytest.raises(ValueError, match=cause):
        sk.read_cell(source, **arguments)


def test_a_trace_with_no_header_is_not_taken_in_silence():
    trace = "".join(f"{n / 100},1,{n % 3},{n % 7}.5,0\n" for n in range(186))
    with pytest.warns(UserWarning, match="186 users on 5 subchannels") as caught:
        sk.read_cell(trace.encode())
    assert caught[0].filename == __file__
