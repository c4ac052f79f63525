"""Scheduling over many time slots. Each slot is a MaxRate problem; a policy sets its weights."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..model.cell import Cell
from ..model.patterns import Blocks
from ..model.problems import MaxRate
from ..model.validation import Floats, one_of, real_array, real_number
from ..solvers.methods import Method, solve
from .equal_blocks import EqualBlocks

POLICIES = ("proportional_fair", "round_robin", "max_rate", "equal_blocks")


@dataclass(frozen=True, eq=False, repr=False)
class Schedule:
    """`blocks[slot][user]`, and `rates_bps` and `weights` as slots x users."""

    policy: str
    subchannels: int
    blocks: tuple[Blocks, ...]
    rates_bps: Floats
    weights: Floats

    @property
    def throughputs_bps(self) -> Floats:
        """Each user's mean rate over all slots."""
        return self.rates_bps.mean(axis=0)

    def __repr__(self) -> str:
        return f"Schedule of {len(self.blocks)} slots by {self.policy}"


def schedule(
    cells: Iterable[Cell],
    policy: str = "proportional_fair",
    *,
    method: Method = "exact",
    memory_slots: float = 20,
    sizes: Iterable[int] | None = None,
    receiver: str = "ideal",
) -> Schedule:
    """Serve one cell per slot, such as `[draw_cell(slot=t) for t in range(100)]`.

    max_rate           every weight is 1
    round_robin        the users take the band in turn: one weight is 1 and the others are 0
    equal_blocks       all users get blocks of one size, whatever their SNRs; no `method` is used
    proportional_fair  a weight is 1 / the user's rate, averaged over about `memory_slots` slots
    """
    one_of("policy", policy, POLICIES)
    forget = 1 / real_number("memory_slots", memory_slots, 1)
    sizes = tuple(sizes) if isinstance(sizes, Iterable) else sizes
    listed = _same_shape(cells)
    averages_bps = np.ones(listed[0].users)  # equal, and too small to matter for long
    blocks, rates_bps, weights = [], [], []
    if policy == "equal_blocks":
        method = EqualBlocks()
    for slot, cell in enumerate(listed):
        weights.append(_weights(policy, slot, averages_bps))
        result = solve(MaxRate(cell, weights[-1], sizes=sizes, receiver=receiver), method)
        averages_bps += forget * (result.rates_bps - averages_bps)
        blocks.append(result.blocks)
        rates_bps.append(result.rates_bps)
    return Schedule(policy, cell.subchannels, tuple(blocks), np.array(rates_bps), np.array(weights))


def jain_index(throughputs: ArrayLike) -> float:
    """(sum x)^2 / (M sum x^2): 1 when all are equal, and 1 / M when one user has everything."""
    x = real_array("throughputs", throughputs, 0, 1e30)
    if x.ndim != 1 or len(x) == 0:
        raise ValueError(f"throughputs has shape {x.shape}: give one number for each user")
    return float(x.sum() ** 2 / (len(x) * (x @ x))) if x.any() else 1.0


def _weights(policy: str, slot: int, averages_bps: Floats) -> Floats:
    users = np.arange(len(averages_bps))
    if policy == "round_robin":
        return (users == slot % len(users)).astype(float)
    if policy in ("max_rate", "equal_blocks"):
        return np.ones(len(users))
    weights = 1 / np.maximum(averages_bps, 1e-6)
    return weights / weights.max()


def _same_shape(cells: Iterable[Cell]) -> list[Cell]:
    listed = list(cells) if isinstance(cells, Iterable) else []
    if not listed or not all(isinstance(cell, Cell) for cell in listed):
        raise TypeError("cells is not a list of cells: give one Cell for each slot")
    shapes = {cell.snr_db.shape for cell in listed}
    if len(shapes) > 1:
        raise ValueError(f"cells has the shapes {sorted(shapes)}: give every slot the same shape")
    return listed
