"""`read_cell`: a table of SNRs, as people and simulators really save it."""

import os
from collections.abc import Sequence
from typing import Any

from ..model.cell import Cell
from .arrays import MAT, NPY, NPZ, array_rows
from .decoding import decode, read_bytes
from .fields import split_rows
from .long_form import read_long_form
from .options import Options
from .saved import LIMITS, saved_settings
from .table import Row
from .values import as_snr_db
from .wide_form import read_table


def read_cell(
    source: Any,
    *,
    header: bool | None = None,
    names: bool | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    transpose: bool | None = None,
    by_number: bool | None = None,
    long: Sequence[str | int] | bool | None = None,
    skip: Sequence[str | int] | None = None,
    blanks: str | None = None,
    values: str | None = None,
    group: int = 1,
    variable: str | None = None,
    user_power_w: float | None = None,
    subchannel_power_w: float | None = None,
    subchannel_hz: float | None = None,
) -> Cell:
    """A cell from CSV, text, .npy, .npz or .mat. `source` is a path, a file or bytes.

    The layout is worked out, and the cell's `notes` tell the result. Where it is in doubt, an
    error or a warning names the argument that settles it:

    header, names  whether the first row, or the first column, holds labels
    transpose      True for a row per subchannel and a column per user
    by_number      True to sort the subchannels by the numbers in their labels, with holes for gaps
    long           for a line per user and subchannel, the columns (user, subchannel, SNR)
    skip           columns to leave out. A column is given by its heading, or its number from 1
    blanks         "holes" if blank fields are unusable subchannels, as nan and -inf always are
    values         "db", "linear" for ratios, or "complex" for gains h whose SNR is |h|^2
    group          how many adjacent subcarriers make one subchannel
    variable       which array to read, of several in a .npz or .mat file

    The limits are those given here, or else those in a file from `write_cell`, or the paper's.
    """
    options = Options(
        header, names, separator, encoding, transpose, by_number, long, skip, blanks, values, group
    )
    given = zip(LIMITS, (user_power_w, subchannel_power_w, subchannel_hz), strict=True)
    limits: dict[str, Any] = {name: value for name, value in given if value is not None}
    try:
        rows, comments, settings = _rows(read_bytes(source), variable, options)
        long_form = read_long_form(rows, comments, options)
        numbers, users = long_form or read_table(rows, comments, options)
        snr_db = as_snr_db(numbers, options)
        return Cell(snr_db, **settings | limits, names=users or None, notes=options.notes)
    except ValueError as error:
        where = os.path.basename(source) if isinstance(source, str | os.PathLike) else "the cell"
        error.args = (f"Cannot read {where}: {error}.",)
        raise error.with_traceback(None) from None  # the cause is in the file, not in this code


def _rows(
    content: bytes, variable: str | None, options: Options
) -> tuple[list[Row], list[Row], Any]:
    """The rows, the comments above them, and the settings that `write_cell` saved."""
    if content.startswith((NPY, NPZ, MAT)):
        if content.startswith(NPY):  # programs may rely on these two having no effect
            options.header = options.names = False
        options.header, options.names = bool(options.header), bool(options.names)
        return array_rows(content, variable, options), [], {}
    if variable is not None:
        raise ValueError("the file is text, which has no variables: leave out variable=")
    text = decode(content, options.encoding, options.notes)
    if (settings := saved_settings(text)) is not None:  # nothing in it is in doubt
        options.saved, options.long, options.transpose = True, False, bool(options.transpose)
        options.values = options.values or "db"
    return *split_rows(text, options), settings or {}
