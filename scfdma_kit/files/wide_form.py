"""Wide form: a table with a line for each user, or for each subchannel."""

import reprlib
from statistics import multimode

import numpy as np

from .doubts import doubt_contents, doubt_layout
from .fields import is_text
from .headings import in_order, kind
from .labels import take_header, take_names
from .options import Options
from .table import Row, Table
from .values import Reading, check_shape, read_numbers


def read_table(rows: list[Row], comments: list[Row], options: Options) -> Reading:
    table = take_header(rows, options)
    options.notes += _describe(table)
    table = _with_comments(table, comments)
    table = table.without(table.find("skip", options.skip or []))
    if not all(row.fields for row in table.body):
        raise ValueError("skip leaves no column: name fewer")
    doubt_layout(table, options)
    labels, table = take_names(table, options)
    doubt_contents(table, labels, options)
    read_numbers(table.body[:1], options)  # words in place of numbers are the graver fault
    check_shape((len(table.body), _usual_width(table.body)), options)  # before the slow step
    numbers = read_numbers(table.body, options)
    _check_lengths([*table.body, table.header] if table.header else table.body)
    if options.transpose:
        names = table.headings if any(map(is_text, table.headings)) else []
        return in_order(np.transpose(numbers), labels, options), names
    return in_order(np.array(numbers), table.headings, options), labels


def _describe(table: Table) -> list[str]:
    titles = {row.line: reprlib.repr(" ".join(row.fields)) for row in table.titles}
    header = f"Line {table.header.line} is the header." if table.header else "There is no header."
    return [*(f"Line {line} is a title: {text}." for line, text in titles.items()), header]


def _with_comments(table: Table, comments: list[Row]) -> Table:
    """numpy and ns-3 write their header as a comment. At least half its words must be known."""
    fields = comments[-1].fields if comments and not table.header else []
    fits = len(fields) == len(table.body[0].fields) and all(f.strip()[:1].isalpha() for f in fields)
    known = sum(bool(kind(field) or kind(field, numbered=True)) for field in fields)
    header = comments[-1] if fits and 2 * known >= len(fields) else table.header
    return Table(comments + table.titles, header, table.body)


def _usual_width(rows: list[Row]) -> int:
    return max(multimode(len(row.fields) for row in rows))


def _check_lengths(rows: list[Row]) -> None:
    width = _usual_width(rows)
    for row in rows:
        if len(row.fields) != width:
            raise ValueError(
                f"{row.at(width)}: the line has {len(row.fields)} values where the table has "
                f"{width}. Mend it, start it with '# ' to skip it, or pass blanks='holes' if "
                "blanks are unusable subchannels"
            )
