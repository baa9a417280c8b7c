"""The hint for each test. They lie beside the notebook, so that editing one runs nothing again."""

import re
from pathlib import Path

from nbformat import NotebookNode

from .files import InputError, read_text
from .sources import cell_name, is_test, source_path


def hints_path(assignment: str) -> Path:
    return source_path(assignment).with_suffix(".hints.md")


def read_hints(path: Path, source: NotebookNode) -> dict[str, str]:
    """Markdown, by test. Hints that fit no test, and tests without one, are named on the screen."""
    text = read_text(path) if path.exists() else ""
    _, *parts = re.split(r"^## +(.*)$", text, flags=re.MULTILINE)
    names = [name.strip() for name in parts[::2]]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"{path} has two hints for {twice[0]}.")
    hints = {name: hint.strip() for name, hint in zip(names, parts[1::2], strict=True)}
    tests = [cell_name(cell) for cell in source.cells if is_test(cell)]
    if lacking := [name for name in tests if not hints.get(name)]:
        print(f"{path} has no hint for {', '.join(lacking)}.")
    if spare := [name for name in hints if name not in tests]:
        print(f"{path} has hints for tests that do not exist: {', '.join(spare)}.")
    return hints
