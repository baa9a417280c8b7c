"""Evaluate code in a fresh Jupyter kernel."""

import ast
from typing import Any

from jupyter_client.manager import run_kernel

from tools.lessons import ROOT


def evaluate(cells: list[str], expression: str) -> Any:
    """Run the cells, and return the value of `expression`, which must print as a literal."""
    client: Any  # it is the blocking kind, though not declared so
    with run_kernel(kernel_name="python3", cwd=str(ROOT)) as client:
        for cell in [*cells, f"value = str({expression})"]:
            reply = client.execute_interactive(
                cell, output_hook=lambda _: None, user_expressions={"value": "value"}
            )["content"]
            if reply["status"] != "ok":
                raise RuntimeError("\n".join(reply["traceback"]))
    return ast.literal_eval(
        ast.literal_eval(reply["user_expressions"]["value"]["data"]["text/plain"])
    )
