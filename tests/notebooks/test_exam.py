"""The exam papers: their keys, their files and their printed pages."""

import ast
import contextlib
import functools
import html
import io
import math
import re

import pypdf
import pytest

import scfdma_kit as sk

from . import browsing, sitting
from .kernels import ROOT
from .papers import (
    CODE,
    NAMES,
    NOTEBOOK,
    generator,
    given,
    plain,
    printed,
    results,
    run_all,
    tables,
)

PROSE = "\n".join(cell.source for cell in NOTEBOOK.cells if cell.cell_type == "markdown")
MANUAL = (ROOT / "docs" / "exams.md").read_text(encoding="utf-8")
SEEDS = range(60)
SECRET = 8_316_402_957_113_570_249

every_kind = pytest.mark.parametrize("name", NAMES)


@pytest.fixture(scope="module")
def exam():
    return generator()


def last_place(shown):
    """What a number's last decimal is worth. A whole number must be exact."""
    return 10 ** -len(shown.partition(".")[2]) if "." in shown else 0


def agrees(shown, expected):
    if callable(expected):
        return expected(shown)
    if isinstance(expected, tuple):
        return sitting.blocks_in(shown) == expected
    if isinstance(expected, str):
        return shown == expected
    rounding = last_place(shown) / 2 + 1e-5
    return float(shown.replace("∞", "inf")) == pytest.approx(expected, abs=rounding)


@every_kind
def test_a_key_agrees_with_a_student_who_sees_only_the_paper(name):
    for seed in SEEDS:
        paper, key = printed(name, seed)
        expected = getattr(sitting, name)(plain(paper), given(paper))
        for shown, value in zip(results(key), expected, strict=True):
            assert agrees(shown, value), (seed, results(key), expected)


def test_every_sum_in_the_working_is_right():
    number = r"\(?-?\d+(?:\.\d+)?\)?"
    equation = rf"(?<=[a-z:.] )({number}(?: [-+\xd7/] {number})+) = (-?\d+(?:\.\d+)?)"
    keys = " ".join(plain(printed(name, seed)[1]) for name in NAMES for seed in SEEDS[:20])
    found = re.findall(equation, keys)
    assert len(found) > 400
    for working, result in found:
        rounding = 3 * last_place(result)  # the terms are rounded too
        assert abs(eval(working.replace("\xd7", "*")) - float(result)) <= rounding, working


class Nudge(ast.NodeTransformer):
    """Sends each value that an f-string formats through the name `format`."""

    def visit_FormattedValue(self, node):
        if node.format_spec:
            call = ast.Call(ast.Name("format", ast.Load()), [node.value, node.format_spec], [])
            return ast.FormattedValue(call, node.conversion)
        return node


def test_no_printed_digit_hangs_on_the_last_bits_of_a_float():
    def steady(value, style=""):
        if isinstance(value, float):
            assert format(value * (1 - 1e-13), style) == format(value * (1 + 1e-13), style), value
        return format(value, style)

    scope = {"format": steady}
    for cell in CODE:
        tree = ast.fix_missing_locations(Nudge().visit(ast.parse(cell.source)))
        exec(compile(tree, cell.id, "exec"), scope)
    for name in ["papr", "link_budget", "past_the_knee", "newton", "new_table", "power_rule"]:
        for seed in SEEDS:
            scope["draw"](name, seed)
    for name in ["interval", "proportional_fair"]:  # these meet exact halves, but seldom
        for seed in range(300):
            scope["draw"](name, seed)


def test_a_half_is_rounded_away_from_zero(exam):
    shown = [exam.rounded(value, 2) for value in (0.125, 2 - 1.225, -1.005, 1.00499)]
    assert shown == ["0.13", "0.78", "-1.01", "1.00"]


def test_the_proofs_of_a_collision_and_of_a_feasible_cell_hold():
    for seed in SEEDS:
        paper, key = printed("infeasibility", seed)
        for n, part in enumerate(plain(key).split("The targets of")[1:]):
            rates = given(paper)[3 * n : 3 * n + 3]
            needs = list(zip(rates, sitting.numbers("are @ Mbit/s", part), strict=True))
            usable = [[b for b in sitting.menu(5) if sitting.carries(r, b) >= t] for r, t in needs]
            if "is feasible" in part:
                assert sitting.blocks_in(part) in sitting.allocations(3, 5)
                assert all(b in usable[m] for m, b in enumerate(sitting.blocks_in(part)))
            if "is collision" in part:
                least = [[b for b in u if not any(set(c) < set(b) for c in u)] for u in usable]
                lists = [" or ".join(map(sitting.short, blocks)) for blocks in least]
                said = re.sub("subchannels? ", "", part)
                assert re.findall(r"user \d needs (.*?)[;.]", said) == lists


def test_a_reason_about_the_knee_fits_the_limits():
    for seed in SEEDS:
        key = plain(printed("past_the_knee", seed)[1])
        in_all, on_one = sitting.numbers("Pu = # mW in all, and Ps = #", key)
        assert ("Reason: past the knee" in key) == (4 * on_one > in_all)


def test_the_keys_run_the_same_methods_as_the_course():
    for seed in SEEDS[:20]:
        paper, key = printed("mui", seed)
        problem = sk.TableProblem.from_metric(given(paper))
        totals = [sk.solve(problem, method).objective for method in ("mui1", "mui2")]
        assert totals == [int(results(key)[index]) for index in (15, 31)]

        paper, key = printed("regret", seed)
        snr_db = [[10 * math.log10(2**rate - 1) for rate in row] for row in given(paper)]
        target_bps = [1e6 * mbps - 1 for mbps in sitting.numbers("at least @", plain(paper))]
        problem = sk.MinSubchannels(sk.Cell.from_snr_db(snr_db, subchannel_hz=1e6), target_bps)
        taken = sorted(re.findall(r"User (\d) takes the block (.*?)\.", plain(key)))
        assert [b for _, b in taken] == list(map(sitting.short, sk.solve(problem, "bmns1").blocks))


@every_kind
def test_draws_differ_but_are_alike_in_size_and_marks(name):
    def size(paper, key):
        shapes = [(len(table), table[0].count("")) for table in tables(paper)]  # rows, and blanks
        marks = re.findall(r"\[(\d+)\]", paper)
        assert int(marks[0]) == sum(map(int, marks[1:])) == key.count('class="row step"')
        return (*marks, *shapes, paper.count('class="line"'))

    drawn = [printed(name, seed) for seed in SEEDS]
    assert len({size(*both) for both in drawn}) == 1
    assert len({paper for paper, _ in drawn}) > 0.8 * len(drawn)
    for _, key in drawn:
        assert not re.search(r"[*~^{}]|np\.|\b(nan|inf)\b|\de[-+]", plain(key))


def test_the_saved_notebook_is_one_clean_run_that_writes_nothing(tmp_path):
    assert [cell.execution_count for cell in CODE] == list(range(1, len(CODE) + 1))
    with contextlib.chdir(tmp_path):
        run_all()
    assert not list(tmp_path.iterdir())


def test_the_pages_hold_no_secret_and_fetch_nothing(exam, tmp_path):
    paths = exam.write_exam(tmp_path / "new" / "exam", SECRET, versions=2)
    assert [p.stem for p in paths] == ["paper-1", "key-1", "paper-2", "key-2"]
    pages = [path.read_text(encoding="utf-8") for path in paths]
    for page in pages:
        assert not re.search(rf"{SECRET}|{SECRET:x}|seed|<script|<link|src=|url\(|http", page)
    assert not re.search(r"<b>|Reason:|row step|Owners: \d", pages[0] + pages[2])
    codes = [re.search(r"code (\d{4})", page)[1] for page in pages]
    assert codes[0] == codes[1] != codes[2] == codes[3]


def test_a_question_depends_only_on_its_seed_and_version(exam, tmp_path):
    def questions(folder, seed, versions, lessons):
        page = exam.write_exam(tmp_path / folder, seed, versions, lessons)[2].read_text("utf-8")
        return re.findall(r"<section><h2><span>\d+\. (.*)</section>", page)

    both = questions("a", SECRET, 2, [7, 3])
    assert [question.split()[0] for question in both] == ["Patterns", "Maximum", "A"]
    assert questions("b", SECRET, 5, (3, 7, 7)) == both
    assert questions("c", SECRET, 2, [7]) == both[1:]
    assert not set(questions("d", SECRET + 1, 2, [3, 7])) & set(both)


def test_real_lessons_with_no_kind_are_named_and_skipped(exam, tmp_path, capsys):
    course = sorted(int(path.name[:2]) for path in (ROOT / "notebooks").glob("[0-9][0-9]_*.ipynb"))
    assert list(exam.LESSONS) == course
    paths = exam.write_exam(tmp_path / "a", 1, lessons=course)
    assert "gave no question: 0, 9, 12." in capsys.readouterr().out
    whole = exam.write_exam(tmp_path / "b", 1)
    assert capsys.readouterr().out.endswith(f"from: {', '.join(NAMES)}.\n")
    assert [path.read_bytes() for path in paths] == [path.read_bytes() for path in whole]


def test_kinds_can_be_chosen_by_name_in_any_order(exam, tmp_path):
    paper, _ = exam.write_exam(tmp_path, 1, kinds=["newton", "papr", "newton"])
    assert re.findall(r"<h2><span>\d+\. (\w+)", paper.read_text("utf-8")) == ["Newton", "Peaks"]
    with pytest.raises(ValueError, match="lessons or kinds, but not both"):
        exam.write_exam(tmp_path, 1, lessons=[1], kinds=["papr"])


def test_each_suggested_paper_has_the_marks_that_are_stated(exam, tmp_path, capsys):
    suggestion = r"(?m)^\| .* \| `(\w+)=(.*)` \| (\d+) \|$"
    suggested = re.findall(suggestion, PROSE)
    assert len(suggested) == 4
    assert suggested == re.findall(suggestion, MANUAL)
    for argument, value, marks in suggested:
        paper, _ = exam.write_exam(tmp_path / marks, 1, **{argument: eval(value)})
        assert f"Marks: {marks}." in paper.read_text("utf-8")
        assert f"has {marks} marks" in capsys.readouterr().out


def test_versions_can_be_added_but_no_file_is_replaced(exam, tmp_path):
    exam.write_exam(tmp_path, 1, lessons=[2])
    *_, key = exam.write_exam(tmp_path, 1, versions=2, lessons=[2])
    key.write_text("my edits")
    (tmp_path / "paper-1.html").unlink()
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for seed, clash in [(1, "key-2"), (2, "key-1")]:
        message = f"{clash}.html differs, so nothing was written.*version.*name a new folder"
        with pytest.raises(FileExistsError, match=message):
            exam.write_exam(tmp_path, seed, versions=3, lessons=[2])
    with pytest.raises(NotADirectoryError, match="is a file"):
        exam.write_exam(key, 1, lessons=[2])
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize(
    ("argument", "values", "message"),
    [
        ("seed", [None, -1, 1.5, "7", True], "seed must be a whole number"),
        ("versions", [0, 2.0, None], "versions is .*: give a whole number"),
        ("lessons", [[], 4, "4", ["04"], [True]], "lessons is .*: give a list of numbers from"),
        ("lessons", [[99], [2, 9, 99]], r"There is no lesson 99: choose from \[1, 2, "),
        ("lessons", [[9], [12, 9]], r"No kind covers lesson 9(, 12)?: add one of \[1, 2, "),
        ("heading", [7, ["Radio"], b"Radio"], "heading is .*: give text in quotes"),
        ("kinds", [[], "mui", 7, [7], ["mui", "MUI"], [["mui"]]], "kinds is .*: give a list of"),
    ],
)
def test_a_bad_argument_is_named_and_writes_nothing(exam, tmp_path, argument, values, message):
    for value in values:
        with pytest.raises(ValueError, match=message):
            exam.write_exam(tmp_path / "exam", **{"seed": 1, argument: value})
    assert not list(tmp_path.iterdir())


def test_an_instructor_can_add_the_kind_that_the_notebook_shows(tmp_path):
    example = re.search(r"```python\n(.*?)```", PROSE, re.DOTALL)[1]
    assert example in MANUAL
    _, key = run_all(example).write_exam(tmp_path, 3, lessons=[14])
    text = key.read_text(encoding="utf-8")
    queue, rate = sitting.numbers("holds # kbit on average, and # Mbit/s", plain(text))
    assert int(results(text)[-1]) * rate == queue


OWN_KIND = """
@kind(14, "Own", rows=[2, 3])
def own(rng, rows):
    rates = rng.integers(1, 9, size=(rows, 3))
    total, blocks = only_optimum(block_sums(rates), 3)
    return blocks and Question(by_user(rates), [
        Part("Solve.", blank("Pattern", SPANS, ["Rate"]), [f"{holdings(blocks)}: <b>{total}</b>"]),
    ])
"""


def test_an_added_cell_can_take_any_name_from_the_generator(exam, tmp_path):
    """It takes every name but `write_exam` and its own kind's helpers, and Python's names too."""
    kept = {"write_exam", "list_kinds", *re.findall(r"\w+", OWN_KIND)}
    names = {*vars(exam), "sum", "len", "max", "list", "print", "zip"} - kept - {"__builtins__"}
    assert {"table", "row", "draw", "np", "sk", "KINDS", "legal_choices", "mui"} <= names
    spoil = " = ".join([*names, "None"])
    spoilt, clean = run_all(spoil, OWN_KIND, "list_kinds()"), run_all(OWN_KIND)
    paths = spoilt.write_exam(tmp_path, SECRET)
    assert clean.write_exam(tmp_path, SECRET) == paths  # it would refuse if a file differed
    assert "Own" in paths[0].read_text("utf-8")


def test_a_heading_is_printed_as_typed_and_changes_nothing_else(exam, tmp_path):
    heading = "Télécom <b>5G</b> & *radio*, 14–15 May, {2} h -1"  # noqa: RUF001
    bare = exam.write_exam(tmp_path / "bare", 1, versions=2, lessons=[1])
    headed = exam.write_exam(tmp_path / "headed", 1, versions=2, lessons=[1], heading=heading)
    for before, after in zip(bare, headed, strict=True):
        top, line, rest = re.split('<p class="heading">([^<>]*)</p>', after.read_text("utf-8"))
        assert html.unescape(line) == heading
        assert top + rest == before.read_text("utf-8")


def test_no_mark_asks_for_more_than_one_row_of_a_table():
    for name in NAMES:
        for step in printed(name, 0)[1].split('class="row step"')[1:]:
            assert len(results(step)) <= 9, name


def test_a_faulty_kind_is_named(tmp_path):
    own = run_all()
    own.KINDS["never"] = (20, "Never", lambda rng: None)
    part = functools.partial(own.Part, "Ask.", "")
    own.KINDS["uneven"] = (21, "", lambda rng: own.Question("", [part([""] * rng.integers(99))]))
    with pytest.raises(RuntimeError, match="never returned None"):
        own.write_exam(tmp_path, 1, lessons=[20])
    with pytest.raises(ValueError, match="uneven must have the same number of steps"):
        own.write_exam(tmp_path, 1, versions=3, lessons=[21])
    assert not list(tmp_path.iterdir())


def test_the_manual_lists_each_kind_with_its_lesson_and_marks(exam):
    rows = re.findall(r"(?m)^\| (\d+) \| (.*?) \| (\d+) \| `(\w+)` \|", MANUAL)
    marks = {name: exam.marks_of(exam.draw(name, 0)) for name in NAMES}
    kinds = exam.KINDS.items()
    assert rows == [(str(n), title, str(marks[name]), name) for name, (n, title, _) in kinds]
    for text in (MANUAL, PROSE):
        assert f"{sum(marks.values())} marks" in text


@pytest.mark.skipif(browsing.find_chromium() is None, reason="there is no Chromium")
def test_every_question_fits_one_sheet_of_a4(exam, tmp_path):
    width, height = (round(mm * 96 / 25.4) for mm in (210 - 2 * 18, 297 - 14 - 18))
    with browsing.chromium_page(width, height) as page:
        page.emulate_media(media="print")
        for path in exam.write_exam(tmp_path, SECRET, versions=2):
            page.goto(path.as_uri())
            heights = page.locator("section").evaluate_all("all => all.map(e => e.offsetHeight)")
            assert len(heights) == len(NAMES)
            assert max(heights) < 0.95 * height, "leave room for a wider font"
            assert page.evaluate("document.documentElement.scrollWidth") <= width


def crowded_paper(folder):
    """Version 2 of a paper, whose second question fills its sheets to the last line."""
    own = run_all()
    long = own.Question("A line.<br>" * 130, [own.Part("Ask.", "", ["Step."])])
    own.KINDS["long"] = (20, "Long", lambda rng: long)
    return own.write_exam(folder, 1, versions=2, kinds=["papr", "long"])[2]


def lines_from_the_foot(sheet):
    """Each line's height on the sheet, in points, and its text."""
    lines = {}

    def note(text, frame, place, *_):
        if text.strip():
            height = round(place[4] * frame[1] + place[5] * frame[3] + frame[5])
            lines[height] = lines.get(height, "") + text

    sheet.extract_text(visitor_text=note)
    return sorted((height, " ".join(text.split())) for height, text in lines.items())


def assert_footers_stand_clear(pdf):
    sheets = [lines_from_the_foot(sheet) for sheet in pypdf.PdfReader(io.BytesIO(pdf)).pages]
    assert sum(text == "A line." for lines in sheets for _, text in lines) == 130
    for lines in sheets:
        footer, last, *_ = (line for line in lines if not line[1].startswith("page "))
        assert re.fullmatch(r"Paper 2, code \d{4}", footer[1])
        assert last[0] - footer[0] > 14


@pytest.mark.skipif(browsing.find_chromium() is None, reason="there is no Chromium")
def test_chromium_prints_the_version_and_the_page_on_every_sheet(tmp_path):
    with browsing.chromium_page() as page:
        page.goto(crowded_paper(tmp_path).as_uri())
        pdf = page.pdf(prefer_css_page_size=True)
    assert_footers_stand_clear(pdf)
    sheets = pypdf.PdfReader(io.BytesIO(pdf)).pages
    for number, sheet in enumerate(sheets, 1):
        assert lines_from_the_foot(sheet)[0][1] == f"page {number} of {len(sheets)}"
