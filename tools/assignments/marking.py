"""Take every submission through to a row of marks.csv."""

import hashlib
import json
from collections import Counter
from dataclasses import dataclass, field

import nbformat
from nbformat import NotebookNode

from . import autograde, submission
from .course import Course
from .data import ASSIGNMENTS, truth
from .files import Table, replace, write_table
from .hand_marks import HandMarks
from .sources import cell_name, is_written, points, read_source

HEADINGS = ["assignment", "student", "name", "status", "automatic", "by_hand", "total", "out_of"]


@dataclass
class Result:
    assignment: str
    student: str
    refusal: str = ""  # the status, if there are no marks
    scores: dict[str, float] = field(default_factory=dict)
    written: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    code: str = ""


def mark_course(course: Course, timeout: int) -> None:
    by_hand_path = course.folder / "by_hand.csv"
    HandMarks(by_hand_path)  # a slip in it shows now, not after the long part
    sources = {assignment: read_source(assignment) for assignment in ASSIGNMENTS}
    results = []
    for assignment, source in sources.items():
        codes = {
            student: course.key.copy_code(assignment, student)
            for student in course.takers(assignment)
        }
        results += [_mark(course, assignment, source, one, codes, timeout) for one in codes]
    _note_same_code(results)

    by_hand = HandMarks(by_hand_path)  # afresh, since it may have been saved meanwhile
    rows = [_row(course, result, sources[result.assignment], by_hand) for result in results]
    by_hand.save()
    write_table(course.folder / "marks.csv", Table([[*HEADINGS, "lost", "notes"], *rows]))
    _report(course, results, Counter(row[HEADINGS.index("status")] for row in rows))


def _mark(
    course: Course,
    assignment: str,
    source: NotebookNode,
    student: str,
    codes: dict[str, str],
    timeout: int,
) -> Result:
    folder = course.folder / "submitted" / assignment / student
    if not submission.handed_in(folder):
        return Result(assignment, student, "missing")
    try:
        cells = submission.read_submission(folder)
        submission.check_owner(cells, student, codes)
        scores, notes = _run_once(course, assignment, source, student, cells, timeout)
    except submission.Refused as refusal:
        return Result(assignment, student, "refused", notes=[str(refusal)])
    if lost := submission.lost_answers(source, cells):
        notes.append(f"answer cells were deleted: {', '.join(lost)}")
    written, code = submission.written_answers(source, cells), submission.own_code(source, cells)
    return Result(assignment, student, scores=scores, written=written, notes=notes, code=code)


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
) -> tuple[dict[str, float], list[str]]:
    """The scores and notes. They are kept, so that adding hand marks runs no code again."""
    data = course.data(assignment, student)
    inputs = hashlib.sha256(json.dumps([source, cells, timeout]).encode() + data).hexdigest()
    kept = course.folder / "marked" / assignment / f"{student}.json"
    notebook_path = kept.with_suffix(".ipynb")
    if kept.exists() and notebook_path.exists():
        earlier = json.loads(kept.read_bytes())
        if earlier["inputs"] == inputs:
            return earlier["scores"], earlier["notes"]
    print(f"Running {assignment} of {student}.", flush=True)
    notebook = submission.merge(source, cells)
    notes = autograde.run(notebook, f"{assignment}.csv", data, timeout)
    scores = autograde.scores(notebook)
    owner = next(cell for cell in notebook.cells if cell_name(cell) == "owner")
    owner.source = f"**The answers of `{student}`, with hidden tests and model answers.**"
    if known := truth(assignment, course.key.generator(assignment, student)):
        owner.source += f" {known}"  # only now, when the student's code has run
    replace(notebook_path, nbformat.writes(notebook).encode(errors="replace"))
    replace(kept, json.dumps({"inputs": inputs, "scores": scores, "notes": notes}).encode())
    return scores, notes


def _row(course: Course, result: Result, source: NotebookNode, by_hand: HandMarks) -> list[str]:
    who = [result.assignment, result.student, course.students[result.student]["name"]]
    out_of, notes = f"{sum(map(points, source.cells)):g}", "; ".join(result.notes)
    if result.refusal:
        return [*who, result.refusal, "", "", "", out_of, "", notes]
    given = [
        by_hand.look_up(
            result.assignment, result.student, cell_name(cell), points(cell), answer
        ).mark
        for cell in filter(is_written, source.cells)
        if (answer := result.written[cell_name(cell)])  # no answer needs no marker
    ]
    automatic = sum(result.scores.values())
    lost = " ".join(name for name, score in result.scores.items() if score == 0)
    if None in given:
        return [*who, "to mark by hand", f"{automatic:g}", "", "", out_of, lost, notes]
    hand = sum(filter(None, given))
    marks = [f"{value:g}" for value in (automatic, hand, automatic + hand)]
    return [*who, "complete", *marks, out_of, lost, notes]


def _report(course: Course, results: list[Result], statuses: Counter[str]) -> None:
    for result in results:
        for note in result.notes:
            print(f"{result.assignment}, {result.student}: {note}")
    submitted = course.folder / "submitted"
    trays = {(result.assignment, result.student) for result in results}
    for path in submission.handed_in(submitted):
        *folders, _ = path.relative_to(submitted).parts
        if tuple(folders[:2]) not in trays:
            print(f"Not marked, since it is in no student's folder: {path}")
    counts = ", ".join(f"{count} {status}" for status, count in sorted(statuses.items()))
    print(f"Wrote {course.folder / 'marks.csv'}: {counts}.")
    if statuses["to mark by hand"]:
        print(
            f"Read the written answers in {course.folder / 'marked'}, fill in the column 'mark' of "
            f"{course.folder / 'by_hand.csv'}, and run this command again."
        )
