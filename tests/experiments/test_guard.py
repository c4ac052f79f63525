"""Ending a student's function must leave the kernel in working order."""

import contextlib
import itertools
import subprocess
import sys
import threading
import time
import traceback

import nbformat
import pytest
from jupyter_client.manager import start_new_kernel

from scfdma_kit.experiments import guard, halting

from ..endless import spins


def test_clean_up_code_runs_to_its_end(monkeypatch):
    monkeypatch.setattr(halting, "CLEAN_UP_S", 600)
    lock, done = threading.Lock(), []

    def tidy():
        try:
            with lock:
                spins()
        finally:
            time.sleep(0.1)
            done.append(True)

    with pytest.raises(guard.Runaway, match="so it was stopped"):
        guard.guarded(tidy)
    assert done
    assert not lock.locked()


def test_a_thread_is_ended_only_once_it_is_back_from_a_library(monkeypatch):
    ticks, let_go, ended_in = itertools.count(), threading.Event(), []

    def clock_s():
        """It stands still from 0.2 s on, and only then does the library return."""
        if (tick := next(ticks)) >= 20:
            let_go.set()
        return min(tick, 20) / 100

    def waits():
        try:
            let_go.wait()
            while let_go:
                pass
        except halting.Halt as error:
            ended_in.append(traceback.extract_tb(error.__traceback__)[-1].name)

    monkeypatch.setattr(halting, "monotonic", clock_s)
    worker = threading.Thread(target=waits, daemon=True)
    worker.start()
    while "wait" not in [frame.f_code.co_name for frame, _ in halting.frames_of(worker)]:
        time.sleep(0.001)
    halting.halt(worker)
    let_go.set()
    worker.join()
    assert ended_in == ["waits"]


def test_a_library_is_not_left_half_imported(tmp_path, monkeypatch):
    code = "import time\nfrom scfdma_kit.experiments import guard\n"
    (tmp_path / "slow_library.py").write_text(code + "guard.LIMIT_S = 0\ntime.sleep(0.3)\nend = 1")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(guard, "LIMIT_S", 600)
    monkeypatch.setattr(halting, "LIBRARIES", (*halting.LIBRARIES, str(tmp_path)))
    monkeypatch.setattr(halting, "LIBRARY_WAIT_S", 0)
    with pytest.raises(guard.Runaway):
        guard.guarded(lambda: __import__("slow_library") and spins())
    assert sys.modules.pop("slow_library").end == 1


def test_a_process_is_not_left_half_started(monkeypatch):
    steps = []

    class SlowPath:
        def __fspath__(self):
            steps.append("begun")
            monkeypatch.setattr(guard, "LIMIT_S", 0)
            time.sleep(0.3)
            steps.append("ended")
            raise FileNotFoundError

    monkeypatch.setattr(guard, "LIMIT_S", 600)
    monkeypatch.setattr(halting, "LIBRARIES", (*halting.LIBRARIES, __file__))
    monkeypatch.setattr(halting, "LIBRARY_WAIT_S", 0)
    with contextlib.suppress(guard.Runaway, FileNotFoundError):
        guard.guarded(subprocess.Popen, [SlowPath()])
    assert steps == ["begun", "ended"]


def test_a_function_that_cannot_be_ended_is_named_and_stays_silent(monkeypatch, capsys):
    monkeypatch.setattr(halting, "TRIES", 1)
    monkeypatch.setattr(halting, "CLEAN_UP_S", 0.05)
    spoke, let_go, threads = threading.Event(), threading.Event(), []

    def catches_everything():
        threads.append(threading.current_thread())
        try:
            spins()
        except:  # noqa: E722
            while not let_go.wait(0.01):
                print("noise")
                spoke.set()

    with pytest.raises(
        guard.Runaway, match=r"could not be stopped.*bare `except:`.*Restart Kernel"
    ):
        guard.guarded(catches_everything)
    spoke.clear()
    spoke.wait()
    print("signal")
    let_go.set()
    threads[0].join()
    assert capsys.readouterr().out == "signal\n"


SET_UP = """
import logging, pathlib, threading, psutil, tqdm, matplotlib.pyplot as plt
import scfdma_kit as sk
from scfdma_kit import display as show
from scfdma_kit.exercises import check_answer

def small(rng): return sk.MaxRate(sk.draw_cell(2, 3, rng))
def workers(): return [t for t in threading.enumerate() if "_work" in t.name]
def children(): return set(psutil.Process().children()) - EARLIER
def begin(): pathlib.Path("begun").touch()
def prints(*_):
    begin()
    while True: print("again")
def logs(*_):
    log = logging.Logger("mine"); log.addHandler(HANDLER); begin()
    while True: log.error("again"); display(1)
def solves(*_):
    threading.Thread(target=lambda: any(iter(children, None)) and begin()).start()
    sk.solve(sk.MaxRate(sk.draw_cell(30, 60)), "bip")
def draws(k, subchannels):
    print("again"); display(1)
    if k == 0: plt.figure()
    return (k + 1) * (subchannels - k)
HANDLER = logging.FileHandler("log")
tqdm.tqdm.get_lock()  # on Python 3.14 and on macOS, this starts a process that stays
EARLIER = set(psutil.Process().children())
"""


@pytest.fixture
def kernel(tmp_path):
    """A function that runs code in a real kernel, presses Stop if asked, and gives the outputs."""
    manager, client = start_new_kernel(cwd=str(tmp_path))

    def run(code, stop=False):
        outputs, begun = [], tmp_path / "begun"

        def press_stop():
            while not begun.exists():
                time.sleep(0.01)
            manager.interrupt_kernel()

        def keep(message):
            if message["msg_type"] == "stream" and outputs and "text" in outputs[-1]:
                outputs[-1].text += message["content"]["text"]  # a timer can split one print
            elif message["msg_type"] in ("stream", "display_data", "execute_result", "error"):
                outputs.append(nbformat.v4.output_from_msg(message))

        if stop:
            threading.Thread(target=press_stop, daemon=True).start()
        client.execute_interactive(code, output_hook=keep, stop_on_error=False, timeout=120)
        begun.unlink(missing_ok=True)  # no sooner: Windows refuses while the kernel has it open
        return outputs

    assert run(SET_UP) == []
    yield run
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def test_stop_pressed_many_times_leaves_a_real_kernel_as_it_was(kernel):
    state = "print(workers(), children(), HANDLER.lock)"
    before = kernel(state)[0].text
    calls = ["show.leaderboard(small, {})", "check_answer('patterns-holding', {})"]
    for entry in [*["prints"] * 12, "logs", "logs", "solves"]:
        for call in calls:
            (output,) = kernel(call.format(entry), stop=True)
            assert output.ename == "KeyboardInterrupt"
            assert "was stopped" in output.evalue
    assert kernel(state)[0].text == before


def test_an_answers_prints_and_figures_stay_off_the_page(kernel):
    (output,) = kernel("check_answer('patterns-holding', draws)")
    assert output.data["text/plain"].startswith("Correct.")
    assert len(kernel("print(1); display(2); plt.plot([1, 2]);")) == 3


def test_a_watch_that_fails_still_ends_the_function(monkeypatch):
    monkeypatch.setattr(guard, "_memory_bytes", lambda: 1 / 0)
    threads = set(threading.enumerate())
    with pytest.raises(ZeroDivisionError):
        guard.guarded(spins)
    assert set(threading.enumerate()) <= threads
