"""`live`: controls above a picture that follows them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, Self

import ipywidgets as widgets
from matplotlib.figure import Figure
from traitlets import TraitError

from ..model.result import as_html
from ..model.units import quantity
from ..model.validation import one_of, real_number
from .picture import RUN_ALL, WIDGET, Bundle, Canvas, Picture
from .upkeep import CONTROLS

TARGETS_BPS = (  # three steps double the rate
    *(4e3, 5e3, 6e3, 8e3, 10e3, 12e3, 16e3, 20e3, 25e3, 32e3, 40e3, 50e3, 64e3, 80e3, 100e3, 128e3),
    *(160e3, 200e3, 256e3, 320e3, 400e3, 500e3, 640e3, 800e3, 1e6, 1.25e6, 1.6e6, 2e6, 2.5e6),
    *(3.2e6, 4e6),
)
NO_CAPTION = "A picture with controls"  # how the text of a still with no caption begins
CONTROL_NAMES = "scfdma_controls"  # in an output's metadata, so that the site can say what it lacks
STILLS = "scfdma_stills"  # there too: by name, the output at each setting that a slide shows


class Live(widgets.VBox):
    """Controls, and one figure that is drawn again whenever they change.

    controls  the widgets, by the names under which `draw` gets their values
    picture   the image
    message   the text under it: what `draw` returned, or the error that it raised
    error     that error, or None
    """

    _ipython_display_ = None  # ipywidgets 7 has one, which would hide `_repr_mimebundle_`

    def __init__(
        self,
        draw: Callable[..., str | None],
        controls: dict[str, Any],
        size_in: tuple[float, float],
        button: str | None = None,
    ) -> None:
        self.draw, self.controls = draw, controls
        self.error: Exception | None = None
        self.caption = ""
        self._paused = False
        self._stills: dict[str, Any] = {}
        self._canvas = Canvas(size_in)
        self._view = self._make_view()
        self.message = widgets.HTML()
        self.button = None if button is None else make_button(button, self.redraw, "play")
        for name, control in controls.items():
            _prepare(name, control)
            control.observe(self._changed, "value")
        row = [*controls.values(), *([self.button] if self.button else [])]
        self.bar = widgets.HBox(row, layout={"flex_flow": "row wrap"}).add_class(CONTROLS)
        super().__init__([self.bar, self._view, self.message])
        self._draw()  # a mistake in `draw` shows its traceback here, where it can be mended

    @property
    def figure(self) -> Figure:
        return self._canvas.figure

    @property
    def picture(self) -> Picture:
        return self._view

    def with_stills(self, **settings: dict[str, Any]) -> Self:
        """Also save a picture at each setting, for slides: `with_stills(far={"range_m": 800})`."""
        opening = self._values()
        try:
            for name, setting in settings.items():
                self._move_to(opening | setting)
                data, metadata = self._repr_mimebundle_()
                del data[WIDGET], metadata[STILLS]
                self._stills[name] = {"data": data, "metadata": metadata}
        finally:
            self._move_to(opening)
        return self

    def redraw(self) -> None:
        """An error in a callback would go unseen, so it takes the picture's place."""
        if self.button:
            self.message.value = "Running…"
        try:
            self._draw()
        except Exception as error:
            self.show_error(error)
        except KeyboardInterrupt:
            again = f"Press {self.button.description}" if self.button else "Move a control"
            self.message.value = f"<b>Stopped.</b> This is the old picture. {again} to try again."
            raise

    def show_error(self, error: Exception) -> None:
        self.error = error
        self._view.layout.display = "none"
        self.message.value = f"<b>{type(error).__name__}:</b> {as_html(str(error))}"

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Change controls without a redraw for each."""
        was_paused, self._paused = self._paused, True
        try:
            yield
        finally:
            self._paused = was_paused

    def _changed(self, _: Any) -> None:
        if self._paused:
            return
        if self.button:
            self.message.value = f"<b>Press {self.button.description} to apply these settings.</b>"
        else:
            self.redraw()

    def _values(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    def _move_to(self, values: dict[str, Any]) -> None:
        for _ in range(2):  # drawing can move a slider's end, as it does in a step viewer
            for name, value in values.items():
                with self.paused(), suppress(TraitError):
                    self.controls[one_of("control", name, self.controls)].value = value
            self._draw()
            if not (refused := [n for n, held in self._values().items() if held != values[n]]):
                return
        raise ValueError(f"the control {refused[0]} cannot be set to {values[refused[0]]!r}")

    def _draw(self) -> None:
        with self.paused():
            caption = self._update_view(self._values())
        self.error, self.caption = None, caption if isinstance(caption, str) else ""
        self._view.layout.display = None
        self.message.value = as_html(self.caption)

    def _make_view(self) -> Any:
        return Picture(self._canvas)

    def _update_view(self, values: dict[str, Any]) -> str | None:
        caption = self._canvas.paint(lambda figure: self.draw(figure, **values))
        self._view.refresh()
        return caption

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        words = self.caption or f"{NO_CAPTION}. To use them, {RUN_ALL}."
        data, metadata = self._canvas.bundle(self, words)
        return data, metadata | {CONTROL_NAMES: _labels(self), STILLS: self._stills}


def live(
    draw: Callable[..., str | None],
    *,
    size_in: tuple[float, float] = (9, 3.6),
    button: str | None = None,
    **controls: Any,
) -> Live:
    """Call `draw(figure, **values)` whenever one of the ipywidgets `controls` changes.

    A string that `draw` returns is shown under the picture. With `button="Run"`, the picture
    waits for that button.
    """
    return Live(draw, controls, size_in, button)


def target_slider(value_bps: float = 16e3) -> Any:
    """A slider over rate targets from 4 kbit/s to 4 Mbit/s. Its value is in bit/s."""
    value_bps = real_number("value_bps", value_bps, 1, 1e12)
    options = [(quantity(bps, "bit/s"), bps) for bps in sorted({*TARGETS_BPS, value_bps})]
    return widgets.SelectionSlider(options=options, value=value_bps, description="rate target")


def make_button(label: str, action: Callable[[], None], icon: str = "") -> Any:
    button = widgets.Button(description=label, icon=icon, layout={"width": "auto"})
    button.on_click(lambda _: action())
    return button


def _labels(widget: Any) -> list[str]:
    """Of every control in `widget`, however deep."""
    if isinstance(widget, widgets.Box):
        return [label for child in widget.children for label in _labels(child)]
    label = getattr(widget, "description", "").strip()
    return [label] if label else []


def _prepare(name: str, control: Any) -> None:
    """Give a control a label, and room for it."""
    if not isinstance(control, widgets.ValueWidget):
        raise TypeError(f"{name} is {control!r}: give a control, such as ipywidgets.IntSlider()")
    control.description = control.description or name.replace("_", " ")
    control.style.description_width = "initial"
    control.layout.margin = "2px 12px 2px 0"
    if isinstance(control, widgets.ToggleButtons):
        control.description += "\N{NO-BREAK SPACE}"  # or it touches the first button
        control.style.button_width = "auto"
        control.layout.display, control.layout.flex_flow = "flex", "row nowrap"
    if isinstance(control, widgets.Dropdown | widgets.Checkbox):
        control.layout.width = control.layout.width or "max-content"
    if hasattr(control, "readout"):
        control.layout.width = control.layout.width or f"{205 + 7 * len(control.description)}px"
