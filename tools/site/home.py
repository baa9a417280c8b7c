"""The home page, and the part of the README that a visitor of the site needs."""

import re
from collections.abc import Iterable
from pathlib import Path
from string import Template

from ..lessons import ROOT, explorer_name, parts_of_the_course, read_lesson
from .lesson_page import LessonPage
from .sources import CREDITS, lessons, manual_pages

OVERVIEW = "overview.md"


def home_page(first: LessonPage, reference: Iterable[str]) -> str:
    tour = next(cell for cell in read_lesson(first.path).cells if explorer_name(cell.source))
    template = Template(Path(__file__).with_name("home.md").read_text(encoding="utf-8"))
    return template.substitute(
        tour=first.explorer(tour),
        lessons=_from_readme("The lessons"),
        navigation=_navigation(reference),
    )


def overview_page() -> str:
    sections = map(_from_readme, ["The library", "Headline figures", "Limits"])
    return "\n".join(["# The kit at a glance\n", *sections])


def _from_readme(heading: str) -> str:
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    if section := re.search(rf"^## {heading}\n.*?(?=^## |\Z)", readme, re.MULTILINE | re.DOTALL):
        return section[0]
    raise SystemExit(f"The site needs the README's section {heading!r}.")


def _navigation(reference: Iterable[str]) -> str:
    parts: dict[str, Iterable[str]] = {
        part: [page for name in names if (page := f"notebooks/{name}") in lessons()]
        for part, names in parts_of_the_course().items()
    }
    parts |= {"Manual": [OVERVIEW, *manual_pages(), CREDITS], "Library reference": reference}
    return "\n\n".join(
        "\n".join(["```{toctree}", ":hidden:", f":caption: {caption}", *names, "```"])
        for caption, names in parts.items()
    )
