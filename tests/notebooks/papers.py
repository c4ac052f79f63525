"""The exam notebook after Run All, and how to read the pages that it writes."""

import functools
import html
import re
from types import SimpleNamespace

from .kernels import ROOT, read

NOTEBOOK = read(ROOT / "notebooks" / "exam_papers.ipynb")
CODE = [cell for cell in NOTEBOOK.cells if cell.cell_type == "code"]
NAMES = re.findall(r"(?ms)^@kind\(.*?^def (\w+)", "\n".join(cell.source for cell in CODE))


def run_all(*more):
    scope = {}
    for source in [*(cell.source for cell in CODE), *more]:
        exec(source, scope)
    return SimpleNamespace(**scope)


generator = functools.cache(run_all)


@functools.cache
def printed(name, seed):
    """The HTML of a kind's question, and that of its key."""
    question = generator().draw(name, seed)
    return [generator().section(1, "", question, is_key) for is_key in (False, True)]


def plain(markup):
    text = re.sub(r"<.*?>", " ", re.sub(r"</?(i|b|em|sub|sup)>|&NoBreak;", "", markup))
    return " ".join(html.unescape(text).replace("\N{MINUS SIGN}", "-").split())


def tables(markup):
    """Each table's entries, without its headings."""
    rows = [table.split("<tr>")[2:] for table in re.findall(r"<table>(.*?)</table>", markup)]
    return [[list(map(plain, re.findall(r"<td>(.*?)</td>", row))) for row in t] for t in rows]


def given(paper):
    """The rows of the tables that are filled in."""
    rows = [row for table in tables(paper) for row in table if row[0]]
    return [[float(entry) if "." in entry else int(entry) for entry in row] for row in rows]


def results(key):
    """What the key has in bold, with each list taken apart."""
    bold = map(plain, re.findall(r"<b>(.*?)</b>", key))
    return [item for text in bold for item in ([text] if "holds" in text else text.split(", "))]
