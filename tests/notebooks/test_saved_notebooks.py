"""What a reader meets in the saved notebooks, before any kernel runs."""

import re

import nbformat
import pytest

from .kernels import LESSONS, NOTEBOOKS, WIDGET, is_warning, read, tagged
from .minutes import minutes, parts

RUN_ALL = "Choose **Run ▸ Run All Cells** now; the page then stands at its end, so scroll back."

every_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
every_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


def code_cells(path):
    return [cell for cell in read(path).cells if cell.cell_type == "code"]


def prose(path):
    return "\n".join(cell.source for cell in read(path).cells if cell.cell_type == "markdown")


@every_notebook
def test_saved_from_one_clean_run(path):
    nbformat.validate(read(path))
    cells = code_cells(path)
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    outputs = [output for cell in cells for output in cell.outputs]
    assert not [o for o in outputs if o.output_type == "error" or is_warning(o)]
    assert path.stat().st_size < 1_000_000


@every_notebook
def test_widgets_leave_a_still_picture_and_no_state(path):
    bundles = [output.get("data", {}) for cell in code_cells(path) for output in cell.outputs]
    assert {"image/png" in bundle for bundle in bundles if WIDGET in bundle} == {True}
    assert "widgets" not in read(path).metadata


@every_notebook
def test_every_picture_says_what_it_shows(path):
    for cell in code_cells(path):
        for output in (o for o in cell.outputs if "image/png" in o.get("data", {})):
            about = output.metadata.get("image/png", {})
            assert len(about.get("alt", "")) > 20, cell.source
            assert not about.get("alt_automatic"), cell.source


@every_notebook
def test_nbval_has_results_to_compare(path):
    compared = tagged(read(path), "nbval-check-output")
    assert compared
    assert all(cell.outputs for cell in compared)


@every_notebook
def test_exercises_are_numbered_untouched_and_have_folded_solutions(path):
    notebook = read(path)
    exercises = tagged(notebook, "exercise")
    numbers = re.findall(r"(?m)^#+ Exercise (\d+)", prose(path))
    assert numbers == [str(n + 1) for n in range(len(exercises))]
    for cell in exercises:
        assert cell.outputs[-1].data["text/plain"].startswith(("Waiting for you", "Not yet"))
        solution = notebook.cells[notebook.cells.index(cell) + 1]
        assert solution in tagged(notebook, "solution")
        assert solution.source.startswith("<details>")


@every_notebook
def test_links_lead_to_files_of_the_course(path):
    for link in re.findall(r"\]\((?!https?:|#)([^)#\s]+)[^)]*\)", prose(path)):
        assert ".." not in link, "an installed copy has only the notebooks folder"
        assert (path.parent / link).is_file(), link


@every_lesson
def test_the_core_is_a_whole_lesson(path):
    core, further = parts(path)
    assert sum("exercise" in cell.metadata.get("tags", []) for cell in core) >= 2
    assert any(WIDGET in o.get("data", {}) for cell in core for o in cell.get("outputs", []))
    assert any(cell.source.startswith("## What to remember") for cell in core)
    assert further[0].source.startswith("## Going further")


@every_lesson
def test_a_lesson_states_both_of_its_times_and_links_the_notation(path):
    opening = read(path).cells[0].source
    stated = re.search(
        r"brisk pace the core takes about (\d+) minutes, .* about (\d+) more", opening
    )
    assert tuple(map(int, stated.groups())) == minutes(path)
    assert "(notation.ipynb)" in opening


def test_the_first_notebook_states_its_time():
    assert f"brisk pace it takes about {minutes(NOTEBOOKS[0])[0]} minutes" in prose(NOTEBOOKS[0])


@every_notebook
def test_a_notebook_opens_with_run_all(path):
    assert RUN_ALL in read(path).cells[0].source


@every_notebook
def test_answers_to_puzzles_are_folded_away(path):
    """Unlike a solution, a handout keeps such a cell."""
    folded = [cell for cell in read(path).cells if "<details>" in cell.source]
    answers = tagged(read(path), "answer")
    assert answers == [cell for cell in folded if cell not in tagged(read(path), "solution")]
    assert answers
    for cell in answers:
        assert re.fullmatch(r"<details>\n<summary>.+</summary>\n\n(?s:.+)\n</details>", cell.source)


@every_lesson
def test_a_lesson_ends_with_things_to_read(path):
    ending = prose(path).split("\n## ")[-1]
    assert ending.startswith("To read")
    assert len(re.findall(r"(?m)^- ", ending)) in (2, 3)


@every_notebook
def test_no_lesson_rests_on_the_manual_which_a_handout_lacks(path):
    assert not re.search(r"\bdocs/\w+\.md", prose(path))
