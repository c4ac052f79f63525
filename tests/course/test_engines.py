"""What went wrong only in Firefox, or only in WebKit."""

import base64

import nbformat
import pytest
from nbformat.v4 import new_markdown_cell, new_notebook

from scfdma_kit.course.commands import main

from ..notebooks.test_exam import assert_footers_stand_clear, crowded_paper
from . import engines

in_firefox = pytest.mark.skipif(not engines.FIREFOX, reason="there is no Firefox ESR")
in_webkit = pytest.mark.skipif(
    not (engines.WEBKIT_DRIVER and engines.XVFB), reason="there is no WebKitGTK driver, or no Xvfb"
)
FOLD = (
    "<details><summary>Answer</summary>\n\nIt is $x^2$, or\n\n$$\\sum_k \\sqrt{x_k}$$\n\n</details>"
)
TYPESET = 'MathJax.Hub.Register.StartupHook("End", () => { arguments[0](); })'
FONTS = "return [...document.fonts].filter(f => f.status === 'loaded').map(f => f.family).join()"


@pytest.fixture(scope="module")
def small_site(tmp_path_factory):
    """A lesson and its deck, each with formulas in the open and in a fold."""
    folder, text = tmp_path_factory.mktemp("small"), f"# Mine\n\nWhat is $x x$?\n\n{FOLD}"
    nbformat.write(new_notebook(cells=[new_markdown_cell(text)]), folder / "01_mine.ipynb")
    (folder / "slides").mkdir()
    (folder / "slides/01.md").write_text(text)
    assert main(["html", str(folder / "site"), "--notebooks", str(folder)]) == 0
    return folder / "site"


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    with engines.firefox(tmp_path_factory.mktemp("firefox")) as session:
        yield session


@in_webkit
def test_webkit_survives_folded_formulas_and_shows_them_when_asked(small_site, tmp_path):
    with engines.webkit(tmp_path) as webkit:
        for page in ["01_mine.html", "slides/01.html"]:
            webkit.get((small_site / page).as_uri())
            webkit.execute_async_script(TYPESET)
            webkit.find_element("css selector", "main summary").click()
            formulas = webkit.find_elements("css selector", "details .math")
            assert [formula.rect["width"] > 10 for formula in formulas] == [True, True]


@in_firefox
def test_in_firefox_a_deck_opened_from_a_file_has_its_maths_font(small_site, firefox):
    firefox.navigate((small_site / "slides/01.html").as_uri())
    firefox.execute_async_script(TYPESET, sandbox=None)
    assert "STIXMathJax_Normal" in firefox.execute_script(FONTS, sandbox=None)


@in_firefox
def test_firefox_prints_an_exams_version_on_every_sheet(firefox, tmp_path):
    firefox.navigate(crowded_paper(tmp_path).as_uri())
    a4_cm = {"width": 21, "height": 29.7}
    pdf = firefox._send_message("WebDriver:Print", {"page": a4_cm}, key="value")  # it has no method
    assert_footers_stand_clear(base64.b64decode(pdf))
