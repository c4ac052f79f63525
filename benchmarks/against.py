"""The same work by this tree and by a git commit, in turn, each time in a new process."""

import io
import json
import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT, RELEASE = Path(__file__).parents[1], "432ce5b"
SLOW_S = 4
TURNS = {  # a machine's speed drifts, so the trees take turns, and each keeps its best figure
    "wide_band": 1,
    "paper_size": 7,
    "equally_strong": 3,
    "three_studies": 3,
    "power_table": 3,
    "lesson_9": 1,
}


def unpack(commit, folder):
    command = ["git", "archive", "--format=zip", commit]
    done = subprocess.run(command, cwd=ROOT, capture_output=True)
    if done.returncode:
        raise SystemExit(f"git cannot unpack {commit}: {done.stderr.decode(errors='replace')}")
    zipfile.ZipFile(io.BytesIO(done.stdout)).extractall(folder)


def measure(work, tree):
    """`tree` comes first on the path, so its package is the one imported."""
    command = [sys.executable, str(ROOT / "benchmarks" / "workloads.py"), work]
    variables = os.environ | {"PYTHONPATH": str(tree)}
    return json.loads(subprocess.check_output(command, cwd=tree, env=variables))


def beside(commit):
    import numpy as np  # here, since numpy counts the cores when it loads

    with tempfile.TemporaryDirectory() as folder:
        unpack(commit, folder)
        for work, turns in TURNS.items():
            runs = [[measure(work, tree) for tree in (folder, ROOT)] for _ in range(turns)]
            pair = np.array([run["results"] for run in runs[0]], dtype=float)
            if work == "wide_band":  # one that a tree does not prove in time is no disagreement
                pair = pair[:, ~np.isnan(pair).any(axis=0)]
            np.testing.assert_allclose(*pair, rtol=1e-9, err_msg=work)
            for name in runs[0][0]["figures"]:
                theirs, ours = np.min([[run["figures"][name] for run in turn] for turn in runs], 0)
                if np.ndim(theirs):  # the cells that the commit is slow on
                    slow = theirs >= min(SLOW_S, theirs.max())
                    theirs, ours = np.exp(np.log([theirs[slow], ours[slow]]).mean(axis=1))
                yield {
                    "Work": name,
                    commit: f"{theirs:.3g}",
                    "This tree": f"{ours:.3g}",
                    "Ratio": f"{theirs / ours:.2f}" if ours else "-",
                }
