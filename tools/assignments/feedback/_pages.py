"""Write and remove the files in `feedback/`."""

import base64
import hashlib
import re
from pathlib import Path

import jinja2
from markupsafe import Markup
from nbformat import NotebookNode

from ..copies import without_solutions
from ..course import Course
from ..files import replace
from ..results import Result
from ..sources import cell_name
from ._inert import CODE_STYLE
from ._sections import Section, heading_of, sections

_HERE = Path(__file__).parent
_SIGNATURE = '<meta name="generator" content="ARGP assignments">'
_STYLE = (_HERE / "page.css").read_text("utf-8") + CODE_STYLE
_STYLE_HASH = base64.b64encode(hashlib.sha256(_STYLE.encode()).digest()).decode()
_POLICY = (
    f"default-src 'none'; img-src data:; style-src 'sha256-{_STYLE_HASH}'; "
    "base-uri 'none'; form-action 'none'"
)
_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(_HERE),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters["marks"] = "{:g}".format
_TEMPLATES.globals.update(signature=Markup(_SIGNATURE), policy=Markup(_POLICY), css=Markup(_STYLE))


def remove_pages(course: Course) -> None:
    """Other files that the lecturer keeps there stay."""
    for path in (course.folder / "feedback").glob("*/*.html"):
        if _SIGNATURE.encode() in path.read_bytes():
            path.unlink()


def write_pages(
    course: Course, source: NotebookNode, hints: dict[str, str], results: list[Result]
) -> None:
    """For one assignment. Who handed in nothing gets no page."""
    if not (results := [result for result in results if result.refusal != "missing"]):
        return
    blank, names = without_solutions(source), course.names
    titles = (heading_of(cell) for cell in blank.cells if cell_name(cell) == "title")
    title = next(titles, results[0].assignment)
    for result in results:
        parts = [] if result.refusal else sections(blank, result, hints)
        _remove_other_names(parts, result, names)
        page = _TEMPLATES.get_template("page.html.jinja").render(
            title=title,
            name=names[result.student],
            reason=result.reason,
            automatic=result.automatic,
            by_hand=result.hand_total,
            has_outputs=any(cell.outputs for cell in result.cells),
            sections=parts,
        )
        path = course.folder / "feedback" / result.assignment / f"{result.student}.html"
        replace(path, page.encode(errors="replace"))


def _remove_other_names(parts: list[Section], result: Result, names: dict[str, str]) -> None:
    """A comment such as "the same words as Ann Lee" may have been meant for the lecturer alone."""
    commented = [mark for part in parts for mark in part.marks if mark.comment]
    if not commented:
        return
    own = {result.student, names[result.student]}
    # An id of one word, or a number, may well be an ordinary word of the comment.
    spellings = {*names.values(), *(student for student in names if "-" in student)}
    others = {one for one in spellings - own if any(map(str.isalpha, one))}
    longest_first = sorted(own | others, key=len, reverse=True)  # Ann is not found in Ann Lee
    pattern = re.compile(rf"(?<!\w)({'|'.join(map(re.escape, longest_first))})(?!\w)")
    for mark in commented:
        for name in sorted(others.intersection(pattern.findall(mark.comment))):
            print(
                f"{result.assignment}, {result.student}: your comment names {name}, "
                "whom the feedback page calls [another student]"
            )
        mark.comment = pattern.sub(
            lambda found: found[0] if found[0] in own else "[another student]", mark.comment
        )
