"""A student's work and marks, sorted under the headings of the assignment."""

import re
from dataclasses import dataclass, field
from functools import cache

from markupsafe import Markup
from nbformat import NotebookNode

from ..results import Result
from ..sources import cell_name, is_answer, is_test, is_written, points
from ..submission import Cell, by_source_cell
from ._inert import markdown, own_cell

_LEFT_OUT = ("title", "owner", "rules")
_NOT_ANSWERED = "No answer was found under this question."
_TESTS = {"test": "Main test", "edges": "Special cases", "number": "Your number"}
_for_everyone = cache(markdown)  # questions and hints


@dataclass
class Mark:
    label: str
    out_of: float
    given: float | None  # None until it is marked
    verdict: Markup | None = None
    hint: Markup | None = None
    comment: str = ""


@dataclass
class Section:
    heading: str = ""
    blocks: list[Markup] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)

    @property
    def out_of(self) -> float:
        return sum(mark.out_of for mark in self.marks)

    @property
    def given(self) -> float | None:
        given = [mark.given for mark in self.marks]
        return None if None in given else sum(filter(None, given))


def sections(blank: NotebookNode, result: Result, hints: dict[str, str]) -> list[Section]:
    """`blank` is the assignment as students get it, so it has nothing to give away."""
    groups, found = by_source_cell(blank, result.cells), [Section()]
    found[0].blocks += _shown(groups[""])
    own: list[Cell] = []  # in this section
    stubs: list[str] = []
    for cell in blank.cells:
        name = cell_name(cell)
        if cell.cell_type == "markdown" and not is_answer(cell) and name not in _LEFT_OUT:
            if (is_headed := cell.source.startswith("#")) or found[-1].marks:
                found.append(Section(heading_of(cell) if is_headed else found[-1].heading))
                own, stubs = [], []
            found[-1].blocks.append(_for_everyone(cell.source))
        if is_written(cell):
            found[-1].marks.append(_written_mark(cell, result))
        elif is_answer(cell):
            stubs.append(cell.source)
        elif is_test(cell):
            found[-1].marks.append(_test_mark(cell, result, hints, _is_untouched(own, stubs)))
        if name:
            own += groups[name]
            found[-1].blocks += _shown(groups[name])
    return found


def heading_of(cell: NotebookNode) -> str:
    """Without the marks that it promises."""
    return re.sub(r" \([\d.]+ marks?\)$", "", cell.source.partition("\n")[0].strip("# "))


def _shown(cells: list[Cell]) -> list[Markup]:
    return [own_cell(cell) for cell in cells if cell.source.strip()]


def _is_untouched(own: list[Cell], stubs: list[str]) -> bool:
    code = "".join(cell.source for cell in own if cell.is_code)
    return bool(stubs) and "".join(code.split()) in ("", "".join("".join(stubs).split()))


def _test_mark(
    test: NotebookNode, result: Result, hints: dict[str, str], is_untouched: bool
) -> Mark:
    name = cell_name(test)
    mark = Mark(_TESTS.get(name.partition("-")[0], "Test"), points(test), result.scores[name])
    if result.scores[name] < mark.out_of:
        failure = result.failures.get(name, "This test did not pass.")
        mark.verdict = _for_everyone(_NOT_ANSWERED if is_untouched else failure)
        mark.hint = _for_everyone(f"**Hint.** {hints[name]}") if hints.get(name) else None
    return mark


def _written_mark(answer: NotebookNode, result: Result) -> Mark:
    label, entry = "Written answer", result.by_hand.get(cell_name(answer))
    if entry is None:
        return Mark(label, points(answer), 0, _for_everyone(_NOT_ANSWERED))
    return Mark(label, points(answer), entry.mark, comment=entry.comment)
