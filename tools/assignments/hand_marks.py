"""The lecturer's table of marks for written answers. Rows are added, and never changed."""

import hashlib
import math
from pathlib import Path
from typing import NamedTuple

from argp_lib._text import cell_text

from .files import InputError, Table, read_table, write_table

HEADINGS = ["assignment", "student", "question", "out_of", "mark", "comment", "answer_id"]


class HandMark(NamedTuple):
    mark: float | None = None  # until it is marked
    comment: str = ""


class HandMarks:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._table = read_table(path) if path.exists() else Table([HEADINGS])
        self._headings = self._table.rows[0] if self._table.rows else []
        if lacking := [heading for heading in HEADINGS if heading not in self._headings]:
            raise InputError(f"{path} has lost its column {lacking[0]!r}.")
        self._marks: dict[str, HandMark] = {}
        self._has_grown = False
        for number, values in enumerate(self._table.rows[1:], start=2):
            texts = map(cell_text, values)
            row = dict.fromkeys(HEADINGS, "") | dict(zip(self._headings, texts, strict=False))
            if not "".join(values).strip():
                continue
            where = f"{path}, row {number}"
            if len(values) > len(self._headings) or not row["answer_id"].startswith("answer-"):
                raise InputError(f"{where} has shifted, or lost its answer_id. Is a comma astray?")
            if row["answer_id"] in self._marks:
                raise InputError(f"{where} repeats an earlier row.")
            mark = _read_mark(row["mark"], row["out_of"], where)
            self._marks[row["answer_id"]] = HandMark(mark, row["comment"])

    def look_up(
        self, assignment: str, student: str, question: str, out_of: float, answer: str
    ) -> HandMark:
        """An answer that has changed gets a new row."""
        # Rows are found by this alone, since Excel rewrites a student called 007 as 7.
        words = "\0".join([assignment, student, question, answer])
        answer_id = "answer-" + hashlib.sha256(words.encode()).hexdigest()[:12]
        if answer_id not in self._marks:
            values = [assignment, student, question, f"{out_of:g}", "", "", answer_id]
            row = dict(zip(HEADINGS, values, strict=True))
            self._table.rows.append([row.get(heading, "") for heading in self._headings])
            self._marks[answer_id], self._has_grown = HandMark(), True
        return self._marks[answer_id]

    def save(self) -> None:
        if self._has_grown:
            write_table(self.path, self._table)


def _read_mark(text: str, out_of: str, where: str) -> float | None:
    if not text.strip():
        return None
    if not 0 <= _number(text) <= _number(out_of):
        raise InputError(f"{where}: the mark {text!r} is not a number from 0 to {out_of}.")
    return _number(text)


def _number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return math.nan
