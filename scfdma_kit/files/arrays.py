"""A table from .npy, .npz or .mat. Sizes are checked before loading, and no pickle is opened."""

import io
import math
import struct
import zipfile
import zlib
from collections.abc import Iterator, Sized
from typing import Any

import numpy as np

from .decoding import MAX_BYTES, check_size
from .doubts import doubt_values
from .fields import MAX_FIELDS, MAX_ROWS
from .options import Options
from .table import Row
from .values import check_shape

NPY, NPZ, MAT = b"\x93NUMPY", b"PK\x03\x04", b"MATLAB 5.0 MAT"
NUMERIC = ("double", "single", "int", "uint", "float", "complex")  # how the types' names begin
MAT_NUMBERS, MAT_COMPRESSED = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16}, 15  # codes of elements
DAMAGED = "the file is damaged: save it again"
Listing = dict[str, tuple[tuple[int, ...], str]]  # each variable's shape and type


def array_rows(content: bytes, variable: str | None, options: Options) -> list[Row]:
    """The table with all its digits, so that every argument acts as it does on text."""
    try:
        array = (_from_mat if content.startswith(MAT) else _from_numpy)(content, variable, options)
    except (ValueError, UserWarning):  # a caller may have made warnings into errors
        raise
    except Exception:  # the libraries raise many kinds
        raise ValueError(DAMAGED) from None
    return [
        Row(number, [f"{value if value.imag else value.real:.17g}" for value in row.tolist()])
        for number, row in enumerate(array.astype(complex), start=1)
    ]


def _choose(listing: Listing, variable: str | None, options: Options) -> str:
    """The variable asked for, or the only table. Scalars, vectors and text may lie beside it."""
    tables = [
        name
        for name, (shape, kind) in listing.items()
        if kind.startswith((*NUMERIC, "sparse")) and sum(length > 1 for length in shape) > 1
    ]
    choices = (tables or list(listing)) if variable is None else [variable]
    if len(choices) != 1 or choices[0] not in list(listing):
        held = ", ".join(f"{name!r} {shape} {kind}" for name, (shape, kind) in listing.items())
        raise ValueError(f"it holds {held or 'nothing'}: name the table of SNRs with variable=")
    shape, kind = listing[name := choices[0]]
    if not kind.startswith(NUMERIC):
        raise ValueError(f"{name!r} is of type {kind}: save the SNRs as a full array of numbers")
    if len(shape) != 2 or not (0 < shape[0] <= MAX_ROWS and 0 < shape[1] <= MAX_FIELDS):
        raise ValueError(f"{name!r} has shape {shape}: save a table of users x subchannels")
    if not isinstance(options.long, Sized) and shape[1] != 3:  # so it is no long form
        labels = bool(options.names) + (len(options.skip) if isinstance(options.skip, Sized) else 0)
        check_shape((shape[0] - bool(options.header), shape[1] - labels), options)
    doubt_values([], [], options, name)
    options.notes.append(f"The table is {name!r}, of shape {shape}.")
    return name


def _from_numpy(content: bytes, variable: str | None, options: Options) -> Any:
    files = _unzipped(content) if content.startswith(NPZ) else {"array": content}
    name = _choose({name: _npy_header(file) for name, file in files.items()}, variable, options)
    return np.load(io.BytesIO(files[name]), allow_pickle=False)


def _unzipped(content: bytes) -> dict[str, bytes]:
    archive = zipfile.ZipFile(io.BytesIO(content))
    files, methods = archive.infolist(), (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)  # numpy's own
    if not all(file.filename.endswith(".npy") and file.compress_type in methods for file in files):
        raise ValueError("the file is a workbook or an archive: save the sheet as CSV")
    check_size(sum(file.file_size for file in files))
    return {file.filename[:-4]: archive.open(file).read(file.file_size) for file in files}


def _npy_header(content: bytes) -> tuple[tuple[int, ...], str]:
    file, npy = io.BytesIO(content), np.lib.format
    try:
        old = npy.read_magic(file) == (1, 0)
        shape, _, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(file)
    except ValueError:  # numpy's own message may advise allow_pickle
        raise ValueError(DAMAGED) from None
    if not dtype.hasobject and math.prod(shape) * dtype.itemsize > len(content) - file.tell():
        raise ValueError(f"the file is too short for its shape {shape}: save it again")
    return shape, "object (a pickle is never opened)" if dtype.hasobject else dtype.name


def _from_mat(content: bytes, variable: str | None, options: Options) -> Any:
    from scipy.io import loadmat, whosmat  # here, since `import scfdma_kit` loads only numpy

    top, order = content[:128], "<" if content[126:128] == b"IM" else ">"
    listing, files, size_bytes = {}, {}, 0
    for code, element in _elements(content[128:], order):
        if code == MAT_COMPRESSED:  # scipy would unpack it without a limit
            element = zlib.decompressobj().decompress(element[8:], MAX_BYTES + 1)
        check_size(size_bytes := size_bytes + len(element))
        name, shape, kind = whosmat(io.BytesIO(top + element))[0]
        if not name.startswith("__"):  # MATLAB's own records
            listing[name], files[name] = (shape, kind), element
    name = _choose(listing, variable, options)
    if any(code not in MAT_NUMBERS for code, _ in _elements(files[name][8:], order)):
        raise ValueError(DAMAGED)  # an unknown code would crash scipy, and Python with it
    return loadmat(io.BytesIO(top + files[name]))[name]


def _elements(content: bytes, order: str) -> Iterator[tuple[int, bytes]]:
    """Each part of a MAT-file has a code and a size in 8 bytes, which a tiny part shares."""
    file = io.BytesIO(content)
    while tag := file.read(8):
        code, size = struct.unpack(f"{order}II", tag)
        padding = 0 if code == MAT_COMPRESSED else -size % 8
        yield code % 2**16, tag if code >= 2**16 else tag + file.read(size + padding)
