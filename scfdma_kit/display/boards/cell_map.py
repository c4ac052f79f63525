"""The small map of the phones around the base station. web/map.js draws it in the page."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from ...model.cell import Cell
from ...model.patterns import Blocks
from ...model.units import quantity
from ..style import FAINT, INK, MUTED, ink_on, user_colour

MOST_NUMBERED = 12
DOT = 0.25  # the width of a numbered phone, on a map whose radius is 1


class CellMap(NamedTuple):
    title: str
    places: list[list[float]]
    numbered: bool


def map_of(cell: Cell) -> CellMap | None:
    if cell.positions_m is None:
        return None
    farthest_m = max(np.hypot(*cell.positions_m.T).max(), 1)
    radii_m = 10 ** np.floor(np.log10(farthest_m)) * np.array([1, 2, 5, 10])
    radius_m = radii_m[radii_m >= farthest_m * 0.999][0]
    places, numbered = cell.positions_m / radius_m, cell.users <= MOST_NUMBERED
    for _ in range(5 if numbered else 0):  # push apart the phones that would hide each other
        apart = places[:, None] - places
        distances = np.linalg.norm(apart, axis=2, keepdims=True) + 1e-9
        places += (apart / distances * np.maximum(DOT - distances, 0)).sum(axis=1) / 2
    phones = "phone" if cell.users == 1 else "phones"
    return CellMap(f"{phones} within {quantity(radius_m, 'm')}", places.tolist(), numbered)


def draw_map(axes: Axes, shown: CellMap, blocks: Blocks) -> None:
    """A phone with no block is hollow."""
    axes.add_patch(Circle((0, 0), 1, color=FAINT))
    axes.plot(0, 0, "^", color=INK)
    for user, (x, y) in enumerate(shown.places):
        fill, size = user_colour(user) if blocks[user] else "white", 14 if shown.numbered else 7
        axes.plot(x, y, "o", ms=size, mfc=fill, mec=user_colour(user), mew=1.5, clip_on=False)
        if shown.numbered:
            axes.text(x, y, str(user), size=9, c=ink_on(fill), ha="center", va="center_baseline")
    axes.set(xlim=(-1.15, 1.15), ylim=(-1.15, 1.15), aspect="equal")
    axes.set_title(shown.title, loc="center", y=1, pad=6, size=11, weight="normal", color=MUTED)
    axes.set_axis_off()
