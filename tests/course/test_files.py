"""The lessons as they are stored."""

import re

import nbformat
import pytest

import argp_lib as al
from argp_lib.course._check import EXERCISES
from tools.lessons import ROOT, prose_of, read_lesson
from tools.published import PUBLISHED, committed_notebooks, is_clean

each_lesson = pytest.mark.parametrize("path", PUBLISHED.lessons, ids=lambda path: path.stem)
whole_course = pytest.mark.skipif(PUBLISHED.left_out != [], reason="some lessons are left out")


def source_of(path):
    return "\n".join(cell.source for cell in read_lesson(path).cells)


@each_lesson
def test_it_is_small_clean_and_has_its_pictures(path):
    notebook = read_lesson(path)
    nbformat.validate(notebook)
    assert path.stat().st_size < 900_000
    assert len(prose_of(path).split()) < 3000
    assert "jupyter.widget" not in path.read_text(encoding="utf-8")
    for cell in notebook.cells:
        outputs = cell.get("outputs", [])
        pictures = [output for output in outputs if "image/png" in output.get("data", {})]
        assert not any(o.output_type == "error" or o.get("name") == "stderr" for o in outputs)
        assert "stand-in" not in str([o.get("data", {}).get("text/markdown") for o in outputs])
        if cell.cell_type == "code" and re.search(
            r"al\.explorers\.|\nal\.plots\.show", cell.source
        ):
            assert pictures
        assert len(pictures) == ("alt" in cell.metadata), "One picture a cell, described in `alt`."


@each_lesson
def test_it_has_the_shape_of_a_lesson_and_working_links(path):
    source = source_of(path)
    assert "**Predict, then move.**" in source and "## What to remember" in source
    for target in re.findall(r"\]\(([\w./]+\.(?:ipynb|md))\)", source):
        assert target in PUBLISHED.left_out or (ROOT / "notebooks" / target).is_file()


def test_what_is_committed_is_clean():
    committed = committed_notebooks(ROOT)
    if not committed:
        pytest.skip("this folder is not a git repository")
    dirty = [name for name, content in committed.items() if not is_clean(content)]
    assert dirty == [], "Save them with `python run.py refresh`, then add them again."
    assert set(PUBLISHED.left_out) <= set(committed), "The README lists a lesson that git lacks."


@whole_course
def test_every_answer_has_its_exercise():
    numbers = re.findall(r"### Exercise ([\d.]+):", "".join(map(source_of, PUBLISHED.lessons)))
    assert numbers == EXERCISES and len(numbers) >= 75


@whole_course
def test_every_explorer_is_in_a_lesson():
    used = set(re.findall(r"al\.explorers\.(\w+)\(", "".join(map(source_of, PUBLISHED.lessons))))
    assert set(al.explorers.__all__) - used == {"slider"}
