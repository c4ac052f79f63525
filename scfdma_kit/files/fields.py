"""From text to rows of fields, and from a field to a number."""

import csv
import re
import unicodedata
from collections.abc import Iterator
from itertools import chain, islice

from ..model.validation import MAX_SUBCHANNELS, MAX_USERS
from .options import Options
from .table import Row

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", " ": "spaces"}  # a tie goes left
DASHES = "\u2010\u2011\u2012\u2013\u2014\u2212"
TYPESET = str.maketrans(dict.fromkeys(DASHES, "-") | {"\u066b": ",", "\u200e": "", "\u200f": ""})
NUMBER = re.compile(r"([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?)(?: ?db)?", re.IGNORECASE)
GAPS = r"n/?a|<na>|null|none|[-?]+|#[\w/]+[!?]|#n/?[av]"
MISSING = re.compile(rf"[+-]?(nan|inf(inity)?)( ?db)?|{GAPS}", re.IGNORECASE)
PART = r"(?:[\d.,]+(?:e[+-]?\d+)?|nan)"
COMPLEX = re.compile(rf"\(?[+-]?{PART}( ?[+-] ?{PART}[ij]|(?<=\d)(?-i:[ij]))\)?", re.IGNORECASE)
TRAILING_COMMENT = re.compile(r"(?<=\d)[\s,;]+[#%]\s.*")
MAX_ROWS = MAX_USERS * MAX_SUBCHANNELS + 100  # the largest cell in long form, and some titles
MAX_FIELDS = 10_000  # subcarriers, before they are grouped


def plain(field: str) -> str:
    """A field without its typeset signs, or the spaces around it."""
    if not field.isascii():
        field = unicodedata.normalize("NFKC", field).translate(TYPESET)
    return field.strip()


def numeral(field: str) -> str | None:
    """The number in a field, in plain characters, or None. A decimal comma stays a comma."""
    found = NUMBER.fullmatch(plain(field))
    return found[1] if found else None


def is_value(field: str) -> bool:
    """A number, or one of the marks that programs write for a missing number."""
    text = plain(field)
    return any(kind.fullmatch(text) for kind in (NUMBER, MISSING, COMPLEX))


def is_text(field: str) -> bool:
    return bool(field.strip()) and not is_value(field)


def split_rows(text: str, options: Options) -> tuple[list[Row], list[Row]]:
    """The rows that are neither empty nor comments; and the comments above the first of them."""
    if options.separator not in (None, *SEPARATORS):
        raise ValueError(f"separator is {options.separator!r}: choose from {list(SEPARATORS)}")
    lines = re.findall(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+", text)
    separator = options.separator or _find_separator(lines)
    options.notes.append(f"Fields are separated by {SEPARATORS[separator]}.")
    rows: list[Row] = []
    comments: list[Row] = []
    numbered = enumerate(lines, start=1)
    for number, line in ((n, x) for n, x in numbered if x.strip(separator + " \r\n")):
        if _is_comment(line, separator):
            comments.append(Row(number, _rough_split(line.lstrip(" \t#%/"), separator)))
        else:
            fields = _split(number, line, (later for _, later in numbered), separator)
            rows += _trimmed(number, fields, options.blanks == "holes", first=not rows)
        if max(len(rows), len(comments)) > MAX_ROWS:
            raise ValueError(f"line {number}: a cell has at most {MAX_USERS} users")
    if not any(is_value(field) for row in rows for field in row.fields):
        raise ValueError("the file holds no numbers: give a row of SNRs in dB for each user")
    if comments:
        listed = ", ".join(str(row.line) for row in comments[:12])
        more = " and more" if len(comments) > 12 else ""
        options.notes.append(f"Skipped as comments, by line: {listed}{more}.")
    # A sheet's table need not start in its first column.
    margin = min(next(n for n, field in enumerate(row.fields) if field.strip()) for row in rows)
    above = [row for row in comments if row.line < rows[0].line]
    return [row.without(range(margin)) for row in rows], above


def _trimmed(number: int, fields: list[str], blank_holes: bool, first: bool) -> list[Row]:
    """The row without its trailing separators, or with holes for its blanks. It may be empty."""
    if blank_holes and any(map(is_value, fields)):
        indices = [str(k) for k in range(len(fields) - 1)]
        start = 1 if first and len(fields) > 2 and fields[1:] == indices else 0  # pandas' corner
        fields[start:] = [field if field.strip() else "nan" for field in fields[start:]]
    length = len(fields)
    while fields and not fields[-1].strip():
        fields.pop()
    if len(fields) > MAX_FIELDS:
        raise ValueError(f"line {number}: a cell has at most {MAX_SUBCHANNELS} subchannels")
    return [Row(number, fields, padded=len(fields) < length)] if fields else []


def _split(number: int, line: str, more: Iterator[str], separator: str) -> list[str]:
    """A quoted field may run on into `more` lines."""
    bare = TRAILING_COMMENT.sub("", line) if len(line) < 20_000 and '"' not in line else line
    if bare != line and len(parts := _rough_split(bare, separator)) > 1 and numeral(parts[-1]):
        line = bare
    if separator == " ":
        return _words(line)
    reader = csv.reader(chain([line], more), delimiter=separator, skipinitialspace=True)
    try:
        fields = next(reader)
    except csv.Error as error:
        raise ValueError(f"line {number}: {error}. Check its quotation marks") from None
    if reader.line_num > 1:
        marked = line.startswith("\"'")  # as `write_cell` marks a name of several lines
        if len(fields) == 1 or (not marked and re.search(rf"{separator}.*\d\s*$", line)):
            raise ValueError(f"line {number}: a quotation mark is left open. Close it")
    return fields


def _rough_split(line: str, separator: str) -> list[str]:
    """One line on its own, cut short so that a huge one costs no time."""
    line = line[:20_000].rstrip("\r\n")
    reader = csv.reader([line], delimiter=separator, skipinitialspace=True)
    return _words(line) if separator == " " else next(reader, [])


def _words(line: str) -> list[str]:
    return [field.strip('"') for field in re.findall(r'"[^"]*"|\S+', line)]


def _is_comment(line: str, separator: str) -> bool:
    """A line such as `#3,1.5,2.5` or `#N/A,1.5,2.5` is a row, and must not vanish."""
    start = line.lstrip(' \t"')
    if re.fullmatch(r'sep=.["\s,;]*', start) or re.match(r"(#|%|//)+\s", start):
        return True
    if not start.startswith(("#", "%", "//")):
        return False
    rest = _rough_split(line, separator)[1:]
    return any(map(is_text, rest)) or not any(map(is_value, rest))


def _find_separator(lines: list[str]) -> str:
    """The one that turns most lines into a row of numbers, after a first field of any kind."""
    sample = list(islice((x for x in lines if x.strip() and not _is_comment(x, ",")), 60))
    if all(len(_rough_split(line, ";")) > 2 for line in sample):  # or 0;A;1,5 would pass for commas
        return ";"

    def score(separator: str) -> int:
        rests = [_rough_split(line, separator)[1:MAX_SUBCHANNELS] for line in sample]
        filled = [rest for rest in rests if any(map(is_value, rest))]
        return sum(1 if any(map(is_text, rest)) else 100 for rest in filled)

    best = max(SEPARATORS, key=score)
    return best if score(best) else ","
