"""The kit's own files: a plain CSV table, under comments that hold the rest of the cell."""

import csv
import io
import os
import re
import shutil
import sys
import uuid
from itertools import takewhile
from pathlib import Path
from typing import Any

import numpy as np

from ..model.cell import Cell

FORMAT = 2  # format 1 has no holes
LIMITS = ("user_power_w", "subchannel_power_w", "subchannel_hz")


def write_cell(cell: Cell, path: str | os.PathLike[str]) -> None:
    """Save `cell` as CSV, so that `read_cell` gives it back whole."""
    if not isinstance(cell, Cell):
        raise TypeError(f"cell is a {type(cell).__name__}: call write_cell(cell, path)")
    path = Path(path)
    if path.suffix.lower() in (".npy", ".xlsx", ".xls", ".mat"):
        raise ValueError(f"path is {path.name!r}, but the file is CSV: end its name in .csv")
    version = 2 if cell.has_holes else 1  # the lowest, which more releases can read
    comments = [f"scfdma-kit cell format {version}: SNR in dB at the subchannel power limit"]
    comments += [f"{name} = {getattr(cell, name)!r}" for name in LIMITS]
    if cell.positions_m is not None:
        comments.append("positions_m = " + " ".join(map(repr, cell.positions_m.ravel().tolist())))
    text = io.StringIO()
    text.writelines(f"# {comment}\r\n" for comment in comments)
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(_table(cell))
    write_safely(path, text.getvalue().encode("utf-8-sig"))  # Excel needs the mark


def write_safely(path: Path, content: bytes) -> None:
    """Write a draft first, so that a failure ruins no earlier file. Mode, owner and links stay."""
    file = Path(os.path.realpath(path))
    draft = file.with_name(f"{uuid.uuid4().hex}.saving")
    is_new = not os.path.lexists(file)
    try:
        draft.touch(0o666 if is_new else 0o600)
        can_swap = is_new or _dress_as(draft, file)
        draft.write_bytes(content)
        if can_swap:
            draft.replace(file)
        else:
            draft.unlink()  # it has shown that there is room
            file.write_bytes(content)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)


def _dress_as(draft: Path, file: Path) -> bool:
    """Give `draft` the permissions of `file`, unless it cannot take that file's place unnoticed."""
    if sys.platform == "win32":  # whose permissions Python cannot copy
        return False
    if not (file.is_file() and os.access(file, os.W_OK)):
        return False
    old = file.stat()
    if (old.st_nlink, old.st_uid, old.st_gid) != (1, os.geteuid(), draft.stat().st_gid):
        return False
    shutil.copystat(file, draft)
    return True


def _table(cell: Cell) -> list[list[Any]]:
    header = [f"k{k}" for k in range(cell.subchannels)]
    if cell.names is None:
        return [header, *cell.snr_db.tolist()]
    # A leading apostrophe keeps a name such as =A1 or #3 from passing for a formula or comment.
    names = [n if n[:1].isalpha() and n.isprintable() else f"'{n}" for n in cell.names]
    rows = zip(names, cell.snr_db.tolist(), strict=True)
    return [["user", *header], *([name, *row] for name, row in rows)]


def saved_settings(text: str) -> dict[str, Any] | None:
    """The settings in a file from `write_cell`, or None for any other file."""
    top = "\n".join(takewhile(lambda line: line.startswith(("#", '"#')), text.splitlines()))
    version = re.search(r"# scfdma-kit cell format (\d+)", top)
    if version is None:
        return None
    if int(version[1]) > FORMAT:
        raise ValueError(f"the file has format {version[1]}: update scfdma-kit to read it")
    settings: dict[str, Any] = {}
    for name, value in re.findall(rf'(?m)^"?# ({"|".join(LIMITS)}|positions_m) =(.*)', top):
        try:
            numbers = np.array(value.strip(' \t,;"').split(), dtype=float)
            settings[name] = numbers.item() if name in LIMITS else numbers.reshape(-1, 2)
        except ValueError:
            raise ValueError(f"the comment on {name} is damaged: mend it or delete it") from None
    return settings
