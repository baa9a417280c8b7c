"""The parts of a feedback page. Whole pages are tested with the marking, which takes time."""

import base64
import re

import pytest
from bs4 import BeautifulSoup

pytest.importorskip("nbgrader", reason="needs the extra: pip install -e '.[assignments]'")

from tools.assignments.data import ASSIGNMENTS
from tools.assignments.feedback._inert import markdown, own_cell
from tools.assignments.files import InputError
from tools.assignments.hints import hints_path, read_hints
from tools.assignments.sources import read_source
from tools.assignments.submission import Cell
from tools.environment import ROOT

SCRIPT = "<script>alert(1)</script>"
PNG = base64.b64encode(b"\x89PNG and so on").decode()
SVG = f'<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)">{SCRIPT}</svg>'
WORDS = [
    SCRIPT,
    f"| {SCRIPT} |\n|--:|",
    "[a](javascript:alert(1)) <https://example.invalid> [b]\n\n[b]: https://example.invalid",
    '![a" onerror="alert(1)](https://example.invalid/a.png) ![b](attachment:b.svg)',
    f'```"onclick="alert(1)\n{SCRIPT}\n```',
    rf"$\text{{{SCRIPT}}}$ and $$\text{{&lt;script&gt;}}$$ and $\frac{{{SCRIPT}$",
    r"$\href{javascript:alert(1)}{a} \style{background:url(a)}{b} \class{c}{d}$",
]
OUTPUTS = [
    {"output_type": "stream", "text": ["</pre>", SCRIPT]},
    {"output_type": "error", "ename": SCRIPT, "evalue": SCRIPT, "traceback": [SCRIPT]},
    {"data": {"text/html": SCRIPT, "text/plain": SCRIPT}},
    {"data": {"application/javascript": "alert(1)"}},
    {"data": {"image/svg+xml": SVG}},
    {"data": {"image/png": '"><script>alert(1)</script>'}},
    {"data": {"image/png": base64.b64encode(SVG.encode()).decode()}},
    {"data": {"text/markdown": SCRIPT}},
    *(None, {"data": 3}, {"data": {"image/png": 3, "text/plain": [3]}}),
]
MATHML = {"math", "mrow", "mi", "mo", "mn", "mfrac", "mtext"}
HARMLESS = MATHML | {"div", "span", "p", "pre", "code", "table", "thead", "tr", "th"}


def shown(cell):
    return BeautifulSoup(own_cell(cell), "html.parser")


@pytest.mark.parametrize(
    "cell",
    [Cell("", False, text, None, {"b.svg": {"image/svg+xml": SVG}}) for text in WORDS]
    + [Cell("", True, f"'</pre>{SCRIPT}'", [output]) for output in OUTPUTS],
)
def test_nothing_in_a_cell_can_run_or_fetch(cell):
    tags = shown(cell).find_all()
    assert tags and {tag.name for tag in tags} <= HARMLESS
    assert {name for tag in tags for name in tag.attrs} <= {"class", "display", "stretchy"}


def test_pictures_and_printed_text_are_shown():
    outputs = [
        {"data": {"image/png": [PNG, "\n"], "text/plain": "<Figure>"}},
        {"data": {"text/html": "<table></table>", "text/plain": "a table"}},
        {"output_type": "stream", "text": "\x1b[31mred\x1b[0m" + "x" * 50_000},
    ]
    code = shown(Cell("", True, "draw()", outputs))
    words = shown(Cell("", False, "![a](attachment:é.png)", None, {"é.png": {"image/png": PNG}}))
    assert code.img["src"] == words.img["src"] == f"data:image/png;base64,{PNG}"
    assert "a table" in code.text and "redxx" in code.text
    assert len(code.text) < 11_000 and "The rest of this long output" in code.text


def test_formulas_become_mathml_or_stay_as_they_were_typed():
    text = markdown(r"$\xi < 0$, $\frac{$, $\newcommand{\a}{b}\a$, from $5 to $8")
    page = BeautifulSoup(text, "html.parser")
    assert [math.text for math in page("math")] == ["ξ<0"] and "from $5 to $8" in page.text
    assert [code.text for code in page("code")] == [r"\frac{", r"\newcommand{\a}{b}\a"]


@pytest.mark.parametrize("assignment", ASSIGNMENTS)
def test_each_test_has_a_hint_that_names_a_lesson_and_its_section(assignment, capsys):
    hints = read_hints(hints_path(assignment), read_source(assignment))
    assert capsys.readouterr().out == ""
    for hint in hints.values():
        _, *places = re.split(r"lesson (\d+)", " ".join(hint.split()))
        assert places
        for number, rest in zip(places[::2], places[1::2], strict=True):
            lesson = next(ROOT.glob(f"notebooks/{int(number):02}_*.ipynb")).read_text("utf-8")
            assert all(f"## {section}" in lesson for section in re.findall('"(.*?)"', rest))


def test_slips_in_the_hints_are_named(tmp_path, capsys):
    path, source = tmp_path / "process.hints.md", read_source("process")
    assert read_hints(path, source) == {} and "no hint for test-build_up" in capsys.readouterr().out
    path.write_text("## test-build_up\nOdds.\n## test-buildup\nOdds.")
    assert read_hints(path, source)["test-build_up"] == "Odds."
    assert "do not exist: test-buildup" in capsys.readouterr().out
    path.write_text("## test-build_up\nOdds.\n## test-build_up \nEnds.")
    with pytest.raises(InputError, match="two hints for test-build_up"):
        read_hints(path, source)
