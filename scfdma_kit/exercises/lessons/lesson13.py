"""Checks for lesson 13. A table is judged by the allocations that it allows and prefers."""

from typing import Any

import numpy as np

from ...model.patterns import Blocks, column_of, pattern_lengths, pattern_matrix, patterns
from ...model.table_problem import TableProblem
from ...model.validation import Floats, Ints
from ...solvers.methods import solve
from ..marking import Rng, Wrong, drawing, exercise, numbers_in, rule
from ..marking.constraints import allocations, holdings

Failed = dict[int, tuple[int, int]]  # by user: the length and the bits of its packet


def _totals(table: Floats, every: list[Blocks], subchannels: int) -> Floats:
    columns = [[column_of(block, subchannels) for block in blocks] for blocks in every]
    return table[range(len(table)), columns].sum(axis=1)


def _queued_bits(rng: Rng, size: int) -> tuple[Floats, Ints]:
    """Cells so small that `allocations` lists every allocation."""
    users = drawing.whole(rng, 1, 3)
    subchannels = drawing.whole(rng, 1, min(size + 1, {1: 12, 2: 6, 3: 3}[users]))
    each = rng.integers(0, 4, (users, subchannels)) * drawing.pick(rng, 1, 1, 150)
    table = np.minimum(each @ pattern_matrix(subchannels), rng.integers(1, 3 * each.max() + 2))
    return table.astype(drawing.pick(rng, int, float)), pattern_lengths(subchannels)


def _one_more_bit(subchannels: int, bits: int) -> tuple[Floats, Ints]:
    """One user, for whom the whole band carries one bit more than any other block."""
    lengths = pattern_lengths(subchannels)
    return (bits * (lengths > 0) + 1.0 * (lengths == subchannels))[None], lengths


def _whole_or_split(whole: range, *parts: range) -> tuple[Floats, Ints]:
    """Each user carries 2 bits on its part. Or user 0 carries as many as all of them on `whole`."""
    band = max(whole.stop, parts[-1].stop)
    holds = np.array([[set(b) <= set(p) for p in patterns(band)] for b in (whole, *parts)])
    table = 2.0 * holds[1:]
    table[0, holds[0]] = 2 * len(parts)
    return table, pattern_lengths(band)


def _candidates(table: Floats, right: Floats, subchannels: int) -> list[Blocks]:
    """Every allocation, where they can be listed. Otherwise an optimum of each table."""
    if len(table) == 1:
        return [(block,) for block in patterns(subchannels)]
    if len(table) <= 3:
        return allocations(len(table), subchannels)
    optima = (solve(TableProblem(entries, maximise=True), "exact") for entries in (table, right))
    return [result.blocks for result in optima if result.status == "optimal"]


def _prefers_no_waste(given: Any, right: Floats, table_bits: Floats, lengths: Ints) -> None:
    remedy = f"Return a table of shape {table_bits.shape}, with numbers or -np.inf."
    if isinstance(given, TableProblem):
        given = given.table if given.maximise else -given.table
    table, subchannels = numbers_in(given, 2, remedy), int(lengths.max())
    if table.shape != table_bits.shape or not (table < np.inf).all():
        raise Wrong("", remedy)
    every = _candidates(table, right, subchannels)
    scores, bits = (_totals(entries, every, subchannels) for entries in (table, table_bits))
    used = np.array([sum(map(len, blocks)) for blocks in every])
    fewest = used[bits == bits.max()].min()
    for n in np.flatnonzero(np.isclose(scores, scores.max(), rtol=1e-14, atol=0)):
        found = f"\nIn one of its optima, {holdings(every[n])}."
        if bits[n] < bits.max():
            raise Wrong(
                f"{found} Its bits total {bits[n]:g}, and the most is {bits.max():g}.",
                "One more bit must be worth more than all the subchannels of the band together.",
            )
        if used[n] > fewest:
            raise Wrong(f"{found} The same bits fit on {fewest} of the subchannels.")


@exercise(
    "without-waste",
    cases=[
        (np.array([[0.0, 5, 5, 5]]), pattern_lengths(2)),
        *(_one_more_bit(*case) for case in [(2, 0), (12, 0), (12, 99_999), (100, 0)]),
        (np.array([[0.0, 0, 0, 4], [0, 4, 0, 4]]), pattern_lengths(2)),  # two users tie
        _whole_or_split(range(3), range(2), range(2, 4)),
        _whole_or_split(range(3), range(1), range(2, 3)),
        _whole_or_split(range(4), range(1), range(1, 2), range(2, 3)),
        # A charge for each block, or a reward, does the most harm with the most users.
        _whole_or_split(range(13), *(range(k, k + 1) for k in range(12))),
        _whole_or_split(range(1, 13), range(2), *(range(k, k + 1) for k in range(2, 13))),
    ],
    draw=_queued_bits,
    judge=_prefers_no_waste,
    hint="Only the total of subchannels counts, whoever holds them and in however many blocks. "
    "So make every subchannel cost a little, and the same, and charge for nothing else.",
    draws=60,
)
def without_waste(table_bits: Floats, lengths: Ints) -> Floats:
    return table_bits - lengths / (lengths.max() + 1)


def _failures(rng: Rng, size: int) -> tuple[Floats, Ints, Failed]:
    """Packets that just fit, or nowhere; blocks that are forbidden; or no failure at all."""
    table, lengths = _queued_bits(rng, size)
    failed = {}
    for user in rng.permutation(len(table))[: drawing.pick(rng, 0, 1, 1, 1, 2)].tolist():
        column = drawing.whole(rng, 1, len(lengths) - 1)
        bits = int(table[user, column]) + drawing.pick(rng, -1, 0, 0, 1)
        failed[user] = (int(lengths[column]), max(bits, 1))
    if rng.random() < 0.3:
        table = np.where((rng.random(table.shape) < 0.2) & (lengths > 0), -np.inf, table)
    return table, lengths, failed


def _same_totals(given: Any, right: TableProblem, _: Any, lengths: Ints, failed: Failed) -> None:
    if not isinstance(given, TableProblem) or given.table.shape != right.table.shape:
        raise Wrong("", "Return sk.TableProblem(table, ...), with a table of the same shape.")
    table = given.table if given.maximise else -given.table
    every = allocations(right.users, right.subchannels)
    yours, ours = (_totals(entries, every, right.subchannels) for entries in (table, right.table))
    for blocks, your, our in zip(every, yours, ours, strict=True):
        if not np.isclose(your, our):
            said = f"\nSuppose that {holdings(blocks)}. Your problem {_verdict(your)}"
            hint = _resending_fault(blocks, failed, your, our)
            if not given.maximise and your == -our:
                hint = "We want the most bits, so pass maximise=True."
            raise Wrong(f"{said}, and the rule {_verdict(our)}.", hint)


def _verdict(bits: float) -> str:
    return f"counts the new bits as {bits:g}" if np.isfinite(bits) else "forbids that"


def _resending_fault(blocks: Blocks, failed: Failed, your: float, our: float) -> str:
    if np.isfinite(your) and np.isfinite(our):
        return (
            "Resent bits are not new, and that user sends nothing else. "
            "The other users' entries stay as they were."
        )
    if np.isfinite(our):
        return "Forbid no more than the rule does. Exactly the packet's bits will do, anywhere."
    if any(not blocks[user] for user in failed):
        return "That user must be served. Only -np.inf forbids a pattern, the empty one too."
    if any(len(blocks[user]) != length for user, (length, _) in failed.items()):
        return "The block must have exactly the length that it had before."
    return "The block must be able to carry the packet, and a forbidden block stays forbidden."


@exercise(
    "resending",
    cases=[
        (np.array([[0.0, 5]]), pattern_lengths(1), {}),
        (np.array([[0.0, 4, 5, 9], [0, 3, 2, 5]]), pattern_lengths(2), {0: (1, 5)}),
    ],
    draw=_failures,
    judge=_same_totals,
    hint="Change only the rows of the users in `failed`.",
    draws=60,
)
def with_resending(table_bits: Floats, lengths: Ints, failed: Failed) -> TableProblem:
    table = table_bits.astype(float)
    for user, (length, bits) in failed.items():
        table[user] = np.where((lengths == length) & (table[user] >= bits), 0, -np.inf)
    return TableProblem(table, maximise=True)


def _two_of_the_users(rng: Rng, size: int) -> tuple[int, int, Ints, int, int]:
    users, subchannels = drawing.whole(rng, 2, 4), drawing.whole(rng, 2, size + 2)
    strong, weak = rng.permutation(users)[:2].tolist()
    return users, subchannels, pattern_matrix(subchannels), strong, weak


@rule(
    "kept-apart",
    cases=[(users, band, pattern_matrix(band), 0, 1) for users, band in [(2, 2), (2, 4), (3, 3)]],
    draw=_two_of_the_users,
    too_strict="One subchannel between the two is enough, and other users may touch either.",
    too_loose="For each k, the two may not hold k and k + 1. Either of them may be on the left.",
)
def kept_apart(blocks: Blocks, A_m: Ints, strong: int, weak: int) -> bool:
    return all(abs(k - other) > 1 for k in blocks[strong] for other in blocks[weak])
