"""run.py, with the programs that it starts replaced by a record of them."""

import importlib.util
import json
import os
import re
import shutil
import subprocess
import sys
import venv
from types import SimpleNamespace

import pytest
from jupyter_server.serverapp import ServerApp
from jupyter_server.services.contents.filemanager import FileContentsManager
from traitlets.config import Config

from scfdma_kit.course.commands import main

from ..notebooks.kernels import NOTEBOOKS, ROOT


@pytest.fixture
def script(tmp_path, monkeypatch):
    folder = tmp_path / "Zoë"
    folder.mkdir()
    for name in ("run.py", "pyproject.toml"):
        shutil.copy(ROOT / name, folder)
    spec = importlib.util.spec_from_file_location("run", folder / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.DEFAULTS = ROOT / module.DEFAULTS.relative_to(folder.resolve())
    module.calls, module.answers = [], {}

    module.version, module.has_pip = "3 12 1 final 0", True

    def make_venv(command):
        module.calls.append(["venv"])
        assert "--clear" not in command
        module.PYTHON.parent.mkdir(parents=True)
        module.PYTHON.touch()
        return module.answers.get("venv", int)()

    def run(command):
        module.calls.append(command)
        return module.answers.get(" ".join(command[:2]), int)()

    def ask(arguments, environment=None):
        works = module.has_pip if "pip" in arguments else module.PYTHON.exists()
        return module.version if works else ""

    def pip_install(arguments):
        module.LOG.write_text("Collecting something\n" * 100 + "ERROR: the reason")
        return run(["pip", "install", *arguments])

    monkeypatch.setattr(subprocess, "call", make_venv)
    module.real_pip_install, module.real_ask = module.pip_install, module.ask
    module.run, module.ask, module.pip_install = run, ask, pip_install
    return module


def started(script, *arguments):
    script.calls.clear()
    script.main(list(arguments))
    return [command[0] for command in script.calls]


def test_it_installs_once_and_again_when_the_recipe_changes(script):
    assert started(script) == ["venv", "pip", "jupyterlab"]
    assert started(script) == ["jupyterlab"]
    assert started(script, "test") == ["pip", "ruff", "ruff", "oxlint", "mypy", "pytest"]
    assert started(script) == ["jupyterlab"]
    (script.ROOT / "pyproject.toml").write_text("changed")
    assert started(script) == ["pip", "jupyterlab"]
    script.version = "3 13 0 final 0"  # the system's Python was upgraded under it
    assert started(script) == ["pip", "jupyterlab"]


def test_its_own_jupyter_saves_widgets_by_default(script):
    started(script)
    (file,) = script.VENV.glob("share/jupyter/lab/settings/overrides.d/*.json")
    assert list(json.loads(file.read_text()).values()) == [{"saveState": True}]


def interrupt():
    raise KeyboardInterrupt


def users_package(script):
    script.PYTHON.parent.mkdir(parents=True, exist_ok=True)
    script.PYTHON.touch()
    (script.VENV / "mine.py").touch()
    return script.VENV / "mine.py"


@pytest.mark.parametrize(("step", "answer"), [("pip install", interrupt), ("venv", lambda: 1)])
def test_a_first_install_that_is_stopped_starts_afresh(script, step, answer):
    script.answers[step] = answer
    with pytest.raises((KeyboardInterrupt, SystemExit)):
        started(script)
    script.answers.clear()
    assert started(script) == ["venv", "pip", "jupyterlab"]


def test_a_first_install_that_was_killed_is_written_over(script):
    mine = users_package(script)
    script.STAMP.write_text(script.FIRST_INSTALL)
    started(script)
    assert "--ignore-installed" in script.calls[0]
    assert mine.exists()


@pytest.mark.parametrize("ours", [False, True])
@pytest.mark.parametrize("failure", [interrupt, lambda: 1, lambda: -9])
def test_a_users_packages_outlive_any_failed_install(script, ours, failure):
    if ours:
        started(script)
    mine = users_package(script)
    script.answers["pip install"] = failure
    with pytest.raises((KeyboardInterrupt, SystemExit)):
        started(script, "html")
    script.answers.clear()
    assert started(script, "html") == ["pip", "scfdma_kit.course"]
    assert "--ignore-installed" not in script.calls[0]
    assert mine.exists()


def test_an_environment_without_pip_is_given_one(script):
    mine, script.has_pip = users_package(script), False
    assert started(script) == ["ensurepip", "pip", "jupyterlab"]
    assert mine.exists()


@pytest.mark.parametrize(("version", "words"), [("", "not a working"), ("3 9 1", "too old")])
def test_an_environment_of_no_use_is_left_as_it_is(script, version, words):
    script.version = version
    users_package(script)
    before = set(script.VENV.rglob("*"))
    with pytest.raises(SystemExit, match=f"{words}.*Rename it"):
        started(script)
    assert set(script.VENV.rglob("*")) == before


def test_a_real_python_tells_its_version_and_a_missing_one_ends_the_run(script):
    script.ask = script.real_ask
    with pytest.raises(SystemExit, match="not a working"):
        script.venv_version()
    venv.create(script.VENV, symlinks=os.name != "nt")
    assert script.venv_version() == sys.version_info[:2]


def test_a_failed_upgrade_keeps_the_working_environment(script):
    started(script)
    script.answers["pip install"] = lambda: 1
    with pytest.raises(SystemExit, match="The install failed"):
        started(script, "test")
    assert started(script) == ["jupyterlab"]


def test_a_failure_shows_the_end_of_the_log_and_names_the_rest(script):
    script.answers["pip install"] = lambda: 1
    with pytest.raises(SystemExit, match=r"(?s)ERROR: the reason.*install\.log") as stop:
        started(script)
    assert len(str(stop.value).splitlines()) < 20


@pytest.mark.parametrize(
    ("said", "advice"),
    [
        ("ResolutionImpossible", "versions that were asked for conflict"),
        ("OSError: [Errno 28] No space left on device", "disk is full"),
        ("OSError: [Errno 13] Permission denied", "protected or in use"),
        ("OSError: [WinError 206] The filename or extension is too long", "shorter path"),
        ("Retrying after connection broken by 'NewConnectionError'", "Check the network"),
        ("connection broken\nOSError: [Errno 28] No space left on device", "disk is full"),
        ("No matching distribution found for cvxpy", "All that pip said"),
    ],
)
def test_the_advice_fits_the_failure_or_there_is_none(script, said, advice):
    script.answers["pip install"] = lambda: script.LOG.write_text(said) and 1
    with pytest.raises(SystemExit) as stop:
        started(script)
    assert advice in str(stop.value).splitlines()[-1]
    assert script.LOG.read_text() == said


@pytest.mark.parametrize("spare", [0, -1])
def test_windows_hears_of_a_long_path_before_the_install(script, capsys, spare):
    script.os = SimpleNamespace(**vars(os) | {"name": "nt"})
    script.LONGEST_ROOT = len(str(script.ROOT)) + spare
    script.answers["pip install"] = interrupt
    with pytest.raises(KeyboardInterrupt):
        started(script)
    assert ("shorter path" in capsys.readouterr().out) == (spare < 0)


def test_a_python_without_wheels_is_told_the_remedy_and_the_remedy_works(script):
    script.version = "3 15 0 final 0"
    script.sys = SimpleNamespace(**vars(sys) | {"version_info": (3, 15)})
    script.answers["pip install"] = lambda: 1
    with pytest.raises(SystemExit, match=r"runs on Python 3\.11 to 3\.14") as stop:
        started(script)
    assert "network" not in str(stop.value)
    assert "--only-binary=:all:" in script.calls[-1]
    script.version, script.answers = "3 13 0 final 0", {}
    assert started(script) == ["venv", "pip", "jupyterlab"]  # the other Python's .venv is gone


def test_pip_keeps_the_users_settings_but_installs_nowhere_else(script, tmp_path, monkeypatch):
    lines = ["[global]", "user = true", "quiet = 1", "target = a", "retries = 1"]
    (tmp_path / "pip.ini").write_text("\n".join([*lines, "[install]", "root = b", "retries = 7"]))
    monkeypatch.setenv("PIP_CONFIG_FILE", str(tmp_path / "pip.ini"))
    monkeypatch.setenv("PIP_PREFIX", "c")
    monkeypatch.delenv("PIP_RETRIES", raising=False)
    script.PYTHON, script.ask = sys.executable, script.real_ask
    listed = script.ask(["-m", "pip", "config", "list"], script.pip_environment())
    settings = dict(re.findall(r"(?m)^[^.]*\.([\w-]+)='(.*)'", listed))
    assert (settings["user"], settings["retries"]) == ("0", "7")
    assert not {"target", "root", "prefix"} & set(settings)


def test_pip_is_heard_in_the_log_alone(script, capfd):
    script.VENV.mkdir()
    script.PYTHON = sys.executable
    assert script.real_pip_install(["--no-index", "./no-such-folder"]) == 1
    assert "no-such-folder" in script.LOG.read_text()
    assert re.fullmatch(r"  Downloading \.*\s+", "".join(capfd.readouterr()))


@pytest.mark.parametrize("packages", ["lib/python3.11/site-packages", "Lib/site-packages"])
def test_the_link_to_a_folder_with_an_accent_reads_alike_in_every_code_page(script, packages):
    link = script.VENV / packages / "_scfdma_kit.pth"

    def install():
        link.parent.mkdir(parents=True)
        link.write_text(str(script.ROOT), encoding="utf-8")
        return 0

    script.answers["pip install"] = install
    started(script)
    assert (link.parent / link.read_text(encoding="cp1252")).resolve() == script.ROOT


@pytest.mark.parametrize("step", ["ruff check", "oxlint --deny-warnings"])
def test_any_failing_step_fails_the_tests(script, step):
    assert script.main(["test", "-x"]) == 0
    assert script.calls[-1] == [*script.COMMANDS["test"][-1], "-x"]
    script.answers[step] = lambda: 1
    assert script.main(["test"]) == 1


@pytest.mark.parametrize("user_id", [0, 1000])
def test_arguments_go_on_and_only_root_is_allowed_root(script, monkeypatch, user_id):
    monkeypatch.setattr(os, "geteuid", lambda: user_id, raising=False)
    started(script, "--port=9000")
    assert script.calls[-1][-1] == "--port=9000"
    assert ("--allow-root" in script.calls[-1]) == (user_id == 0)


@pytest.mark.parametrize("command", ["run.py", "scfdma-kit lab"])
def test_the_course_is_served_whatever_start_folder_is_configured(script, monkeypatch, command):
    if command == "run.py":
        started(script)
    else:
        (script.ROOT / NOTEBOOKS[0].name).touch()
        monkeypatch.setattr(subprocess, "call", lambda command, **_: script.calls.append(command))
        main(["lab", str(script.ROOT)])
    other = str(script.ROOT.parent)
    config = Config(ServerApp={"root_dir": other, "preferred_dir": other})
    config.ContentsManager.root_dir = other
    server = ServerApp(config=config)
    server.parse_command_line([option for option in script.calls[-1] if "_dir=" in option])
    contents = FileContentsManager(parent=server)
    assert (server.root_dir, contents.root_dir) == (str(script.ROOT), str(script.ROOT))
    assert contents.preferred_dir == ""


def test_a_start_folder_on_the_command_line_is_the_only_one(script):
    started(script, "--notebook-dir=mine")
    assert [option for option in script.calls[-1] if "dir=" in option] == ["--notebook-dir=mine"]


def test_an_old_python_is_told_the_remedy():
    code = "import sys, runpy; sys.version_info = (3, 10, 0); runpy.run_path('run.py')"
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 1
    assert "runs on Python 3.11 to 3.14, and this is Python 3.10" in done.stderr
