"""Run a function in a process of its own, which can be ended at any moment.

Python cannot interrupt compiled code such as HiGHS, and HiGHS reads its clock only now and then.
"""

import os
import pickle
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from .deadline import Deadline

Answer = TypeVar("Answer")
POLL_S = 0.02  # on Windows, an interrupt is seen only between waits


def run_stoppably(function: Callable[[], Answer], deadline: Deadline) -> Answer | None:
    """`function()`, or None if the deadline passes first. It must survive pickling."""
    variables = os.environ | {"PYTHONPATH": os.pathsep.join(_import_path())}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        (folder / "question").write_bytes(pickle.dumps(function))
        code = f"import {__name__} as child; child.serve({name!a}, {os.getpid()})"
        child = None
        try:
            with (folder / "log").open("wb") as log:
                child = subprocess.Popen(
                    [sys.executable, "-P", "-c", code],
                    env=variables,
                    stdin=subprocess.DEVNULL,
                    stdout=log,
                    stderr=log,
                )
            while child.poll() is None:
                if deadline.passed():
                    return None
                time.sleep(POLL_S)
        finally:  # an interrupt comes this way too, even as the log is being closed
            if child:
                child.kill()
                child.wait()
        if child.returncode != 0:
            said = (folder / "log").read_text(errors="replace").strip().rpartition("\n")[2]
            why = said or "it may have run out of memory"
            raise RuntimeError(f"The solver's process ended with code {child.returncode}: {why}")
        answer: Answer = pickle.loads((folder / "answer").read_bytes())
        return answer


def _import_path() -> list[str]:
    """Ours, so that the child finds the same packages. Python ignores an entry that is not text."""
    folders = [os.path.abspath(entry) for entry in sys.path if isinstance(entry, str) and entry]
    home = str(Path(__file__).parents[2])  # a clone may be reached only as the working folder
    return folders if home in folders else [home, *folders]


def serve(folder: str, parent_id: int) -> None:
    """The child's side."""
    threading.Thread(target=_end_with, args=[parent_id], daemon=True).start()
    function = pickle.loads(Path(folder, "question").read_bytes())
    Path(folder, "answer").write_bytes(pickle.dumps(function()))
    os._exit(0)  # at once: freeing a large programme takes a while


def _end_with(parent_id: int) -> None:
    """A kernel that is killed cannot end its child, so the child watches it."""
    import psutil

    try:
        psutil.Process(parent_id).wait()
    finally:
        os._exit(1)
