"""`bip` can be stopped, and leaves no process behind."""

import _thread
import contextlib
import os
import shutil
import subprocess
import sys
import threading
import time
from functools import partial
from pathlib import Path

import psutil
import pytest

import scfdma_kit as sk
from scfdma_kit.solvers import bip, deadline
from scfdma_kit.solvers.deadline import Deadline
from scfdma_kit.solvers.stoppable import run_stoppably

from ..cases import known_problem, near


@pytest.fixture
def children(monkeypatch):
    """The processes that the test starts."""
    started, start = [], subprocess.Popen

    def record(*arguments, **options):
        started.append(start(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", record)
    return started


def test_a_programme_that_outlasts_the_short_try_is_finished_in_a_process(children, monkeypatch):
    problem = known_problem("fractional relaxation", sk.MaxRate)
    here = sk.solve(problem, "bip")
    monkeypatch.setattr(bip, "PATIENCE_S", 1e-6)
    monkeypatch.setattr(bip, "ONES_PER_S", 1e20)
    there = sk.solve(problem, "bip")
    assert (there.status, there.objective) == ("optimal", near(here.objective))
    assert children[-1].returncode == 0


def test_a_large_programme_is_ended_at_its_time_limit(children, monkeypatch):
    """The clock stands still until the process has started, however slow the machine is."""
    monkeypatch.setattr(deadline, "monotonic", lambda: 100 * len(children))
    result = sk.solve(sk.MaxRate(sk.draw_cell(30, 60)), "bip", time_limit_s=3)
    assert (result.status, result.objective) == ("failed", None)
    (child,) = children
    assert child.returncode not in (None, 0)


@pytest.mark.parametrize("installed", [True, False])
def test_the_process_finds_the_same_package_whatever_is_on_the_path(tmp_path, installed):
    shutil.copytree(Path(sk.__file__).parent, tmp_path / "scfdma_kit")
    code = f"""
import functools, os, pathlib, sys
sys.path.append(pathlib.Path(".."))
sys.path.insert(0, os.getcwd() if {installed} else "")
from scfdma_kit.solvers import stoppable
os.chdir("..")
where = functools.partial(eval, "__import__('scfdma_kit').__file__")
print(stoppable.run_stoppably(where, stoppable.Deadline()))
"""
    found = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert Path(found.strip()).samefile(tmp_path / "scfdma_kit/__init__.py")


def test_an_interrupt_ends_the_process(children):
    def press_stop():
        while not children:
            time.sleep(0.01)
        time.sleep(0.1)
        _thread.interrupt_main()  # as Jupyter does on Windows

    threading.Thread(target=press_stop, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        sk.solve(sk.MaxRate(sk.draw_cell(30, 60)), "bip")
    assert children[0].returncode not in (None, 0)


def test_the_process_ends_when_its_parent_is_killed(tmp_path):
    """The parent is killed only once the child is at work, and needs nothing more from it."""
    at_work = tmp_path / "at work"
    work = f"open({str(at_work)!r}, 'w').close(); __import__('time').sleep(600)"
    code = (
        "import functools; from scfdma_kit.solvers import stoppable as s;"
        f"s.run_stoppably(functools.partial(exec, {work!r}), s.Deadline())"
    )
    parent = psutil.Popen([sys.executable, "-c", code])
    while not at_work.exists():
        assert parent.poll() is None
        time.sleep(0.02)
    found = parent.children(recursive=True)
    assert found
    parent.kill()
    parent.wait()
    for _ in range(300):
        _, found = psutil.wait_procs(found, 0.1)
        if all(child.status() == psutil.STATUS_ZOMBIE for child in found):
            return
    for child in found:
        child.kill()
    pytest.fail("the child was still running")


@pytest.mark.parametrize(
    ("function", "message"),
    [(partial(int, "x"), "ValueError: invalid literal"), (partial(os._exit, 9), "code 9: it may")],
)
def test_a_process_that_fails_says_why(function, message):
    with pytest.raises(RuntimeError, match=message):
        run_stoppably(function, Deadline())


def test_a_stop_just_after_the_process_has_started_ends_it(children, monkeypatch):
    @contextlib.contextmanager
    def stopped_at_closing(path, *arguments, usual=Path.open, **options):
        with usual(path, *arguments, **options) as file:
            yield file
        if path.name == "log":
            raise KeyboardInterrupt

    monkeypatch.setattr(Path, "open", stopped_at_closing)
    with pytest.raises(KeyboardInterrupt):
        run_stoppably(partial(time.sleep, 60), Deadline())
    (child,) = children
    assert child.poll() is not None
