"""The one checker. It trusts no solver, and where there is a channel it works from that."""

import math
import numbers
import reprlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .patterns import NO_BLOCK, Blocks, entries_of
from .problems import CellProblem, MaxRate, MinPower, Problem, TargetProblem, as_problem, meets
from .units import block_words, quantity
from .validation import Floats


class BrokenRule(ValueError):
    """`rule` is band, adjacency, size, exclusivity, hole, target, power or table."""

    def __init__(self, rule: str, user: int, detail: str) -> None:
        super().__init__(rule, user, detail)
        self.rule, self.user, self.detail = rule, user, detail

    def __str__(self) -> str:
        return f"The {self.rule} rule is broken: {self.detail}."


@dataclass(frozen=True, eq=False)
class Allocation:
    """Legal blocks, with each user's rate, total power and part of the objective."""

    blocks: Blocks
    rates_bps: Floats
    powers_w: Floats
    objective: float
    values: Floats


def check(problem: Problem, blocks: Iterable[Any]) -> Allocation:
    """Work out what `blocks` achieve, or raise BrokenRule.

    Each user's block is a range, a list or set of subchannels, or None.
    """
    legal = as_blocks(as_problem(problem), blocks)
    _check_sizes(problem, legal)
    _check_exclusivity(problem, legal)
    if not isinstance(problem, CellProblem):
        return _look_up(problem, legal)
    if problem.cell.has_holes:
        _check_holes(problem, legal)
    allocation = _measure(problem, legal)
    if isinstance(problem, TargetProblem):
        _check_targets(problem, allocation)
    return allocation


def as_blocks(problem: Problem, blocks: Iterable[Any]) -> Blocks:
    """A range inside the band for each user. Of the rules, it checks only band and adjacency."""
    remedy = f"give a list of {problem.users} ranges, one for each user"
    if not isinstance(blocks, Iterable) or isinstance(blocks, str | Mapping | set):
        raise TypeError(f"blocks is {reprlib.repr(blocks)}: {remedy}")
    listed = list(blocks)
    if len(listed) != problem.users:
        raise ValueError(f"blocks has {len(listed)} entries: {remedy}")
    return tuple(_as_range(problem, user, block) for user, block in enumerate(listed))


def _as_range(problem: Problem, user: int, block: Any) -> range:
    if not (isinstance(block, range) and block.step > 0):
        block = _sorted_subchannels(user, block)
    if not block:
        return NO_BLOCK
    whole = range(block[0], block[-1] + 1)
    if whole.start < 0 or whole.stop > problem.subchannels:
        band = f"0-{problem.subchannels - 1}"
        detail = f"{problem.label(user)} has {reprlib.repr(block)}, outside {band}"
        raise BrokenRule("band", user, detail)
    if block != whole and list(block) != list(whole):
        detail = f"{problem.label(user)} has subchannels {list(block)}, which are not one run"
        raise BrokenRule("adjacency", user, detail)
    return whole


def _sorted_subchannels(user: int, block: Any) -> list[int]:
    if block is None:
        return []
    # A pair in a tuple could mean two subchannels, or a start and a stop.
    if isinstance(block, Iterable) and not (isinstance(block, tuple) and len(block) == 2):
        listed = list(block)
        if all(isinstance(k, numbers.Integral) and not isinstance(k, bool) for k in listed):
            return sorted(int(k) for k in listed)
    raise TypeError(
        f"blocks[{user}] is {reprlib.repr(block)}: give range(start, stop), or range(0) for nothing"
    )


def _check_sizes(problem: Problem, blocks: Blocks) -> None:
    for user, block in enumerate(blocks):
        if block and len(block) not in problem.sizes:
            detail = f"{problem.label(user)} has a block of {len(block)}, a forbidden length"
            raise BrokenRule("size", user, detail)


def _check_exclusivity(problem: Problem, blocks: Blocks) -> None:
    owners: dict[int, int] = {}
    for user, block in enumerate(blocks):
        for k in block:
            if owners.setdefault(k, user) != user:
                pair = f"{problem.label(owners[k])} and {problem.label(user)}"
                raise BrokenRule("exclusivity", user, f"{pair} share subchannel {k}")


def _check_holes(problem: CellProblem, blocks: Blocks) -> None:
    for user, k in np.argwhere(problem.cell.holes).tolist():
        if k in blocks[user]:
            holds = f"{problem.label(user)} has {block_words(blocks[user])}"
            raise BrokenRule("hole", user, f"{holds}, but cannot use subchannel {k}")


def _look_up(problem: Problem, blocks: Blocks) -> Allocation:
    """A bare table has only its entries to tell, so the rates and powers are NaN."""
    values = entries_of(problem.table, blocks)
    for user, block in enumerate(blocks):
        if np.isinf(values[user]):
            detail = f"{problem.label(user)} gets {block_words(block)}, which its row forbids"
            raise BrokenRule("table", user, detail)
    rates_bps, powers_w = np.full((2, problem.users), np.nan)
    return Allocation(blocks, rates_bps, powers_w, math.fsum(values) + 0.0, values)


def _measure(problem: CellProblem, blocks: Blocks) -> Allocation:
    """Rates at full power; in MinPower, at the least power that the target and limits allow."""
    served = [(user, block.start, block.stop) for user, block in enumerate(blocks) if block]
    users, starts, stops = np.array(served, dtype=np.intp).reshape(-1, 3).T
    links = problem.links(users, starts, stops)
    rates_bps, powers_w = np.zeros((2, len(blocks)))
    powers_w[users] = links.full_powers_w()
    if isinstance(problem, MinPower):
        needed_w = links.least_powers_w(problem.target_bps[users])
        powers_w[users] = np.minimum(needed_w, powers_w[users])
    rates_bps[users] = links.rates_bps(powers_w[users])
    if isinstance(problem, MaxRate):
        values = problem.weights * rates_bps
    elif isinstance(problem, MinPower):
        values = powers_w.copy()
    else:
        values = np.array([len(block) for block in blocks], dtype=float)
    return Allocation(blocks, rates_bps, powers_w, float(values.sum()), values)


def _check_targets(problem: TargetProblem, allocation: Allocation) -> None:
    short = np.flatnonzero(~meets(allocation.rates_bps, problem.target_bps))
    if len(short) == 0:
        return
    user = int(short[0])
    who, block = problem.label(user), allocation.blocks[user]
    if isinstance(problem, MinPower) and block:
        needed = quantity(problem.least_power_w(user, block), "W")
        limit = quantity(allocation.powers_w[user], "W")
        detail = f"{who} needs {needed} on {block_words(block)}, and may send {limit}"
        raise BrokenRule("power", user, detail)
    rate = quantity(allocation.rates_bps[user], "bit/s")
    target = quantity(problem.target_bps[user], "bit/s")
    detail = f"{who} gets {block_words(block)} and carries {rate}, short of its {target}"
    raise BrokenRule("target", user, detail)
