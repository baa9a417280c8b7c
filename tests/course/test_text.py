"""The course as a text: its exercises, routes, terms and sources."""

import re

import pytest

from argp_lib.course._answers import NUMBERS, WRITTEN
from argp_lib.course._functions import FUNCTIONS
from tools.lessons import (
    ROOT,
    is_solution,
    parts_of_the_course,
    prose_of,
    read_lesson,
    solutions_of,
)
from tools.published import PUBLISHED

pytestmark = pytest.mark.skipif(PUBLISHED.left_out != [], reason="some lessons are left out")
each_lesson = pytest.mark.parametrize("path", PUBLISHED.lessons, ids=lambda path: path.stem)
PROSE = [prose_of(path) for path in PUBLISHED.lessons]
NAMES = [name for names in parts_of_the_course().values() for name in names]
ORDER = [int(name[:2]) for name in NAMES]


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def numbers_in(text):
    return [int(number) for number in re.findall(r"\d+", text)]


def needs(lesson):
    if lesson == 0:
        return []
    return numbers_in(
        re.search(r"^\*About \d+ minutes, after lessons? ([^.]+)", PROSE[lesson], re.M)[1]
    )


def minutes_of(lesson):
    stated = re.search(r"^\*(About (\d+)|Ten) minutes", PROSE[lesson], re.M)
    return int(stated[2] or 10)


def skipped(route):
    """Each lesson of a route with a prerequisite that does not come before it."""
    return [(n, need) for i, n in enumerate(route) for need in needs(n) if need not in route[:i]]


@each_lesson
def test_each_exercise_has_a_hint_and_a_solution_outside_the_notebook(path):
    cells, solutions = read_lesson(path).cells, solutions_of(path)
    questions = [cell.source for cell in cells if cell.source.startswith("### Exercise")]
    numbers = [re.match(r"### Exercise ([\d.]+):", question)[1] for question in questions]
    links = [f"[Solution {number}](solutions/{path.stem}.md)" for number in numbers]
    assert [cell.source for cell in cells if is_solution(cell)] == links
    assert list(solutions) == numbers and all(len(text) > 100 for text in solutions.values())
    assert all("<summary>Hint" in question for question in questions)
    assert set(re.findall("<summary>(.*?)</summary>", prose_of(path))) <= {
        "Hint",
        "What you should see",
    }
    if not path.name.startswith("00"):
        assert all(set(numbers) & set(kind) for kind in (NUMBERS, FUNCTIONS, WRITTEN))


@each_lesson
def test_formulas_are_written_so_that_other_viewers_set_them(path):
    inline = r"(?<!\$)\$[^$]+\$(?!\$)"
    prose = re.sub(r"\$\$.*?\$\$", "", prose_of(path), flags=re.DOTALL)
    # VS Code takes a dollar sign that touches a word for money.
    assert not any(prose[found.start() - 1].isalnum() for found in re.finditer(inline, prose))
    # Inside a fold, GitHub sets inline formulas only, and reads them as Markdown first.
    for solution in solutions_of(path).values():
        assert "$$" not in solution
        assert not re.search(r"[*<>]|\\[,;{}\\]", "".join(re.findall(inline, solution)))


def test_no_route_or_plan_skips_a_prerequisite():
    routes = [numbers_in(r) for r in re.findall(r"^- \*\*.*:\*\* ([\d, ]+)\.$", PROSE[0], re.M)]
    plans = []
    for table in re.findall(r"^\| \w+ \| lessons \|.*?\n\n", page("teaching.md"), re.M | re.DOTALL):
        rows = table.strip().splitlines()[2:]
        plans.append([lesson for row in rows for lesson in numbers_in(row.split("|")[2])])
    assert len(routes) == 4 and len(plans) == 4
    for route in [*routes, *plans]:
        assert len(route) > 2 and skipped(route) == []
        assert route == sorted(route, key=ORDER.index)
    assert max(plans, key=len) == ORDER
    assert skipped([0, 2, 3, 6]) == [(6, 4)]


def test_the_links_and_the_map_follow_the_one_order():
    assert sorted(ORDER) == list(range(len(PROSE)))
    for lesson, following in zip(ORDER, [*([name] for name in NAMES[1:]), []], strict=True):
        assert re.findall(r"\]\((.*?)\)", PROSE[lesson].partition("\nNext: ")[2]) == following
    the_map = PROSE[0].partition("## The map of the course")[2]
    assert re.findall(r"^\|.*?\]\((\w+\.ipynb)\)", the_map, re.M) == NAMES[1:]


def test_the_weeks_of_a_term_are_about_equally_heavy():
    weeks = re.findall(r"^\| \d+ \| ([\d, ]+) \| .+ \|(.*)\| (\d+) \|$", page("teaching.md"), re.M)
    loads = [
        sum(map(minutes_of, numbers_in(lessons))) + 45 * bool(assignment.strip())
        for lessons, assignment, _ in weeks
    ]
    assert loads == [int(minutes) for *_, minutes in weeks]
    assert len(loads) == 14 and all(abs(load - sum(loads) / 14) < 30 for load in loads)


@each_lesson
def test_each_prediction_has_a_folded_answer(path):
    for rest in prose_of(path).split("**Predict, then move.**")[1:]:
        assert "<summary>What you should see" in rest.partition("\n## ")[0]


def test_each_term_is_defined_first_where_the_list_says():
    terms = page("notation.md").split("## Terms")[1]
    rows = re.findall(r"^\| (.+?) \| .+ \| (\d+) \|$", terms, re.M)
    for number, words in re.findall(r"^- Lesson (\d+): (.+)", terms, re.M):
        rows += [(word, number) for word in words.split(", ")]
    assert len(rows) > 90

    def first_lesson(term):
        bold = rf"\*\*{re.escape(term)}(s|es|ity)?\*\*"
        return next((n for n in ORDER if re.search(bold, PROSE[n], re.IGNORECASE)), None)

    assert {term: first_lesson(term) for term, n in rows if first_lesson(term) != int(n)} == {}


@each_lesson
def test_it_has_one_word_for_one_thing(path):
    text = prose_of(path).partition("## Further reading")[0] + "".join(solutions_of(path).values())
    others = (
        r"episode|\bspells?\b|(?<!\.)restart|waiting time|\breadings\b|(latent|feedback)\*? reading"
    )
    assert not re.search(others, text, re.IGNORECASE)


def test_each_lesson_ends_with_sources_from_the_list():
    cited = {}
    for lesson, prose in enumerate(PROSE):
        *_, last = prose.split("\n## ")
        sources = re.findall(
            r'^- \S.+? \((\d{4})\), (\*.+?\*, chapters? \d|".+?"\. \w)', last, re.M
        )
        assert last.startswith("Further reading") and 2 <= len(sources) == last.count("\n- ") <= 4
        for year, source in sources:
            cited.setdefault((year, re.split(r'[*"]', source)[1]), []).append(lesson)
    entries = re.findall(r"^- .+ \((\d{4})\)\. (.+) Lessons? (.+)\.$", page("references.md"), re.M)
    assert len(entries) == len(cited)
    for (year, title), lessons in cited.items():
        assert [numbers_in(n) for y, text, n in entries if y == year and title in text] == [lessons]
