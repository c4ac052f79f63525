"""A course folder for nbgrader, made from the lessons' exercises and worked solutions."""

import ast
import re
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from .colab import for_colab
from .copying import course_folder, data_files, notebooks_in
from .editing import as_bytes, has_tag, read_notebook, stand_alone

CONFIG_FILE = Path("nbgrader_config.py")
# An older course folder is brought up to date by adding these lines to its configuration.
PLUG_IN = """\
from scfdma_kit.course.grading import configure

configure(c)
"""
SETTINGS = '''\
"""nbgrader reads this file when it is run in this folder."""

c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "scfdma"

# This line takes the key's place in a student's copy. The blanks above it stay.
c.ClearSolutions.code_stub = {"python": "# Run this cell before the check below it."}

# A cell that overruns is interrupted, and marking goes on with the next one.
ANSWER_LIMIT_S, OTHER_LIMIT_S = 30, 300
c.Execute.timeout_func = lambda cell: (
    ANSWER_LIMIT_S if cell.metadata.get("nbgrader", {}).get("solution") else OTHER_LIMIT_S
)

# Otherwise a right answer that prints a warning gets no marks.
c.IgnorePattern.enabled = True
c.IgnorePattern.pattern = ".*"

# Mark notebooks that students have rearranged or renamed, and name any that cannot be marked.
'''
ROLE = {"grade": False, "locked": False, "solution": False, "task": False, "schema_version": 3}
GRADED = {"grade": True, "locked": True, "points": 1}
# nbgrader withholds marks when a cell raises. For a student that would bury the hint under a
# traceback, and stop Run All. So the cell raises only for Validate, and when it is being marked.
# Validate would also fail a cell for a warning, and reads none of the settings that prevent it.
MARKING = """\
import os

_verdict = {check}
display(_verdict)
if os.environ.get("NBGRADER_EXECUTION") == "validate":
    from IPython.display import clear_output

    clear_output()
    assert _verdict.status == "passed", _verdict
### BEGIN HIDDEN TESTS
assert _verdict.status == "passed", "No marks for this exercise."
### END HIDDEN TESTS"""


def homework_files(colab: str | None = None) -> dict[Path, bytes]:
    """The configuration, and an assignment for each notebook that has exercises."""
    files = {CONFIG_FILE: (SETTINGS + PLUG_IN).encode()}
    for path in notebooks_in(course_folder()):
        notebook = read_notebook(path)
        if not any(has_tag(cell, "exercise") for cell in notebook.cells):
            continue
        folder = Path("source", path.stem)
        notebook = as_assignment(notebook)
        if colab is not None:
            notebook = for_colab(notebook, colab)
        files[folder / path.name] = as_bytes(notebook)
        if any(re.search(r"\bdata/|[\"']data[\"']", cell.source) for cell in notebook.cells):
            files |= {folder / name: content for name, content in data_files().items()}
    return files


def as_assignment(notebook: NotebookNode) -> NotebookNode:
    """Each exercise and its solution become a cell for the answer and a cell that marks it."""
    cells = []
    for cell, following in zip(notebook.cells, [*notebook.cells[1:], None], strict=True):
        if has_tag(cell, "exercise"):
            cells += _answer_and_check(cell, following)
        elif not has_tag(cell, "solution"):
            cells.append(cell)
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    notebook.cells = cells
    stand_alone(notebook)
    return notebook


def _answer_and_check(exercise: NotebookNode, solution: NotebookNode | None) -> list[NotebookNode]:
    draft, check, name = _split(exercise.source)
    worked = solution.source if solution and has_tag(solution, "solution") else ""
    key = "\n".join(re.findall(r"```python\n(.*?)```", worked, re.DOTALL))
    if not key:
        raise ValueError(f"exercise {name} needs a solution cell after it, with Python code")
    # The key comes after the draft, so it overrides it, and the draft is what a release keeps.
    source = f"{draft}\n\n\n### BEGIN SOLUTION\n{key}### END SOLUTION"
    answer = new_code_cell(source, id=exercise.id)
    marking = new_code_cell(MARKING.format(check=check), id=f"{exercise.id}-check")
    grade_id = re.sub(r"[^\w-]", "-", name)  # all that nbgrader allows
    answer.metadata.nbgrader = ROLE | {"grade_id": f"answer-{grade_id}", "solution": True}
    marking.metadata.nbgrader = ROLE | GRADED | {"grade_id": grade_id}
    return [answer, marking]


def _split(source: str) -> tuple[str, str, str]:
    """An exercise's draft, the call of `check_answer` that ends it, and the check's name."""
    match ast.parse(source).body:
        case [*_, ast.Expr(ast.Call(ast.Name("check_answer"), [ast.Constant(name), *_])) as last]:
            draft = "\n".join(source.split("\n")[: last.lineno - 1]).rstrip()
            return draft, str(ast.get_source_segment(source, last)), str(name)
    raise ValueError(f'this exercise does not end with check_answer("name", answer):\n{source}')
