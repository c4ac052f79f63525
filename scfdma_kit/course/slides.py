"""A deck of slides from Markdown. Its pictures and computed numbers come from a lesson's cells."""

import re
from html import escape
from pathlib import Path
from typing import NamedTuple

from nbconvert.filters import markdown2html_mistune
from nbformat import NotebookNode

from ..display.boards.page import board_html
from ..display.widgets import STILLS
from .deck_text import as_html, replace, split
from .editing import read_notebook
from .pages import embed_pictures, parsed

NEW_SLIDE, PAUSE = re.compile(r"(?m)^---+ *$"), re.compile(r"(?m)^\. \. \. *$")
# ![](cell:ID), ![](printed:ID) or ![](code:ID), perhaps with /2 or /2-5 to take only a part
PART = re.compile(r"(cell|printed|code):([^/]+)(?:/(\d+)(?:-(\d+))?)?")
QUOTED_NUMBER = re.compile(r"\{\{ *([\w@-]+): *([^{}]*)\}\}")  # {{ID: the words before it}}
NOT_IN_A_NAME = r"(?<!\w)(?<![^\W\d]-)(?<!\d\.)"  # such as bmns1, MUI-2 or v1.5
NUMBER = r"[-+\u2212]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?"

Cells = dict[str, NotebookNode]


class Deck(NamedTuple):
    file: str
    title: str
    slides: list[list[str]]  # for each slide, the HTML of each step


def deck_source(lesson: Path) -> Path:
    """The deck of NN_name.ipynb is slides/NN.md beside it, if there is one."""
    return lesson.parent / "slides" / f"{lesson.stem.split('_')[0]}.md"


def deck_of(lesson: Path) -> Deck | None:
    source = deck_source(lesson)
    if not source.is_file():
        return None
    cells = _cells_and_stills(lesson)
    try:
        text = source.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        raise ValueError(f"{source} is not UTF-8: save it in that encoding") from None
    slides: list[list[str]] = []
    for slide in split(NEW_SLIDE, text):
        try:
            steps = [_step(step, cells, source.parent) for step in split(PAUSE, slide)]
        except ValueError as error:
            where = f"{source}, slide {len(slides) + 1}, from {lesson.name}"
            raise ValueError(f"{where}: {error}") from None
        if "".join(steps).strip():
            slides.append(steps)
    title = parsed("".join(step for steps in slides for step in steps)).h1
    return Deck(f"slides/{source.stem}.html", title.text if title else lesson.stem, slides)


def _cells_and_stills(lesson: Path) -> Cells:
    """A widget's still counts as a cell of its own, ID@NAME, with that one output."""
    cells = {c.get("id"): c for c in read_notebook(lesson).cells if c.cell_type == "code"}
    for key, cell in list(cells.items()):
        for output in cell.outputs:
            for name, still in output.get("metadata", {}).get(STILLS, {}).items():
                cells[f"{key}@{name}"] = NotebookNode(cell, id=f"{key}@{name}", outputs=[still])
    return cells


def _step(text: str, cells: Cells, folder: Path) -> str:
    text = replace(QUOTED_NUMBER, lambda found: _number(_cell(cells, found[1]), found[2]), text)
    body = parsed(as_html(text))
    embed_pictures(body, folder.resolve())
    for image in body.select("img[src]:not([src^='data:'])"):
        if not (named := PART.fullmatch(str(image["src"]))):
            raise ValueError(f"{image['src']!r} is neither cell:ID nor a file beside the deck")
        kind, name, first, last = named.groups()
        part = slice(int(first) - 1, int(last or first)) if first else slice(None)
        image.replace_with(parsed(_taken(kind, _cell(cells, name), part)))
    for listing in body.select("pre"):  # its letters are as large as its longest line allows
        listing["style"] = f"--columns: {max(map(len, listing.text.splitlines()), default=1)}"
    for paragraph in body.select("p:has(> :is(img, div, pre))"):
        paragraph.unwrap()  # so that a picture can take the room that the words leave
    return str(body)


def _cell(cells: Cells, name: str) -> NotebookNode:
    if name not in cells:
        known = ", ".join(str(key) for key, cell in cells.items() if cell.outputs)
        raise ValueError(f"no code cell has the id {name!r}. Those with outputs are: {known}")
    return cells[name]


def _taken(kind: str, cell: NotebookNode, part: slice) -> str:
    """A cell's picture or board, or some lines of what it printed or of its code."""
    if kind == "cell":
        every = [output for output in cell.outputs if "image/png" in output.get("data", {})]
    else:
        every = (cell.source if kind == "code" else _printed(cell)).splitlines()
    if not every[part] or (part.stop or 0) > len(every):
        held = f"{len(every)} {'pictures' if kind == 'cell' else 'lines'}"
        raise ValueError(f"{kind}:{cell.id} has {held}: ask for fewer, or run the lesson and save")
    if kind == "cell":
        return _picture(every[part][0])
    lines = "\n".join(every[part])
    return markdown2html_mistune(f"````{'python' if kind == 'code' else ''}\n{lines}\n````")


def _picture(output: NotebookNode) -> str:
    if board := board_html(output):
        return f'<div class="board tex2jax_ignore">{board}</div>'
    alt = output.metadata.get("image/png", {}).get("alt", "A figure from the lesson")
    png = output.data["image/png"]
    return f'<img src="data:image/png;base64,{escape(png)}" alt="{escape(alt)}">'


def _printed(cell: NotebookNode) -> str:
    """What it printed, then the text of its value or the caption of its widget."""
    texts = (o.get("text") or o.get("data", {}).get("text/plain", "") for o in cell.outputs)
    return "\n".join(text.rstrip("\n") for text in texts if not text.startswith("<"))


def _number(cell: NotebookNode, words: str) -> str:
    """The first number after these words, on their line. With ... they may skip some text."""
    pieces = (r"\s+".join(map(re.escape, piece.split())) for piece in words.split("..."))
    value = rf"{NOT_IN_A_NAME}(?:({NUMBER})|(?:nan|NaN|inf|None)\b)"
    found = re.search(rf"(?s:{'.*?'.join(pieces)})(?:(?::?\s*|.*?){value})?", _printed(cell))
    if not (found and found[1]):
        raise ValueError(f"the cell {cell.id!r} prints no number after {words!r}, on that line")
    return found[1]
