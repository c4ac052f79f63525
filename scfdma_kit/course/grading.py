"""Our parts for nbgrader, by which each submission is marked, or is named with a reason."""

from functools import partial
from pathlib import Path
from typing import Any

from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbconvert.exporters import NotebookExporter
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from nbgrader.api import Gradebook
from nbgrader.converters import Autograde, NbGraderException
from nbgrader.coursedir import CourseDirectory
from nbgrader.preprocessors import Execute
from traitlets.config import Config

from .editing import read_notebook
from .submissions import NotMarked, find_work, is_check, is_copy, rebuilt, role

NOTES = "marking-notes"  # the id of a marked notebook's first cell, which has a paragraph for each
MOST_RUNS = 5
SET_UP = """\
import os, shutil
get_ipython().ask_exit = lambda: None  # or the cell after an exit() would get the blame
# pip hands each command to the Python that is named here. uv stops for want of its settings.
os.environ.update(PIP_PYTHON=shutil.which("true") or "not run", UV_CONFIG_FILE="not run")
os.environ.update(CONDA_DRY_RUN="true", CONDA_OFFLINE="true")
for _name in "pip", "uv", "conda", "mamba", "micromamba":  # %conda would raise without conda
    get_ipython().register_magic_function(lambda line: None, magic_name=_name)"""


def configure(c: Config) -> None:
    c.Autograde.pre_convert_hook = partial(_expect_the_lesson, c)
    c.Autograde.exporter_class = Rebuilder
    c.Autograde.sanitize_preprocessors = []  # a rebuilt notebook needs none
    usual = Autograde.autograde_preprocessors.default()
    c.Autograde.autograde_preprocessors = [Runner if step is Execute else step for step in usual]
    c.ExportApp.plugin_class = f"{__package__}.marks.MarksWithNotes"
    c.ZipCollectApp.setdefault("extractor_plugin", f"{__package__}.collecting.Collector")


def folder_of(course: CourseDirectory, step: str, student: str, assignment: str) -> Path:
    return Path(course.format_path(getattr(course, f"{step}_directory"), student, assignment))


def _expect_the_lesson(c: Config, notebooks: list[str], **_: str) -> None:
    """nbgrader skips a file of another name. So give it the name; Rebuilder finds the file."""
    folder = Path(notebooks[0]).parent
    release = folder_of(CourseDirectory(config=c), "release", ".", folder.name)
    released = list(release.glob("*.ipynb"))
    if len(released) == 1:
        notebooks[:] = [str(folder / released[0].name)]


def released_copy(course: CourseDirectory, assignment: str, name: str) -> NotebookNode:
    path = folder_of(course, "release", ".", assignment) / name
    if not path.is_file():
        raise NotMarked(f"Marking needs {path}. Run generate_assignment again.")
    return read_notebook(path)


class Rebuilder(NotebookExporter):
    """Gives nbgrader the rebuilt notebook, where it would have read the student's file."""

    parent: Autograde

    def __init__(self, **options: Any) -> None:
        """This runs before --force removes any earlier marks."""
        super().__init__(**options)
        if not Execute(parent=self).enabled:
            self.log.error("Leave out --no-execute: only a check that is run can give a mark.")
            raise NbGraderException

    def from_filename(self, filename: str, resources: Any = None, **options: Any) -> Any:
        course, ids, path = self.parent.coursedir, resources["nbgrader"], Path(filename)
        if path.parent != folder_of(course, "submitted", ids["student"], ids["assignment"]):
            return super().from_filename(filename, resources, **options)
        given = released_copy(course, ids["assignment"], path.name)
        work, notes = find_work(path.parent, path.name, given)
        with Gradebook(course.db_url) as book:
            for check in filter(is_check, given.cells):  # a release lacks the hidden tests
                where = role(check).grade_id, ids["notebook"], ids["assignment"]
                check.source = book.find_source_cell(*where).source
        cells = rebuilt(given, work)
        found = {role(cell).get("grade_id") for cell in cells}
        graded = [role(cell).grade_id for cell in given.cells if role(cell).get("grade")]
        notes += [f"The cell {name} is missing." for name in graded if name not in found]
        heading = new_markdown_cell("\n\n".join(notes), id=NOTES)
        given.cells = [heading, new_code_cell(SET_UP), *cells]
        return self.from_notebook_node(given, resources, **options)


class Runner(Execute):
    """Tries each check until it passes. Starts again without any cell that takes the kernel."""

    def preprocess(self, nb: NotebookNode, resources: Any = None, km: Any = None) -> Any:
        self.left_out: list[NotebookNode] = []
        while not self._runs_through(nb, resources):
            if len(self.left_out) == MOST_RUNS:
                raise NotMarked(f"{MOST_RUNS} of its cells end the kernel, or cannot be stopped.")
        del nb.cells[1]  # SET_UP
        in_place = {role(c).grade_id: c for c in nb.cells if is_check(c) and not is_copy(c)}
        counted = (in_place | self.passed).values()  # the try that passed, if one did
        nb.cells = [cell for cell in nb.cells if not is_check(cell) or cell in counted]
        notes = [*filter(None, nb.cells[0].source.split("\n\n")), *self._notes(nb.cells)]
        nb.cells[0].source = "\n\n".join(notes)
        for note in notes:
            self.log.warning("%s: %s", resources["nbgrader"]["student"], note)
        return nb, resources

    def _runs_through(self, nb: NotebookNode, resources: Any) -> bool:
        self.passed: dict[str, NotebookNode] = {}
        try:
            super().preprocess(nb, resources)
        except (DeadKernelError, CellTimeoutError):
            why = "it ends the kernel, or cannot be stopped"
            error = new_output("error", ename="LeftOut", evalue=why, traceback=[why])
            self.running.outputs = [error]
            self.left_out.append(self.running)
            return False
        return True

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> Any:
        settled = is_check(cell) and role(cell).grade_id in self.passed
        if not settled and cell not in self.left_out:
            self.running = cell
            super().preprocess_cell(cell, resources, index)
            if is_check(cell) and not _error(cell):
                self.passed[role(cell).grade_id] = cell
        return cell, resources

    def _notes(self, cells: list[NotebookNode]) -> list[str]:
        """A point can be lost to a wrong answer. Any other error may have cost it, so is told."""
        if not any(_error(cell) for cell in cells if is_check(cell)):
            cells = self.left_out
        notes = []
        for cell in cells:
            error = _error(cell)
            if is_check(cell) and error and not error.startswith("AssertionError"):
                notes.append(f"No verdict on {role(cell).grade_id}: `{error}`.")
            elif error and not is_check(cell):
                notes.append(f"The cell `{cell.source.strip().splitlines()[0]}` gave `{error}`.")
        return notes


def _error(cell: NotebookNode) -> str:
    errors = [output for output in cell.get("outputs", []) if output.output_type == "error"]
    return " ".join(f"{errors[0].ename}: {errors[0].evalue}".split())[:200] if errors else ""
