"""What the copies for homework, Colab and the site all do to a notebook."""

import re
from pathlib import Path

import nbformat
from nbformat import NotebookNode

# A link to another notebook of the course: its text, its file without .ipynb, and its anchor.
LINK = re.compile(r"\[([^\]]*)\]\(([\w.-]+)\.ipynb(#(?:[^()\s]|\([^()\s]*\))*)?\)")
# The line that ends a lesson, and the note above its first cell on starting the right Jupyter.
WAY_ON = re.compile(r"(?m)^(Previous: |Next: |\[Contents\]).*\.ipynb\).*$")
IMPORT_HELP = re.compile(r"(?m)^> If the (next|first)( code)? cell .*(\n>.*)*")


def read_notebook(path: Path) -> NotebookNode:
    """Without saved widgets, which hold someone's tries, and may break GitHub's viewer."""
    try:
        notebook = nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError):
        raise ValueError(f"{path} is not a notebook that Jupyter can read") from None
    notebook.metadata.pop("widgets", None)
    return notebook


def as_bytes(notebook: NotebookNode) -> bytes:
    return (nbformat.writes(notebook) + "\n").encode()


def has_tag(cell: NotebookNode, tag: str) -> bool:
    return tag in cell.metadata.get("tags", [])


def refuse_traceback(path: Path, cell: NotebookNode, outputs: list[NotebookNode]) -> None:
    """A figure or a widget that fails shows a traceback, though its cell raises nothing."""
    errors = [output for output in outputs if output["output_type"] == "error"]
    if errors and not has_tag(cell, "raises-exception"):
        raise ValueError(
            f"This cell of {path.name} shows an error:\n{cell.source}\n\n"
            f"{errors[0]['ename']}: {errors[0]['evalue']}\n"
            "Mend it, or tag the cell raises-exception if it should fail."
        )


def prose_cells(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if cell.cell_type == "markdown"]


def stand_alone(notebook: NotebookNode) -> None:
    """Make a notebook fit for a folder without the others, where links to them would break."""
    for cell in prose_cells(notebook):
        text = IMPORT_HELP.sub("", WAY_ON.sub("", cell.source))
        cell.source = LINK.sub(r"\1", text).strip()
    notebook.cells = [cell for cell in notebook.cells if cell.source]
