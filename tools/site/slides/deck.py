"""Read a deck's text file into its slides. docs/slides.md has the format."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from markdown_it import MarkdownIt

from ...lessons import ROOT

FOLDER = ROOT / "slides"
_NOTES = re.compile(r"^Notes(?: \((\d+(?:\.\d+)?) min\))?:", re.MULTILINE)
_LIKE_NOTES = re.compile(r"^[ *_]*notes?[ *_]*[:(]", re.MULTILINE | re.IGNORECASE)
_OPTION = re.compile(r"^[-*] \[([ xX])\] (.+)\n?", re.MULTILINE)


class DeckError(Exception):
    """A fault in a deck's text, in words for its author."""


@contextmanager
def at_slide(path: Path, line: int) -> Iterator[None]:
    """Adds the place to a fault that is found inside."""
    try:
        yield
    except DeckError as error:
        raise DeckError(f"{path.name}, the slide at line {line}: {error}") from None


class Slide(NamedTuple):
    line: int
    title: str
    body: str
    options: list[str]  # of a question
    right: int  # the position of its right option
    notes: str
    minutes: float


class Deck(NamedTuple):
    path: Path
    slides: list[Slide]

    @property
    def minutes(self) -> float:
        return sum(slide.minutes for slide in self.slides)


def all_decks() -> list[Path]:
    return sorted(FOLDER.glob("[!.]*.md"))


def read_deck(path: Path) -> Deck:
    try:
        text = path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        raise DeckError(f"{path.name} is not saved as UTF-8.") from None
    lines = text.split("\n")
    # The parser knows that a comment in a block of code is no heading.
    tokens = [token for token in MarkdownIt().parse(text) if token.type == "heading_open"]
    starts = [t.map[0] for t in tokens if t.map and t.level == 0 and t.markup in ("#", "##")]
    if not starts or "".join(lines[: starts[0]]).strip():
        raise DeckError(f"{path.name} must begin with its title, as in '# My lecture'.")
    slides = []
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        with at_slide(path, start + 1):
            slides.append(_slide(start + 1, lines[start], "\n".join(lines[start + 1 : end])))
    if slides[-1].options:
        raise DeckError(f"{path.name} ends on a question. Its answer needs the next slide.")
    return Deck(path, slides)


def _slide(line: int, heading: str, text: str) -> Slide:
    body, notes, minutes = text, "", 0.0
    if found := _NOTES.search(text):
        body, notes, minutes = text[: found.start()], text[found.end() :], float(found[1] or 0)
    if _LIKE_NOTES.search(body):  # the room would read them
        raise DeckError("notes begin with 'Notes (3 min):', or with 'Notes:'.")
    options = _OPTION.findall(body)
    right = [i for i, (mark, _) in enumerate(options) if mark != " "]
    if options and len(right) != 1:
        raise DeckError("mark exactly one option as right, with '- [x]'.")
    return Slide(
        line=line,
        title=heading.lstrip(" #").strip(),
        body=_OPTION.sub("", body).strip(),
        options=[words for _, words in options],
        right=right[0] if right else 0,
        notes=notes.strip(),
        minutes=minutes,
    )
