"""Notebooks for Google Colab, each of which installs the kit and then works alone."""

import importlib
import os
import re
import subprocess
import sys
import tempfile
from importlib import metadata
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from ..display.picture import WIDGET
from .copying import course_folder, data_files, notebooks_in, write_missing
from .editing import as_bytes, has_tag, prose_cells, read_notebook, stand_alone

FIRST_CELL = """\
# Run this cell first. It installs the course's package, and replaces none of Colab's.
import importlib.util
import os
import subprocess
import sys

SOURCE = {source!r}
if importlib.util.find_spec("scfdma_kit") is None and "NBGRADER_EXECUTION" not in os.environ:
    command = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", SOURCE]
    pip = subprocess.run(command, capture_output=True, text=True)
    if pip.returncode:
        raise RuntimeError(f"Could not install {{SOURCE}}. pip said:\\n{{pip.stderr}}")
    importlib.invalidate_caches()

from scfdma_kit.course.colab import set_up

set_up()"""
# It is its own Jupyter, and runs no tests.
NOT_FOR_COLAB = {"ipykernel", "jupyterlab", "jupyterlab-widgets", "nbclient", "nbval"}


def colab_files(source: str, solutions: bool = True) -> dict[Path, bytes]:
    return {
        Path(path.name): as_bytes(for_colab(read_notebook(path), source, solutions))
        for path in notebooks_in(course_folder())
    }


def set_up() -> None:
    """What a notebook's first cell calls: add missing libraries, data files and widget support."""
    installed = {_plain(found.name) for found in metadata.distributions() if found.name}
    needed = {_plain(line) for line in metadata.requires("scfdma-kit") or [] if ";" not in line}
    missing = needed - installed - NOT_FOR_COLAB
    if missing and "NBGRADER_EXECUTION" not in os.environ:  # marking installs nothing
        _install(sorted(missing), keeping=installed)
    write_missing(Path(), data_files())
    if "google.colab" in sys.modules:  # the board is not one of the widgets that Colab has built in
        importlib.import_module("google.colab.output").enable_custom_widget_manager()
    print("Ready.")


def _install(names: list[str], keeping: set[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        pins = Path(folder, "pins.txt")
        pins.write_text("".join(f"{name}=={metadata.version(name)}\n" for name in keeping))
        command = [sys.executable, "-m", "pip", "install", "--quiet", "-c", str(pins), *names]
        pip = subprocess.run(command, capture_output=True, text=True)
    if pip.returncode:
        raise RuntimeError(f"Could not install {', '.join(names)}. pip said:\n{pip.stderr}")
    importlib.invalidate_caches()


def _plain(requirement: str) -> str:
    """A package's name without its versions, in the one spelling that pip compares."""
    return re.sub(r"[_.]", "-", re.split(r"[^\w.-]", requirement)[0]).lower()


def _for_pip(source: str) -> str:
    is_file = re.search(r"\.(whl|zip|tar\.gz)([?#].*)?$", source)
    if source.startswith("-") or not (is_file or "://" in source):
        raise ValueError(
            f"--colab is {source!r}: give a git URL, such as "
            "https://github.com/OWNER/REPOSITORY, or the URL or file name of a wheel"
        )
    return f"git+{source}" if re.match(r"\w+://", source) and not is_file else source


def for_colab(notebook: NotebookNode, source: str, solutions: bool = True) -> NotebookNode:
    notebook.cells = [cell for cell in notebook.cells if solutions or not has_tag(cell, "solution")]
    stand_alone(notebook)
    for cell in prose_cells(notebook):
        cell.source = cell.source.replace("Run ▸ Run All Cells", "Runtime ▸ Run all")
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET, None)  # which leaves its still picture
    if any(cell.cell_type == "code" for cell in notebook.cells):
        first_cell = FIRST_CELL.format(source=_for_pip(source))
        notebook.cells.insert(0, new_code_cell(first_cell, id="install"))
    return notebook
