"""Write the student copies."""

import copy

import nbformat
from nbformat import NotebookNode
from nbgrader import preprocessors

from .course import Course
from .data import ASSIGNMENTS
from .files import replace
from .sources import owner_cell, owner_text, read_source

# The steps of `nbgrader generate_assignment` that need no database, in its order.
_STEPS = (
    preprocessors.LockCells,
    preprocessors.ClearSolutions,
    preprocessors.ClearOutput,
    preprocessors.CheckCellMetadata,
    preprocessors.ClearHiddenTests,
    preprocessors.ClearMarkScheme,
    preprocessors.ComputeChecksums,
)


def without_solutions(source: NotebookNode) -> NotebookNode:
    notebook = copy.deepcopy(source)
    for step in _STEPS:
        notebook, _ = step().preprocess(notebook, {})
    return notebook


def _student_copy(blank: NotebookNode, name: str, code: str) -> NotebookNode:
    notebook = copy.deepcopy(blank)
    owner_cell(notebook).source = owner_text(blank, name, code)
    return preprocessors.ComputeChecksums().preprocess(notebook, {})[0]


def write_copies(course: Course) -> None:
    """A file that is there already stays as it is."""
    new, differing = 0, []
    for assignment in ASSIGNMENTS:
        blank = without_solutions(read_source(assignment))
        for student, entry in course.students.items():
            code = course.key.copy_code(assignment, student)
            files = {
                ".ipynb": nbformat.writes(_student_copy(blank, entry["name"], code)).encode(),
                ".csv": course.data(assignment, student),
            }
            for suffix, content in files.items():
                path = course.folder / "copies" / assignment / student / f"{assignment}{suffix}"
                if not path.exists():
                    replace(path, content)
                    new += 1
                elif path.read_bytes() != content:
                    differing.append(path)
            (course.folder / "submitted" / assignment / student).mkdir(parents=True, exist_ok=True)
    print(f"Students: {len(course.students)}. New files in {course.folder / 'copies'}: {new}.")
    for path in differing:
        print(f"Kept {path}, though a new copy would differ. Delete it to have it written again.")
    print(f"Put what they hand in into their folders in {course.folder / 'submitted'}.")
