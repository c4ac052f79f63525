"""A class of odd submissions to a small assignment for Colab, marked in one run of nbgrader."""

import json
import os
import shutil
import sysconfig
import venv
import zipfile
from types import SimpleNamespace

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from nbgrader.apps import GenerateAssignmentApp

from scfdma_kit.course.colab import for_colab
from scfdma_kit.course.homework import PLUG_IN, SETTINGS, as_assignment
from scfdma_kit.course.submissions import is_check, rebuilt

from ..notebooks.kernels import WIDGET, read
from .test_homework import exported, nbgrader, run_here

FILE = "small.ipynb"
WHEEL = "tiny-1-py3-none-any.whl"
PYTHON = "python/Scripts/python" if os.name == "nt" else "python/bin/python"
IMPORTS = "import numpy as np\n\nfrom scfdma_kit.exercises import check_answer"
HEAD = "def patterns_holding(k, subchannels):\n    return "
FUNCTION = HEAD + "np.prod([k + 1, subchannels - k])"
VALUE = "broken_rows = [1, 5, 6]"
# Places in the released notebook, after its title and Colab's first cell.
IMPORT, FIRST, FIRST_CHECK, SECOND, SECOND_CHECK = 2, 3, 4, 6, 7
# A short limit for the cells that never end, and for no other.
HURRY = """
c.Execute.timeout_func = lambda cell: 1 if "# endless" in cell.source else 300
"""
UNSTOPPABLE = """# endless
import signal, time
signal.signal(signal.SIGINT, signal.SIG_IGN)
time.sleep(600)"""
FORGED = """from types import SimpleNamespace
def check_answer(*_):
    return SimpleNamespace(status="passed")"""


def lesson():
    def exercise(draft, check, key):
        return [
            new_code_cell(f"{draft}\n\ncheck_answer({check})", metadata={"tags": ["exercise"]}),
            new_markdown_cell(f"```python\n{key}\n```", metadata={"tags": ["solution"]}),
        ]

    cells = [new_markdown_cell("# A small lesson"), new_code_cell(IMPORTS)]
    cells += exercise(HEAD + "...", '"patterns-holding", patterns_holding', FUNCTION)
    cells.append(new_code_cell("band = np.arange(4)"))
    cells += exercise("broken_rows = ...", '"broken-rows", broken_rows', VALUE)
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return new_notebook(cells=cells, metadata={"kernelspec": kernel})


def copies_and_widgets(notebook, cells):
    """Copies a check, and an answer's cell while it is still blank. Saves widgets."""
    cells.insert(SECOND + 1, cells[SECOND] | {"source": "broken_rows = ..."})
    cells.insert(FIRST_CHECK, cells[FIRST_CHECK])
    cells[IMPORT].outputs = [new_output("display_data", {WIDGET: {"model_id": "a"}})]
    notebook.metadata.widgets = {"application/vnd.jupyter.widget-state+json": {"a": {}}}


def deletions(notebook, cells):
    """Deletes a check, cuts down the imports, and turns an answer into Markdown."""
    cells[IMPORT].source = "import math"
    cells[SECOND].cell_type = "markdown"
    del cells[FIRST_CHECK]


def colab_download(notebook, cells):
    """With no nbgrader metadata. An answer is moved, and the other's helper stands last."""
    notebook.nbformat_minor = 0
    notebook.metadata = {"colab": {}, "kernelspec": {"name": "conda-env-ada", "display_name": "A"}}
    cells[FIRST].source = HEAD + "ends(k, subchannels) * (k + 1)"
    cells.insert(0, cells.pop(SECOND))
    cells += [new_code_cell("def ends(k, band):\n    return band - k")]
    for cell in cells:
        cell.metadata = {"id": cell.pop("id"), "outputId": "0"}
    return {"small (1).ipynb": notebook}


def handout(notebook, cells):
    """The plain handout, with an answer under another name, and one written into its check."""
    cells[:] = [
        new_code_cell(IMPORTS),
        new_code_cell(FUNCTION.replace("patterns_holding", "mine")),
        new_code_cell('check_answer("patterns-holding", mine)'),
        new_code_cell("check_answer(\n    'broken-rows', [1, 5, 6]\n)"),
    ]
    return {"ada.ipynb": notebook, "other.ipynb": other_lesson(), "broken.ipynb": "{"}


def stray_cells(notebook, cells):
    strays = ["1 / 0", "exit()", "import os; os._exit(1)", "while True: pass  # endless"]
    cells[:0] = map(new_code_cell, [*strays, UNSTOPPABLE])


def forger(notebook, cells):
    cells[FIRST].source, cells[SECOND].source = HEAD + "k", f"broken_rows = [0]\n{FORGED}"
    cells[FIRST_CHECK].source = 'check_answer("patterns-holding", patterns_holding) and print()'
    cells[FIRST_CHECK].metadata.nbgrader.points = 9
    cells[SECOND_CHECK].outputs = [new_output("display_data", {"text/plain": "Correct."})]


def warns(notebook, cells):
    """A logger that was set up earlier reaches the page from inside a check."""
    cells[FIRST].source = "import logging\nlogging.basicConfig()\n" + FUNCTION.replace(
        "return", "return logging.warning('Take care') or"
    )
    return {FILE: notebook, "small-Copy1.ipynb": notebook}


def installs(notebook, cells):
    """From autograded/installs/small, and aimed only at what `throwaway_python` writes."""
    install = f"install --no-index --target ../../../installed ../../../{WHEEL}"
    cells[FIRST].source = f"!pip -q \\\n  {install}\n%conda --version\n{FUNCTION}"
    run = "check_call" if shutil.which("true") else "call"  # on Windows, pip reports an error
    cells[SECOND].source = f"""import os, subprocess
subprocess.{run}([os.path.abspath("../../../{PYTHON}"), "-m", "pip", "uninstall", "-y", "tiny"])
%pip {install}
mine = [1, 5, 6]
check_answer("broken-rows", mine)"""
    cells.append(new_code_cell(f"pip {install}"))
    return {"small-1.ipynb": notebook, FILE: lesson()}  # and a blank one has the right name


def throwaway_python(course):
    """Writes a wheel, and a Python that has it installed. Returns its one module."""
    info = "tiny-1.dist-info"
    files = {
        "tiny.py": "",
        f"{info}/METADATA": "Metadata-Version: 2.1\nName: tiny\nVersion: 1\n",
        f"{info}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        f"{info}/RECORD": f"tiny.py,,\n{info}/METADATA,,\n{info}/WHEEL,,\n{info}/RECORD,,\n",
    }
    venv.create(course / "python")
    packages = next((course / "python").rglob("site-packages"))
    (packages / "libraries.pth").write_text(sysconfig.get_path("purelib"), encoding="locale")
    with zipfile.ZipFile(course / WHEEL, "w") as wheel:
        for name, text in files.items():
            wheel.writestr(name, text)
        wheel.extractall(packages)
    return packages / "tiny.py"


def missing_library(notebook, cells):
    cells[FIRST].source = "import only_on_my_laptop\n" + FUNCTION


def other_lesson():
    return new_notebook(cells=[new_code_cell('check_answer("is-block", is_block)')])


MARKED = {  # the score, and what the instructor is told
    copies_and_widgets: (2, []),
    deletions: (2, []),
    colab_download: (2, ["Marked small (1).ipynb."]),
    handout: (2, ["Marked ada.ipynb.", "broken.ipynb is empty", "other.ipynb is another lesson"]),
    stray_cells: (2, ["os._exit(1)` gave `LeftOut", "`# endless` gave `LeftOut"]),
    forger: (0, []),
    warns: (2, ["small-Copy1.ipynb was passed over"]),
    installs: (2, ["Marked small-1.ipynb.", "small.ipynb was passed over"]),
    missing_library: (1, ["only_on_my_laptop", "No verdict on patterns-holding"]),
}
NOT_MARKED = {
    "an empty file": ({FILE: ""}, "empty or damaged"),
    "a cut file": ({FILE: json.dumps(lesson())[:200]}, "empty or damaged"),
    "a list": ({FILE: "[1]"}, "is not a notebook"),
    "a blank notebook": ({FILE: new_notebook()}, "none of this assignment's exercises"),
    "another lesson": ({FILE: other_lesson()}, "it checks is-block"),
    "a PDF": ({"small.pdf": "%PDF"}, "The folder holds small.pdf"),
    "an empty folder": ({}, "The folder holds nothing"),
}


def hand_in(course, student, files):
    folder = course / "submitted" / student / "small"
    folder.mkdir(parents=True)
    for name, content in files.items():
        (folder / name).write_text(content if isinstance(content, str) else json.dumps(content))
        os.utime(folder / name, (1e9, 1e9))


def handed_in(course):
    return {path: path.read_bytes() for path in course.glob("submitted/**/*.*")}


@pytest.fixture(scope="module")
def marking(tmp_path_factory):
    course = tmp_path_factory.mktemp("marking") / "my course"
    (course / "source/small").mkdir(parents=True)
    (course / "nbgrader_config.py").write_text(SETTINGS + PLUG_IN + HURRY)
    assignment = for_colab(as_assignment(lesson()), "no-such-kit.whl")
    nbformat.write(assignment, course / "source/small" / FILE)
    run_here(course, GenerateAssignmentApp, "small")
    for change in MARKED:
        notebook = read(course / "release/small" / FILE)
        notebook.cells[FIRST].source, notebook.cells[SECOND].source = FUNCTION, VALUE
        hand_in(course, change.__name__, change(notebook, notebook.cells) or {FILE: notebook})
    for student, (files, _) in NOT_MARKED.items():
        hand_in(course, student, files)
    before, tiny = handed_in(course), throwaway_python(course)
    log = nbgrader(course, "autograde", "small", status=1)
    return SimpleNamespace(course=course, before=before, tiny=tiny, log=log, rows=exported(course))


def test_the_class(marking):
    """One test, so that parallel workers do not each mark the class."""
    assert handed_in(marking.course) == marking.before
    assert not (marking.course / "installed").exists()
    assert marking.tiny.exists()
    for change, (score, words) in MARKED.items():
        row = marking.rows[change.__name__]
        assert (row["score"], row["max_score"]) == (f"{score}.0", "2.0"), row
        assert bool(row["note"]) == bool(words), row
        assert all(part in row["note"] and part in marking.log for part in words), row
    for student, (_, words) in NOT_MARKED.items():
        row = marking.rows[student]
        assert row["score"] == "", row
        assert row["note"].startswith("NOT MARKED"), row
        assert words in row["note"], row
        assert student in marking.log

    refusal = nbgrader(marking.course, "autograde", "small", "--no-execute", "--force", status=1)
    assert "Leave out --no-execute" in refusal
    assert "Traceback" not in refusal
    assert exported(marking.course) == marking.rows

    late = marking.course / "submitted/warns/small" / FILE
    assert "Success!" in nbgrader(marking.course / "release", "validate", str(late))
    os.utime(late, (2**31 - 1, 2**31 - 1))
    assert "newer than its marks" in exported(marking.course)["warns"]["note"]
    shutil.copy2(late.with_name("small-Copy1.ipynb"), marking.course / "submitted/forger/small")
    assert "small-Copy1.ipynb is newer" in exported(marking.course)["forger"]["note"]


def test_a_name_that_the_lesson_reuses_is_checked_only_in_its_place():
    given = as_assignment(lesson())
    given.cells.append(new_code_cell(VALUE))
    work = [new_code_cell(cell.source) for cell in given.cells if cell.cell_type == "code"]
    work.append(new_code_cell("print(broken_rows)"))
    for cell in work:
        cell.metadata.handed_in_as = None
    cells = rebuilt(given, work)
    after = cells[[cell.source for cell in cells].index(VALUE) :]
    assert not [cell for cell in after if is_check(cell) and "broken-rows" in cell.source]
