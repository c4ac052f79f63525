"""End a thread by raising an exception in it, at a moment when that does no harm.

Inside a library, the exception could leave a lock held, a module half imported, or a process that
nobody owns. So we wait for the thread to come back to the student's code, and then leave it time
to clean up.
"""

import ctypes
import sys
import sysconfig
import threading
import traceback
from time import monotonic
from types import FrameType

TRIES = 3  # a bare `except:` may swallow the exception
CLEAN_UP_S = 1.0
LIBRARY_WAIT_S, FRAGILE_WAIT_S = 1.0, 30.0  # after this long we raise it there all the same
FRAGILE = {"<frozen importlib._bootstrap>", "Popen.__init__"}  # an import; a process that starts
LIBRARIES = ("<frozen", *(sysconfig.get_path(kind) for kind in ("stdlib", "purelib", "platlib")))


class Halt(BaseException):
    """`except Exception:` lets it through."""


def halt(worker: threading.Thread) -> bool:
    """Whether it has ended. Another thread sees to that, so a second Stop cannot cut it short."""
    halter = threading.Thread(target=_insist, args=[worker], daemon=True)
    halter.start()
    halter.join()
    return not worker.is_alive()


def frames_of(worker: threading.Thread) -> list[tuple[FrameType, int]]:
    """Each frame and its line number, the outermost first."""
    innermost = sys._current_frames().get(worker.ident or 0)
    return list(traceback.walk_stack(innermost))[::-1] if innermost else []


def _insist(worker: threading.Thread) -> None:
    """A worker that is asleep, or inside compiled code, meets the exception when it returns."""
    for _ in range(TRIES):
        began_s = monotonic()
        while worker.is_alive() and monotonic() - began_s < _patience_s(worker):
            worker.join(0.001)
        if not worker.is_alive():
            return
        thread_id = ctypes.c_ulong(worker.ident or 0)
        ctypes.pythonapi.PyThreadState_SetAsyncExc(thread_id, ctypes.py_object(Halt))
        worker.join(CLEAN_UP_S)


def _patience_s(worker: threading.Thread) -> float:
    """How long to wait for a better moment than this one."""
    codes = [frame.f_code for frame, _ in frames_of(worker)]
    if codes and not codes[-1].co_filename.startswith(LIBRARIES):
        return 0
    places = {place for code in codes for place in (code.co_filename, code.co_qualname)}
    return FRAGILE_WAIT_S if places & FRAGILE else LIBRARY_WAIT_S
