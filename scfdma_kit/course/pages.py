"""One notebook as a page of the site: what a reader with no kernel should see of it."""

import base64
import mimetypes
import re
from html import escape
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from bs4 import BeautifulSoup
from nbconvert import HTMLExporter
from nbformat import NotebookNode
from nbformat.v4 import new_output

from ..display.boards.page import board_html
from ..display.picture import WIDGET
from ..display.widgets import CONTROL_NAMES, NO_CAPTION
from .copying import course_folder
from .editing import IMPORT_HELP, has_tag, prose_cells, read_notebook, refuse_traceback

NBCONVERT_ALT = "No description has been provided for this image"
TO_HTML = HTMLExporter(template_name="basic", exclude_input_prompt=True, exclude_output_prompt=True)
TO_HTML.log.addFilter(lambda record: "Alternative text" not in record.getMessage())


class Page(NamedTuple):
    file: str
    title: str
    sections: list[tuple[str, str]]  # the anchor and the text of each second-level heading
    body: str
    has_code: bool


def as_page(path: Path, others: list[Path]) -> Page:
    notebook = read_notebook(path)
    if (course_folder() / path.name).exists():  # an instructor's own words are left alone
        for cell in prose_cells(notebook):
            cell.source = _without_run_all(IMPORT_HELP.sub("", cell.source))
    code_cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for cell in code_cells:
        refuse_traceback(path, cell, cell.outputs)
        cell.outputs = [shown for output in cell.outputs for shown in _for_reading(output, cell)]

    body = parsed(TO_HTML.from_notebook_node(notebook)[0])
    _link_pages(body, {other.stem for other in others})
    embed_pictures(body, path.parent.resolve())
    _finish_pictures(body)
    for table in body.select("table"):
        table.wrap(body.new_tag("div", attrs={"class": "wide"}))
    title = body.h1.get_text().strip() if body.h1 else path.stem.replace("_", " ")
    sections = [(str(heading["id"]), heading.get_text()) for heading in body.select("h2[id]")]
    return Page(f"{path.stem}.html", title, sections, str(body), bool(code_cells))


def _without_run_all(text: str) -> str:
    def rest_of(line: re.Match[str]) -> str:
        sentences = re.split(r"(?:(?<=[.!?])|(?<=[.!?]\*\*)) (?![a-z])", line[0])
        return " ".join(sentence for sentence in sentences if "Run All" not in sentence)

    return re.sub(r"(?m)^[^|\n].*Run All.*$", rest_of, text)


def _for_reading(output: NotebookNode, cell: NotebookNode) -> list[NotebookNode]:
    """A board stays playable. Any other widget leaves its still. A note says what is missing."""
    data, controls = output.get("data", {}), output.get("metadata", {}).get(CONTROL_NAMES)
    if board := board_html(output):
        output.data = {"text/html": f'<div class="tex2jax_ignore">{board}</div>'}
        note = _paragraph(f"You can play this board here. {_missing(controls)}")
        return [note, output] if controls else [output]
    if data.pop(WIDGET, None):
        if "image/png" not in data:
            return [_paragraph("This widget needs a kernel.")]
        shown = [_paragraph(f"A still picture. {_missing(controls)}"), output]
        caption = data.get("text/plain", "")
        return shown if caption.startswith(NO_CAPTION) else [*shown, _paragraph(caption, "caption")]
    if has_tag(cell, "exercise") and data.get("text/plain", "").startswith("Waiting for you"):
        return [_paragraph("Checking your answer needs a kernel.")]
    return [output]


def _missing(controls: list[str] | None) -> str:
    if controls == []:  # so it must follow something else, such as a board
        return "It does not follow your moves here. For that, you need the notebook."
    names = f" ({', '.join(controls)})" if controls else ""
    return f"Its controls{names} are only in the notebook, so a task that uses them needs that."


def _paragraph(words: str, kind: str = "note") -> NotebookNode:
    html = f'<p class="{kind} tex2jax_ignore">{escape(words)}</p>'
    return new_output("display_data", {"text/html": html})


def parsed(html: str) -> BeautifulSoup:
    """What nbconvert wrote, without the ¶ that it puts after each heading."""
    body = BeautifulSoup(html, "html.parser")
    for anchor in body.select("a.anchor-link"):
        anchor.decompose()
    return body


def _link_pages(body: BeautifulSoup, stems: set[str]) -> None:
    """A link to a notebook leads to its page, or is plain text if that was left out."""
    for link in body.select("a[href]"):
        if parts := re.fullmatch(r"(?:\./)?([^/:]+)\.ipynb(#.*)?", str(link["href"])):
            if unquote(parts[1]) in stems:
                link["href"] = f"{parts[1]}.html{parts[2] or ''}"
            else:
                link.unwrap()


def embed_pictures(body: BeautifulSoup, folder: Path) -> None:
    """nbconvert's own `embed_images` closes each tag at once, which leaves every fold empty."""
    for picture in body.select("img[src]:not([src*=':'])"):
        file = (folder / unquote(str(picture["src"]))).resolve()
        if file.is_relative_to(folder) and file.is_file():
            content = base64.b64encode(file.read_bytes()).decode()
            picture["src"] = f"data:{mimetypes.guess_type(file)[0]};base64,{content}"


def _finish_pictures(body: BeautifulSoup) -> None:
    for picture in body.select("img"):
        if picture.get("alt") in ("", NBCONVERT_ALT):  # the best that can be said of it
            heading = picture.find_previous(["h1", "h2", "h3"])
            picture["alt"] = f"A figure under “{heading.get_text()}”" if heading else "A figure"
    for frame in body.select(".output_png"):
        frame["tabindex"] = "0"  # on a phone, the focus enlarges it
