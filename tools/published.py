"""The lessons that the tests run. A reader's work in `notebooks/` is none of their business."""

import atexit
import copy
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import nbformat

from .lessons import ROOT, clean, code_cells


class Published(NamedTuple):
    lessons: list[Path]
    from_git: list[str]  # a reader has saved these, so the committed version takes their place
    left_out: list[str]  # the same, but there is no git repository to ask


def find_published(root: Path) -> Published:
    """The lessons that the README lists, and any clean notebook with a new number."""
    folder, readme = root / "notebooks", (root / "README.md").read_text(encoding="utf-8")
    listed = set(re.findall(r"notebooks/(\d\d_\w+\.ipynb)", readme))
    numbers = {name[:2] for name in listed}
    on_disk = [path for path in folder.glob("[0-9][0-9]_*.ipynb") if is_clean(path.read_bytes())]
    found = [path for path in on_disk if path.name in listed or path.name[:2] not in numbers]
    committed = committed_notebooks(root)
    saved = sorted(listed - {path.name for path in found})
    from_git = [name for name in saved if name in committed]
    if from_git:
        copies = Path(tempfile.mkdtemp())
        atexit.register(shutil.rmtree, copies, ignore_errors=True)
        for name in from_git:
            (copies / name).write_bytes(committed[name])
            found.append(copies / name)
    left_out = [name for name in saved if name not in committed]
    return Published(sorted(found, key=lambda path: path.name), from_git, left_out)


def is_clean(content: bytes) -> bool:
    """As `python run.py refresh` leaves it: not saved by Jupyter since, and not answered."""
    try:
        notebook = nbformat.reads(content.decode(), as_version=4)
        cleaned = copy.deepcopy(notebook)
        clean(cleaned)
    except (ValueError, AttributeError, nbformat.ValidationError):
        return False
    exercises = [source for source in code_cells(notebook) if "al.course.check(" in source]
    return notebook == cleaned and all("answer = None" in source for source in exercises)


def committed_notebooks(root: Path) -> dict[str, bytes]:
    """Those in git's index, by name; none if this is no repository."""

    def git(*arguments: str) -> bytes:
        return subprocess.check_output(
            ["git", *arguments], cwd=root / "notebooks", stderr=subprocess.DEVNULL
        )

    try:
        names = git("ls-files", "-z", "*.ipynb").decode().split("\0")[:-1]
        return {name: git("show", f":./{name}") for name in names}
    except (OSError, subprocess.CalledProcessError):
        return {}


PUBLISHED = find_published(ROOT)
