"""Copies of the course, for students. No file that exists is ever replaced."""

import json
from pathlib import Path

FIRST_NOTEBOOK = "00_start_here.ipynb"


def course_folder() -> Path:
    """A wheel carries the notebooks inside the package; a checkout keeps them beside it."""
    packaged = Path(__file__).parent / "notebooks"
    return packaged if packaged.is_dir() else Path(__file__).parents[2] / "notebooks"


def notebooks_in(folder: Path) -> list[Path]:
    found = sorted(folder.glob("*.ipynb"))
    if not found:
        raise ValueError(f"{folder} holds no notebooks: name a folder that does")
    return found


def data_files(folder: str = "data") -> dict[Path, bytes]:
    """The files that lessons read, or another folder's, by their paths from a notebook."""
    source = course_folder()
    found = sorted(path for path in source.glob(f"{folder}/[!.]*") if path.is_file())
    return {path.relative_to(source): path.read_bytes() for path in found}


def course_files(solutions: bool) -> dict[Path, bytes]:
    notebooks = notebooks_in(course_folder())
    files = {Path(path.name): _for_students(path.read_bytes(), solutions) for path in notebooks}
    if solutions:  # the slides give answers away
        files |= data_files("slides")
    return files | data_files()


def write_missing(target: Path, files: dict[Path, bytes]) -> tuple[list[Path], list[Path]]:
    """Write `files` under `target`. Returns those written, and those that were there already."""
    written, kept = [], []
    for name, content in files.items():
        copy = target / name
        copy.parent.mkdir(parents=True, exist_ok=True)
        try:
            _write_new(copy, content)
            written.append(copy)
        except FileExistsError:
            kept.append(copy)
    return written, kept


def _for_students(content: bytes, solutions: bool) -> bytes:
    notebook = json.loads(content)
    notebook["metadata"].pop("widgets", None)  # a clone that has been played in holds its tries
    if not solutions:
        cells = notebook["cells"]
        notebook["cells"] = [c for c in cells if "solution" not in c["metadata"].get("tags", [])]
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode()


def _write_new(path: Path, content: bytes) -> None:
    file = path.open("xb")  # fails if the file exists
    try:
        with file:
            file.write(content)
    except BaseException:
        path.unlink()  # half a notebook would pass for a student's work next time
        raise
