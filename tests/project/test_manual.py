"""The manual's examples run, and what it points to exists."""

import re
from functools import reduce
from importlib import import_module

import pytest

import scfdma_kit as sk
from scfdma_kit import display as show

from ..notebooks.kernels import LESSONS, NOTEBOOKS, ROOT
from ..notebooks.minutes import minutes

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(page):
    return (ROOT / page).read_text(encoding="utf-8")


def example(page):
    return re.search(r"```python\n(.*?)```", text(page), re.DOTALL)[1]


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", text(page))
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", ["README.md", "docs/files.md"])
def test_an_example_prints_what_it_says(capsys, page):
    code = example(page)
    exec(code, {})
    assert capsys.readouterr().out.splitlines()[0] == code.split("# ")[1].strip()


def test_the_references_study_runs():
    scope = {}
    exec(example("docs/reference.md"), scope)
    assert len(scope["table"]) == 150


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", text(page))  # code may show how a link is written
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / file if file else page
        assert target.is_file(), file
        assert not anchor or anchor in anchors(target), (file, anchor)


def test_the_readme_and_the_first_notebook_link_every_lesson():
    for lesson in LESSONS:
        assert f"(notebooks/{lesson.name})" in text("README.md")
        assert f"({lesson.name})" in text(NOTEBOOKS[0])


@pytest.mark.parametrize(("prefix", "module"), [("sk", sk), ("show", show)])
def test_the_reference_names_exactly_what_is_exported(prefix, module):
    reference = "".join(text(f"docs/{page}.md") for page in ("reference", "files", "pictures"))
    assert set(re.findall(rf"\b{prefix}\.([^\W_]\w*)", reference)) == set(module.__all__)


def test_the_map_of_the_paper_names_real_code():
    places = re.findall(r"`([\w.]+)` in `(\w+)/(\w+)\.py`", text("docs/paper.md"))
    assert len(places) > 10
    for name, folder, file in places:
        assert reduce(getattr, name.split("."), import_module(f"scfdma_kit.{folder}.{file}"))


def test_the_teaching_notes_give_each_lessons_times():
    rows = re.findall(r"(?m)^\| \*\*(\d\d)\*\*.*?\| (\d+) \+ (\d+) \|", text("docs/teaching.md"))
    assert rows == [(path.name[:2], *map(str, minutes(path))) for path in LESSONS]


def test_the_plans_add_up_from_the_lessons_times():
    """A plan lists parts such as "04 (44)", "04 further (18)" and "a break (10)"."""
    times = {path.name[:2]: minutes(path) for path in NOTEBOOKS}
    plans = text("docs/teaching.md").split("## Plans")[1].split("\n## ")[0]
    rows = re.findall(r"(?m)^\|[^|]*\|([^|]*)\| (\d+) of (\d+) \|", plans)
    assert len(rows) >= 3
    for parts, total, available in rows:
        assert sum(map(int, re.findall(r"\((\d+)\)", parts))) == int(total)
        assert int(total) <= 0.85 * int(available)
        for lesson, further, stated in re.findall(r"(?:^|,) (\d\d)( further)? \((\d+)\)", parts):
            assert int(stated) == times[lesson][bool(further)], parts
