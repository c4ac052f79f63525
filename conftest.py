"""The options that CI passes, and how tests share the cores."""

import os
import signal

import numpy as np
import pytest


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail any test that would be skipped")
    parser.addoption("--laptop-arithmetic", action="store_true", help="use no AVX-512; needs -n")


def without_avx512(features):
    """The variables that turn AVX-512 off. `features` are numpy's names, which vary by version."""
    wide = [name for name in features if name.startswith(("AVX512", "X86_V4"))]
    if not wide:
        return {}
    return {"NPY_DISABLE_CPU_FEATURES": " ".join(wide), "OPENBLAS_CORETYPE": "Haswell"}


def pytest_configure(config):
    if config.getoption("--laptop-arithmetic"):  # for the workers and kernels, which start later
        features = np.show_config(mode="dicts").get("SIMD Extensions", {}).get("found", [])
        os.environ.update(without_avx512(features))
    if config.getoption("numprocesses", None):  # the workers already fill the cores
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A job that a shell starts in the background ignores interrupts, and some tests send one.
    if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A file's tests stay on one core, since they share a kernel, a server or a study."""
    for item in items:
        if not item.get_closest_marker("xdist_group"):
            item.add_marker(pytest.mark.xdist_group(item.path.name))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome = "failed"
        report.longrepr = f"--no-skips forbids this: {report.longrepr}"
    return report
