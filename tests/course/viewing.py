"""Measure each slide of a deck in Chromium.

`python -m tests.course.viewing FOLDER 04 05` prints those decks' faults, and writes pictures of
their slides to FOLDER, six to a sheet.
"""

import io
import shutil
import sys
from pathlib import Path

from PIL import Image

from scfdma_kit.course.exporting import export_html

from ..notebooks import browsing
from ..notebooks.kernels import ROOT

SCREENS = [(1280, 720), (1024, 768)]
SETTLED = """async () => {
    await new Promise((done) => MathJax.Hub.Register.StartupHook("End", done));
    for (const _ of [0, 1, 2]) await new Promise(requestAnimationFrame);
}"""
# A picture counts as squeezed once it is drawn narrower than 62% of the slide, unless it is tall.
MEASURE = """() => [...document.querySelectorAll("section")].flatMap((slide, n) => {
    const box = slide.getBoundingClientRect(), em = box.width / 40, faults = [];
    const parts = [...slide.querySelectorAll(".step > *, pre, table, .MathJax .math")];
    const outside = (part) => {
        const { top, right, bottom, left } = part.getBoundingClientRect();
        const spills = part.matches("pre") && part.scrollWidth > part.clientWidth + 1;
        return spills || (bottom > top && (top < box.top || bottom > box.bottom - em
            || left < box.left + em || right > box.right - em));
    };
    if (parts.some(outside)) faults.push("overflows");
    if (slide.style.getPropertyValue("--em")) faults.push("is shrunk to fit");
    for (const { naturalWidth, naturalHeight, height } of slide.querySelectorAll(".step > img"))
        if (height < 14 * em && (height * naturalWidth) / naturalHeight < 0.62 * box.width)
            faults.push("squeezes its picture");
    const errors = '.MathJax_Error, .noError, .merror, .MathJax [style*="color: red"]';
    if (slide.querySelector(errors)) faults.push("has a broken formula");
    return faults.map((fault) => ({ slide: n + 1, fault, width: innerWidth }));
})"""


def faults(page, deck, after_each=lambda: None):
    found = []
    page.goto(deck.resolve().as_uri())
    page.evaluate(SETTLED)
    for width, height in SCREENS:
        page.set_viewport_size({"width": width, "height": height})
        page.evaluate(SETTLED)
        found += page.evaluate(MEASURE)
        after_each()
    return found


def write_sheets(page, stem):
    """Each slide with all of its steps shown."""
    width, height = page.viewport_size.values()
    shots = []
    for number in range(page.locator("section").count()):
        page.evaluate(
            "n => go(steps.indexOf(slides[n].lastElementChild))",
            number,
        )
        shots.append(Image.open(io.BytesIO(page.screenshot())))
    for first in range(0, len(shots), 6):
        sheet = Image.new("RGB", (2 * width + 10, 3 * height + 20), "grey")
        for place, shot in enumerate(shots[first : first + 6]):
            sheet.paste(shot, (place % 2 * (width + 10), place // 2 * (height + 10)))
        sheet.resize((3 * sheet.width // 5, 3 * sheet.height // 5)).save(
            f"{stem}_{width}_{first + 1}.png"
        )


def view(folder, numbers):
    source = folder / "source"
    shutil.copytree(ROOT / "notebooks/slides", source / "slides", dirs_exist_ok=True)
    for old in source.glob("*.ipynb"):
        old.unlink()
    for number in numbers:
        shutil.copy(next(ROOT.glob(f"notebooks/{number}_*.ipynb")), source)
    export_html(source, folder / "site")
    with browsing.chromium_page() as page:
        for number in numbers:
            deck, stem = folder / f"site/slides/{number}.html", folder / number
            print(number, faults(page, deck, lambda stem=stem: write_sheets(page, stem)))


if __name__ == "__main__":
    view(Path(sys.argv[1]), sys.argv[2:])
