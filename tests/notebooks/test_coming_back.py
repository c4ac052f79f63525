"""A student saves a notebook, and comes back to it with a new kernel."""

import json
import os
from pathlib import Path
from unittest import mock

import pytest
from playwright.sync_api import expect

from scfdma_kit.course.launching import saving_widgets
from scfdma_kit.display import upkeep

from . import browsing
from .browsing import drag, in_kernel

pytestmark = pytest.mark.skipif(browsing.find_chromium() is None, reason="there is no Chromium")
SHAPE = (3, 8)
CELLS = [
    "import scfdma_kit as sk\nfrom scfdma_kit import display as show",
    f"board = show.board(sk.MaxRate(sk.draw_cell(*{SHAPE})))\nboard",
    "steps = show.step_viewer(sk.solve(board.problem, 'mui1'))\nsteps",
    "show.playground(upload=True)",
]
SCRIPT = Path(upkeep.__file__).with_suffix(".js").read_text(encoding="utf-8")
NOTEBOOK = "window.jupyterapp.shell.currentWidget"


@pytest.fixture
def lab(tmp_path):
    """A page, the notebook's address, and its file, under the settings of `scfdma-kit lab`."""
    browsing.write_notebook(tmp_path / "lesson.ipynb", CELLS)
    expect.set_options(timeout=60_000)
    with (
        mock.patch.dict(os.environ, saving_widgets()),
        browsing.jupyter_lab(tmp_path, tmp_path) as address,
        browsing.chromium_page() as page,
    ):
        yield page, address("lesson.ipynb"), tmp_path / "lesson.ipynb"


def save(page, file):
    """Returns the ids of the widgets that were saved."""
    page.evaluate(f"() => {NOTEBOOK}.context.save()")
    (saved,) = json.loads(file.read_text(encoding="utf-8"))["metadata"]["widgets"].values()
    return set(saved["state"])


def shut_down(page):
    page.evaluate(f"() => {NOTEBOOK}.sessionContext.shutdown()")


def assert_controls(page, alive):
    rows = page.locator(".scfdma-controls")
    expect(rows).to_have_count(2)
    for row in rows.all():
        expect(row.locator("> [inert]" if alive else "> :not([inert])")).to_have_count(0)
        notice = row.evaluate("row => getComputedStyle(row, '::before').content")
        assert ("Run All Cells" in notice) != alive


def assert_shown(page, blocks):
    expect(page.locator(".sb-board")).to_have_count(2)
    expect(page.locator(".sb-board").first.locator(".sb-block")).to_have_count(blocks)
    page.wait_for_function("() => document.querySelector('img.widget-image')?.naturalWidth > 0")


def test_work_is_there_on_the_second_day_and_on_the_third(lab):
    page, address, file = lab
    board = page.locator(".sb-board").first
    browsing.open_notebook(page, address)
    browsing.run_all(page)
    assert_shown(page, blocks=0)
    first_run = save(page, file)
    browsing.run_all(page)
    assert_shown(page, blocks=0)
    assert_controls(page, alive=True)
    expect(page.get_by_role("slider", name="rate target")).to_have_attribute(
        "aria-valuetext", "16 kbit/s"
    )
    assert len(save(page, file)) == len(first_run)  # the first run's widgets are not kept too

    page.wait_for_function(f"() => !{NOTEBOOK}.context.model.dirty")
    drag(board, SHAPE, 0, 0, 2)
    page.wait_for_function(f"() => {NOTEBOOK}.context.model.dirty")  # which autosave waits for
    shut_down(page)
    assert_controls(page, alive=False)
    first_day = save(page, file)

    browsing.open_notebook(page, address)
    assert in_kernel(page, "'board' in dir()") is False
    assert_shown(page, blocks=1)
    assert_controls(page, alive=False)
    drag(board, SHAPE, 1, 4, 6)
    assert save(page, file) == first_day

    browsing.open_notebook(page, address)
    assert_shown(page, blocks=2)
    browsing.run_all(page)
    assert_shown(page, blocks=0)
    assert_controls(page, alive=True)
    assert not save(page, file) & first_day
    page.evaluate(f"() => {NOTEBOOK}.sessionContext.restartKernel()")
    assert_controls(page, alive=False)


# The manager's insides as a later JupyterLab might have them, just before our script runs.
CHANGED_INSIDES = """async ([source, change]) => {
    const panel = window.jupyterapp.shell.currentWidget;
    const view = panel.content.widgets[0].outputArea.widgets[0].widgets[1];
    const manager = await view._manager.promise;
    for (const patch of ["get_state_sync", "register_model"]) delete manager[patch];
    const own = manager.get_state_sync.bind(manager);
    const fail = () => { throw new TypeError("changed insides") };
    if (change === "private state") {
        manager.get_state_sync = function (options) {
            return this === manager ? own(options) : fail();
        };
    } else if (change === "late failure") {
        manager.get_state_sync = function (options) {
            return this === manager ? own(options) : Promise.resolve().then(fail);
        };
        manager._models.late = { then: fail };
    } else {
        const context = { sessionContext: {}, get model() { fail() } };
        Object.defineProperty(manager, "context", { value: context, configurable: true });
    }
    const script = await import(`data:text/javascript,${encodeURIComponent(source)}`);
    manager.hasUpkeep = false;
    script.default.initialize({ model: { widget_manager: manager } });
    delete manager._models.late;

    const slider = [...manager._modelsSync.values()].find(({ name }) => name === "IntSliderModel");
    manager.setDirty = fail;
    slider.set("value", slider.get("value") + 1);
    delete manager.setDirty;
    return [slider.model_id, slider.get("value")];
}"""


def test_jupyterlab_saves_in_its_own_way_if_its_insides_change(lab):
    page, address, file = lab
    browsing.write_notebook(file, ["import ipywidgets\nipywidgets.IntSlider()"])
    browsing.open_notebook(page, address)
    page.evaluate("() => window.jupyterapp.commands.execute('notebook:run-all-cells')")
    page.get_by_role("slider").wait_for()
    errors, warnings = [], []
    page.on("pageerror", lambda error: errors.append(error.message))
    page.on("console", lambda message: warnings.append(message.text))
    for change in ("private state", "late failure", "another context"):
        warnings.clear()
        slider, value = page.evaluate(CHANGED_INSIDES, [SCRIPT, change])
        assert slider in save(page, file)
        assert f'"value": {value}' in file.read_text(encoding="utf-8")
        assert any("shownState was skipped" in warning for warning in warnings)
    assert not [error for error in errors if "changed insides" in error]
