"""The kit's files that go on the site, by their place in the kit."""

import re
from pathlib import Path

from ..lessons import ROOT
from ..published import PUBLISHED

CREDITS = "docs/site_data.md"  # written by the build


def lessons() -> dict[str, Path]:
    return {f"notebooks/{path.name}": path for path in PUBLISHED.lessons}


def published_files() -> dict[str, Path]:
    solutions = [f"notebooks/solutions/{path.stem}.md" for path in PUBLISHED.lessons]
    return lessons() | {name: ROOT / name for name in solutions}


def manual_pages() -> dict[str, Path]:
    """In the order of the README's table."""
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    names = re.findall(r"^\| \[[^]]+\]\((docs/\w+\.md)\)", readme, re.MULTILINE)
    return {name: ROOT / name for name in names}
