import csv
import errno
import os
import stat
from pathlib import Path

import numpy as np
import pytest

import scfdma_kit as sk

from . import STRICT

pytestmark = STRICT
ODD_NAMES = ["=1+1", "@x", "-2", "+3", "# a", "'q", " pad ", "", "a,b;c", 'say "hi"', "two\nlines"]
ODD_NAMES += [
    "0",
    "NaN",
    "user",
    "Total",
    "$x$",
    "北京",
    "a,1\nb",
    "b,2 # 3",
    "\tx",
    "a\n# user_power_w = 9",
]


def assert_whole(cell, tmp_path):
    sk.write_cell(cell, tmp_path / "cell.csv")
    back = sk.read_cell(tmp_path / "cell.csv")
    for name, value in vars(cell).items():
        if name != "notes":
            np.testing.assert_array_equal(getattr(back, name), value, err_msg=name)


@pytest.mark.parametrize("size", [(1, 1), (1, 5), (4, 1), (256, 275)])
def test_a_drawn_cell_comes_back_whole(size, tmp_path):
    assert_whole(sk.draw_cell(*size, user_power_w=0.1 / 3, subchannel_hz=360e3), tmp_path)


@pytest.mark.parametrize("names", [ODD_NAMES, ["0", "1"], *([name] for name in ODD_NAMES)])
@pytest.mark.parametrize("subchannels", [1, 2, 6])
def test_odd_names_and_counting_values_come_back_whole(names, subchannels, tmp_path):
    snr_db = np.add.outer(range(len(names)), range(subchannels))
    assert_whole(sk.Cell.from_snr_db(snr_db, names=names), tmp_path)
    assert_whole(sk.Cell.from_snr_db(snr_db), tmp_path)


def test_no_name_becomes_a_formula_in_a_spreadsheet(tmp_path):
    sk.write_cell(
        sk.Cell.from_snr_db(np.ones((len(ODD_NAMES), 2)), names=ODD_NAMES), tmp_path / "cell.csv"
    )
    with open(tmp_path / "cell.csv", encoding="utf-8-sig", newline="") as file:
        assert not [row for row in csv.reader(file) if row[0].lstrip().startswith(tuple("=+-@"))]


def test_a_file_of_format_1_opens():
    cell = sk.read_cell(Path(__file__).parents[1] / "data/format_1.csv", subchannel_hz=1e3)
    assert cell.snr_db.tolist() == [[1.5, -2.0], [0.1, 30.0]]
    assert (cell.names, cell.positions_m.tolist()) == (("=A1", "Zoë"), [[1, 2], [-3, 4.5]])
    assert (cell.user_power_w, cell.subchannel_power_w, cell.subchannel_hz) == (0.1, 0.02, 1e3)


def test_only_a_cell_with_holes_needs_format_2(tmp_path):
    for reserved, version in [([], 1), ([0], 2), ([1, 2], 2), ([0, 1, 2], 2)]:
        assert_whole(sk.draw_cell(40, 3).adjusted(reserved=reserved), tmp_path)
        assert f"cell format {version}:" in (tmp_path / "cell.csv").read_text(encoding="utf-8")


def test_a_file_of_format_2_opens():
    cell = sk.read_cell(Path(__file__).parents[1] / "data/format_2.csv")
    assert cell.snr_db.tolist() == [[-np.inf, -2.0], [0.1, -np.inf]]


def test_a_later_format_is_refused():
    with pytest.raises(ValueError, match="format 3: update"):
        sk.read_cell(b"# scfdma-kit cell format 3\nk0\n1.0\n")


def test_saving_touches_no_other_file(tmp_path):
    others = {tmp_path / name: name for name in ["cell.saving", "cell.csv.saving"]}
    for path, text in others.items():
        path.write_text(text)
    assert_whole(sk.draw_cell(2, 3), tmp_path)
    assert {
        path: path.read_text() for path in tmp_path.iterdir() if path.suffix != ".csv"
    } == others


def test_a_failed_save_names_the_path_and_leaves_no_draft(tmp_path):
    (tmp_path / "cell.csv").mkdir()
    with pytest.raises(OSError, match=r"cell\.csv'$"):
        sk.write_cell(sk.draw_cell(2, 3), tmp_path / "cell.csv")
    assert [path.name for path in tmp_path.iterdir()] == ["cell.csv"]


@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_file_keeps_its_mode_and_its_draft_is_never_more_open(tmp_path, monkeypatch, mode):
    def write_bytes(path, content, usual=Path.write_bytes):
        modes.append(path.stat().st_mode)
        usual(path, content)

    path, modes = tmp_path / "cell.csv", []
    path.touch()
    path.chmod(mode)
    before = path.stat().st_mode
    monkeypatch.setattr(Path, "write_bytes", write_bytes)
    assert_whole(sk.draw_cell(2, 3), tmp_path)
    assert {*modes, path.stat().st_mode} == {before}


def test_a_new_file_has_the_usual_mode(tmp_path):
    (tmp_path / "usual").touch()
    assert_whole(sk.draw_cell(2, 3), tmp_path)
    assert len({path.stat().st_mode for path in tmp_path.iterdir()}) == 1


# Windows lets only some users make a symbolic link.
@pytest.mark.parametrize("link", ["hard"] + ["symbolic", "dangling"] * (os.name != "nt"))
def test_a_save_goes_through_a_link(tmp_path, link):
    path, real = tmp_path / "cell.csv", tmp_path / "real.csv"
    if link != "dangling":
        real.write_text("a longer file\n" * 1000)
    (path.hardlink_to if link == "hard" else path.symlink_to)(real)
    assert_whole(sk.draw_cell(2, 3), tmp_path)
    assert path.samefile(real)
    assert set(tmp_path.iterdir()) == {path, real}


def test_a_read_only_file_is_saved_only_by_one_who_may_write_it(tmp_path):
    path = tmp_path / "cell.csv"
    path.write_text("mine")
    path.chmod(stat.S_IREAD)
    try:
        path.open("ab").close()  # as root may. Under Wine, os.access does not know that
    except PermissionError:
        with pytest.raises(PermissionError, match=r"cell\.csv"):
            sk.write_cell(sk.draw_cell(2, 3), path)
        assert path.read_text() == "mine"
    else:
        assert_whole(sk.draw_cell(2, 3), tmp_path)
    assert not path.stat().st_mode & stat.S_IWRITE


@pytest.mark.parametrize("linked", [False, True])
def test_a_full_disk_ruins_no_file(tmp_path, monkeypatch, linked):
    def write_half(path, content, usual=Path.write_bytes):
        usual(path, content[:20])
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "cell.csv"
    path.write_text("mine")
    if linked:
        (tmp_path / "other.csv").hardlink_to(path)
    monkeypatch.setattr(Path, "write_bytes", write_half)
    with pytest.raises(OSError, match=r"No space.*cell\.csv"):
        sk.write_cell(sk.draw_cell(2, 3), path)
    assert {file.read_text() for file in tmp_path.iterdir()} == {"mine"}
