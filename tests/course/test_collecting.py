"""Downloads through `nbgrader zip_collect`, and what `nbgrader export` says of the rest."""

import csv
import io
import json
import os
import shutil
import zipfile

import nbformat
import pytest
from nbformat.v4 import new_code_cell
from nbgrader.api import Gradebook
from nbgrader.apps import ExportApp, GenerateAssignmentApp, ZipCollectApp

from scfdma_kit.course.homework import PLUG_IN, SETTINGS, as_assignment
from scfdma_kit.course.submissions import find_work

from ..notebooks.kernels import read
from .test_grading import FILE, FUNCTION, VALUE, lesson
from .test_homework import run_here

MOODLE = "_assignsubmission_file"


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def put(path, content, day=1):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    os.utime(path, (1e9 + 86400 * day,) * 2)


def download(course, files, day=1, lesson="small"):
    """The download's own name looks like a student's file from Canvas."""
    put(course / "downloaded" / lesson / f"archive/week_3_{day}_all.zip", zipped(files), day)


def collect(course, lesson="small", *flags):
    """Each student's files for the lesson."""
    run_here(course, ZipCollectApp, lesson, *flags)
    folders = course.glob(f"submitted/*/{lesson}")
    return {f.parent.name: {path.name: path.read_bytes() for path in f.iterdir()} for f in folders}


def table(course):
    run_here(course, ExportApp)
    with (course / "grades.csv").open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def strays(course):
    notes = [row["note"].replace("\\", "/") for row in table(course) if not row["student_id"]]
    return {note.removeprefix("NOT MARKED. ").split(" is out of")[0] for note in notes}


@pytest.fixture
def course(tmp_path):
    put(tmp_path / "nbgrader_config.py", SETTINGS + PLUG_IN)
    return tmp_path


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    course = tmp_path_factory.mktemp("template")
    put(course / "nbgrader_config.py", SETTINGS + PLUG_IN)
    put(course / "source/small" / FILE, nbformat.writes(as_assignment(lesson())))
    run_here(course, GenerateAssignmentApp, "small")
    return course


@pytest.fixture
def released(template, tmp_path):
    return shutil.copytree(template, tmp_path / "my course")


NAMES = {
    "lovelaceada_11_901_03_small.ipynb": ("lovelaceada_11", "03_small.ipynb"),
    "núñezjosé_LATE_12_902_small-1.ipynb": ("núñezjosé_12", "LATE_small-1.ipynb"),
    "de_la_cruzana_13_903_7_8_small (1).ipynb": ("de_la_cruzana_13", "7_8_small (1).ipynb"),
    "student2_14_text.html": ("student2_14", "text.html"),
    "अनिल_15_905_small.pdf": ("अनिल_15", "small.pdf"),
    "unzipped/doejo_16_906_aux.py": ("doejo_16", "_aux.py"),
    f"Zoë O'Neil-Ñu_21{MOODLE}/small.ipynb": ("Zoë O'Neil-Ñu", "small.ipynb"),
    f"Ann Lee_22{MOODLE}_/work/a_1_2_b.ipynb": ("Ann Lee", "a_1_2_b.ipynb"),
    f"Bo Li_23{MOODLE}_03_small.ipynb": ("Bo Li", "03_small.ipynb"),
    "Cy Wu_24_assignsubmission_onlinetext/onlinetext.html": ("Cy Wu", "onlinetext.html"),
    f"Al [Ali] King, Jr._25{MOODLE}/what?.ipynb": ("Al _Ali_ King_ Jr_", "what_.ipynb"),
    f". Sukarno_26{MOODLE}/.small.ipynb": ("_ Sukarno", "_small.ipynb"),
    f"Con_27{MOODLE}/../../small.ipynb": ("_Con", "small.ipynb"),
}


def test_each_form_of_name(course):
    download(course, {name: name for name in NAMES})
    assert collect(course) == {who: {file: name.encode()} for name, (who, file) in NAMES.items()}


def test_a_students_zip_is_opened_and_a_damaged_one_is_kept(course):
    litter = ["__MACOSX/a/._b.zip", "a/.ipynb_checkpoints/b.ipynb", "a/.DS_Store", "a/"]
    work = {"a/small.ipynb": "1", "old/small.ipynb": "2", "a/more.ZIP": zipped({"b.py": "3"})}
    inner = zipped(work | dict.fromkeys(litter, ""))
    download(course, {"ada_1_8_work.zip": inner, "bob_2_9_work.zip": inner[:50]})
    assert collect(course) == {
        "ada_1": {"small.ipynb": b"1", "small-again.ipynb": b"2", "b.py": b"3"},
        "bob_2": {"work.zip": inner[:50]},
    }


def test_a_student_keeps_one_identity_and_shares_it_with_nobody(course):
    first = ["maiden_1_8_a", f"Ann Lee_2{MOODLE}/a", f"Li Na_3{MOODLE}/a", f"LI NA_4{MOODLE}/a"]
    download(course, dict.fromkeys([*first, "twin_5_8_a", "twin_6_9_a"], ""))
    assert set(collect(course)) == {"maiden_1", "Ann Lee", "Li Na_3", "LI NA_4", "twin_5", "twin_6"}
    second = ["married_1_9_a", f"Ann Lee_12{MOODLE}/a", f"Li Na_13{MOODLE}/a"]
    download(course, dict.fromkeys([*second, "jo_2030_1_a", "al_2030_1_a"], ""), lesson="next")
    assert set(collect(course, "next")) == {"maiden_1", "Ann Lee", "Li Na_13", "jo_2030", "al_2030"}


@pytest.mark.parametrize("flags", [[], ["--force"]])
def test_a_second_download_only_adds(course, flags):
    download(course, {"ada_1_7_a.ipynb": "old", "bob_2_8_a.ipynb": "same"})
    collect(course)
    put(course / "submitted/bob_2/small/mended.ipynb", "by hand")
    download(course, {"ada_1_9_a.ipynb": "new", "bob_2_8_a.ipynb": "same", "cy_3_9_a.py": ""}, 2)
    assert collect(course, "small", *flags) == {
        "ada_1": {"a.ipynb": b"old", "a-again.ipynb": b"new"},
        "bob_2": {"a.ipynb": b"same", "mended.ipynb": b"by hand"},
        "cy_3": {"a.py": b""},
    }


PATTERN = r"c.FileNameCollectorPlugin.named_regexp = r'.*_(?P<student_id>\d+)_9_(?P<file_id>.*)'"
OWN_CLASS = """
from nbgrader.plugins import FileNameCollectorPlugin
class Own(FileNameCollectorPlugin):
    def collect(self, path):
        return {"student_id": "1", "file_id": "a"}
c.ZipCollectApp.collector_plugin = Own
"""


@pytest.mark.parametrize("own", [PATTERN + "\n", OWN_CLASS], ids=["pattern", "class"])
@pytest.mark.parametrize("order", ["{own}{ours}", "{ours}{own}"])
def test_an_instructors_own_collector_wins(course, own, order):
    put(course / "nbgrader_config.py", SETTINGS + order.format(own=own, ours=PLUG_IN))
    download(course, {"ada_1_9_a.ipynb": "work"})
    assert collect(course) == {"1": {"a.ipynb": b"work"}}


def test_the_most_complete_notebook_is_marked_and_then_the_newest(released):
    given = read(released / "release/small" / FILE)

    def answered(*answers):
        notebook = json.loads(json.dumps(given))
        for place, answer in zip((2, 5), answers, strict=False):
            notebook["cells"][place]["source"] = answer
        return json.dumps(notebook)

    def marked():
        return find_work(released / "submitted/ada_1/small", FILE, given)[1][0]

    in_new_cells = json.dumps(given | {"cells": [*given.cells, new_code_cell(FUNCTION)]})
    steps = [
        ({"a": in_new_cells, "small": answered(), "handout": json.dumps(lesson())}, "a"),
        ({"small-1": answered(FUNCTION, "broken_rows = [0]")}, "small-1"),
        ({"half": answered(FUNCTION)}, "small-1"),
        ({"small-2": answered(FUNCTION, VALUE)}, "small-2"),
    ]
    for day, (files, best) in enumerate(steps):
        download(released, {f"ada_1_9_{name}.ipynb": files[name] for name in files}, day)
        collect(released)
        assert marked() == f"Marked {best}.ipynb."


def test_every_notebook_that_marking_does_not_see_is_named(released, capsys):
    unmatched = ["small.ipynb", "anon_x7Kp2_9_small.ipynb", "jo5_question_7_9_03_small.ipynb"]
    download(released, dict.fromkeys(["ada_1_9_small.ipynb", *unmatched], "same"))
    assert set(collect(released)) == {"ada_1"}
    assert capsys.readouterr().err.count("NOT COLLECTED") == len(unmatched)
    download(released, {"late_2_9_small.ipynb": "never collected"}, day=2)
    put(released / "downloaded/smal/archive/cut.zip", "PK")
    misplaced = ["bob.ipynb", "bob/a.ipynb", "cy/smal/a.ipynb", "ada_1/small/old/a.ipynb"]
    for name in [*misplaced, "di/small/.ipynb_checkpoints/a.ipynb"]:
        put(released / "submitted" / name, "same")
    put(released / "submitted/ada_1/small/b.zip", zipped({"a.ipynb": "same"}))
    put(released / "submitted/absent/other/a.pdf", "")
    assert strays(released) == {
        *(f"submitted/{name}" for name in [*misplaced, "ada_1/small/b.zip/a.ipynb"]),
        *(f"downloaded/small/archive/week_3_1_all.zip/{name}" for name in unmatched),
        "downloaded/small/archive/week_3_2_all.zip/late_2_9_small.ipynb",
        "downloaded/smal/archive/cut.zip",
    }
    assert "bob.ipynb" in capsys.readouterr().err
    scores = {row["student_id"]: row["score"] for row in table(released)}
    assert (scores["bob"], scores["cy"], scores["absent"]) == ("", "", "0.0")


def test_a_notebook_that_is_filed_by_hand_is_no_longer_named(released):
    download(released, {"mine.ipynb": "work"})
    assert len(strays(released)) == 1
    put(released / "submitted/ada/small/a.ipynb", "work")
    assert not strays(released)


def test_a_spreadsheet_gets_accents_and_no_formula(released):
    with Gradebook(f"sqlite:///{released / 'gradebook.db'}") as book:
        book.add_student("ada", last_name="=1+1", first_name="@Ada")
        row = table(released)[0]
        assert (row["last_name"], row["first_name"], row["email"]) == ("'=1+1", "'@Ada", "")
        assert (released / "grades.csv").read_bytes().startswith(b"assignment,")
        book.add_student("Zoë")
    assert table(released)[0]["student_id"] == "Zoë"
    assert (released / "grades.csv").read_bytes().startswith(b"\xef\xbb\xbfassignment,")
