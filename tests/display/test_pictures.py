"""Still pictures: their alternative text, holes, and problems that have no channel."""

import os
import subprocess
import sys

import ipywidgets as widgets
import matplotlib as mpl
import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

import scfdma_kit as sk
from scfdma_kit import display as show
from scfdma_kit.display import alt_text


def saved_text(widget):
    return widget._repr_mimebundle_()[1]["image/png"]


def signed_table(rng):
    return sk.TableProblem(rng.normal(-2, 1, size=(3, 11)) * 1e3)


def test_a_kernel_sends_each_figures_text(monkeypatch):
    class Shell:
        display_formatter = DisplayFormatter()

    monkeypatch.setattr(alt_text, "get_ipython", Shell)
    written, bare = Figure(), Figure()
    bare.subplots().set(title="Rates", xlabel="SNR (dB)", ylabel="rate")
    show.describe(written, "Two\n lines.")
    texts = [Shell.display_formatter.format(figure)[1]["image/png"] for figure in (written, bare)]
    assert texts == [
        {"alt": "Two lines."},
        {"alt": "Rates. A plot of rate against SNR (dB).", "alt_automatic": True},
    ]


def test_a_live_text_does_not_outlast_its_picture():
    def draw(figure, named):
        if named:
            show.describe(figure, "Nothing at all.")

    live = show.live(draw, named=widgets.Checkbox(True))
    assert saved_text(live) == {"alt": live.picture.alt} == {"alt": "Nothing at all."}
    live.controls["named"].value = False
    assert saved_text(live)["alt_automatic"]


def test_describe_names_bad_input():
    with pytest.raises(TypeError, match=r"axes\.figure"):
        show.describe(Figure().subplots(), "A line.")
    with pytest.raises(ValueError, match="give a sentence"):
        show.describe(Figure(), " ")


def test_holes_are_crossed_out_and_leave_the_colour_scale_alone():
    axes = Figure().subplots()
    image = show.draw_channel(axes, sk.Cell([[10, -np.inf, 10], [10, 10, 20]]))
    (crosses,) = (part for part in axes.collections if isinstance(part, LineCollection))
    assert np.mean(crosses.get_segments(), axis=1).tolist() == [[1, 0], [1, 0]]
    assert image.get_clim() == (10, 20)


@pytest.mark.parametrize("method", ["exact", "reorder"])
def test_a_bare_table_has_pictures_that_describe_themselves(method):
    result = sk.solve(signed_table(np.random.default_rng(1)), method)
    score = f"{result.objective:.7g}"
    assert score in saved_text(show.live(lambda f: show.draw_allocations(f, [result])))["alt"]
    viewer = show.step_viewer(result, optimum=True)
    for number, step in enumerate(result.steps, start=1):
        viewer.controls["step"].value = number
        assert step.note in saved_text(viewer)["alt"]
    assert score in saved_text(viewer)["alt"]


def test_a_distribution_of_negative_objectives_runs_from_left_to_right():
    axes = Figure().subplots()
    show.draw_cdf(axes, sk.compare(signed_table, ["exact"], 5, progress=False))
    assert (np.diff(axes.lines[0].get_xdata()) >= 0).all()
    assert axes.get_xlabel() == "objective"


@pytest.mark.parametrize(("lowest_db", "cut"), [(-60, True), (0, False)])
def test_a_scale_that_is_cut_off_says_so(lowest_db, cut):
    cell = sk.Cell.from_snr_db([[lowest_db, *[0] * 20, 9]])
    image = show.draw_channel(Figure().subplots(), cell)
    assert (image.colorbar.extend == "min") == cut
    assert ("≤" in show.board(sk.MaxRate(cell)).shown.squares.ends[0]) == cut


MATPLOTLIBRC = """
text.usetex: True
font.family: serif
font.serif: Computer Modern Roman
image.origin: lower
axes.facecolor: black
axes.grid: True
figure.autolayout: True
xtick.labelbottom: False
savefig.dpi: 300
"""
UNDER_MATPLOTLIBRC = """
import sys
import matplotlib as mpl
import scfdma_kit as sk
from scfdma_kit import display as show

live = show.live(lambda figure: show.draw_channel(figure.subplots(), sk.draw_cell(2, 4)))
sys.stdout.buffer.write(live.picture.value)
assert mpl.rcParams["text.usetex"] and mpl.rcParams["axes.grid"]
show.use_style()
assert not mpl.rcParams["text.usetex"] and not mpl.rcParams["axes.grid"]
assert mpl.rcParams["savefig.dpi"] == 300
"""


def test_a_users_matplotlibrc_changes_their_figures_and_not_ours(tmp_path):
    (tmp_path / "matplotlibrc").write_text(MATPLOTLIBRC)
    environment = os.environ | {"MATPLOTLIBRC": str(tmp_path)}
    theirs = subprocess.check_output([sys.executable, "-c", UNDER_MATPLOTLIBRC], env=environment)
    with mpl.rc_context(
        dict(mpl.rcParamsDefault) | {"text.usetex": True}
    ):  # as a notebook might set it
        live = show.live(lambda figure: show.draw_channel(figure.subplots(), sk.draw_cell(2, 4)))
    assert theirs == bytes(live.picture.value)
