"""Rows of fields that remember where they stood in the file, for the sake of error messages."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any


@dataclass
class Row:
    line: int
    fields: list[str]
    places: Sequence[int] = range(1, 10**9)  # each field's column in the file, and the next one
    padded: bool = False  # whether blanks followed the last field

    def at(self, index: int) -> str:
        return f"line {self.line}, column {self.places[min(index, len(self.fields))]}"

    def field(self, index: int) -> str:
        return self.fields[index].strip() if index < len(self.fields) else ""

    def only(self, columns: Sequence[int]) -> "Row":
        places = [self.places[min(n, len(self.fields))] for n in (*columns, len(self.fields))]
        fields = [self.fields[n] if n < len(self.fields) else "" for n in columns]
        return replace(self, fields=fields, places=places)

    def without(self, columns: Sequence[int]) -> "Row":
        first = len(columns)
        if list(columns) == list(range(min(first, len(self.fields)))):  # quick in a huge file
            return replace(self, fields=self.fields[first:], places=self.places[first:])
        return self.only([n for n in range(len(self.fields)) if n not in columns])


@dataclass
class Table:
    titles: list[Row]  # and comments
    header: Row | None
    body: list[Row]

    @property
    def headings(self) -> list[str]:
        return [field.strip() for field in self.header.fields] if self.header else []

    def column(self, index: int) -> list[str]:
        return [row.field(index) for row in self.body]

    def without(self, columns: Sequence[int]) -> "Table":
        header = self.header.without(columns) if self.header else None
        return Table(self.titles, header, [row.without(columns) for row in self.body])

    def find(self, argument: str, wanted: Any) -> list[int]:
        """The indices of columns that are given by heading, or by number from 1 as in messages."""
        if isinstance(wanted, str) or not isinstance(wanted, Sequence):
            raise TypeError(f"{argument} is {wanted!r}: give a list of headings or column numbers")
        numbers = self.body[0].places[: len(self.body[0].fields)]
        known = {key: n for keys in (numbers, self.headings) for n, key in enumerate(keys)}
        for column in wanted:
            if not isinstance(column, str | int) or column not in known:
                raise ValueError(
                    f"{argument} has {column!r}: give a heading of the file, or a column number "
                    f"from {numbers[0]} to {numbers[-1]}"
                )
        return [known[column] for column in wanted]
