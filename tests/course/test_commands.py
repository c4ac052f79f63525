import json
import os
import re
import subprocess
import sys

import nbformat
import pytest

from scfdma_kit.course.commands import main

from ..notebooks.kernels import NOTEBOOKS, ROOT, read, tagged


@pytest.fixture
def launched(monkeypatch):
    commands = []
    monkeypatch.setattr(subprocess, "call", lambda command, **_: commands.append(command) or 0)
    return commands


def test_copy_never_replaces_a_students_work(tmp_path, capsys):
    mine = tmp_path / NOTEBOOKS[1].name
    mine.write_text("my work")
    assert main(["copy", str(tmp_path)]) == 0
    assert mine.read_text() == "my work"
    assert f"Left as they were: {mine.name}" in capsys.readouterr().out
    assert (tmp_path / NOTEBOOKS[0].name).read_bytes() == NOTEBOOKS[0].read_bytes()


def test_copy_into_a_file_is_a_plain_error(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert main(["copy", str(tmp_path / "file")]) == 1
    assert capsys.readouterr().err.startswith("scfdma-kit: ")


@pytest.mark.parametrize("options", [["--nbgrader"], ["--colab", "kit.whl"]])
def test_no_other_copy_replaces_a_file_either(tmp_path, options):
    main(["copy", str(tmp_path), *options])
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    for path in files:
        path.write_text("my work")
    assert main(["copy", str(tmp_path), *options]) == 0
    assert {path.read_text() for path in files} == {"my work"}


def test_flags_that_conflict_are_named_and_write_nothing(tmp_path, capsys):
    with pytest.raises(SystemExit):
        main(["copy", str(tmp_path), "--nbgrader", "--no-solutions"])
    error = capsys.readouterr().err.splitlines()[-1]
    assert "--nbgrader" in error
    assert "--no-solutions" in error
    assert not list(tmp_path.iterdir())


def test_handouts_hold_everything_but_the_solutions(tmp_path):
    main(["copy", str(tmp_path), "--no-solutions"])
    for path in NOTEBOOKS[1:]:
        original, handout = read(path), read(tmp_path / path.name)
        solutions = tagged(original, "solution")
        assert handout.cells == [cell for cell in original.cells if cell not in solutions]
        assert "<summary>Solution" not in json.dumps(handout)
        shown = "\n".join(cell.source + str(cell.get("outputs", "")) for cell in handout.cells)
        for solution in solutions:
            assert re.search(r"```python\n(.*?)\n```", solution.source, re.DOTALL)[1] not in shown


def test_lab_copies_first_and_passes_options_on(tmp_path, launched):
    assert main(["lab", str(tmp_path / "new"), "--port=9000"]) == 0
    assert len(list((tmp_path / "new").glob("*.ipynb"))) == len(
        list(ROOT.glob("notebooks/*.ipynb"))
    )
    assert "--LabApp.default_url=/lab/tree/00_start_here.ipynb" in launched[0]
    assert launched[0][-2:] == [
        f"--ServerApp.root_dir={(tmp_path / 'new').resolve()}",
        "--port=9000",
    ]


def test_lab_adds_nothing_to_a_folder_of_handouts(tmp_path, launched):
    (tmp_path / NOTEBOOKS[3].name).write_text("my work")
    main(["lab", str(tmp_path)])
    assert [path.read_text() for path in tmp_path.iterdir()] == ["my work"]


@pytest.mark.parametrize(("source", "code"), [("print(6 * 7)", 0), ("1 / 0", 1)])
def test_rerun_saves_a_run_and_leaves_a_failure_untouched(tmp_path, source, code):
    path = tmp_path / "a.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)]), path)
    assert main(["rerun", str(tmp_path)]) == code
    assert [output.text for output in read(path).cells[0].outputs] == ["42\n"] * (code == 0)


def write_cell_of(path, source, **fields):
    cell = nbformat.v4.new_code_cell(source, **fields)
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), path)


@pytest.mark.parametrize(
    "source",
    [
        "class Figure:\n    def _repr_png_(self): 1 / 0\nFigure()",
        "import ipywidgets\nipywidgets.interact(lambda x: 1 / 0, x=1);",
    ],
)
def test_rerun_saves_no_error_that_a_cell_only_shows(tmp_path, capsys, monkeypatch, source):
    monkeypatch.delattr("nbclient.output_widget.OutputWidget.send")  # which can hang a run
    write_cell_of(tmp_path / "a.ipynb", source)
    before = (tmp_path / "a.ipynb").read_bytes()
    assert main(["rerun", str(tmp_path)]) == 1
    assert f"{source}\n\nZeroDivisionError" in capsys.readouterr().err
    assert (tmp_path / "a.ipynb").read_bytes() == before


def test_rerun_keeps_a_private_mode_and_an_error_that_is_meant(tmp_path):
    path, source = tmp_path / "a.ipynb", "import ipywidgets\nwith ipywidgets.Output(): print()\n1/0"
    write_cell_of(path, source, metadata={"tags": ["raises-exception"]})
    path.chmod(0o600)
    mode = path.stat().st_mode
    assert main(["rerun", str(path)]) == 0
    assert read(path).cells[0].outputs[0].ename == "ZeroDivisionError"
    assert "widgets" not in read(path).metadata
    assert path.stat().st_mode == mode


def test_html_publishes_no_traceback(tmp_path, capsys):
    error = nbformat.v4.new_output("error", ename="Oops", evalue="no LaTeX", traceback=[])
    write_cell_of(tmp_path / "a.ipynb", "draw()", outputs=[error])
    assert main(["html", str(tmp_path / "site"), f"--notebooks={tmp_path}"]) == 1
    assert re.search(r"(?s)a\.ipynb.*draw\(\).*Oops: no LaTeX", capsys.readouterr().err)
    assert not (tmp_path / "site").exists()


def test_html_makes_nothing_private_public(tmp_path):
    write_cell_of(tmp_path / "a.ipynb", "1")
    site = tmp_path / "site"
    for folder in (tmp_path / "data", site / "data"):
        folder.mkdir(parents=True)
    (tmp_path / "data/old.csv").write_text("new text")
    private = [site / "a.html", site / "data/old.csv", tmp_path / "data/secret.csv"]
    for path in private:
        path.touch(0o600)
    (site / "data").chmod(0o700)
    modes = {path: path.stat().st_mode for path in [*private, site / "data"]}
    assert main(["html", str(site), f"--notebooks={tmp_path}"]) == 0
    assert {path: path.stat().st_mode for path in modes} == modes
    assert (site / "data/secret.csv").stat().st_mode == modes[tmp_path / "data/secret.csv"]
    assert (site / "data/old.csv").read_text() == "new text"


@pytest.mark.parametrize(
    ("kernel", "words"),
    [
        ("absent", "'absent', is not installed"),
        ("moved", "'moved', did not start"),
        ("broken", "'broken', did not start"),
        ("python3", "died, perhaps for lack of memory, in this cell:\nimport os"),
    ],
)
def test_rerun_says_what_became_of_the_kernel(tmp_path, kernel, words):
    for name, argv in {"moved": ["no-such-python"], "broken": [sys.executable, "-c", ""]}.items():
        (tmp_path / "kernels" / name).mkdir(parents=True)
        spec = {"argv": argv, "display_name": name, "language": "python"}
        (tmp_path / "kernels" / name / "kernel.json").write_text(json.dumps(spec))
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("import os; os._exit(1)")])
    notebook.metadata.kernelspec = {"name": kernel, "display_name": kernel}
    nbformat.write(notebook, tmp_path / "a.ipynb")
    done = subprocess.run(
        [sys.executable, "-m", "scfdma_kit.course", "rerun", tmp_path],
        env=os.environ | {"JUPYTER_PATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1
    assert words in done.stderr
    assert "Traceback" not in done.stderr
    assert read(tmp_path / "a.ipynb") == notebook


@pytest.mark.parametrize("content", ["", "[]", "{}", '{"nbformat": 4}', "caf\xe9"])
def test_a_file_that_is_no_notebook_is_named(tmp_path, capsys, content):
    (tmp_path / "a.ipynb").write_text(content, encoding="cp1252")
    assert main(["rerun", str(tmp_path)]) == 1
    assert "a.ipynb is not a notebook" in capsys.readouterr().err
