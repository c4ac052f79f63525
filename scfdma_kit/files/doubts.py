"""Signs that a file is no plain table in dB. A clear one is refused, and a faint one warned of."""

from collections import Counter

import numpy as np

from ..model.validation import MAX_USERS, Floats
from .headings import kind, kinds_of, words
from .options import Options, warn
from .table import Row, Table

NO_SUBCHANNEL = {"rssi", "rsrp", "rsrq", "distance", "weight", "mean", "cell", "x", "y", "noise"}
NOT_DB = {  # words that every heading may have, and what follows from them
    ("cqi", "mcs"): "CQI or MCS: convert them to SNRs, or pass values='db' if they are SNRs",
    ("lin", "linear"): "linear: pass values='linear', or else values='db'",
    ("re", "im", "real", "imag"): "real and imaginary parts: join each pair, as in 3+1i, and "
    "pass values='complex'",
}


def doubt_layout(table: Table, options: Options) -> None:
    """Labels which show that the lines are instants or subchannels, and not users."""
    kinds, column = kinds_of(table.headings) or [""], table.column(0)
    if options.long is None and "time" in kinds and (kinds[0] == "time" or "user" in kinds):
        raise ValueError(
            f"the column {table.headings[kinds.index('time')]!r} makes this a trace over time, "
            "and no column numbers the subchannels: save the SNR of each user on each subchannel "
            "at one instant. If each line is a user after all, pass long=False and skip="
        )
    across = {kind(heading, numbered=True) for heading in table.headings[1:]}
    down = {kind(label, numbered=True) for label in column} if len(column) > 2 else set()
    by_corner = kinds[0] == "subchannel" and across != {"subchannel"}
    if options.transpose is None and (by_corner or down == {"subchannel"} or across == {"user"}):
        raise ValueError(
            "its labels suggest a row for each subchannel and a column for each user: "
            "pass transpose=True, or transpose=False if each row is a user"
        )


def doubt_contents(table: Table, labels: list[str], options: Options) -> None:
    """`table` has only its columns of values left, and `labels` are those of its rows."""
    headings, rows, columns = table.headings, len(table.body), len(table.body[0].fields)
    doubt_values(headings, table.titles, options)
    odd = [heading for heading in headings if NO_SUBCHANNEL & set(words(heading))]
    lettered = columns > 20 and all(len(heading) < 3 for heading in odd)
    if options.skip is None and not options.transpose and 0 < len(odd) < columns and not lettered:
        raise ValueError(f"the columns {odd} are no subchannels: pass skip={odd}, or else skip=[]")
    if options.long is None and len(set(labels)) > 1 and min(Counter(labels).values()) > 1:
        warn(
            "every name is on several lines, and each line was taken for a user. For a line per "
            "user and subchannel, pass long=(user, subchannel, SNR); otherwise pass long=False"
        )
    bare = not (table.titles or headings or labels)
    if options.blanks is None and bare and all(r.places[0] > 1 and r.padded for r in table.body):
        warn(
            "every line starts and ends with blanks, which were left out. Pass blanks='holes' if "
            "they are guard subchannels, or else blanks='ignore'"
        )
    labelled = labels or any(kind(heading, numbered=True) == "subchannel" for heading in headings)
    if options.transpose is None and not labelled and max(24, 4 * columns) <= rows <= MAX_USERS:
        warn(
            f"this gives {rows} users on {columns} subchannels. If the rows are subchannels, "
            "pass transpose=True; if they are instants, keep one; otherwise pass transpose=False"
        )


def doubt_values(headings: list[str], titles: list[Row], options: Options, name: str = "") -> None:
    """The `name` of an array is a heading too, but a fainter sign, as in snr_linear_mmse."""
    said = [set(words(heading)) for heading in headings or [name]]
    said = [each - {"re", "real"} if each & {"snr", "sinr"} else each for each in said]  # snr_real
    if options.values is None and all("db" in each for each in said):
        options.values = "db"
    if options.values is not None:
        return
    for signs, remedy in NOT_DB.items():
        if all(each.intersection(signs) and "db" not in each for each in said):
            if headings:
                raise ValueError(f"its header says {remedy}")
            warn(f"the name {name!r} says {remedy}")
    if all(each & {"dbm", "rsrp", "rssi"} and "db" not in each for each in said):
        label = "the header" if headings else f"the name {name!r}"
        warn(f"{label} suggests received powers. Subtract the noise, or pass values='db'")
    for title in titles:
        says = set(words(" ".join(title.fields)))
        if "linear" in says and says & {"snr", "sinr"} and "db" not in says:
            warn(f"line {title.line} says linear. Pass values='linear', or else values='db'")


def doubt_decibels(numbers: Floats) -> None:
    """Ratios and gains crowd toward 0 and never pass it. To decibels, 0 is nothing special."""
    positive = np.unique(numbers[numbers > 0])  # a flat channel counts once
    small = positive[positive < 1]
    zeros = np.sum(numbers == 0)  # a meter that stops at 0 dB gives many
    crowded = len(small) >= max(3 + len(positive) / 4, zeros) and small.max() > 4 * small.min()
    tiny, huge = 0 < np.abs(numbers).max() < 0.01, numbers.max() > 100
    if tiny or (numbers.min() >= 0 and (crowded or huge)):
        warn(
            f"the values, from {numbers.min():.3g} to {numbers.max():.3g}, were read as decibels "
            "but do not look like them. Pass values='linear' for SNRs as ratios, or else "
            "values='db'. Gains must first become SNRs: square an amplitude, and multiply by the "
            "power on a subchannel over the noise"
        )
