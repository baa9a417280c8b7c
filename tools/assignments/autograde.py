"""Run a notebook with nbgrader, and score its tests. This runs students' code, unsandboxed."""

import logging
import tempfile
from pathlib import Path
from subprocess import DEVNULL
from typing import Any

from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4
from nbgrader.preprocessors import Execute, LimitOutput
from nbgrader.utils import determine_grade

from .sources import cell_name, errors_of, is_test
from .submission import Refused

_SILENT = logging.Logger("silent", logging.CRITICAL)  # what goes wrong is told in the notes


class _Execute(Execute):
    def setup_kernel(self, **options: Any) -> Any:
        # Otherwise students' code could write to the lecturer's terminal.
        return super().setup_kernel(**options, stdout=DEVNULL, stderr=DEVNULL)

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> Any:
        self.reached = index
        return super().preprocess_cell(cell, resources, index)


def run(notebook: NotebookNode, data_name: str, data: bytes, timeout: int) -> list[str]:
    """Fills in the outputs, in a new folder that holds only the data. Returns notes."""
    executor = _Execute(timeout=timeout, shutdown_kernel="immediate", log=_SILENT)
    notes = []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, data_name)
        path.write_bytes(data)
        try:
            executor.preprocess(notebook, {"metadata": {"path": folder}})
        except (CellTimeoutError, DeadKernelError):
            notes.append("the kernel died or hung, so the tests from there on score 0")
            # nbgrader gives full marks to a test without outputs, even if it never ran.
            for cell in filter(is_test, notebook.cells[executor.reached :]):
                cell.outputs = [v4.new_output("error", ename="NotRun", traceback=["Not run."])]
        if not path.is_file() or path.read_bytes() != data:
            raise Refused("its code changes the data file", "Its code changes the data file.")
    setup = next(cell for cell in notebook.cells if cell_name(cell) == "setup")
    notes += [f"the setup cell failed with {error.ename}" for error in errors_of(setup)]
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    if any(output.get("ename") == "CellTimeoutError" for output in outputs):
        notes.append(f"a cell was stopped after {timeout} s")
    LimitOutput().preprocess(notebook, {})
    return notes


def scores(notebook: NotebookNode) -> dict[str, float]:
    """By test, after `run`."""
    found = {}
    for cell in filter(is_test, notebook.cells):
        # nbgrader gives 0 for any warning, but a right answer may divide by zero on its way.
        found[cell_name(cell)] = determine_grade(NotebookNode(cell, outputs=errors_of(cell)))[0]
    return found
