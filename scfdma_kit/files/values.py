"""From fields to SNRs in dB: holes, ratios, complex gains, and groups of subcarriers."""

import re
import reprlib

import numpy as np

from ..model.cell import MAX_SNR_DB
from ..model.validation import MAX_SUBCHANNELS, MAX_USERS, Floats
from .doubts import doubt_decibels
from .fields import COMPLEX, MISSING, numeral, plain
from .options import Options
from .table import Row

Reading = tuple[Floats, list[str]]  # values for users x subchannels, and any names of the users
LARGEST = {"db": MAX_SNR_DB, "linear": 10 ** (MAX_SNR_DB / 10), "complex": 10 ** (MAX_SNR_DB / 20)}
UNITS = {"db": "decibels", "linear": "ratios of powers", "complex": "magnitudes of gains"}
HOLE = re.compile(r"([+-]?nan|-inf(inity)?)( ?db)?", re.IGNORECASE)


def read_numbers(rows: list[Row], options: Options) -> list[list[complex]]:
    numbers = [[_number(row, n, options) for n in range(len(row.fields))] for row in rows]
    fields = [(row, n) for row in reversed(rows) for n in range(len(row.fields))]
    marks = {mark: row.at(n) for row, n in fields for mark in ".," if mark in plain(row.field(n))}
    if len(marks) == 2:
        point, comma = marks["."], marks[","]
        raise ValueError(f"{point} has a decimal point, and {comma} a decimal comma: use only one")
    return numbers


def _number(row: Row, index: int, options: Options) -> complex:
    """A hole becomes NaN."""
    field = plain(row.fields[index])
    missing = not field or (MISSING.fullmatch(field) and "inf" not in field.lower())
    if HOLE.fullmatch(field) or (missing and options.blanks == "holes"):
        return np.nan
    text = numeral(field) or ""
    if not text and (options.values == "complex" or COMPLEX.fullmatch(field)):
        text = re.sub(r"[iI]$", "j", field.strip("()").replace(" ", ""))
    try:
        value = complex(text.replace(",", "."))
    except ValueError:
        raise _not_a_number(row, index, bool(missing)) from None
    if "j" in text.lower() and options.values != "complex":
        raise ValueError(f"{row.at(index)} is complex: pass values='complex' if |h|^2 is the SNR")
    if abs(value) > LARGEST[options.values or "db"]:
        ratios = "" if options.values in ("linear", "complex") else "values='linear' for ratios, "
        raise ValueError(
            f"{row.at(index)} is {reprlib.repr(field)}, too large for an SNR: pass {ratios}"
            "header=True or names=True if it is a label, or skip= to leave its column out"
        )
    if options.values == "linear" and value.real < 0:
        raise ValueError(f"{row.at(index)} is {field}, but a ratio is not negative: is it in dB?")
    return value


def as_snr_db(values: Floats, options: Options) -> Floats:
    """NaN becomes a hole, and so does a ratio or a gain of exactly zero."""
    check_shape((values.T if options.transpose else values).shape, options)  # with gaps filled
    _tell_unit(values[~np.isnan(values)], options)
    if options.values in ("linear", "complex"):
        magnitude = np.nan_to_num(np.abs(values))
        snr_db = _decibels(magnitude**2 if options.values == "complex" else magnitude)
    else:
        snr_db = np.where(np.isnan(values), -np.inf, values.real)
    if options.group > 1:
        snr_db = _grouped(snr_db, options.group)
        options.notes.append(f"Each subchannel is a group of {options.group} subcarriers.")
    if holes := np.isinf(snr_db).sum():
        options.notes.append(f"Unusable: {holes} of the {snr_db.size} entries.")
    return snr_db


def _tell_unit(usable: Floats, options: Options) -> None:
    numbers = np.abs(usable) if options.values == "complex" else usable.real
    span = f" from {numbers.min():.3g} to {numbers.max():.3g}" if numbers.size else ""
    options.notes.append(f"The values were read as {UNITS[options.values or 'db']}{span}.")
    if options.values is None and numbers.size:
        doubt_decibels(numbers)


def check_shape(shape: tuple[int, ...], options: Options) -> None:
    """The shape of the values as they lie in the file."""
    users, columns = shape[::-1] if options.transpose else shape
    if users > MAX_USERS:
        turn = f"pass transpose={not options.transpose} if they are subchannels, or else"
        remedy = f"{turn} save fewer" if columns <= MAX_USERS else "save fewer"
        raise ValueError(f"it gives {users} users, and a cell has at most {MAX_USERS}: {remedy}")
    if columns > MAX_SUBCHANNELS * options.group:
        remedy = "a larger group=" if options.group > 1 else "group=, as in group=12"
        raise ValueError(
            f"it has {columns} values for each user, and a cell has at most {MAX_SUBCHANNELS} "
            f"subchannels: if they are subcarriers, join them with {remedy}"
        )


def _grouped(snr_db: Floats, group: int) -> Floats:
    """A subchannel gets the SNR that carries its subcarriers' mean rate. One hole spoils it."""
    if snr_db.shape[1] % group:
        raise ValueError(
            f"group is {group}, which does not divide {snr_db.shape[1]} subcarriers: "
            "choose one that does, or leave some out"
        )
    snr = 10 ** (snr_db.reshape(len(snr_db), -1, group) / 10)
    return _decibels(np.expm1(np.log1p(snr).mean(axis=2)) * snr.all(axis=2))


def _decibels(snr: Floats) -> Floats:
    return np.where(snr > 0, 10 * np.log10(np.maximum(snr, 10 ** (-MAX_SNR_DB / 10))), -np.inf)


def _not_a_number(row: Row, index: int, missing: bool) -> ValueError:
    field = row.fields[index]
    if not field.strip():
        error = ValueError(f"{row.at(index)} is empty: give an SNR in dB")
        # A note, because a released notebook prints the message itself.
        error.add_note("Or pass blanks='holes' if a blank marks an unusable subchannel.")
        return error
    remedy = ", or pass skip= to leave its column out" if len(row.fields) > 1 else ""
    if missing:
        remedy = ", or pass blanks='holes' if it marks an unusable subchannel"
    elif row.places[index] == 1 and remedy:
        remedy = ", or pass names=True if this column names the users"
    what = f"{row.at(index)} is {reprlib.repr(field)}, not a number"
    return ValueError(f"{what}: give an SNR in dB{remedy}")
