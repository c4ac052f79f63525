"""Run a notebook from top to bottom in a new kernel, and save it."""

import logging
from pathlib import Path

from jupyter_client.kernelspec import NoSuchKernel, find_kernel_specs
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError
from nbclient.output_widget import OutputWidget
from nbformat import NotebookNode

from ..files.saved import write_safely
from .editing import as_bytes, read_notebook, refuse_traceback


class _SilentOutput(OutputWidget):
    def sync_state(self) -> None:
        """Send nothing: a send while nbclient awaits a cell's reply can make it miss the reply."""


def rerun(path: Path) -> None:
    """A notebook that fails is left as it was."""
    notebook = read_notebook(path)
    begun = [""]
    makers: dict[str, NotebookNode] = {}  # the cell that made each Output widget

    def note_widgets(cell: NotebookNode, **_: object) -> None:
        makers.update({name: cell for name in client.comm_objects if name not in makers})

    client: NotebookClient = NotebookClient(
        notebook,
        timeout=None,
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": path.parent}},
        on_cell_execute=lambda cell, **_: begun.append(cell.source),
        on_cell_executed=note_widgets,
    )
    client.widget_registry["@jupyter-widgets/output"]["OutputModel"] = _SilentOutput
    failed = f"{path.name} failed, and was not saved."
    try:
        _start_kernel(client)
        client.execute()
        for cell in notebook.cells:
            refuse_traceback(path, cell, cell.get("outputs", []))
        for name, cell in makers.items():
            refuse_traceback(path, cell, client.comm_objects[name].outputs)
    except (CellExecutionError, ValueError) as error:
        raise ValueError(f"{failed}\n{error}") from None
    except DeadKernelError:
        ended = "The kernel was stopped or died, perhaps for lack of memory, in this cell"
        raise ValueError(f"{failed}\n{ended}:\n{begun[-1]}") from None
    notebook.metadata.pop("widgets", None)  # they are reported to break GitHub's viewer
    write_safely(path, as_bytes(notebook))


def _start_kernel(client: NotebookClient) -> None:
    manager = client.create_kernel_manager()
    manager.log = logging.Logger("unheard")  # it would log each error below with a traceback
    manager.log.disabled = True
    kernel = f"Its kernel, {manager.kernel_name!r},"
    try:
        client.start_new_kernel()
        client.start_new_kernel_client()
    except NoSuchKernel:
        installed = ", ".join(sorted(find_kernel_specs())) or "none"
        raise ValueError(
            f"{kernel} is not installed (installed: {installed}). "
            "Choose another in JupyterLab, with Kernel > Change Kernel, and save the notebook."
        ) from None
    except (RuntimeError, OSError) as error:
        raise ValueError(
            f"{kernel} did not start: {error}. "
            "`jupyter kernelspec list` shows where that kernel is defined."
        ) from None
