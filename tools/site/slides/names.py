"""Turn the names in a slide's text, such as [[figure 3 cell-12]], into what they name."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from ...lessons import lacks_real_data, read_lesson
from ..drawing import Frames
from ..elements import Elements
from . import saved
from .deck import Deck, DeckError

_BRACKETS = re.compile(r"\[\[(?=\s*[A-Za-z])(.*?)(?:\]\]|$)", re.MULTILINE)
_NAME = re.compile(r"\[\[(figure|explorer|output|number) (\d+) ([\w-]+)(?:: *(.+))?\]\]")


def lessons_named(deck: Deck, kind: str | None = None) -> list[Path]:
    names = _NAME.findall("\n".join(slide.title + slide.body for slide in deck.slides))
    return sorted({saved.lesson_path(name[1]) for name in names if kind in (None, name[0])})


@dataclass
class Names:
    """For one slide. It keeps what the slide's footer has to say of them."""

    elements: Elements
    frames: dict[Path, dict[str, Frames]]
    lessons: list[str] = field(default_factory=list)
    has_simulated: bool = False
    has_stand_ins: bool = False

    def fill(self, text: str) -> str:
        return _BRACKETS.sub(self._named, text)

    @property
    def footer(self) -> str:
        if not self.lessons:
            return ""
        words = "From " + " and ".join(f"lesson {n}" for n in dict.fromkeys(self.lessons))
        if self.has_stand_ins:
            return f"{words}. Built without the real funds and rivers: each is a simulated stand-in"
        return words + ("; includes simulation" if self.has_simulated else "")

    def _named(self, brackets: re.Match[str]) -> str:
        name = _NAME.fullmatch(brackets[0])
        if not name:
            raise DeckError(
                f"cannot read {brackets[0]}. A name has a kind (figure, explorer, output or "
                "number), a lesson and a cell, on one line, as in [[figure 3 cell-12]]."
            )
        kind, lesson, label, detail = name.groups("")
        cell = saved.find_cell("output" if kind == "number" else kind, lesson, label)
        self.lessons.append(str(int(lesson)))
        if kind == "number":
            return saved.number_in(cell, detail).replace("-", "−")
        if kind == "output":
            wanted = [part.strip() for part in detail.split(";") if part.strip()]
            return saved.output_html(cell, wanted) + "\n"
        if detail:
            raise DeckError(f"a {kind} takes nothing after its name: {brackets[0]}")
        path, alt = saved.lesson_path(lesson), cell.metadata.get("alt", "")
        self.has_simulated |= "simulat" in alt.lower()
        if frames := self.frames.get(path, {}).get(label):
            self.has_stand_ins |= lacks_real_data(read_lesson(path))
            html = self.elements.explorer(frames, saved.picture_of(cell), alt)
        else:
            html = self.elements.figure(saved.picture_of(cell), alt)
        return f'<div class="picture" data-prevent-swipe>{html}</div>\n'
