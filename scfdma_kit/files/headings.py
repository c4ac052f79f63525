"""What labels say, and the one rule for those that number subchannels: one stem, equal steps."""

import re
import reprlib
from collections import Counter

import numpy as np

from ..model.validation import Floats
from .fields import MAX_FIELDS, plain
from .options import Options, warn

NUMBER = re.compile(r"[+-]?\d{1,30}(?:[.,]\d+)?(?:e[+-]?\d\d?)?")
ROUNDING = 1.5  # rounded labels make steps differ by less, and a gap doubles one
KINDS = {
    "user": "user ue imsi rnti name node station sta terminal device client mobile phone nutzer",
    "subchannel": "subchannel subcarrier subband carrier channel rb prb sc k tone bin "
    "freq frequency resourceblock",
    "time": "t time timestamp date slot frame subframe tti sample packet",
    "snr": "snr sinr snir cnr",
}
FILLERS = {"id", "idx", "index", "no", "nr", "num", "number", "s", "ms", "hz", "khz", "mhz", "ghz"}


def words(text: str) -> list[str]:
    """The words in a heading such as sinrLinear, SNR (dB) or ue_id."""
    text = re.sub(r"dB(m?)", r" db\1 ", re.sub(r"(?i)(si?nr)(?=lin|db)", r"\1 ", text))
    return re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower())


def kind(heading: str, numbered: bool = False) -> str:
    """One of KINDS, or "". With `numbered`, it is that of one user or subchannel, as in UE1."""
    if numbered != bool(re.search(r"\d", heading)):
        return ""
    if not numbered and set(words(heading)) & set(KINDS["snr"].split()):
        return "snr"
    ignored = FILLERS | {"db", "linear", *KINDS["snr"].split()} if numbered else FILLERS
    joined = "".join(word for word in words(heading) if word not in ignored)
    forms = {joined, joined.removesuffix("s"), joined.removesuffix("id")}
    return next((name for name, known in KINDS.items() if forms & set(known.split())), "")


def kinds_of(headings: list[str]) -> list[str]:
    """Where the columns are lettered a, b, c and so on, k and t are only letters."""
    lettered = {"a", "b", "c"} <= {heading.strip().lower() for heading in headings}
    return ["" if lettered and len(text.strip()) == 1 else kind(text) for text in headings]


def counts_up(fields: list[str], starts: tuple[int, ...] = (0, 1), fewest: int = 2) -> bool:
    """0, 1, 2, ... or 1, 2, 3, ..., written as whole numbers."""
    runs = ([str(n) for n in range(start, start + len(fields))] for start in starts)
    return len(fields) >= fewest and [field.strip() for field in fields] in runs


def stem(label: str) -> str:
    """sc12 and SC-3 both give sc0."""
    return NUMBER.sub("0", plain(label).lower())


def in_order(values: Floats, labels: list[str], options: Options) -> Floats:
    """Hold the labels of the columns of `values` to the rule. Only `by_number=True` moves any."""
    if options.by_number is False or len(labels) == 1:
        return values
    runs, shown = _runs(labels), reprlib.repr(labels)
    if options.by_number and not runs:
        raise ValueError(f"the labels {shown} give by_number=True no run of numbers to follow")
    if options.by_number:
        return _spaced_out(values, runs[0])
    if not all(0 < steps.max() < ROUNDING * steps.min() for steps in map(np.diff, runs)):
        warn(
            f"the labels {shown} do not go up in equal steps. Pass by_number=True to sort them and "
            "make each gap a hole, or by_number=False to keep them as they stand"
        )
    elif not runs and any(map(NUMBER.search, labels)) and options.skip not in ([], ()):
        usual = Counter(map(stem, labels)).most_common(1)[0][0]
        odd = [label for label in labels if stem(label) != usual] or ""
        remedy = "Delete the other lines" if options.transpose else f"Pass skip={odd} for the rest"
        warn(f"the labels {shown} are not one run of subchannels. {remedy}, or use by_number=False")
    return values


def _runs(labels: list[str]) -> list[Floats]:
    """Each number that changes along the labels; or none, if stems differ or a number repeats."""
    if len(set(map(stem, labels))) != 1:
        return []
    found = [NUMBER.findall(plain(label).lower()) for label in labels]
    runs = [np.char.replace(run, ",", ".").astype(float) for run in zip(*found, strict=False)]
    if all(re.search(r"\w-\d", plain(label)) for label in labels):  # RB-1, RB-2 have hyphens
        runs = [-run if run[-1] < run[0] <= 0 else run for run in runs]
    runs = [run for run in runs if np.ptp(run) > 0]
    return runs if all(len(set(run)) == len(run) for run in runs) else []


def _spaced_out(values: Floats, numbers: Floats) -> Floats:
    """The columns in the order of their numbers, with holes for the numbers that are missing."""
    steps = np.diff(np.sort(numbers))
    places = np.cumsum([0, *np.rint(steps / steps.min())])
    if places[-1] > MAX_FIELDS:
        raise ValueError("its subchannels lie too far apart to fill the gaps: number them")
    band = np.full((len(values), int(places[-1]) + 1), np.nan, dtype=complex)
    band[:, places.astype(int)] = values[:, np.argsort(numbers)]
    return band
