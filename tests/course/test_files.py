"""The lessons as they are stored."""

import re

import nbformat
import pytest

import argp_lib as al
from argp_lib.course._answers import ANSWERS
from tools.lessons import LESSONS, read_lesson

each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


def source_of(path):
    return "\n".join(cell.source for cell in read_lesson(path).cells)


@each_lesson
def test_it_is_small_clean_and_has_its_pictures(path):
    notebook = read_lesson(path)
    nbformat.validate(notebook)
    assert path.stat().st_size < 900_000
    assert "jupyter.widget" not in path.read_text(encoding="utf-8")
    for cell in notebook.cells:
        outputs = cell.get("outputs", [])
        assert not any(o.output_type == "error" or o.get("name") == "stderr" for o in outputs)
        assert "stand-in" not in str([o.get("data", {}).get("text/markdown") for o in outputs])
        if cell.cell_type == "code" and re.search(
            r"al\.explorers\.|\nal\.plots\.show", cell.source
        ):
            assert any("image/png" in output.get("data", {}) for output in outputs)


@each_lesson
def test_it_has_the_shape_of_a_lesson_and_working_links(path):
    source = source_of(path)
    assert "**Predict, then move.**" in source and "## What to remember" in source
    for target in re.findall(r"\]\((\w+\.ipynb)\)", source):
        assert (path.parent / target).is_file()
    for page in re.findall(r"`(docs/\w+\.md)`", source):
        assert (path.parent.parent / page).is_file()


def test_every_answer_has_its_exercise():
    numbers = re.findall(r"### Exercise ([\d.]+):", "".join(map(source_of, LESSONS)))
    assert numbers == list(ANSWERS) and len(numbers) >= 30


def test_every_explorer_is_in_a_lesson():
    used = set(re.findall(r"al\.explorers\.(\w+)\(", "".join(map(source_of, LESSONS))))
    assert set(al.explorers.__all__) - used == {"Explorer", "choice", "notches", "slider"}
