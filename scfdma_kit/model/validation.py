"""Argument checks. Each error names the argument, its value and the remedy."""

import difflib
import math
import numbers
import reprlib
from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

# The names tell the reader what an array holds. Numpy's own types for that vary by release.
Floats: TypeAlias = NDArray[Any]
Ints: TypeAlias = NDArray[Any]
Bools: TypeAlias = NDArray[Any]
if TYPE_CHECKING:  # pandas is slow to load, so only a function that makes a table imports it
    from pandas import DataFrame
else:
    DataFrame = Any

MAX_USERS = 256
MAX_SUBCHANNELS = 275  # the widest 5G carrier


def whole_number(name: str, value: Any, low: int, high: float = math.inf) -> int:
    if isinstance(value, bool) or not isinstance(value, (int, numbers.Integral)):  # int is quick
        raise TypeError(f"{name} is {reprlib.repr(value)}: give a whole number")
    if not low <= int(value) <= high:
        raise ValueError(f"{name} is {value}: give a whole number {_span(low, high)}")
    return int(value)


def real_number(name: str, value: Any, low: float, high: float = math.inf) -> float:
    if isinstance(value, bool) or not isinstance(value, (float, int, numbers.Real)):
        raise TypeError(f"{name} is {reprlib.repr(value)}: give a number")
    if not (low <= float(value) <= high and math.isfinite(value)):
        raise ValueError(f"{name} is {value}: give a finite number {_span(low, high)}")
    return float(value)


def as_floats(name: str, values: ArrayLike, kinds: str = "iuf") -> Floats:
    """A read-only copy of `values`, whose numpy kind must be one of `kinds`."""
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries: fill them with numbers")
    try:
        given = np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} has rows of different lengths: make them equal") from None
    if given.dtype.kind not in kinds:
        raise TypeError(f"{name} is {reprlib.repr(values)}: give real numbers")
    array = np.array(given, dtype=float, order="C")
    array.flags.writeable = False
    return array


def real_array(
    name: str, values: ArrayLike, low: float, high: float, *, holes: bool = False
) -> Floats:
    """A read-only copy of `values`, each between `low` and `high`, or with `holes` also -inf."""
    array = as_floats(name, values)
    fine = (array >= low) & (array <= high)  # False for NaN too
    if holes:
        fine |= array == -np.inf
    if not fine.all():
        where = [int(index) for index in np.argwhere(~fine)[0]]
        remedy = f"give a number {_span(low, high)}" + holes * ", or -inf where it cannot be used"
        raise ValueError(f"{name}{where or ''} is {array[tuple(where)]:g}: {remedy}")
    return array


def per_user(name: str, values: ArrayLike, users: int) -> Floats:
    """One number for each user, from one number or from a list of them."""
    array = real_array(name, values, 0, 1e30)
    if array.shape not in [(), (users,)]:
        raise ValueError(
            f"{name} has shape {array.shape}: give one number, or one for each of {users} users"
        )
    array = np.full(users, array)
    array.flags.writeable = False
    return array


def rows_of(name: str, table: Floats, column: str) -> int:
    """How many users a table has."""
    if table.ndim != 2:
        remedy = f"give a table with a row per user and a column per {column}"
        raise ValueError(f"{name} has shape {table.shape}: {remedy}")
    return whole_number(f"users (rows of {name})", len(table), 1, MAX_USERS)


def as_list(name: str, values: Any, example: str) -> list[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise TypeError(f"{name} is {values!r}: give a list, such as {example}")
    return list(values)


def one_of(name: str, value: Any, options: Collection[str]) -> str:
    if isinstance(value, str) and value in options:
        return value
    by_lower_case = {option.lower(): option for option in options}
    close = difflib.get_close_matches(str(value).lower(), by_lower_case, n=1)
    guess = f" Did you mean {by_lower_case[close[0]]!r}?" if close else ""
    raise ValueError(f"{name} is {reprlib.repr(value)}: choose from {', '.join(options)}.{guess}")


def _span(low: float, high: float) -> str:
    return f"of at least {low:g}" if high == math.inf else f"from {low:g} to {high:g}"


class ReadOnly:
    """Attributes are set once, so that nothing computed from them goes stale."""

    def __setattr__(self, name: str, value: Any) -> None:
        if name in vars(self):
            raise AttributeError(f"{name} is read-only: make a new {type(self).__name__}")
        super().__setattr__(name, value)
