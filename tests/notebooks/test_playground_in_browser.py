"""The playground and the boards' lettering, on a laptop with a small screen and a mouse."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from scfdma_kit.display.boards.page import board_assets

from . import browsing
from .browsing import drag, in_kernel

pytestmark = pytest.mark.skipif(browsing.find_chromium() is None, reason="no Chromium on the path")
OPENING = {
    "problem": "most rate",
    "target_bps": 16e3,
    "users": 10,
    "subchannels": 25,
    "gain_db": 10,
}
CELLS = [
    "import scfdma_kit as sk\nfrom scfdma_kit import display as show",
    "live = show.playground()\nlive",
    "wide = sk.TableProblem.from_metric([[8888] * 15] * 2)\n"
    "show.board(wide, [range(1), range(1, 2)], methods=['riding_peaks'])",
]


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    scratch = tmp_path_factory.mktemp("lab")
    browsing.write_notebook(scratch / "playground.ipynb", CELLS)
    expect.set_options(timeout=60_000)
    errors = []
    with browsing.jupyter_lab(scratch, scratch) as address, browsing.chromium_page() as page:
        browsing.open_notebook(page, address("playground.ipynb"))
        page.on("pageerror", lambda error: errors.append(error))
        browsing.run_all(page)
        yield page
    assert errors == []


def playground(page, height_px=768, **values):
    """Set the controls, and wait until the page shows their scene."""
    page.set_viewport_size({"width": 1366, "height": height_px})
    code = f"""with live.paused():
    for name, value in {OPENING | values}.items(): live.controls[name].value = value
live.redraw()
live.board.attempt = {{}}"""
    headline = in_kernel(page, "live.board.scene['headline']", code)
    shown = page.locator(".sb-playground")
    expect(shown.locator(".sb-score")).to_have_text(" ".join(headline))
    return shown


def test_an_infeasible_setting_draws_those_admitted_and_marks_those_who_wait(page):
    shown = playground(page, problem="least power", target_bps=200e3)
    expect(shown.locator(".sb-score")).to_contain_text("Optimum for 5 of 10 users")
    expect(shown.locator(".sb-score")).to_contain_text("4 users too weak, no room for 1 user")
    expect(shown.locator(".sb-block")).to_have_count(5)
    expect(shown.locator(".sb-waits", has_text="even alone")).to_have_count(4)
    expect(shown.locator(".sb-waits", has_text="no free block")).to_have_count(1)
    expect(shown.locator(".sb-strip svg")).to_have_count(4)
    expect(shown.locator('.sb-phone[fill="white"]')).to_have_count(5)
    drag(shown, (10, 25), 1, 0, 1)  # a user who waits is still held to its target
    expect(shown.locator(".sb-status")).to_contain_text("Missed target: user 1")

    playground(page, problem="least power", target_bps=4e6)
    expect(shown.locator(".sb-score")).to_contain_text("Nobody can be served")
    expect(shown.locator(".sb-waits")).to_have_count(10)


def test_any_seven_users_are_scored_and_the_reason_stays_in_view(page):
    shown = playground(page, problem="least power", target_bps=64e3)
    head, reason = shown.locator(".sb-score"), "Infeasible: 1 user too weak, no room for 2 users"
    expect(head).to_contain_text("Optimum for 7 of 10 users: 158.5 mW")

    def give(blocks):
        shown.get_by_role("button", name="Clear").click()
        for done, (user, (first, last)) in enumerate(blocks.items()):
            if done:
                expect(head).to_contain_text(f"{7 - done} more user")
            expect(head).to_contain_text(reason)
            drag(shown, (10, 25), user, first, last)

    strong = {5: (5, 5), 6: (23, 23), 7: (18, 18), 8: (1, 1)}
    give({**strong, 0: (19, 21), 2: (22, 22), 4: (6, 16)})  # the users whom sk.admit lets in
    expect(head).to_have_text(f"Your total power: 160.5 mW 1.3% above the optimum {reason}")
    expect(shown.locator(".sb-status")).to_contain_text("Your try is legal")
    expect(shown.locator(".sb-figure").nth(3)).to_have_text("! no room")
    drag(shown, (10, 25), 3, 7, 17)
    expect(head).to_contain_text(f"! Not legal {reason}")
    give({**strong, 0: (20, 22), 2: (6, 6), 3: (7, 17)})
    expect(head).to_have_text(f"Optimum for 7 of 10 users: 158.5 mW {reason}")


def test_other_users_on_as_few_subchannels_are_optimal_too(page):
    shown = playground(page, problem="fewest subchannels", users=2, subchannels=1, gain_db=40)
    waiting = in_kernel(page, "live.board.blocks.index(range(0))")
    shown.get_by_role("button", name="Clear").click()
    expect(shown.locator(".sb-status")).to_have_text("At most 1 of the 2 users can be served.")
    expect(shown.locator(".sb-waits")).to_have_count(0)
    drag(shown, (2, 1), waiting, 0, 0)
    expect(shown.locator(".sb-score")).to_contain_text("Your total: 1 subchannel ★ Optimal")
    expect(shown.locator(".sb-readout")).to_contain_text(f"User {waiting}")
    expect(shown.locator(".sb-figure").nth(1 - waiting)).to_have_text("! no room")


def test_an_infeasible_playground_that_an_earlier_release_saved_can_be_played(page):
    saved = (Path(__file__).parents[1] / "data/released_playground.json").read_text("utf-8")
    with page.context.browser.new_page() as plain:
        plain.set_content('<div class="sb-saved"><img></div>')
        plain.locator(".sb-saved").evaluate("(host, saved) => host.dataset.board = saved", saved)
        plain.add_style_tag(content=board_assets()["board.css"])
        plain.add_script_tag(content=board_assets()["board.js"])
        expect(plain.locator(".sb-score")).to_contain_text("Optimum for 2 of 4 users")
        expect(plain.locator(".sb-waits")).to_have_count(2)
        plain.locator(".sb-clear").first.click()
        expect(plain.locator(".sb-score")).to_contain_text("1 more user to serve Infeasible")


@pytest.mark.parametrize("problem", ["most rate", "least power"])
@pytest.mark.parametrize(("height_px", "users", "subchannels"), [(657, 10, 25), (768, 30, 60)])
def test_the_whole_playground_fits_the_screen(page, problem, height_px, users, subchannels):
    size = {"users": users, "subchannels": subchannels}
    shown = playground(page, height_px, problem=problem, target_bps=1e6, **size)
    page.evaluate("() => new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
    room = page.locator(".jp-WindowedPanel-outer").bounding_box()
    assert shown.bounding_box()["height"] <= room["height"]
    expect(shown.locator(".sb-figure")).to_have_count(users)


def test_undo_brings_back_a_try_with_its_settings(page):
    shown = playground(page)
    drag(shown, (10, 25), 1, 3, 5)
    expect(shown.locator(".sb-status")).to_contain_text("Clash")
    target, users = shown.locator(".noUi-handle").all()[:2]
    tick = shown.locator(".sb-target").first
    before = tick.get_attribute("d")
    target.press("End")
    expect(tick).not_to_have_attribute("d", before)
    expect(shown.locator(".sb-status")).to_contain_text("Clash")
    users.press("Home")
    expect(shown.locator(".sb-figure")).to_have_count(1)
    score = shown.locator(".sb-score").text_content()
    shown.get_by_role("button", name="new cell").click()
    expect(shown.locator(".sb-score")).not_to_have_text(score)
    expect(shown.locator(".sb-readout")).to_contain_text("Undo brings it back")
    shown.get_by_role("button", name="Undo").click()
    expect(shown.locator(".sb-status")).to_contain_text("Clash")
    state = in_kernel(page, "[live.controls['users'].value, live.seed, *live.board.blocks[1]]")
    assert state == [10, 283, 3, 4, 5]
    shown.get_by_role("button", name="Undo").click()
    expect(shown.locator(".sb-score")).to_contain_text("Optimum: 2.481 Mbit/s")


def test_a_bar_is_in_proportion_to_a_target_that_nobody_can_reach(page):
    shown = playground(page, target_bps=4e6)
    expect(shown.locator(".sb-status")).to_contain_text("reach 4 Mbit/s")
    bar = shown.locator(".sb-track + rect").nth(6).bounding_box()
    tick = shown.locator(".sb-target").nth(6).bounding_box()
    share = bar["width"] / (tick["x"] + tick["width"] / 2 - bar["x"])
    assert share == pytest.approx(in_kernel(page, "live.results[0].rates_bps[6]") / 4e6, abs=0.01)


def test_frames_leave_numbers_whole_and_labels_are_not_cut(page):
    board = page.locator(".sb-board").nth(1)
    frame, number = board.locator(".sb-block").first, board.locator(".sb-number").first
    inside_px = float(frame.get_attribute("width")) - float(frame.get_attribute("stroke-width"))
    assert number.bounding_box()["width"] < inside_px - 4
    name = board.get_by_role("button", name="riding peaks")
    assert name.evaluate("name => name.scrollWidth <= name.clientWidth && name.clientHeight < 25")


def test_the_text_grows_in_presentation_mode(page):
    shown = playground(page)
    texts = [shown.locator(part).first for part in (".sb-end", ".sb-readout")]
    before_px = [text.bounding_box()["height"] for text in texts]
    page.evaluate("() => jupyterapp.commands.execute('application:toggle-presentation-mode')")
    page.evaluate("() => new Promise((done) => setTimeout(() => requestAnimationFrame(done), 200))")
    for text, height_px in zip(texts, before_px, strict=True):
        assert text.bounding_box()["height"] > 1.1 * height_px
