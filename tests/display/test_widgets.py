import base64
import gc
import io

import ipywidgets as widgets
import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.artist import Artist
from matplotlib.image import imread
from matplotlib.text import Text

import scfdma_kit as sk
from scfdma_kit import display as show
from scfdma_kit.display.figures import wrapped
from scfdma_kit.display.widgets import STILLS

from ..cases import KINDS, heuristics_for
from ..notebooks import driving


def words(live):
    texts = (text.get_text() for text in live.figure.findobj(Text))
    return " ".join(" ".join(texts).split())


def draw_line(figure, slope):
    figure.subplots().plot([0, 1], [0, 1 / slope])
    return f"<slope {slope}>"


def test_an_error_takes_the_place_of_a_stale_picture():
    live = show.live(draw_line, slope=widgets.IntSlider(1))
    live.controls["slope"].value = 0
    assert live.picture.layout.display == "none"
    assert "ZeroDivisionError" in live.message.value
    live.controls["slope"].value = 2
    assert (live.error, live.picture.layout.display) == (None, None)
    assert live.message.value == "&lt;slope 2&gt;"


def test_a_button_holds_the_picture_and_says_so():
    live = show.live(draw_line, button="Run", slope=widgets.IntSlider(1))
    before = live.picture.value
    live.controls["slope"].value = 2
    assert live.picture.value == before
    assert "Press Run" in live.message.value
    live.button.click()
    assert live.picture.value != before


def test_a_stopped_run_says_so_and_keeps_its_picture():
    def study(figure, cells):
        if cells:
            raise KeyboardInterrupt

    live = show.live(study, button="Run", cells=widgets.IntSlider(0))
    before, live.controls["cells"].value = live.picture.value, 1
    with pytest.raises(KeyboardInterrupt):
        live.redraw()
    assert "Stopped" in live.message.value
    assert live.picture.value == before


def test_a_sharp_copy_is_sent_only_for_the_newest_picture_and_is_never_saved():
    live, sent = show.live(draw_line, slope=widgets.IntSlider(1)), []
    live.picture.send = lambda _, buffers: sent.append(imread(io.BytesIO(buffers[0])).shape[:2])
    first = live.picture.value
    live.controls["slope"].value = 2
    for number in (1, 2):
        live.picture._handle_custom_msg({"sharpen": number}, [])
    assert sent == [(720, 1800)]
    assert base64.b64decode(live._repr_mimebundle_()[0]["image/png"]) == live.picture.value
    assert driving.move(live, "slope", 1) == first


def test_the_driver_notices_a_dead_control_and_a_crash():
    with pytest.raises(AssertionError, match="never changes"):
        driving.drive(show.live(lambda figure, unused: None, unused=widgets.IntSlider()))
    with pytest.raises(AssertionError, match="fails at slope=0"):
        driving.drive(show.live(draw_line, slope=widgets.IntSlider(1)))


def test_nothing_leaks_over_30_changes_and_each_sends_one_picture():
    def census():
        gc.collect()
        artists = sum(issubclass(type(thing), Artist) for thing in gc.get_objects())
        return artists, len(widgets.widget._instances), plt.get_fignums()

    live, sent = show.live(draw_line, size_in=(3, 2), slope=widgets.IntSlider(2)), []
    live.picture.observe(lambda change: sent.append(len(change["new"])), "value")
    before = census()
    for change in range(30):
        live.controls["slope"].value = 1 + change % 2
    assert census() <= before
    assert len(sent) == 30
    assert min(sent) > 3000  # never a blank in between, which would flicker


def test_names_stay_text_in_figures():
    cell = sk.Cell.from_snr_db(np.zeros((3, 4)), names=[r"$\bad{$", "a$b$", "北京"])
    live = show.playground(cell, problem="least power", target_bps=4e6)
    assert r"a\$b\$ 1" in words(live)
    assert "a$b$" in words(show.step_viewer(sk.solve(sk.MinPower(cell), "mpd"), step=2))


@pytest.mark.parametrize("kind", KINDS)
def test_the_step_viewer_serves_every_method(kind):
    problem = kind(sk.draw_cell(3, 5, link_gain_db=30), 3e5, sizes=[1, 2, 4])
    for method in ["exact", *heuristics_for(problem)]:
        result = sk.solve(problem, method)
        viewer = show.step_viewer(result)
        for number, step in enumerate(result.steps, start=1):
            driving.move(viewer, "step", number)
            assert step.note in words(viewer)


def test_the_step_viewer_can_show_the_optimum_too():
    problem = sk.MaxRate(sk.draw_cell(4, 12, seed=8))
    best = sk.quantity(sk.solve(problem).objective, "bit/s")
    assert best in words(show.step_viewer(sk.solve(problem, "mui1"), optimum=True))
    assert best not in words(show.step_viewer(sk.solve(problem, "mui1")))


def test_prices_of_zero_are_put_in_words():
    result = sk.solve(sk.MinSubchannels(sk.Cell([[10, 10, 10]])))
    assert "Every price is zero" in words(show.step_viewer(result))


def test_a_line_never_ends_between_a_number_and_its_unit():
    for amount in ("2.5 Mbit/s", "30 mW", "4 dB"):
        assert wrapped(f"at {amount}", len(amount) + 1, 2).split("\n")[0] == "at"


def test_source_is_live_and_an_unknown_name_gets_a_hint():
    assert "def take(self" in show.source("growth.Offers.take").data
    with pytest.raises(ValueError, match="Did you mean 'mui1'"):
        show.source("mui.mui_1")


def stills_of(live):
    return live._repr_mimebundle_()[1][STILLS]


def png_of(still):
    return base64.b64decode(still["data"]["image/png"])


@pytest.mark.parametrize("button", [None, "Run"])
def test_a_still_is_the_picture_at_its_setting_and_the_widget_opens_as_before(button):
    live = show.live(draw_line, size_in=(3, 2), button=button, slope=widgets.IntSlider(1))
    data, metadata = live._repr_mimebundle_()
    assert live.with_stills(flat={"slope": 5}) is live
    stills = stills_of(live)
    assert live._repr_mimebundle_() == (data, metadata | {STILLS: stills})
    assert (live.controls["slope"].value, live.message.value) == (1, "&lt;slope 1&gt;")
    assert stills["flat"]["data"]["text/plain"] == "<slope 5>"
    assert png_of(stills["flat"]) == driving.move(live, "slope", 5)


@pytest.mark.parametrize(
    ("setting", "says"),
    [
        ({"slop": 2}, "'slop'.*slope"),
        ({"slope": 11}, "slope cannot be set to 11"),
        ({"slope": 2.5}, "slope cannot be set to 2.5"),
        ({"slope": 2, "kind": "c"}, "kind cannot be set to 'c'"),
    ],
)
def test_a_still_that_the_controls_cannot_give_is_refused(setting, says):
    slope, kind = widgets.IntSlider(1, max=10), widgets.ToggleButtons(options=["a", "b"])
    live = show.live(lambda _, slope, kind: f"{slope}{kind}", slope=slope, kind=kind)
    with pytest.raises(ValueError, match=says):
        live.with_stills(odd=setting)
    assert (slope.value, kind.value, live.caption) == (1, "a", "1a")


def test_a_still_can_show_a_step_that_the_opening_run_lacks():
    def run(subchannels):
        return sk.solve(sk.TableProblem.from_metric(np.eye(2, subchannels) + 1), "mui1")

    last = len(run(4).steps)
    viewer = show.step_viewer(run, subchannels=widgets.IntSlider(2))
    opening = (viewer.picture.value, viewer.slider.value, viewer.slider.max)
    assert viewer.slider.max < last
    still = stills_of(viewer.with_stills(late={"subchannels": 4, "step": last}))["late"]
    assert (viewer.picture.value, viewer.slider.value, viewer.slider.max) == opening
    driving.move(viewer, "subchannels", 4)
    assert png_of(still) == driving.move(viewer, "step", last)
