"""Start JupyterLab on a folder of lessons."""

import os
import signal
import subprocess
import sys
from pathlib import Path

CONFIG = Path(__file__).with_name("jupyter")  # makes saving widgets with a notebook the default


def launch(folder: Path, first: str, further: list[str]) -> int:
    command = [sys.executable, "-m", "jupyterlab", f"--LabApp.default_url=/lab/tree/{first}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--allow-root")
    # Jupyter's configuration may name another start folder, in any of three ways.
    if not any("preferred_dir" in option for option in further):
        command.append("--FileContentsManager.preferred_dir=/")
    command.append(f"--FileContentsManager.root_dir={folder.resolve()}")
    command += [f"--ServerApp.root_dir={folder.resolve()}", *further]
    usual_handler = signal.signal(signal.SIGINT, lambda *_: None)  # JupyterLab asks before it stops
    try:
        return subprocess.call(command, env=os.environ | saving_widgets())
    finally:
        signal.signal(signal.SIGINT, usual_handler)


def saving_widgets() -> dict[str, str]:
    """The variables that add our default, unless someone has chosen one. A user's setting wins."""
    from jupyter_core.paths import jupyter_config_path
    from jupyterlab.commands import get_app_dir

    folders = [Path(path, "labconfig") for path in jupyter_config_path()]
    for folder in [*folders, Path(get_app_dir(), "settings")]:
        if any(b"saveState" in file.read_bytes() for file in folder.rglob("*.json*")):
            return {}
    paths = [os.environ.get("JUPYTER_CONFIG_PATH"), str(CONFIG)]
    return {"JUPYTER_CONFIG_PATH": os.pathsep.join(filter(None, paths))}
