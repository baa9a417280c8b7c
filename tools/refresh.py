"""Execute the lessons and save them clean: pictures in, widget state and timings out."""

import argparse
import base64
import io
import os
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from PIL import Image

from .lessons import clean, lacks_real_data, read_lesson, select_lessons


def shrunk(encoded: str) -> str:
    """The same pixels in fewer bytes: Matplotlib saves an alpha channel that hides nothing."""
    image = Image.open(io.BytesIO(base64.b64decode(encoded)))
    if image.mode != "RGBA" or image.getchannel("A").getextrema() != (255, 255):
        return encoded
    buffer = io.BytesIO()
    image.convert("RGB").save(buffer, "png", optimize=True)
    return base64.b64encode(buffer.getvalue()).decode()


def refresh(path: Path) -> str | None:
    """Refresh one lesson; or leave it as it is, and return the reason."""
    notebook = read_lesson(path)
    if lacks_real_data(notebook):
        return "its real data are missing, and a stand-in must not replace them (see docs/data.md)"
    client = NotebookClient(
        notebook, timeout=300, kernel_name="python3", record_timing=False, coalesce_streams=True,
        resources={"metadata": {"path": str(path.parent)}},
    )  # fmt: skip
    try:
        client.execute(env={**os.environ, "TQDM_DISABLE": "1"})
    except CellExecutionError as error:
        return f"a cell failed:\n{error}"
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if output.get("name") == "stderr":
                return f"a cell warned:\n{output.text}"
            if "image/png" in output.get("data", {}):
                output.data["image/png"] = shrunk(output.data["image/png"])
    clean(notebook)
    nbformat.write(notebook, path)
    return None


def main(prefixes: list[str]) -> int:
    failures = 0
    for path in select_lessons(prefixes):
        reason = refresh(path)
        failures += reason is not None
        print(f"{path.name}: " + (f"left as it was, because {reason}" if reason else "refreshed"))
    return 1 if failures else 0


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python run.py refresh", description=__doc__)
    parser.add_argument("lessons", nargs="*", help="such as 03 06 (default: all)")
    sys.exit(main(parser.parse_args().lessons))
