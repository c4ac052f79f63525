"""A deck's Markdown, read by its structure, with an error for what would come out as garbage."""

import re
from collections.abc import Callable

from nbconvert.filters import markdown2html_mistune

from .pages import parsed

RUNS_ON = re.compile(r"(?ms)^---.*^```")  # a listing that only another slide's listing closes
# These are found in the HTML that Markdown gives.
COMMENT, LISTING = r"<!--(?s:(?!<!--).)*?-->", r"<pre\b(?s:.*?)</pre>"
CODE = r"<(?P<tag>code|style|script)\b(?s:.*?)</(?P=tag)>"
FORMULA = r"(?s:\$\$.*?\$\$|\\begin\{.*?\\end\{)|(?<!\\)\$[^$<]+\$"
PRICES = r"(?<!\\)\$\d[^$<]*(\s\$|\$\d)|\d\$\W[^$<]*\d\$"  # $5 or $6, and 5$ or 6$
SLIPS = {
    r"(<|&lt;)!--": "a comment must start a line, end with -->, and hold no other comment",
    r"!\[.*\]\(": "write a picture as ![words](map.png), or with a space as ![words](<my map.png>)",
    r"\{\{": "write a cell's number as {{ID: the words before it}}",
    PRICES: r"two prices would be read as a formula: write \\$5 for $5",
}


def split(line: re.Pattern[str], text: str) -> list[str]:
    """At each such line that is in no listing and no comment."""
    cuts = _outside(f"{COMMENT}|{LISTING}", line, text, gap="\n\n")
    return line.sub(lambda found: "\0" if found.start() in cuts else found[0], text).split("\0")


def replace(pattern: re.Pattern[str], new: Callable[[re.Match[str]], str], text: str) -> str:
    """As `pattern.sub`, but not in a comment."""
    starts = _outside(COMMENT, pattern, text)
    return pattern.sub(lambda found: new(found) if found.start() in starts else found[0], text)


def _outside(hidden: str, pattern: re.Pattern[str], text: str, gap: str = "") -> set[int]:
    """Where `pattern` starts, outside `hidden`. We mark each place, and see where it ends up."""
    marked = pattern.sub(lambda found: f"{gap}MARK{found.start()}X{gap}", text)
    html = re.sub(hidden, "", markdown2html_mistune(marked))
    return {int(start) for start in re.findall(r"MARK(\d+)X", html)}


def as_html(text: str) -> str:
    """Refuse what would come out as garbage. A listing left open swallows the added <hr>."""
    html = re.sub(COMMENT, "", markdown2html_mistune(f"{text}\n\n<hr>")).rstrip()
    words = re.sub(f"(?P<kept>{PRICES})|{FORMULA}|{LISTING}|{CODE}", r"\g<kept>", html)
    for slip, advice in SLIPS.items():
        if re.search(slip, words):
            raise ValueError(advice)
    if not html.endswith("<hr>") or any(RUNS_ON.search(pre.text) for pre in parsed(html)("pre")):
        raise ValueError("a listing is not closed")
    return html.removesuffix("<hr>")
