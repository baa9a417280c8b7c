"""A reader's work in `notebooks/` does not fail the tests; the same work, committed, does."""

import shutil
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from tools.lessons import ROOT, clean
from tools.published import committed_notebooks, find_published, is_clean

needs_git = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
EXERCISE = 'answer = None\nanswer and al.course.check("0.1", answer)'


def write(path, source, saved=False):
    notebook = new_notebook(cells=[new_code_cell(source)])
    clean(notebook)
    if saved:
        notebook.metadata.language_info["version"] = "3.11.7"  # as JupyterLab does
    nbformat.write(notebook, path)


@pytest.fixture
def kit(tmp_path):
    (tmp_path / "notebooks").mkdir()
    (tmp_path / "README.md").write_text("notebooks/00_a.ipynb notebooks/01_b.ipynb")
    write(tmp_path / "notebooks/00_a.ipynb", "x = 1")
    write(tmp_path / "notebooks/01_b.ipynb", EXERCISE)
    return tmp_path


def commit(kit):
    for words in (["init", "-q"], ["add", "notebooks"]):
        subprocess.run(["git", *words], cwd=kit, check=True)


def work_as_a_reader(kit):
    write(kit / "notebooks/00_a.ipynb", "1 / 0", saved=True)
    write(kit / "notebooks/01_b.ipynb", EXERCISE.replace("None", "0.35"))
    write(kit / "notebooks/Untitled.ipynb", "1 / 0", saved=True)
    write(kit / "notebooks/99_copy.ipynb", "1 / 0")
    (kit / "notebooks/02_cut_off.ipynb").write_text("{")


@pytest.mark.slow
@needs_git
def test_nbval_runs_the_committed_lessons_in_place_of_a_readers(kit):
    commit(kit)
    work_as_a_reader(kit)
    before = {path: path.read_bytes() for path in (kit / "notebooks").iterdir()}
    shutil.copytree(ROOT / "tools", kit / "tools")
    shutil.copy(ROOT / "conftest.py", kit)
    command = [sys.executable, "-m", "pytest", "--nbval-lax", "--nbval-current-env"]
    command += sorted(before)
    output = subprocess.check_output(command, cwd=kit, text=True)
    assert "2 passed, 3 skipped" in output and "as committed: 00_a.ipynb, 01_b.ipynb" in output
    assert {path: path.read_bytes() for path in before} == before


def test_without_git_they_are_left_out_by_name(kit):
    work_as_a_reader(kit)
    assert find_published(kit) == ([], [], ["00_a.ipynb", "01_b.ipynb"])


@needs_git
def test_an_authors_refreshed_lessons_are_tested_before_they_are_committed(kit):
    commit(kit)
    write(kit / "notebooks/00_a.ipynb", "x = 2")
    write(kit / "notebooks/02_new.ipynb", "x = 3")
    (kit / "README.md").write_text("notebooks/02_new.ipynb")
    assert find_published(kit) == (sorted((kit / "notebooks").iterdir()), [], [])


@needs_git
def test_committed_work_is_not_clean(kit):
    work_as_a_reader(kit)
    commit(kit)
    clean_ones = [name for name, content in committed_notebooks(kit).items() if is_clean(content)]
    assert clean_ones == ["99_copy.ipynb"]


@needs_git
def test_a_renamed_lesson_is_left_out(kit):
    commit(kit)
    (kit / "notebooks/00_a.ipynb").rename(kit / "notebooks/00_mine.ipynb")
    assert find_published(kit) == ([kit / "notebooks/01_b.ipynb"], [], ["00_a.ipynb"])
