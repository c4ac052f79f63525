"""The notebook that is marked: the assignment's own cells, with a student's code among them.

Only text is taken from a student's file, so its outputs, kernel and saved widgets do not count.
"""

import ast
import json
import re
from collections.abc import Iterator
from copy import deepcopy
from difflib import SequenceMatcher
from itertools import pairwise
from pathlib import Path

from IPython.core.inputtransformer2 import TransformerManager
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

CHECK_NAME = re.compile(r"""check_answer\(\s*["']([^"']+)""")
# Put above each check, since a student may have removed these names or given them to other things.
IMPORTS = "from IPython.display import display\nfrom scfdma_kit.exercises import check_answer\n"
as_python = TransformerManager().transform_cell  # a line such as `!pip install x` is not Python
Cells = list[NotebookNode]


class NotMarked(Exception):
    """Nothing in a student's folder can be marked. The message says why."""


def role(cell: NotebookNode) -> NotebookNode:
    return cell.metadata.get("nbgrader", {})


def is_check(cell: NotebookNode) -> bool:
    return bool(role(cell).get("grade")) and not role(cell).get("solution")


def is_copy(check: NotebookNode) -> bool:
    return "is_copy" in check.metadata


def find_work(folder: Path, name: str, given: NotebookNode) -> tuple[Cells, list[str]]:
    """The cells of the notebook in `folder` that answers `given`, and notes on that choice."""
    files = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    fitting, faults = {}, []
    for path in (path for path in files if path.suffix == ".ipynb"):
        try:
            fitting[path] = _read_work(path, given)
        except NotMarked as fault:
            faults.append(str(fault))
    if not fitting:
        held = ", ".join(path.name for path in files) or "nothing"
        raise NotMarked(" ".join(faults) or f"There is no .ipynb file. The folder holds {held}.")
    by_age = sorted(fitting, key=lambda path: (-path.stat().st_mtime, path.name != name))
    chosen = max(by_age, key=lambda path: _effort(fitting[path], given))  # the newest, in a tie
    faults += [f"{other.name} was passed over." for other in fitting if other != chosen]
    notes = [f"Marked {chosen.name}.", *faults] if faults or chosen.name != name else []
    return fitting[chosen], notes


def _effort(work: Cells, given: NotebookNode) -> tuple[bool, int]:
    """Whether any line is the student's own, and how many answers are not as they were given."""
    ours, cells = _code(given.cells), [*map(_visible, work)]
    changed = [_visible(cell) not in cells for cell in given.cells if role(cell).get("solution")]
    return any(line not in ours for line in _code(work).splitlines()), sum(changed)


def _read_work(path: Path, given: NotebookNode) -> Cells:
    try:
        cells = [_text_of(cell) for cell in json.loads(path.read_bytes())["cells"]]
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        raise NotMarked(f"{path.name} is empty or damaged, or is not a notebook.") from None
    code = _code(cells)
    calls = [call for cell in given.cells if is_check(cell) for call in _calls(cell.source)]
    if named := set(CHECK_NAME.findall(code)):
        if calls and not named & {_exercise(call) for call in calls}:
            raise NotMarked(f"{path.name} is another lesson: it checks {', '.join(sorted(named))}.")
    elif calls and not any(_names_answer(code, call) for call in calls):
        raise NotMarked(f"{path.name} holds none of this assignment's exercises.")
    return cells


def _text_of(saved: dict) -> NotebookNode:
    """Read from plain JSON, since nbformat refuses a notebook for faults that do not matter."""
    source = "".join(saved.get("source") or "").replace("\r\n", "\n")
    cell = new_code_cell(source) if saved["cell_type"] == "code" else new_markdown_cell(source)
    if cell.cell_type == "markdown" and saved.get("attachments"):
        cell.attachments = saved["attachments"]
    claimed = (saved.get("metadata") or {}).get("nbgrader") or {}
    cell.metadata.handed_in_as = str(claimed.get("grade_id"))
    return cell


def rebuilt(given: NotebookNode, work: Cells) -> Cells:
    """The student's cells in their order, with whatever they took from `given` put back.

    A check stands in its own place, and copies of it stand wherever else it might pass.
    """
    fixed = [cell for cell in given.cells if not role(cell).get("solution")]
    checks = [cell for cell in fixed if is_check(cell) and _calls(cell.source)]
    # Where the lesson itself reuses an answer's name, a later try would mark the lesson's value.
    movable = [check for check in checks if not _assigns_answer(_code(fixed), check)]
    cells = []
    for kept, lost, own in _stretches(fixed, _with_answer_roles(work, given)):
        cells += kept + [cell for cell in lost if not is_check(cell)]
        for cell in own:
            cells += [cell, *_tries_after(_code([cell]), checks, movable)]
        cells += filter(is_check, lost)
    last_tries = [_copy(check, check.source) for check in movable]  # for a helper that stands last
    return _ready_to_run(cells + last_tries)


def _stretches(fixed: Cells, work: Cells) -> Iterator[tuple[Cells, Cells, Cells]]:
    """In each stretch: our cells that were kept, ours that must be put back, and the student's."""
    match = SequenceMatcher(None, [*map(_visible, fixed)], [*map(_visible, work)], autojunk=False)
    for change, start, end, first, last in match.get_opcodes():
        lost = [cell for cell in fixed[start:end] if cell.cell_type == "code" or role(cell)]
        yield (fixed[start:end], [], []) if change == "equal" else ([], lost, work[first:last])


def _ready_to_run(cells: Cells) -> Cells:
    """Each check gets its imports. A copy goes if the same check comes straight after it."""
    for cell in filter(is_check, cells):
        cell.source = IMPORTS + cell.source
    repeats = [a for a, b in pairwise(cells) if is_copy(a) and a.source == b.source]
    return [cell for cell in cells if cell not in repeats]


def _with_answer_roles(work: Cells, given: NotebookNode) -> Cells:
    """nbgrader's comments and manual marks belong to one cell for each answer."""
    answers = {role(cell).grade_id: cell for cell in given.cells if role(cell).get("solution")}
    cells = []
    for cell in reversed(work):
        if answer := answers.pop(cell.metadata.pop("handed_in_as"), None):
            if cell.cell_type != answer.cell_type:
                cell = _copy(answer, cell.source)
            cell.metadata = answer.metadata
        cells.append(cell)
    return cells[::-1]


def _visible(cell: NotebookNode) -> tuple[str, str]:
    """What a student's copy shows of a cell."""
    hidden = r"(?s)### BEGIN HIDDEN TESTS.*?### END HIDDEN TESTS"
    return cell.cell_type, re.sub(hidden, "", cell.source).strip()


def _tries_after(code: str, checks: Cells, movable: Cells) -> Iterator[NotebookNode]:
    """A copy of a check, for each answer that `code` checks itself, or may have just defined."""
    for check in checks:
        ours = _calls(check.source)[0]
        answers = [call.args[1] for call in _calls(code) if _exercise(call) == _exercise(ours)]
        if not answers and check in movable and _names_answer(code, ours):
            answers = [ours.args[1]]
        written = str(ast.get_source_segment(as_python(check.source), ours))
        for answer in answers:
            call = f'check_answer("{_exercise(ours)}", {ast.unparse(answer)})'
            yield _copy(check, check.source.replace(written, call))


def _code(cells: Cells) -> str:
    return "\n".join(cell.source for cell in cells if cell.cell_type == "code")


def _copy(cell: NotebookNode, source: str) -> NotebookNode:
    copy = deepcopy(cell)
    copy.source, copy.id, copy.metadata.is_copy = source, new_code_cell().id, True
    return copy


def _calls(source: str) -> list[ast.Call]:
    """Each `check_answer("name", answer)` in some code."""
    try:
        nodes = ast.walk(ast.parse(as_python(source)))
    except (SyntaxError, ValueError):
        return []
    calls = [node for node in nodes if isinstance(node, ast.Call) and len(node.args) == 2]
    return [call for call in calls if CHECK_NAME.match(ast.unparse(call))]


def _exercise(call: ast.Call) -> str:
    return ast.unparse(call.args[0]).strip("'")


def _names_answer(code: str, call: ast.Call) -> bool:
    return bool(re.search(rf"\b{re.escape(ast.unparse(call.args[1]))}\b", code))


def _assigns_answer(code: str, check: NotebookNode) -> bool:
    name = re.escape(ast.unparse(_calls(check.source)[0].args[1]))
    return bool(re.search(rf"\bdef {name}\b|\b{name}\b[\w, ]* (=|in) ", code))
