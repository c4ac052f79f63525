"""Tables in .npz and .mat files."""

import io
import tracemalloc
import zipfile
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import scfdma_kit as sk

from . import STRICT
from .test_reading import SNR_DB, read, saved_by

pytestmark = STRICT
SAVERS = {
    "npz": lambda file, variables: np.savez(file, **variables),
    "npz, compressed": lambda file, variables: np.savez_compressed(file, **variables),
    "mat": scipy.io.savemat,
    "mat, compressed": lambda file, held: scipy.io.savemat(file, held, do_compression=True),
}
every_kind = pytest.mark.parametrize("kind", SAVERS)


def saved(kind, **variables):
    return saved_by(SAVERS[kind], variables)


@every_kind
def test_the_only_table_is_read_from_any_source(kind, tmp_path):
    beside = {"seed": 3, "hz": np.arange(4.0), "site": "roof", "setup": {"a": 1}}
    content = saved(kind, **beside, snr=SNR_DB / 7, usable=SNR_DB > 0)
    (tmp_path / "misnamed.csv").write_bytes(content)
    for source in [memoryview(content), io.BytesIO(content), tmp_path / "misnamed.csv"]:
        cell = sk.read_cell(source)
        np.testing.assert_array_equal(cell.snr_db, SNR_DB / 7)
        assert "'snr'" in cell.notes[0]


@every_kind
def test_several_tables_are_listed_and_one_can_be_named(kind):
    content = saved(kind, snr=SNR_DB, taps=np.ones((2, 3, 4)), one=SNR_DB[:1])
    for variable in [None, "SNR"]:
        with pytest.raises(ValueError, match=r"'snr' \(3, 4\).*'taps' \(2, 3, 4\).*variable="):
            read(content, variable=variable)
    np.testing.assert_array_equal(read(content, variable="snr").snr_db, SNR_DB)
    np.testing.assert_array_equal(read(content, variable="one").snr_db, SNR_DB[:1])
    with pytest.raises(ValueError, match=r"shape \(2, 3, 4\): save a table"):
        read(content, variable="taps")


@pytest.mark.parametrize("kind", ["npz", "mat"])
@pytest.mark.parametrize(
    ("array", "arguments", "right"),
    [
        ([[0, 1, 2], [1, 5, 3]], {}, [[0, 1, 2], [1, 5, 3]]),
        ([[0, 1, 2], [1, 5, 3]], {"header": True, "names": True}, [[5, 3]]),
        ([[1, np.nan], [-np.inf, 4]], {"transpose": True}, [[1, -np.inf], [-np.inf, 4]]),
        ([[999, 1, 2]], {"skip": [1]}, [[1, 2]]),
        ([[3 + 1j, 0, 1j]], {"values": "complex"}, [[10, -np.inf, 0]]),
        (np.uint8([[100, 100, 10, 10]]), {"values": "linear", "group": 2}, [[20, 10]]),
        ([[1, 0, 7.5], [0, 0, 2.5]], {"long": (2, 1, 3)}, [[2.5, 7.5]]),
    ],
)
def test_arguments_act_as_on_text(kind, array, arguments, right):
    cell = read(saved(kind, table=np.array(array)), **arguments)
    np.testing.assert_allclose(cell.snr_db, right, atol=1e-12)


@pytest.mark.parametrize("kind", ["npz, compressed", "mat, compressed"])
def test_the_size_limit_holds_after_unpacking(kind):
    content = saved(kind, snr=np.zeros((256, 2500)))
    assert len(content) < 100_000
    with pytest.raises(ValueError, match="over 5 MB"):
        read(content)


def peak_mb_to_refuse(content, message, **arguments):
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=message):
            read(content, **arguments)
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("kind", ["npz, compressed", "mat, compressed"])
def test_unpacking_ends_at_the_limit(kind):
    content = saved(kind, snr=np.zeros((2500, 2000)))  # 40 MB
    assert peak_mb_to_refuse(content, "over 5 MB") < 20


def test_an_archive_is_not_unpacked_past_the_size_that_it_states():
    content = bytearray(saved("npz, compressed", snr=np.zeros((2500, 2000))))
    size_at = content.rindex(b"PK\x01\x02") + 24  # in the archive's directory
    content[size_at : size_at + 4] = (1000).to_bytes(4, "little")
    assert peak_mb_to_refuse(content, "damaged") < 20


@pytest.mark.parametrize("kind", [*SAVERS, "npy"])
@pytest.mark.parametrize(
    ("shape", "arguments", "message"),
    [
        ((2200, 2200), {}, "2200 users"),
        ((2200, 2200), {"group": 8, "skip": [1]}, "2200 users"),
        ((250, 9000), {}, "9000 values for each user"),
        ((9000, 250), {"transpose": True}, "9000 values for each user"),
    ],
)
def test_a_huge_array_is_refused_by_its_shape(kind, shape, arguments, message):
    array = np.zeros(shape, np.uint8)
    content = saved_by(np.save, array) if kind == "npy" else saved(kind, snr=array)
    assert peak_mb_to_refuse(content, message, **arguments) < 30


def test_huge_text_is_refused_by_its_shape_before_its_numbers_are_read():
    content = b"".join(b"ue%d" % user + b",7" * 300 + b"\n" for user in range(300))
    assert peak_mb_to_refuse(content, "300 users") < 6


def test_labels_and_a_long_form_do_not_count_toward_the_shape():
    for shape, arguments, right in [
        ((257, 2), {"header": True, "by_number": False, "transpose": False}, (256, 2)),
        ((1, 277), {"names": True, "skip": [9]}, (1, 275)),
        ((275, 2), {"transpose": True}, (2, 275)),
        ((1, 550), {"group": 2}, (1, 275)),
    ]:
        content = saved("npz", snr=np.full(shape, 7.5))
        assert read(content, **arguments).snr_db.shape == right
    lines = saved("npz", snr=[(user, k, 7.5) for user in range(2) for k in range(200)])
    assert read(lines, long=(1, 2, 3)).snr_db.shape == (2, 200)
    with pytest.warns(UserWarning, match="read as long form"):
        assert read(lines).snr_db.shape == (2, 200)


@pytest.mark.filterwarnings("ignore:read_cell")
def test_no_mat_file_that_scipy_ships_is_taken_for_text():
    files = list(Path(scipy.io.matlab.__file__).parent.glob("tests/data/*.mat"))
    if not files:
        pytest.skip("this scipy comes without its tests")
    for file in files:
        version = scipy.io.matlab.matfile_version(file)[0]
        try:
            said = repr(sk.read_cell(file))
        except ValueError as error:
            said = str(error)
        assert "UTF" not in said, file.name
        assert ("version 4" in said, "HDF5" in said) == (version == 0, version == 2), file.name


@pytest.mark.parametrize("dtype", ["f8", "f4", "i2", "u1", "c16"])
def test_version_4_is_known_whatever_its_numbers(dtype):
    with pytest.raises(ValueError, match="version 4"):
        read(saved_by(scipy.io.savemat, {"snr": abs(SNR_DB).astype(dtype)}, format="4"))


@every_kind
def test_a_file_cut_short_is_called_damaged(kind):
    content = saved(kind, snr=SNR_DB)
    for length in range(132, len(content) - 8, 13):
        with pytest.raises(ValueError, match="damaged"):
            read(content[:length])


def zipped(name, content):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(name, content)
    return file.getvalue()


OVERSTATED = saved_by(np.save).replace(b"(3, 4), }     ", b"(3, 400000), }")
REFUSALS = {
    "pickle is never opened": saved("npz", snr=SNR_DB.astype(object)),
    "too short for its shape": zipped("snr.npy", OVERSTATED),
    "workbook.*CSV": zipped("xl/workbook.xml", "<workbook/>"),
    r"shape \(4,\)": saved("npz", snr=SNR_DB[0]),
    "values='complex'": saved("mat", h=SNR_DB * 1j),
    "type sparse": saved("mat", snr=scipy.sparse.csc_array(SNR_DB)),
    "type struct": saved("mat", results={"snr": SNR_DB}),
    "type cell": saved("mat", snr=SNR_DB.astype(object)),
    "damaged": saved("mat", snr=SNR_DB).replace(b"snr\0\x09", b"snr\0\x4d"),
    "holds nothing": saved("mat"),
    "HDF5.*-v7,": b"MATLAB 7.3 MAT-file".ljust(512) + b"\x89HDF",
    "not text: save the table as CSV": (SNR_DB / 7).tobytes() + bytes(50),
    "version 4": saved_by(scipy.io.savemat, {"snr": SNR_DB}, format="4"),
    "Octave": b"# Created by Octave 9\n# name: a\n 1.5 2\n\n# name: b\n 3.5 4\n",
}


@pytest.mark.parametrize("message", REFUSALS)
def test_refusals_say_why(message):
    with pytest.raises(ValueError, match=message):
        read(REFUSALS[message])


def test_text_has_no_variables():
    with pytest.raises(ValueError, match="leave out variable="):
        read("1.5,2", variable="snr")
