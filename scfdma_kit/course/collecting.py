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

SENDER = re.compile(
    r"(/|^(?![^/]*\.zip/))"  # the name of a whole download is no student's
    r"(?P<name>((?!_\d|_question_)[^/])+?)(?P<late>_LATE)?_(?P<number>\d+)_"
    r"((?P<moodle>assignsubmission_[a-z]+_?)|\d+_(?=[^/]*(\.zip/|$))|(?=(text|link)\.html))"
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
        files = [(SENDER.search(file[0]), *file) for file in files_under(Path(archive_path))]
        for sender, name, content, date in files:
            if not sender:
                self.log.warning("NOT COLLECTED: %s names no student, or is damaged.", name)
                continue
            student = self._id(sender, [other for other, *_ in files if other])
            folder = folder_of(course, "submitted", student, course.assignment_id)
            if content not in [held for _, held, _ in files_under(folder)]:
                name = ("LATE_" if sender["late"] else "") + name[sender.end() :].split("/")[-1]
                path = folder / UNSAFE.sub("_", name)
                while path.exists():
                    path = path.with_stem(f"{path.stem}-again")
                folder.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content)
                os.utime(path, (date, date))
                self.log.info("Collected %s", Path(student, folder.name, path.name))

    def _id(self, sender: re.Match[str], everyone: list[re.Match[str]]) -> str:
        """Canvas's number stays with a student. Moodle's does not, which leaves the name."""
        name, number, moodle = UNSAFE.sub("_", sender["name"]), sender["number"], sender["moodle"]
        people = {(UNSAFE.sub("_", other["name"]).lower(), other["number"]) for other in everyone}
        alike = [person for person in people if (name.lower() if moodle else number) in person]
        submitted = folder_of(self.parent.coursedir, "submitted", ".", ".")
        known = [path.name for path in submitted.glob(f"{name}_*" if moodle else f"*_{number}")]
        if len(alike) > 1 or (moodle and known):
            self.log.warning("Two students may share a name or number: see %s_%s", name, number)
            return f"{name}_{number}"
        return name if moodle else min(known, default=f"{name}_{number}")
