"""From a file's bytes to text."""

import codecs
import os
import re
from typing import Any

from ..model.validation import MAX_SUBCHANNELS, MAX_USERS

MAX_BYTES = 5_000_000  # the largest cell, with every digit and in UTF-16, takes 3.7 MB
# Four whole numbers, in either order of bytes: a type, rows, columns, and 1 if complex or else 0.
MAT_4 = rb".\0\0\0.{8}[\0\1]\0\0\0|\0\0[\0-\4].{9}\0\0\0[\0\1]"
REFUSED = {  # by how the file begins
    rb"\xd0\xcf\x11\xe0": "a workbook: save the sheet as CSV",
    rb"(.{512})?\x89HDF": "HDF5, as from MATLAB's -v7.3: save it with -v7, or as CSV",
    MAT_4: "not text. If it is a MAT-file of version 4, save it with -v7",
    rb"\x80[\2-\5]": "a pickle, which is unsafe: save as CSV",
    rb"\x1f\x8b": "compressed: unpack it first",
}
MARKS = {  # UTF-32's mark begins with UTF-16's, so it goes first
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
    (codecs.BOM_UTF8,): "utf-8-sig",
}


def read_bytes(source: Any) -> bytes:
    """The content of a path, of an open file, or of an upload. An oversized one is not read."""
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            content = file.read(MAX_BYTES + 1)
    elif isinstance(source, bytes | bytearray | memoryview):
        content = bytes(source[: MAX_BYTES + 1])
    elif hasattr(source, "read"):
        read = source.read(MAX_BYTES + 1)
        content = read.encode() if isinstance(read, str) else read
    else:
        raise TypeError(f"source is a {type(source).__name__}: give a path, a file or its bytes")
    for start, kind in REFUSED.items():
        if re.match(start, content, re.DOTALL):
            raise ValueError(f"the file is {kind}")
    check_size(len(content))
    return content


def check_size(size_bytes: int) -> None:
    if size_bytes > MAX_BYTES:
        raise ValueError(
            f"the file holds over {MAX_BYTES // 10**6} MB of data: a cell has at most "
            f"{MAX_USERS} rows of {MAX_SUBCHANNELS} numbers, so save only those"
        )


def decode(content: bytes, encoding: str | None, notes: list[str]) -> str:
    chosen = encoding or _marked_encoding(content)
    try:
        text = content.decode(chosen or "utf-8")
    except LookupError:
        raise ValueError(f"encoding is {encoding!r}: give one such as 'cp1254'") from None
    except UnicodeError:
        if chosen:
            raise ValueError(f"the file is not valid {chosen}: save it as UTF-8") from None
        # No file says which legacy code page it is in. Digits are the same in all of them.
        text = content.decode("cp1252", errors="replace")
        notes.append("Not UTF-8, so read as Windows-1252. If names look wrong, pass encoding=.")
    if "\0" in text:
        raise ValueError("the file is not text: save the table as CSV")
    if text.startswith("# Created by Octave") and text.count("\n# name: ") > 1:
        raise ValueError("the file is Octave's text, with several variables: save it with -v7")
    return text.lstrip("\N{BYTE ORDER MARK}").rstrip("\x1a")  # DOS ended a file with Ctrl-Z


def _marked_encoding(content: bytes) -> str | None:
    for marks, encoding in MARKS.items():
        if content.startswith(marks):
            return encoding
    even, odd = content[::2].count(0), content[1::2].count(0)
    # In UTF-16 every digit has a zero byte, but no text has three in a row.
    if even + odd > len(content) / 8 and bytes(3) not in content:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
