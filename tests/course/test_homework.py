"""`copy --nbgrader`, through the real nbgrader."""

import ast
import csv
import re
import subprocess
import sys
from collections import defaultdict
from contextlib import chdir

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from nbgrader.apps import ExportApp, GenerateAssignmentApp, GenerateFeedbackApp
from nbgrader.nbgraderformat import MetadataValidator
from nbgrader.preprocessors import ClearHiddenTests, ClearSolutions
from traitlets.config.loader import PyFileConfigLoader

from scfdma_kit.course.colab import FIRST_CELL
from scfdma_kit.course.commands import main
from scfdma_kit.course.homework import PLUG_IN, SETTINGS, as_assignment
from scfdma_kit.exercises.marking.verdicts import Verdict

from ..notebooks.kernels import NOTEBOOKS, ROOT, read, tagged

LESSONS = [path for path in NOTEBOOKS if tagged(read(path), "exercise")]


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("homework") / "my course"
    assert main(["copy", str(folder), "--nbgrader"]) == 0
    return folder


def cells_marked(notebook, role):
    return [cell for cell in notebook.cells if cell.metadata.get("nbgrader", {}).get(role)]


def nbgrader(course, *arguments, status=0):
    command = [sys.executable, "-m", "nbgrader", *arguments]
    done = subprocess.run(command, cwd=course, capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return done.stdout + done.stderr


def run_here(course, command, *arguments):
    """A command that starts no kernel is run in this process, which saves its imports."""
    with chdir(course):
        app = command()
        app.initialize(list(arguments))
        app.start()


def exported(course):
    run_here(course, ExportApp)
    with (course / "grades.csv").open(encoding="utf-8-sig") as file:
        return {row["student_id"]: row for row in csv.DictReader(file)}


def test_there_is_an_assignment_for_each_lesson(course):
    assert len(LESSONS) >= 12
    found = sorted(course.glob("source/*/*.ipynb"))
    assert found == [course / "source" / path.stem / path.name for path in LESSONS]


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_release_keeps_each_draft_and_no_solution(course, path):
    lesson, assignment = read(path), read(course / "source" / path.stem / path.name)
    nbformat.validate(assignment)
    MetadataValidator().validate_nb(assignment)
    config = PyFileConfigLoader(str(course / "nbgrader_config.py")).load_config()
    released, _ = ClearSolutions(config=config).preprocess(assignment, {})

    answers, checks = cells_marked(released, "solution"), cells_marked(released, "grade")
    for exercise, answer, check in zip(tagged(lesson, "exercise"), answers, checks, strict=True):
        *draft, call = map(ast.unparse, ast.parse(exercise.source).body)
        assert list(map(ast.unparse, ast.parse(answer.source).body)) == draft
        assert call in ast.unparse(ast.parse(check.source))
        assert check.metadata.nbgrader.points > 0

    text = "\n".join(cell.source for cell in released.cells)
    for solution in tagged(lesson, "solution"):
        assert solution.source not in text
    assert not [cell for cell in released.cells if cell.get("outputs")]
    assert ".ipynb)" not in text
    for name in re.findall(r"\bdata/[\w.-]+\.\w+", text):
        assert (course / "source" / path.stem / name).is_file()


@pytest.mark.parametrize(
    ("source", "words"),
    [('check_answer("a", x)', "needs a solution cell"), ("x = ...", "does not end with")],
)
def test_an_exercise_that_cannot_be_marked_is_refused(source, words):
    exercise = new_code_cell(source, metadata={"tags": ["exercise"]})
    with pytest.raises(ValueError, match=words):
        as_assignment(new_notebook(cells=[exercise, new_markdown_cell("Next.")]))


def test_a_released_check_shows_its_verdict_and_raises_only_for_validate(course, monkeypatch):
    path = LESSONS[0]
    source = read(course / "source" / path.stem / path.name)
    check = cells_marked(ClearHiddenTests().preprocess(source, {})[0], "grade")[0].source
    shown, verdict = [], Verdict("wrong", "For 1.", "A hint.")
    names = defaultdict(int, check_answer=lambda *_: verdict, display=shown.append)
    exec(check, {}, names)
    assert shown == [verdict]
    monkeypatch.setenv("NBGRADER_EXECUTION", "validate")
    with pytest.raises(AssertionError, match="A hint"):
        exec(check, {}, names)


def test_colab_assignments_install_the_kit_first(tmp_path):
    assert main(["copy", str(tmp_path), "--nbgrader", "--colab", "https://example.org/kit"]) == 0
    for path in LESSONS:
        assignment = read(tmp_path / "source" / path.stem / path.name)
        assert "'git+https://example.org/kit'" in assignment.cells[0].source
        assert len(cells_marked(assignment, "grade")) == len(tagged(read(path), "exercise"))


def test_colabs_first_cell_installs_nothing_during_marking(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    monkeypatch.setattr("importlib.util.find_spec", lambda _: None)
    monkeypatch.setattr("importlib.metadata.requires", lambda _: ["not-installed"])
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: pytest.fail("pip was run"))
    exec(FIRST_CELL.format(source="kit.whl"), {})
    assert capsys.readouterr().out == "Ready.\n"


def test_an_older_configuration_is_kept_and_told_what_to_add(tmp_path, capsys):
    (tmp_path / "nbgrader_config.py").write_text(SETTINGS)
    main(["copy", str(tmp_path), "--nbgrader"])
    assert PLUG_IN in capsys.readouterr().out
    assert (tmp_path / "nbgrader_config.py").read_text() == SETTINGS
    assert PLUG_IN in (ROOT / "docs/homework.md").read_text(encoding="utf-8")


def test_a_real_lesson_from_generate_assignment_to_export(course):
    path = next(path for path in LESSONS if path.name.startswith("03_"))
    run_here(course, GenerateAssignmentApp, path.stem)
    source = read(course / "source" / path.stem / path.name)
    key = [cell.source for cell in cells_marked(source, "solution")]
    notebook = read(course / "release" / path.stem / path.name)
    for cell, answer in zip(cells_marked(notebook, "solution")[1:], key[1:], strict=True):
        cell.source = answer  # which leaves the first one blank
    folder = course / "submitted/ada" / path.stem
    folder.mkdir(parents=True)
    nbformat.write(notebook, folder / path.name)
    nbgrader(course, "autograde", path.stem)
    run_here(course, GenerateFeedbackApp, path.stem)
    row = exported(course)["ada"]
    assert (float(row["score"]), float(row["max_score"])) == (len(key) - 1, len(key))
    assert row["note"] == ""
    feedback = course / "feedback/ada" / path.stem / f"{path.stem}.html"
    assert "Waiting for you." in feedback.read_text(encoding="utf-8")
