"""One look for the whole course. A user keeps its colour, and so does a method."""

import re
import zlib
from typing import Any

import matplotlib as mpl
from matplotlib.colors import LinearSegmentedColormap, to_rgb

from .alt_text import save_text_with_figures

INK, MUTED, FAINT, ALARM = "#1f2933", "#616e7c", "#eef1f4", "#b42318"
CHANNEL_COLOURS = LinearSegmentedColormap.from_list("channel", ["#f7f9fb", "#9fb3c8", "#102a43"])
SCORE_COLOURS = LinearSegmentedColormap.from_list("score", ["#fdf3d0", "#f5b041", "#a8430f"])

USER_COLOURS = (
    *("#2f7ed8", "#f28e2b", "#2ca858", "#e04b4b", "#9467bd"),
    *("#17becf", "#e8c51c", "#ee82c3", "#9c6644", "#a3c940"),
    *("#1b4f8f", "#ffbe7d", "#0f6b4b", "#9e1f45", "#c9b3e6"),
    *("#9edae5", "#8a7a12", "#b5339c", "#d7b5a6", "#5f7f8a"),
)

# Label, colour, line and marker: any one of the last three tells two methods apart.
METHODS = {
    "exact": ("optimum", INK, "-", "o"),
    "bip": ("BIP", "#7b8794", "--", "P"),
    "exhaustive": ("enumeration", "#8c564b", ":", "X"),
    "reorder": ("reorder", "#009e73", ":", "D"),
    "mui1": ("MUI-1", "#d55e00", "--", "v"),
    "mui2": ("MUI-2", "#0072b2", "-.", "^"),
    "bmns1": ("BMNS-1", "#c98a00", "--", "<"),
    "bmns2": ("BMNS-2", "#7b4fb5", "-.", ">"),
    "mpd": ("MPD", "#c2417f", "--", "p"),
    "bmtp": ("BMTP", "#1c93b8", "-.", "s"),
    "fme": ("FME", "#8a8a1e", ":", "d"),
    "rme": ("RME", "#a0522d", "--", "h"),
    "riding_peaks": ("riding peaks", "#cc79a7", "-.", "X"),
    "local_ratio": ("local ratio", "#4b4bb5", ":", "x"),
}
OWN_COLOURS = ("#e6194b", "#911eb4", "#008080", "#b8860b", "#800000", "#d116c4")


def _undoing_matplotlibrc() -> dict[str, Any]:
    """The default of each setting in the user's file, any of which could spoil our pictures.

    Settings for files and windows are kept. So are fonts, unless they are LaTeX's.
    """
    kept = "backend|interactive|toolbar|keymap|savefig|pdf|ps|svg|pgf|animation|date|timezone"
    if not mpl.rcParamsOrig["text.usetex"]:
        kept += r"|font\.(family|serif|sans-serif|monospace)"
    defaults = {key: value for key, value in mpl.rcParamsDefault.items() if not re.match(kept, key)}
    return {key: value for key, value in defaults.items() if mpl.rcParamsOrig[key] != value}


STYLE: Any = _undoing_matplotlibrc() | {
    "figure.figsize": (9, 3.6),
    "figure.dpi": 100,
    "figure.facecolor": "white",  # opaque, so that it reads in a dark theme too
    "figure.constrained_layout.use": True,
    "font.size": 11.5,
    "text.color": INK,
    "text.usetex": False,  # our labels are not LaTeX
    "text.hinting": "no_hinting",  # fitting letters to pixels is slow, and wasted once scaled
    "axes.labelcolor": INK,
    "axes.edgecolor": MUTED,
    "axes.titlesize": 12,
    "axes.titlelocation": "left",
    "axes.titleweight": "bold",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "grid.color": "#dfe3e8",
    "lines.linewidth": 2.2,
    "legend.frameon": False,
    "legend.fontsize": 11,
}


def use_style() -> None:
    """Give pyplot's figures the course's look."""
    mpl.rcParams.update(STYLE)
    save_text_with_figures()


def user_colour(user: int) -> str:
    return USER_COLOURS[user % len(USER_COLOURS)]


def ink_on(colour: str) -> str:
    """The text colour that reads on this background."""
    red, green, blue = to_rgb(colour)
    return INK if 0.3 * red + 0.6 * green + 0.1 * blue > 0.58 else "white"


def method_label(method: str) -> str:
    """A method's name as the paper prints it."""
    return METHODS[method][0] if method in METHODS else method


def method_style(method: str) -> dict[str, Any]:
    """`color`, `linestyle` and `marker`, as keywords for `plot`. Your own method gets a star."""
    own = ("", OWN_COLOURS[zlib.crc32(method.encode()) % len(OWN_COLOURS)], "-", "*")
    _, colour, line, marker = METHODS.get(method, own)
    return {"color": colour, "linestyle": line, "marker": marker}


def axis_label(name: str, unit: str) -> str:
    return plain(f"{name} ({unit})" if unit else name)


def plain(text: str) -> str:
    """`text` for a figure, where two dollar signs would otherwise open a formula."""
    return text.replace("$", r"\$")
