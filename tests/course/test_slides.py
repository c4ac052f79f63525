"""Decks: what they take from a lesson, and how they behave in Chromium."""

import io
import re

import ipywidgets as widgets
import nbformat
import pypdf
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from playwright.sync_api import expect

import scfdma_kit as sk
from scfdma_kit import display as show
from scfdma_kit.course.commands import main
from scfdma_kit.course.slides import deck_of, deck_source

from ..notebooks import browsing
from ..notebooks.kernels import LESSONS, ROOT
from . import viewing

in_chromium = pytest.mark.skipif(browsing.find_chromium() is None, reason="there is no Chromium")
DECK = """# A deck
---
## Play
![](cell:play)
. . .
The best is {{count: best}}, or $x = {{count: user 1 ... has}}$.
---
![](printed:count/2)

![](code:count)
"""


@pytest.fixture
def lesson(tmp_path):
    problem = sk.TableProblem.from_metric([[5, 2, 4, 1], [1, 4, 3, 3]])
    data, metadata = show.board(problem, methods=[])._repr_mimebundle_()
    board = new_code_cell("...", id="play")
    board.outputs = [new_output("display_data", data, metadata=metadata)]
    count = new_code_cell("print(1 < 2)", id="count")
    text = "The best: 1,500.5.\nuser 0 has 3, user  1 <also> has -4\n"
    text += "mean gap: nan, as MUI-2 failed in 5 cells\nworst: unknown\nMUI-2 and bmns1 score 7\n"
    text += "Total:\n8\n"
    count.outputs = [new_output("stream", name="stdout", text=text)]
    path = tmp_path / "07_mine.ipynb"
    nbformat.write(new_notebook(cells=[new_markdown_cell("# Mine"), board, count]), path)
    (tmp_path / "slides").mkdir()
    (tmp_path / "slides/07.md").write_text(DECK)
    return path


def site_of(lesson):
    status = main(["html", str(lesson.parent / "site"), "--notebooks", str(lesson.parent)])
    return status, lesson.parent / "site"


def test_a_deck_takes_its_numbers_lines_and_board_from_the_lesson(lesson):
    deck = deck_of(lesson)
    assert [len(steps) for steps in deck.slides] == [1, 2, 1]
    assert "The best is 1,500.5, or $x = -4$." in deck.slides[1][1]
    assert "sb-saved" in deck.slides[1][0]
    shown = [pre.text.strip() for pre in BeautifulSoup(deck.slides[2][0], "html.parser")("pre")]
    assert shown == ["user 0 has 3, user  1 <also> has -4", "print(1 < 2)"]


def deck_from(lesson, text):
    deck_source(lesson).write_bytes(text.encode())
    return deck_of(lesson)


def words_of(deck):
    """For each slide, the words of each step."""
    return [
        [" ".join(BeautifulSoup(step, "html.parser").get_text(" ").split()) for step in steps]
        for steps in deck.slides
    ]


def test_dashes_in_a_listing_or_a_comment_start_no_slide(lesson):
    deck = deck_from(lesson, (ROOT / "tests/data/dashes_in_code.md").read_text())
    rates = "Rates user rate ---------- A 1.5 A sentence."
    assert words_of(deck) == [["Deck"], [rates], ["Question"]]
    assert "42" not in str(deck.slides)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("a\n---\nb\n. . .\nc", [["a"], ["b", "c"]]),
        ("a\r\n\r\n----- \r\n\r\nb\r\n. . .\r\nc\r\n", [["a"], ["b", "c"]]),
        ("a\n\n***\n\nb", [["a b"]]),
        ("- a\n---\n> b\n. . .\n| c |\n|-|\n| d |\n---\ne", [["a"], ["b", "c d"], ["e"]]),
        ("<div>a</div>\n---\n```\n---\n```", [["a"], ["---"]]),
        ("~~~\n. . .\n{{count: Total}}\n~~~\n\n    {{count: Total}}", [[". . . 8 8"]]),
        ("a\n---\n<!--\nb\n. . .\n{{gone: x}}\n\n---\n```\n-->\n---\nc", [["a"], ["c"]]),
        ("a <!-- {{gone: x}} ![](cell:gone) --> b", [["a b"]]),
        ("`<!--` a\n---\n`-->` `{{` `$5 $6` `![](a b)`", [["<!-- a"], ["--> {{ $5 $6 ![](a b)"]]),
        (r"$2 x^{{2}}$ or $3$, $ y $ and $5", [[r"$2 x^{{2}}$ or $3$, $ y $ and $5"]]),
        (r"\\$5 or \\$10", [[r"\$5 or \$10"]]),  # which MathJax shows as plain dollars
        ("{{ count: unknown ... MUI }} `{{count: Total}}`", [["7 8"]]),
    ],
)
def test_a_deck_is_read_by_markdowns_structure(lesson, text, shown):
    assert words_of(deck_from(lesson, text)) == shown


def test_the_title_is_the_first_one_shown(lesson):
    assert deck_from(lesson, "<!--\n# Old\n-->\n```\n# code\n```\n# New").title == "New"


def test_a_picture_may_have_a_space_in_its_name(lesson):
    (lesson.parent / "slides/my map.png").write_bytes(b"map")
    (slide,) = deck_from(lesson, "![A map](<my map.png>)").slides
    assert 'src="data:image/png;base64,bWFw"' in slide[0]


def test_a_deck_shows_a_widgets_still_and_quotes_its_caption(lesson):
    def draw(figure, metres):
        show.describe(figure, f"At {metres} m")
        figure.text(0.5, 0.5, metres)
        return f"The loss is {metres // 10} dB."

    live = show.live(draw, size_in=(1, 1), metres=widgets.IntSlider(300, max=900))
    data, metadata = live.with_stills(far={"metres": 800})._repr_mimebundle_()
    knee = new_code_cell("...", id="knee")
    knee.outputs = [new_output("display_data", data, metadata=metadata)]
    nbformat.write(new_notebook(cells=[knee]), lesson)
    slide = "![](cell:ID)\n\n![](printed:ID)\n\n{{ID: loss}}\n---\n"
    text = slide.replace("ID", "knee") + slide.replace("ID", "knee@far")
    (lesson.parent / "slides/07.md").write_text(text)
    near, far = (BeautifulSoup(steps[0], "html.parser") for steps in deck_of(lesson).slides)
    assert (near.img["alt"], near.text.split()[-3:]) == ("At 300 m", ["30", "dB.", "30"])
    assert (far.img["alt"], far.text.split()[-3:]) == ("At 800 m", ["80", "dB.", "80"])
    assert near.img["src"] != far.img["src"]


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("![](cell:gone)", "no code cell has the id 'gone'. Those with outputs are: play, count"),
        ("{{gone: best}}", "no code cell has the id 'gone'"),
        ("![](cell:count)", "cell:count has 0 pictures"),
        ("![](printed:count/2-9)", "printed:count has 7 lines"),
        ("![](cell:play@far)", "no code cell has the id 'play@far'"),
        ("{{count: lowest}}", "prints no number after 'lowest'"),
        ("{{count: mean gap}}", "prints no number after 'mean gap'"),
        ("{{count best}}", "write a cell's number as"),
        ("{{count: best}", "write a cell's number as"),
        ("![A map](my map.png)", "or with a space as"),
        ("From $5 to $10.", "two prices"),
        ("$5-$10", "two prices"),
        ("5$ or 10$", "two prices"),
        ("It costs $5 for each $x$.", "two prices"),
        (r"From \$5 to \$10.", "two prices"),
        ("```\nx\n---\n## Next", "a listing is not closed"),
        ("~~~\nx", "a listing is not closed"),
        ("```\nx\n---\n```python\ny\n```", "a listing is not closed"),
        ("<!-- note\n---\n## Next", "a comment must"),
        ("<!-- note\n---\n## Next\n<!-- another -->", "a comment must"),
        ("Why? <!--\n\n---\n\n42 -->", "a comment must"),
        ("{{count: worst}}", "prints no number after 'worst'"),
        ("![](lost.png)", "'lost.png' is neither cell:ID nor a file"),
    ],
)
def test_what_is_missing_is_named_and_no_site_is_written(lesson, capsys, line, says):
    (lesson.parent / "slides/07.md").write_text(f"# A deck\n---\n{line}")
    status, site = site_of(lesson)
    assert (status, site.exists()) == (1, False)
    assert re.search(f"07.md, slide 2, from 07_mine.ipynb: .*{says}", capsys.readouterr().err)


def test_the_kits_deck_beside_an_older_lesson_does_not_stop_the_site(lesson, capsys):
    assert main(["copy", str(lesson.parent / "newer")]) == 0
    (lesson.parent / "newer/slides/07.md").replace(lesson.parent / "slides/07.md")
    status, site = site_of(lesson)
    assert (status, (site / "slides").exists()) == (0, False)
    assert "Slides for this lesson" not in (site / "07_mine.html").read_text(encoding="utf-8")
    assert re.search("Left out a deck.*07.md, slide", capsys.readouterr().err)


def test_in_a_clone_a_deck_that_does_not_fit_is_an_error(lesson, monkeypatch):
    for module in ("copying", "exporting"):
        monkeypatch.setattr(f"scfdma_kit.course.{module}.course_folder", lambda: lesson.parent)
    (lesson.parent / "slides/07.md").write_text("![](cell:gone)")
    assert site_of(lesson)[0] == 1


@in_chromium
def test_keys_move_on_a_board_plays_and_the_deck_prints(lesson):
    _, site = site_of(lesson)
    with browsing.chromium_page(1280, 720) as page:
        fetched = []
        page.on("request", lambda request: fetched.append(request.url))
        page.goto((site / "07_mine.html").as_uri())
        page.get_by_role("link", name="Slides for this lesson").click()
        page.wait_for_url("**/slides/07.html#1")
        page.keyboard.press("ArrowRight")
        answer, board = page.get_by_text("The best is"), page.locator(".sb-board")
        assert not answer.is_visible()
        browsing.drag(board, (2, 4), 1, 1, 3)
        assert "10" in board.locator(".sb-score").inner_text()
        page.wait_for_function("document.activeElement === document.body")
        page.keyboard.press("ArrowRight")
        assert answer.is_visible()
        board.locator("[tabindex='0']").first.focus()
        page.keyboard.press("PageDown")  # as a clicker does
        page.reload()
        assert page.locator("#place").inner_text() == "3 / 3"
        assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) == 3
        assert not [
            url for url in fetched if not url.startswith((site.as_uri(), "data:", "about:"))
        ]


def touch(page, *strokes):
    """Each stroke is one finger's (x, y) at its start and at its end. They move together."""
    send = page.context.new_cdp_session(page).send
    for step in range(5):
        points = [
            {"id": n, "x": x + (to_x - x) * step / 4, "y": y + (to_y - y) * step / 4}
            for n, ((x, y), (to_x, to_y)) in enumerate(strokes)
        ]
        kind = "touchMove" if step else "touchStart"
        send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    page.evaluate(viewing.SETTLED)


@in_chromium
def test_a_tap_or_a_swipe_moves_a_deck_unless_it_means_something_else(lesson):
    fold = "\n\n<details><summary>Why?</summary>Because.</details>\n---"
    (lesson.parent / "slides/07.md").write_text(DECK.replace("\n---", fold, 1))
    deck = site_of(lesson)[1] / "slides/07.html"
    with browsing.chromium_page(390, 844, has_touch=True, is_mobile=True) as page:
        page.goto(deck.as_uri())
        place, left, right = page.locator("#place"), (100, 740), (300, 740)
        page.get_by_text("Why?").tap()
        page.get_by_text("Because.").wait_for()
        page.get_by_role("heading", name="A deck").click()  # with a mouse
        touch(page, (left, (110, 500)))
        assert place.inner_text() == "1 / 3"
        page.get_by_role("heading", name="A deck").dblclick()
        page.touchscreen.tap(*left)  # which only ends the selection
        page.wait_for_function("getSelection().isCollapsed")
        assert place.inner_text() == "1 / 3"

        page.touchscreen.tap(*left)
        assert place.inner_text() == "2 / 3 …"
        board = page.locator(".sb-board")
        touch(page, [browsing.square(board, (2, 4), 1, k) for k in (3, 1)])
        assert (board.get_attribute("data-score"), place.inner_text()) == ("10", "2 / 3 …")
        touch(page, (right, left))
        assert place.inner_text() == "2 / 3"
        touch(page, (left, right))
        assert place.inner_text() == "2 / 3 …"

        for button in page.locator("nav button").all():
            assert min(button.bounding_box()[side] for side in ("width", "height")) >= 44
        page.locator("#on").tap()
        expect(place).to_have_text("2 / 3")
        touch(page, ((180, 740), left), ((220, 740), right))
        assert page.evaluate("visualViewport.scale") > 1.5
        touch(page, ((200, 300), (100, 300)))
        assert place.inner_text() == "2 / 3"


@in_chromium
def test_a_slide_that_is_too_full_shrinks_to_fit_and_is_noticed(lesson):
    tall, wide = "- a point\n" * 20 + "- the end", "$$" + "x" * 200 + "$$"
    slides = ["# Fine", tall, wide, f"```\n{'x' * 200}\n```", "$\\oops$"]
    deck_source(lesson).write_text("\n---\n".join(slides))
    with browsing.chromium_page() as page:
        faults = viewing.faults(page, site_of(lesson)[1] / "slides/07.html")
        printed = pypdf.PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
        page.evaluate("slides.forEach((slide) => slide.removeAttribute('style'))")
        unshrunk = page.evaluate(viewing.MEASURE)
    shrunk = dict.fromkeys([2, 3, 4], "is shrunk to fit")
    assert {(f["slide"], f["fault"]) for f in faults} == {
        *shrunk.items(),
        (5, "has a broken formula"),
    }
    assert {f["slide"] for f in unshrunk if f["fault"] == "overflows"} == {2, 3, 4}
    assert len(printed) == 5
    assert "the end" in printed[1].extract_text()


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_each_lesson_has_a_deck_with_a_vote_a_picture_and_what_to_remember(path):
    slides = deck_of(path).slides
    assert 8 <= len(slides) <= 20
    assert any("<strong>Vote" in step for steps in slides for step in steps)
    assert any("<img" in step for steps in slides for step in steps)
    assert "What to remember" in slides[-1][0]


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_deck_that_speaks_of_the_paper_names_its_authors_once(path):
    words = " ".join(deck_source(path).read_text(encoding="utf-8").split())
    if "the paper" in words.lower():
        assert words.count("Sokmen and Girici") == 1


@in_chromium
@pytest.mark.xdist_group("test_site.py")
def test_no_slide_of_the_course_overflows(site):
    decks = sorted(site.glob("slides/*.html"))
    assert len(decks) == len(LESSONS)
    with browsing.chromium_page() as page:
        faults = {deck.name: viewing.faults(page, deck) for deck in decks}
    assert not any(faults.values()), faults
