"""A matplotlib figure as a widget, and as the still picture that a saved notebook keeps."""

import base64
import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import matplotlib as mpl
import traitlets
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imsave

from .alt_text import alt_metadata, forget
from .style import STYLE
from .upkeep import start_upkeep

WIDGET = "application/vnd.jupyter.widget-view+json"
# One cell, run alone, lacks the names that the cells above it define, and loses its picture.
RUN_ALL = "choose Run All (the page then stands at its end)"
Bundle = tuple[dict[str, Any], dict[str, Any]]  # an output's data, and its metadata


class Canvas:
    """One figure, drawn again and again. No pyplot, so nothing piles up or shows twice."""

    def __init__(self, size_in: tuple[float, float]) -> None:
        with mpl.rc_context(STYLE):
            self.figure = Figure(figsize=size_in)
        self._agg = FigureCanvasAgg(self.figure)
        self.png, self.metadata = b"", alt_metadata(self.figure)
        self.complete = False  # whether the figure still is what `png` shows

    def paint(self, draw: Callable[[Figure], Any]) -> Any:
        """Start from an empty figure, and return what `draw` returns."""
        self.complete = False
        with _course_style():
            for axes in self.figure.axes:
                self.figure.delaxes(axes)  # quicker than letting `clear` rebuild each one first
            self.figure.clear()
            forget(self.figure)
            returned = draw(self.figure)
            self.png, self.metadata = self._render(), alt_metadata(self.figure)
        self.complete = True
        return returned

    def sharp_png(self) -> bytes:
        """The same picture, with twice the pixels each way."""
        dpi, layout = self.figure.dpi, self.figure.get_layout_engine()
        self.figure.set_layout_engine("none")  # so that nothing shifts
        self.figure.set_dpi(2 * dpi)
        try:
            with _course_style():
                return self._render()
        finally:
            self.figure.set_dpi(dpi)
            self.figure.set_layout_engine(layout or "none")

    def bundle(self, widget: Any, words: str) -> Bundle:
        """`widget` for a page with a kernel, and this picture for any other reader."""
        start_upkeep()
        # On Colab, anywidget's metadata names the only widget manager that can show it.
        data, metadata = anywidget.AnyWidget._repr_mimebundle_(widget) or ({}, {})
        still = {"image/png": base64.b64encode(self.png).decode(), "text/plain": words}
        return data | still, metadata | {"image/png": self.metadata}

    def _render(self) -> bytes:
        self._agg.draw()
        png = io.BytesIO()
        pixels = self._agg.buffer_rgba()
        imsave(png, pixels, format="png", origin="upper", pil_kwargs={"compress_level": 3})
        return png.getvalue()


class Picture(anywidget.AnyWidget, widgets.Image):
    """The image of a canvas. `value` is its PNG; the sharp copy goes only to the page that asks."""

    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    alt = traitlets.Unicode().tag(sync=True)
    number = traitlets.Int().tag(sync=True)  # counts the pictures, so that a late request is known

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(layout={"max_width": "100%", "margin": "0", "align_self": "flex-start"})
        self._canvas = canvas
        self.on_msg(self._sharpen)

    def refresh(self) -> None:
        with self.hold_sync():
            self.value, self.alt = self._canvas.png, self._canvas.metadata["alt"]
            self.width = round(self._canvas.figure.bbox.width)
            self.number += 1

    def _sharpen(self, _: Any, request: dict[str, Any], __: Any) -> None:
        """This runs on the kernel's own thread, as it must: matplotlib is not thread-safe."""
        if request.get("sharpen") == self.number and self._canvas.complete:
            self.send({"sharp": self.number}, [self._canvas.sharp_png()])


@contextmanager
def _course_style() -> Iterator[None]:
    with mpl.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a name in another script
        yield
