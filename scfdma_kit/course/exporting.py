"""The course as a static site, which needs neither a kernel nor a network."""

import os
import sys
from importlib.util import find_spec
from pathlib import Path

import jinja2
from pygments.formatters import HtmlFormatter

from ..display.boards.page import board_assets
from ..files.saved import write_safely
from .copying import FIRST_NOTEBOOK, course_folder, data_files, notebooks_in
from .pages import as_page
from .slides import Deck, deck_of, deck_source

SITE = Path(__file__).with_name("site")


def export_html(source: Path, target: Path) -> None:
    """Nothing is written unless every page, and every deck of one's own, can be made."""
    mathjax = find_spec("jupyter_server_mathjax")
    if mathjax is None or mathjax.origin is None:
        raise ValueError(
            'the site needs the `html` extra, for its formulas. In a clone: pip install ".[html]". '
            "Elsewhere: pip install jupyter-server-mathjax"
        )
    files = _pages_and_decks(notebooks_in(source)) | board_assets()
    for name in ("site.css", "deck.css", "deck.js"):
        files[name] = (SITE / name).read_text(encoding="utf-8")
    files["site.css"] += _code_colours("light") + _code_colours("dark")
    files["deck.css"] += _code_colours()

    _copy_folder(Path(mathjax.origin).with_name("static"), target / "mathjax")
    _copy_folder(source / "data", target / "data")
    for name, text in files.items():
        (target / name).parent.mkdir(exist_ok=True)
        write_safely(target / name, text.encode())


def _copy_folder(source: Path, target: Path) -> None:
    """Unlike shutil's copy, this changes the mode of no file or folder that is there already."""
    for folder, _, names in os.walk(source, followlinks=True):
        for file in (Path(folder, name) for name in names):
            copy = target / file.relative_to(source)
            copy.parent.mkdir(parents=True, exist_ok=True)
            if not copy.exists():
                copy.touch(file.stat().st_mode | 0o200)  # as private as the original
            write_safely(copy, file.read_bytes())


def _pages_and_decks(notebooks: list[Path]) -> dict[str, str]:
    templates = jinja2.Environment(loader=jinja2.FileSystemLoader(SITE), autoescape=True)
    frame, stage = templates.get_template("page.html"), templates.get_template("deck.html")
    pages, files = [as_page(path, others=notebooks) for path in notebooks], {}
    for path, page in zip(notebooks, pages, strict=True):
        if deck := _deck_if_it_fits(path):
            files[deck.file] = stage.render(deck=deck, page=page, root="../")
        files[page.file] = frame.render(page=page, pages=pages, deck=deck)
    home = files.get(f"{Path(FIRST_NOTEBOOK).stem}.html", files[pages[0].file])
    return {"index.html": home} | files


def _deck_if_it_fits(lesson: Path) -> Deck | None:
    """`copy` puts the kit's decks beside lessons that may be older, or edited."""
    try:
        return deck_of(lesson)
    except ValueError as misfit:
        is_copy = lesson.parent.resolve() != course_folder().resolve()
        if not (is_copy and deck_source(lesson).read_bytes() in data_files("slides").values()):
            raise
        print(f"Left out a deck that does not fit its lesson. {misfit}", file=sys.stderr)
        return None


def _code_colours(scheme: str = "") -> str:
    """For a reader who prefers this scheme. With none, the light colours for all."""
    style = HtmlFormatter(style="github-dark" if scheme == "dark" else "xcode")
    rules = "\n".join(style.get_token_style_defs(".highlight"))
    return f"@media (prefers-color-scheme: {scheme}) {{\n{rules}\n}}\n" if scheme else rules
