"""What `nbgrader zip_collect` does with a download from Canvas or Moodle."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

from nbgrader.plugins import ExtractorPlugin, FileNameCollectorPlugin

from .grading import folder_of

SENDER = re.compile(  # docs/homework.md has an example from each
    r"(/|^(?![^/]*\.zip/))"  # a path's part, but the name of a whole download is no student's
    r"(?P<name>((?!_\d|_question_)[^/])+?)(?P<late>_LATE)?_(?P<number>\d+)_"
    r"((?P<moodle>assignsubmission_[a-z]+_?)"
    r"|\d+_(?=[^/]*(\.zip/|$))"  # Canvas's number for the file
    r"|(?=(text|link)\.html))"  # what was typed into Canvas has none
)
LITTER = re.compile(r"/$|(^|/)(__MACOSX/|\.ipynb_checkpoints/|\._|\.DS_Store)")
# What Windows refuses in a name, what nbgrader takes for a pattern, and what would hide a file.
UNSAFE = re.compile(r'(?i)[][<>:"|?*,\\\0-\x1f]|^\.|[. ]$|^(?=(con|prn|aux|nul|(com|lpt)\d)(\.|$))')


def files_under(folder: Path) -> Iterator[tuple[str, bytes, float]]:
    """Each one's path, content and date, the oldest first. A sound zip file counts as a folder."""
    for path in sorted(filter(Path.is_file, folder.rglob("*")), key=os.path.getmtime):
        name = path.relative_to(folder).as_posix()
        yield from _unzipped(name, path.read_bytes(), path.stat().st_mtime)


def _unzipped(name: str, content: bytes, date: float) -> Iterator[tuple[str, bytes, float]]:
    if name.lower().endswith(".zip"):
        with suppress(Exception), ZipFile(BytesIO(content)) as archive:
            for entry in archive.infolist():
                yield from _unzipped(f"{name}/{entry.filename}", archive.read(entry), date)
            return
    if not LITTER.search(name):
        yield name, content, date


class Collector(ExtractorPlugin):
    """It only adds files. nbgrader's next step would empty each student's folder, so is skipped."""

    def extract(self, archive_path: str, extracted_path: str) -> None:
        own, course = self.parent.collector_plugin_inst, self.parent.coursedir
        if type(own) is not FileNameCollectorPlugin or own.named_regexp:
            return super().extract(archive_path, extracted_path)
        self.parent.process_extracted_files = lambda: None
        files = list(files_under(Path(archive_path)))
        senders = [sender for name, _, _ in files if (sender := SENDER.search(name))]
        for name, content, date in files:
            if not (sender := SENDER.search(name)):
                self.log.warning("NOT COLLECTED: %s names no student, or is damaged.", name)
                continue
            student = self._student(sender, senders)
            folder = folder_of(course, "submitted", student, course.assignment_id)
            name = ("LATE_" if sender["late"] else "") + name[sender.end() :].split("/")[-1]
            self._add(folder / UNSAFE.sub("_", name), content, date)

    def _add(self, path: Path, content: bytes, date: float) -> None:
        """Unless the folder holds this content already. No file is replaced."""
        if all(content != held for _, held, _ in files_under(path.parent)):
            while path.exists():
                path = path.with_stem(f"{path.stem}-again")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
            os.utime(path, (date, date))
            self.log.info("Collected %s", Path(*path.parts[-3:]))

    def _student(self, sender: re.Match[str], senders: list[re.Match[str]]) -> str:
        """Canvas's number stays with a student. Moodle's does not, which leaves the name."""
        name, number, moodle = UNSAFE.sub("_", sender["name"]), sender["number"], sender["moodle"]
        people = {(UNSAFE.sub("_", other["name"]).lower(), other["number"]) for other in senders}
        alike = [person for person in people if (name.lower() if moodle else number) in person]
        submitted = folder_of(self.parent.coursedir, "submitted", ".", ".")
        known = sorted(submitted.glob(f"{name}_[0-9]*" if moodle else f"*_{number}"))
        if len(alike) > 1 or (moodle and known):
            self.log.warning("Two students may share a name or number: see %s_%s", name, number)
            return f"{name}_{number}"
        return name if moodle else known[0].name if known else f"{name}_{number}"
