"""Set up .venv if needed, and then:

python run.py            open the course in JupyterLab
python run.py test       run ruff, oxlint, mypy, pytest and nbval
python run.py rerun      run every notebook again, and save it
python run.py html       write an HTML copy of the course to html/
python run.py benchmark  measure speed and memory

Further arguments go on to JupyterLab, to pytest, or to the command named.
"""

import ast
import hashlib
import os
import re
import shutil
import subprocess
import sys
import time

OLDEST, NEWEST = (3, 11), (3, 14)  # cvxpy has ready-made packages (wheels) for these
WRONG_PYTHON = (
    "This course runs on Python %d.%d to %d.%d, and this is Python %d.%d. Install one of those "
    "from https://www.python.org/downloads/ and run this file with it, as in `python3.13 run.py`, "
    "or `py -3.13 run.py` on Windows." % (OLDEST + NEWEST + tuple(sys.version_info[:2]))
)
if sys.version_info < OLDEST:
    sys.exit(WRONG_PYTHON)

from pathlib import Path  # noqa: E402  (Python 2 has none)

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "installed.txt"
LOG = VENV / "install.log"
DEFAULTS = ROOT / "scfdma_kit/course/jupyter/labconfig/default_setting_overrides.json"
START_FOLDER = [  # Jupyter's configuration may name another, in any of these ways
    "--FileContentsManager.root_dir={}",
    "--FileContentsManager.preferred_dir=/",
    "--ServerApp.root_dir={}",
]
FIRST_INSTALL = "the first install has begun"
LONGEST_ROOT = 97  # Windows allows a path 259 characters, and JupyterLab's longest takes 162
LONG_PATH = (
    "Unless long paths are turned on, Windows cannot install into a folder whose path has over "
    "%d characters. Move this folder to a shorter path, such as C:\\course." % LONGEST_ROOT
)
START_AFRESH = "It was left as it is. Rename it or delete it, then run this command again."
NEW_VENV = "The Python in .venv may be too new. Rename .venv, then run this command again."
NO_VENV_MODULE = "If ensurepip is missing, on Debian or Ubuntu: sudo apt install python3-venv"
ADVICE = [  # for the first of these that pip's last lines hold
    (r"Errno (28|122)\]|WinError 112\]", "The disk is full. Make room, then try again."),
    (r"enable-long-paths|WinError 206\]", LONG_PATH),
    (
        r"Errno (13|30)\]|WinError (5|32)\]",
        "The file above is protected or in use. Close Jupyter, or work in a folder of your own.",
    ),
    ("ResolutionImpossible", "The versions that were asked for conflict. The log says which."),
    (
        "connection broken|ConnectionError|ConnectionPool|IncompleteRead|incomplete-download",
        "Check the network, then run this command again.",
    ),
]
COMMANDS = {
    "test": [
        ["ruff", "check"],
        ["ruff", "format", "--check"],
        ["oxlint", "--deny-warnings", "scfdma_kit", "tests", "benchmarks"],
        ["mypy"],
        # Reordering would leave the few long tests for last, on one core.
        ["pytest", "-n", "auto", "--maxprocesses=4", "--dist=loadgroup", "--no-loadscope-reorder"],
    ],
    "rerun": [["scfdma_kit.course", "rerun"]],
    "html": [["scfdma_kit.course", "html"]],
    "benchmark": [["benchmarks"]],
}


def run(step):
    # type: (list[str]) -> int
    """Run a module of the environment, with the environment's programs first on the path."""
    path = str(PYTHON.parent) + os.pathsep + os.environ.get("PATH", "")
    command = [str(PYTHON), "-m"] + step
    if step[0] == "oxlint":  # a program, with no module
        command = [str(PYTHON.parent / step[0])] + step[1:]
    process = subprocess.Popen(command, cwd=ROOT, env=dict(os.environ, PATH=path))
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            if step[0] != "jupyterlab":  # which asks before it stops
                raise


def ask(arguments, environment=None):
    # type: (list[str], dict[str, str] | None) -> str
    """What the environment's Python prints, or "" if it fails."""
    command = [str(PYTHON), "-X", "utf8"] + arguments
    try:
        return subprocess.check_output(
            command, env=environment, stderr=subprocess.DEVNULL, encoding="utf-8"
        )
    except (OSError, subprocess.CalledProcessError):
        return ""


def pip_environment():
    # type: () -> dict[str, str]
    """The user's pip settings, such as a proxy, less those that would keep packages out of .venv.

    pip has no way to unset one setting of a file, so the others are passed on as variables.
    """
    fixed = {"PIP_USER": "0", "PIP_NO_DEPS": "0", "PIP_QUIET": "0"}
    listed = ask(["-m", "pip", "config", "list"], dict(os.environ, **fixed))
    settings = {}
    for section in ("global", "install", ":env:"):  # each outranks the one before
        for name, value in re.findall(r"(?m)^%s\.([\w-]+)=(.*)" % section, listed):
            settings["PIP_" + name.upper().replace("-", "_")] = ast.literal_eval(value)
    environment = dict(os.environ)
    elsewhere = {"PIP_TARGET", "PIP_PREFIX", "PIP_ROOT"} & set(settings)
    if elsewhere:
        environment.update(settings, PIP_CONFIG_FILE=os.devnull)
        for name in elsewhere:
            del environment[name]
    return dict(environment, **fixed)


def pip_install(arguments):
    # type: (list[str]) -> int
    """Keep pip's hundreds of lines in the log, and show a dot for every two seconds of work."""
    command = [str(PYTHON), "-u", "-m", "pip", "install", "--no-input"] + arguments
    with LOG.open("wb") as log:
        process = subprocess.Popen(command, cwd=ROOT, env=pip_environment(), stdout=log, stderr=log)
    shown = ""
    try:
        while process.poll() is None:
            unpacking = b"Installing collected packages" in LOG.read_bytes()
            stage = "\n  Unpacking " if unpacking else "  Downloading "
            sys.stdout.write("." if stage == shown else stage)
            sys.stdout.flush()
            shown = stage
            time.sleep(2)
    finally:
        process.wait()  # after Ctrl+C, pip puts back what it was replacing
    print("")
    return process.returncode


def link_by_relative_path():
    # type: () -> None
    """Python before 3.12.4 reads pip's link to this folder in the locale's code page.

    That garbles a name with an accent. The way from .venv to here has no names in it.
    """
    for pattern in ("lib/*/site-packages", "Lib/site-packages"):
        for link in VENV.glob(pattern + "/*scfdma_kit*.pth"):
            if not link.read_bytes().isascii():
                link.write_bytes(os.fsencode(os.path.relpath(ROOT, link.parent)))


def explain_failure(too_new):
    # type: (bool) -> str
    lines = LOG.read_bytes().decode("ascii", "ignore").splitlines()
    advice = [words for sign, words in ADVICE if re.search(sign, "\n".join(lines[-30:]))]
    if too_new and not advice:
        advice = [WRONG_PYTHON if sys.version_info[:2] > NEWEST else NEW_VENV]
    where = "The install failed. All that pip said is in " + str(LOG.relative_to(ROOT)) + "."
    return "\n".join(lines[-15:] + ["", where] + advice[:1])


def venv_version():
    # type: () -> tuple[int, ...]
    """Also ends the run if .venv is of no use. Only its owner can tell whether it may go."""
    printed = ask(["-c", "import sys; sys.prefix == sys.base_prefix or print(*sys.version_info)"])
    version = tuple(map(int, printed.split()[:2]))
    if not version:
        sys.exit("%s is not a working environment. %s" % (VENV, START_AFRESH))
    if version < OLDEST:
        sys.exit("The Python in %s is too old for this course. %s" % (VENV, START_AFRESH))
    return version


def install(extras):
    # type: (str) -> None
    """The stamp says what was installed, where, and for which Python."""
    version = venv_version()
    recipe = (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT) + bytes(version)
    wanted = hashlib.sha256(recipe).hexdigest() + extras
    stamp = STAMP.read_text() if STAMP.exists() else ""
    if stamp.startswith(wanted):
        return
    print("Installing into .venv. The first time, this takes a few minutes.")
    if os.name == "nt" and len(str(ROOT)) > LONGEST_ROOT:
        print(LONG_PATH)
    if not ask(["-m", "pip", "--version"]) and run(["ensurepip"]) != 0:  # uv leaves pip out
        sys.exit("Could not add pip to .venv. " + NO_VENV_MODULE)
    # A newer Python will do once the wheels exist. Until then, fail at once and compile nothing.
    too_new = version > NEWEST
    options = ["--only-binary=:all:"] if too_new else []
    if stamp == FIRST_INSTALL:  # if that was cut off, a package may be there by half
        options.append("--ignore-installed")
    else:
        STAMP.write_text("")
    code = pip_install(options + ["--editable", "." + extras])
    link_by_relative_path()
    if code == 1:  # pip gave up by itself, so what was installed before still works
        STAMP.write_text(stamp)
    if code != 0:
        sys.exit(explain_failure(too_new))
    STAMP.write_text(wanted)


def set_up(extras):
    # type: (str) -> None
    """Nothing is ever removed, except what this very run has made."""
    is_empty = VENV.is_dir() and set(VENV.iterdir()) <= {LOG}
    if os.path.lexists(VENV) and not is_empty:
        return install(extras)
    VENV.mkdir(exist_ok=True)
    try:
        if subprocess.call([sys.executable, "-m", "venv", os.path.realpath(VENV)]) != 0:
            sys.exit("Could not make .venv. " + NO_VENV_MODULE)
        STAMP.write_text(FIRST_INSTALL)
        install(extras)
    except BaseException:  # the next run may be with another Python, if this one was the reason
        for part in set(VENV.iterdir()) - {LOG}:
            if part.is_dir() and not part.is_symlink():
                shutil.rmtree(part)
            else:
                part.unlink()
        raise


def save_widgets_by_default():
    # type: () -> None
    """Or a reopened notebook has none. This is inside .venv, and any other setting outranks it."""
    folder = VENV / "share/jupyter/lab/settings/overrides.d"
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(DEFAULTS, folder / "00-scfdma-kit.json")


def main(arguments):
    # type: (list[str]) -> int
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if arguments and arguments[0] in COMMANDS:
        set_up("[dev]")
        steps = COMMANDS[arguments[0]]
        return max(abs(run(step)) for step in steps[:-1] + [steps[-1] + arguments[1:]])
    set_up("")
    save_widgets_by_default()
    lab = ["jupyterlab", "--LabApp.default_url=/lab/tree/notebooks/00_start_here.ipynb"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        lab.append("--allow-root")
    if not re.search(r"(root|notebook|preferred)[_-]dir", " ".join(arguments)):
        lab += [option.format(ROOT) for option in START_FOLDER]
    return run(lab + arguments)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Interrupted. Run the same command again to carry on.")
    except OSError as error:  # such as a full disk, or a folder that is someone else's
        sys.exit("Could not go on: %s" % error)
