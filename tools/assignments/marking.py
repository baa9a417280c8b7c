"""Take every submission through to a row of marks.csv, and a page of feedback."""

import hashlib
import json
import unicodedata
from collections import Counter
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from . import autograde, feedback, submission
from .course import Course
from .data import ASSIGNMENTS, truth
from .failures import failures
from .files import InputError, Table, replace, write_table
from .hand_marks import HandMarks
from .hints import hints_path, read_hints
from .results import Result
from .sources import cell_name, is_written, owner_cell, points, read_source

HEADINGS = ["assignment", "student", "name", "status", "automatic", "by_hand", "total", "out_of"]


def mark_course(course: Course, timeout: int) -> None:
    feedback.remove_pages(course)  # first, so that a run which stops early leaves no stale page
    by_hand_path = course.folder / "by_hand.csv"
    HandMarks(by_hand_path)  # a slip in it shows now, not after the long part
    sources = {assignment: read_source(assignment) for assignment in ASSIGNMENTS}
    hints = {name: read_hints(hints_path(name), source) for name, source in sources.items()}
    results = []
    for assignment, source in sources.items():
        codes = {
            student: course.key.copy_code(assignment, student)
            for student in course.takers(assignment)
        }
        results += [_mark(course, assignment, source, one, codes, timeout) for one in codes]
    _note_same_code(results)

    by_hand = HandMarks(by_hand_path)  # afresh, since it may have been saved meanwhile
    for result in results:
        _add_hand_marks(result, sources[result.assignment], by_hand)
    by_hand.save()
    rows = [_row(course, result, sources[result.assignment]) for result in results]
    write_table(course.folder / "marks.csv", Table([[*HEADINGS, "lost", "notes"], *rows]))
    for assignment, source in sources.items():
        own = [result for result in results if result.assignment == assignment]
        feedback.write_pages(course, source, hints[assignment], own)
    _report(course, results, Counter(row[HEADINGS.index("status")] for row in rows))


def _mark(
    course: Course,
    assignment: str,
    source: NotebookNode,
    student: str,
    codes: dict[str, str],
    timeout: int,
) -> Result:
    files = submission.files_of(course.folder / "submitted" / assignment / student)
    if not files:
        return Result(assignment, student, "missing")
    try:
        cells = submission.read_submission(files)
        submission.check_owner(cells, student, codes)
        result = _run_once(course, assignment, source, student, cells, timeout)
    except submission.Refused as refusal:
        return Result(assignment, student, "refused", refusal.for_student, notes=[str(refusal)])
    if lost := submission.lost_answers(source, cells):
        result.notes.append(f"answer cells were deleted: {', '.join(lost)}")
    result.cells, result.code = cells, submission.own_code(source, cells)
    result.written = submission.written_answers(source, cells)
    return result


def _note_same_code(results: list[Result]) -> None:
    """A borrowed notebook with one's own copy code pasted in passes the check of its owner."""
    earning = [result for result in results if any(result.scores.values())]
    for result in earning:
        same = [one.student for one in earning if one is not result and one.code == result.code]
        if same:
            result.notes.append(f"the same code as {', '.join(same)}")


def _run_once(
    course: Course,
    assignment: str,
    source: NotebookNode,
    student: str,
    cells: list[submission.Cell],
    timeout: int,
) -> Result:
    """What a run finds is kept, so that adding hand marks runs no code again."""
    data = course.data(assignment, student)
    what_runs = [(cell.name, cell.is_code, cell.source) for cell in cells]
    inputs = hashlib.sha256(json.dumps([source, what_runs, timeout]).encode() + data).hexdigest()
    kept = course.folder / "marked" / assignment / f"{student}.json"
    notebook_path = kept.with_suffix(".ipynb")
    if kept.exists() and notebook_path.exists():
        earlier = json.loads(kept.read_bytes())
        if earlier.pop("inputs") == inputs:
            if "failures" not in earlier:  # an older record
                earlier["failures"] = _failures_in(notebook_path)
            return Result(assignment, student, **earlier)
    print(f"Running {assignment} of {student}.", flush=True)
    notebook = submission.merge(source, cells)
    notes = autograde.run(notebook, f"{assignment}.csv", data, timeout)
    found: dict[str, Any] = {
        "scores": autograde.scores(notebook),
        "failures": failures(notebook),
        "notes": notes,
    }
    owner = owner_cell(notebook)
    owner.source = f"**The answers of `{student}`, with hidden tests and model answers.**"
    if known := truth(assignment, course.key.generator(assignment, student)):
        owner.source += f" {known}"  # only now, when the student's code has run
    replace(notebook_path, nbformat.writes(notebook).encode(errors="replace"))
    replace(kept, json.dumps({"inputs": inputs, **found}).encode())
    return Result(assignment, student, **found)


def _failures_in(marked: Path) -> dict[str, str]:
    try:
        return failures(nbformat.read(marked, as_version=4))
    except (ValueError, AttributeError, nbformat.ValidationError):
        raise InputError(f"{marked} is damaged. Delete it, and it is run again.") from None


def _add_hand_marks(result: Result, source: NotebookNode, by_hand: HandMarks) -> None:
    for cell in filter(is_written, source.cells):
        question = cell_name(cell)
        if answer := result.written.get(question):  # no answer needs no marker
            result.by_hand[question] = by_hand.look_up(
                result.assignment, result.student, question, points(cell), answer
            )


def _row(course: Course, result: Result, source: NotebookNode) -> list[str]:
    who = [result.assignment, result.student, course.students[result.student]["name"]]
    out_of, notes = f"{sum(map(points, source.cells)):g}", "; ".join(result.notes)
    if result.refusal:
        return [*who, result.refusal, "", "", "", out_of, "", notes]
    automatic, hand = result.automatic, result.hand_total
    lost = " ".join(name for name, score in result.scores.items() if score == 0)
    if hand is None:
        return [*who, "to mark by hand", f"{automatic:g}", "", "", out_of, lost, notes]
    marks = [f"{value:g}" for value in (automatic, hand, automatic + hand)]
    return [*who, "complete", *marks, out_of, lost, notes]


def _report(course: Course, results: list[Result], statuses: Counter[str]) -> None:
    for result in results:
        for note in result.notes:
            print(f"{result.assignment}, {result.student}: {note}")
    submitted = course.folder / "submitted"
    trays = {(result.assignment, result.student) for result in results}
    for path in submission.handed_in(submitted):
        *folders, _ = (
            unicodedata.normalize("NFC", one) for one in path.relative_to(submitted).parts
        )
        if tuple(folders[:2]) not in trays:
            print(f"Not marked, since it is in no student's folder: {path}")
    counts = ", ".join(f"{count} {status}" for status, count in sorted(statuses.items()))
    print(f"Wrote {course.folder / 'marks.csv'}: {counts}.")
    if pages := statuses.total() - statuses["missing"]:
        print(f"Pages in {course.folder / 'feedback'}: {pages}. Give each student only their own.")
    if statuses["to mark by hand"]:
        print(
            f"Read the written answers in {course.folder / 'marked'}, fill in the column 'mark' of "
            f"{course.folder / 'by_hand.csv'}, and run this command again."
        )
