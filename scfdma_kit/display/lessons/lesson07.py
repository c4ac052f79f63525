"""The picture of lesson 7."""

from matplotlib.figure import Figure

from ...model.validation import Floats
from ..alt_text import describe
from ..style import INK, MUTED


def draw_shares(figure: Figure, mui1_pct: Floats, mui2_pct: Floats) -> None:
    """A dot for each cell: MUI-2's share of the optimum against MUI-1's."""
    figure.set_size_inches(6, 4.6)
    axes = figure.add_subplot(xlabel="MUI-1 (% of the optimum)", ylabel="MUI-2 (% of the optimum)")
    axes.scatter(mui1_pct, mui2_pct, s=18, color=INK, alpha=0.5, linewidths=0)
    axes.axline((100, 100), slope=1, color=MUTED, linewidth=1)
    above = f"MUI-2 is better\nin {(mui2_pct > mui1_pct).sum()} cells"
    below = f"MUI-1 is better\nin {(mui2_pct < mui1_pct).sum()} cells"
    axes.text(0.02, 0.62, above, size=14, weight="bold", va="top", transform=axes.transAxes)
    axes.text(0.98, 0.1, below, size=14, weight="bold", ha="right", transform=axes.transAxes)
    axes.set(xlim=(0, 103), ylim=(0, 103), title=f"A dot for each of {len(mui1_pct)} cells")
    counts = f"{above}, and {below}.".replace("\n", " ")
    describe(figure, f"MUI-2's share of the optimum against MUI-1's, cell by cell. {counts}")
