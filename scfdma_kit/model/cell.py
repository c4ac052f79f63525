"""A cell: what the base station knows when it schedules (section II)."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .validation import (
    MAX_SUBCHANNELS,
    Bools,
    Floats,
    Ints,
    ReadOnly,
    as_list,
    real_array,
    real_number,
    rows_of,
    whole_number,
)

MAX_SNR_DB = 200  # far past any radio, and small enough that no formula overflows


class Cell(ReadOnly):
    """The channels and the power limits of M users on K subchannels.

    snr_db, snr         M x K, in dB and as a ratio: Ps h / (N0 Ws), the SNR at the limit Ps
    holes               M x K, True where snr_db is -inf: no block of that user may hold it
    user_power_w        Pu, the most that a user may send in all
    subchannel_power_w  Ps, the most that a user may send on one subchannel
    subchannel_hz       Ws
    names               one for each user, or None
    positions_m         M x 2, with the base station at the origin, or None
    notes               what `read_cell` took for labels and for the unit, in sentences
    """

    def __init__(
        self,
        snr_db: ArrayLike,
        user_power_w: float = 0.2,
        subchannel_power_w: float = 0.01,
        subchannel_hz: float = 180e3,
        *,
        names: Iterable[str] | None = None,
        positions_m: ArrayLike | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        self.snr_db = real_array("snr_db", snr_db, -MAX_SNR_DB, MAX_SNR_DB, holes=True)
        self.users = rows_of("snr_db", self.snr_db, "subchannel")
        self.subchannels = whole_number(
            "subchannels (columns of snr_db)", self.snr_db.shape[1], 1, MAX_SUBCHANNELS
        )
        self.snr: Floats = 10 ** (self.snr_db / 10)
        self.holes: Bools = np.isinf(self.snr_db)
        self.has_holes = bool(self.holes.any())
        self.snr.flags.writeable = self.holes.flags.writeable = False
        self.user_power_w = real_number("user_power_w", user_power_w, 1e-12, 1e6)
        self.subchannel_power_w = real_number("subchannel_power_w", subchannel_power_w, 1e-12, 1e6)
        self.subchannel_hz = real_number("subchannel_hz", subchannel_hz, 1e-3, 1e12)
        self.names = None if names is None else _names(names, self.users)
        self.positions_m = None if positions_m is None else _positions(positions_m, self.users)
        self.notes = tuple(notes)

    @classmethod
    def from_snr_db(
        cls,
        snr_db: ArrayLike,
        user_power_w: float = 0.2,
        subchannel_power_w: float = 0.01,
        subchannel_hz: float = 180e3,
        *,
        names: Iterable[str] | None = None,
    ) -> "Cell":
        """A cell from a table of SNRs in dB, a row per user, measured at the subchannel limit."""
        return cls(snr_db, user_power_w, subchannel_power_w, subchannel_hz, names=names)

    def power_limit_w(self, length: Any) -> Any:
        """The most a user may send on each subchannel of a block: min(Pu / length, Ps), in (2)."""
        return np.minimum(self.user_power_w / length, self.subchannel_power_w)

    def crosses_hole(self, users: Any, starts: Any, stops: Any) -> Any:
        """Whether each user has a hole from its start to its stop. The three index as in numpy."""
        return self._holes_before[users, stops] > self._holes_before[users, starts]

    @cached_property
    def _holes_before(self) -> Ints:
        counts = np.zeros((self.users, self.subchannels + 1), dtype=np.int16)
        counts[:, 1:] = self.holes.cumsum(axis=1)
        return counts

    def adjusted(
        self,
        *,
        users: int | None = None,
        subchannels: int | None = None,
        gain_db: float = 0,
        reserved: Iterable[int] = (),
    ) -> "Cell":
        """The first `users` users on the first `subchannels` subchannels, `gain_db` stronger.

        The subchannels in `reserved` become holes for every user.
        """
        if users is not None:
            whole_number("users", users, 1, self.users)
        if subchannels is not None:
            whole_number("subchannels", subchannels, 1, self.subchannels)
        snr_db = self.snr_db + real_number("gain_db", gain_db, -400, 400)
        snr_db = np.where(self.holes, -np.inf, np.clip(snr_db, -MAX_SNR_DB, MAX_SNR_DB))
        for k in as_list("reserved", reserved, "[0, 1]"):
            snr_db[:, whole_number("an entry of reserved", k, 0, self.subchannels - 1)] = -np.inf
        return Cell(
            snr_db[:users, :subchannels],
            self.user_power_w,
            self.subchannel_power_w,
            self.subchannel_hz,
            names=None if self.names is None else self.names[:users],
            positions_m=None if self.positions_m is None else self.positions_m[:users],
        )

    def label(self, user: int) -> str:
        """How a message speaks of a user."""
        return f"user {user}" if self.names is None else f"user {user} ({self.names[user]})"

    def __repr__(self) -> str:
        size = f"Cell of {self.users} x {self.subchannels} (users x subchannels)"
        parts, usable_db = [size], self.snr_db[~self.holes]
        if usable_db.size:
            parts.append(f"SNR from {usable_db.min():.1f} to {usable_db.max():.1f} dB")
        if self.has_holes:
            parts.append(f"holes in {self.holes.sum()} of {self.holes.size} entries")
        notes = [note for note in self.notes if "read as decibels from" not in note]  # said above
        return "\n".join([", ".join(parts), *notes])


def _names(names: Iterable[str], users: int) -> tuple[str, ...]:
    listed = tuple(str(name) for name in names)
    if isinstance(names, str) or len(listed) != users:
        raise ValueError(f"names is {names!r}: give a list of {users} names, one for each user")
    return listed


def _positions(positions_m: ArrayLike, users: int) -> Floats:
    array = real_array("positions_m", positions_m, -1e9, 1e9)
    if array.shape != (users, 2):
        raise ValueError(f"positions_m has shape {array.shape}: give (x, y) for {users} users")
    return array
