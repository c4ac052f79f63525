"""The table that `nbgrader export` writes."""

import csv
import re
from pathlib import Path
from typing import Any

from nbgrader.api import Assignment, Gradebook, Student
from nbgrader.coursedir import CourseDirectory
from nbgrader.plugins import ExportPlugin

from .collecting import SENDER, files_under
from .editing import read_notebook
from .grading import NOTES, folder_of, released_copy
from .submissions import NotMarked, find_work

SCORES = ("raw_score", "late_submission_penalty", "score")
COLUMNS = ["assignment", "duedate", "timestamp", "student_id", "last_name", "first_name", "email"]
COLUMNS += [*SCORES, "max_score", "note"]  # nbgrader's own, and the note


class MarksWithNotes(ExportPlugin):
    """nbgrader's table, with a note for each row, and no score for work that was not marked."""

    def export(self, gradebook: Gradebook) -> None:
        self.course = self.parent.coursedir
        submitted = folder_of(self.course, "submitted", ".", ".")
        # The gradebook has not heard of a student whose folder holds no notebook.
        students = {p.name: Student(id=p.name) for p in submitted.glob("[!.]*") if p.is_dir()}
        students |= {student.id: student for student in gradebook.students}
        downloads = Path(self.config.ZipCollectApp.get("downloaded_directory", "downloaded"))
        self.strays = _strays(submitted, downloads, [each.name for each in gradebook.assignments])
        rows = [
            self._row(gradebook, assignment, students[name])
            for assignment in gradebook.assignments
            if not self.assignment or assignment.name in map(str, self.assignment)
            for name in sorted(students)
            if not self.student or name in map(str, self.student)
        ]
        for path in self.strays:
            rows.append({"note": f"NOT MARKED. {path} is out of place, or damaged."})
            self.log.warning(rows[-1]["note"])
        table = [[_as_text(row.get(column)) for column in COLUMNS] for row in rows]
        # Excel reads UTF-8 only after a byte order mark, which some programs do not expect.
        encoding = "utf-8" if str(table).isascii() else "utf-8-sig"
        with open(self.to or "grades.csv", "w", newline="", encoding=encoding) as file:
            csv.writer(file, lineterminator="\n").writerows([COLUMNS, *table])

    def _row(self, book: Gradebook, assignment: Assignment, student: Student) -> dict[str, Any]:
        row = {name: getattr(student, name) for name in ("last_name", "first_name", "email")}
        row |= {"assignment": assignment.name, "student_id": student.id}
        row |= {"duedate": assignment.duedate, "max_score": assignment.max_score}
        try:
            row["note"] = _note(self.course, assignment, student.id)
            work = book.find_submission(assignment.name, student.id)
        except (NotMarked, OSError, ValueError) as reason:  # or nbgrader has no such submission
            if folder_of(self.course, "submitted", student.id, assignment.name).is_dir():
                row["note"] = f"NOT MARKED. {reason}"
            elif own := [path for path in self.strays if student.id in path.parts]:
                row["note"] = f"NOT MARKED. There is no folder for it, but there is {own[0]}."
            else:
                note = f"There is no folder {student.id}/{assignment.name}."
                return row | dict.fromkeys(SCORES, 0.0) | {"note": note}
        else:
            penalty = work.late_submission_penalty
            row |= {"timestamp": work.timestamp, "late_submission_penalty": penalty}
            row |= {"raw_score": work.score, "score": max(0.0, work.score - penalty)}
        if row["note"]:
            self.log.warning("%s, %s: %s", assignment.name, student.id, row["note"])
        return row


def _strays(submitted: Path, downloads: Path, lessons: list[str]) -> list[Path]:
    """Each notebook or unreadable zip file that marking does not see, or see a copy of."""
    held = {submitted / name: hash(content) for name, content, _ in files_under(submitted)}
    placed = {path for name in lessons for path in submitted.glob(f"[!.]*/{name}/[!.]*.ipynb")}
    strays = [path.relative_to(submitted.parent) for path in held if path not in placed]
    strays += _uncollected(downloads, filed={held[path] for path in placed & held.keys()})
    return [path for path in strays if re.search(r"(?i)\.(ipynb|zip$)", path.name)]


def _uncollected(downloads: Path, filed: set[int]) -> list[Path]:
    """A file that names no sender must be filed by hand: a classmate's equal file will not do."""
    sent = {name: hash(content) for name, content, _ in files_under(downloads)}
    named = {name for name in sent if SENDER.search(name.split("/", 2)[-1])}  # after LESSON/archive
    by_hand = filed - {sent[name] for name in named}
    left = [name for name in sent if sent[name] not in (filed if name in named else by_hand)]
    return [downloads / name for name in left]


def _as_text(value: Any) -> Any:
    """A spreadsheet would run text that starts like a formula."""
    return f"'{value}" if isinstance(value, str) and value.startswith(tuple("=+-@")) else value


def _note(course: CourseDirectory, assignment: Assignment, student: str) -> str:
    """The notes from marking. Raises NotMarked if a folder was handed in and has no marks."""
    handed_in = folder_of(course, "submitted", student, assignment.name)
    if not handed_in.is_dir():
        return ""
    notes = []
    for name in (f"{notebook.name}.ipynb" for notebook in assignment.notebooks):
        marked = folder_of(course, "autograded", student, assignment.name) / name
        if not marked.is_file():
            find_work(handed_in, name, released_copy(course, assignment.name, name))
            raise NotMarked("Run autograde for this student, and read what it says.")
        said = "".join(c.source for c in read_notebook(marked).cells if c.get("id") == NOTES)
        seen = said.replace("\n", " ") if said.startswith("Marked") else f" {name}"
        notes.append(said)
        for path in sorted(handed_in.glob("[!.]*.ipynb")):
            if f" {path.name}" not in seen or path.stat().st_mtime > marked.stat().st_mtime:
                notes.append(f"{path.name} is newer than its marks: run autograde with --force.")
    return " ".join(" ".join(notes).split())
