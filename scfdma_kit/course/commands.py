"""The command line."""

import argparse
import sys
from importlib.util import find_spec
from pathlib import Path

from .. import __version__
from .copying import FIRST_NOTEBOOK, course_files, course_folder, notebooks_in, write_missing
from .launching import launch


def main(arguments: list[str] | None = None) -> int:
    parser = _parser()
    options, further = parser.parse_known_args(arguments)
    if further and options.command != "lab":
        parser.error(f"unrecognized arguments: {' '.join(further)}")
    if options.command == "copy" and options.nbgrader and options.no_solutions:
        parser.error(
            "--nbgrader needs the solutions as its key, so leave out --no-solutions. "
            "The copies that nbgrader releases to students hold none."
        )
    try:
        if options.command == "lab":
            return _lab(options.folder, further)
        if options.command == "copy" and options.nbgrader:
            _homework(options.folder, options.colab)
        elif options.command == "copy":
            _copy(options.folder, solutions=not options.no_solutions, colab=options.colab)
        elif options.command == "rerun":
            _rerun(options.paths)
        else:
            _html(options.notebooks, options.folder)
    except (OSError, ValueError) as error:
        print(f"scfdma-kit: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("scfdma-kit: stopped.", file=sys.stderr)
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("scfdma-kit", description="A course on the SC-FDMA uplink.")
    parser.add_argument("--version", action="version", version=f"scfdma-kit {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    copy = commands.add_parser("copy", help="write the course to a folder, replacing nothing")
    copy.add_argument("folder", type=Path)
    copy.add_argument("--no-solutions", action="store_true", help="write handouts")
    copy.add_argument("--nbgrader", action="store_true", help="write a course folder for nbgrader")
    copy.add_argument(
        "--colab",
        metavar="SOURCE",
        help="write notebooks for Colab, which install the kit from this git URL or wheel",
    )
    lab = commands.add_parser(
        "lab",
        help="open the course in JupyterLab, copying it first if needed",
        epilog="Further options go to JupyterLab. Write them with =, as in --port=9000.",
    )
    lab.add_argument("folder", type=Path, nargs="?", default=Path("scfdma-course"))
    rerun = commands.add_parser("rerun", help="run notebooks again and save them")
    rerun.add_argument("paths", type=Path, nargs="*", default=[Path("notebooks")])
    html = commands.add_parser("html", help="write the course as a static site")
    html.add_argument("folder", type=Path, nargs="?", default=Path("html"))
    html.add_argument("--notebooks", type=Path, default=course_folder(), help="export these")
    return parser


def _copy(folder: Path, solutions: bool, colab: str | None = None) -> None:
    if colab is None:
        files = course_files(solutions)
    else:
        from .colab import colab_files

        files = colab_files(colab, solutions)
    if _write(folder, files, colab) and not solutions:
        print("Files that were left may still hold solutions. For handouts, copy to a new folder.")


def _write(folder: Path, files: dict[Path, bytes], colab: str | None) -> list[Path]:
    """Says what it did, and returns the files that were there already."""
    written, kept = write_missing(folder, files)
    print(f"Wrote {len(written)} files to {folder}.")
    if kept:
        print(f"Left as they were: {', '.join(path.name for path in kept)}.")
    if kept and colab:
        print("Those may not install the kit from this source. To be sure, copy to a new folder.")
    if colab and "://" not in colab:
        print(f"Colab must find {colab} on its own machine: have students upload it there.")
    return kept


def _homework(folder: Path, colab: str | None) -> None:
    from .homework import CONFIG_FILE, PLUG_IN, homework_files

    _write(folder, homework_files(colab), colab)
    config = (folder / CONFIG_FILE).read_bytes()
    if PLUG_IN.splitlines()[0].encode() not in config:
        print(f"To mark rearranged notebooks too, end your {CONFIG_FILE} with:\n\n{PLUG_IN}")
    if b"IgnorePattern" not in config:
        print(f"Your {CONFIG_FILE} is not the kit's. Copy to a new folder to see what it needs.")
    print("In that folder, `nbgrader generate_assignment NAME` makes a lesson's student copy.")
    if find_spec("nbgrader") is None:
        print('That needs the nbgrader extra. In a clone: pip install ".[nbgrader]"')


def _lab(folder: Path, further: list[str]) -> int:
    # A folder of handouts, or of this week's lessons only, must not be topped up.
    lessons = sorted(course_folder().glob("[0-9][0-9]_*.ipynb"))
    present = [path.name for path in lessons if (folder / path.name).exists()]
    if not present:
        _copy(folder, solutions=True)
    return launch(folder, present[0] if present else FIRST_NOTEBOOK, further)


def _rerun(paths: list[Path]) -> None:
    from .rerunning import rerun

    for path in paths:
        for notebook in notebooks_in(path) if path.is_dir() else [path]:
            rerun(notebook)
            print(f"Saved {notebook}", flush=True)


def _html(notebooks: Path, folder: Path) -> None:
    from .exporting import export_html

    export_html(notebooks, folder)
    print(f"Open {folder / 'index.html'}")
