"""The package's live source, shown in the page."""

import inspect
import textwrap
from importlib import import_module
from pathlib import Path
from types import FunctionType
from typing import Any

from IPython.display import Markdown

from ..model.validation import one_of

PACKAGE = Path(__file__).parents[1]
FOLDERS = ("model", "solvers", "experiments")


def source(*names: str) -> Any:
    """Show functions, classes or methods, named as "file.name": `source("mui.mui")`."""
    listings = [textwrap.dedent(inspect.getsource(_find(name))) for name in names]
    return Markdown("```python\n" + "\n\n".join(listings) + "```")


def _find(name: str) -> Any:
    files = {
        path.stem: folder for folder in FOLDERS for path in (PACKAGE / folder).glob("[a-z]*.py")
    }
    file, *parts = name.split(".")
    found = import_module(f"{PACKAGE.name}.{files[one_of('file', file, sorted(files))]}.{file}")
    for part in parts:
        own = [key for key, value in vars(found).items() if isinstance(value, FunctionType | type)]
        found = getattr(found, one_of(f"the name in {file}", part, own))
    return found
