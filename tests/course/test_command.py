"""`argp-lessons`: what it copies, what it keeps, and what it says."""

import sys
from pathlib import Path

import pytest
from jupyterlab.labapp import LabApp

from argp_lib.course import __main__ as command
from argp_lib.course._copying import RECORD

NAMES = [f"notebooks/0{n}_lesson.ipynb" for n in range(4)]


@pytest.fixture
def kit(tmp_path, monkeypatch):
    for name in [*NAMES, "notebooks/solutions/00_lesson.md", "docs/data.md", "notebooks/mine.csv"]:
        (tmp_path / "kit" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "kit" / name).write_text("first")
    monkeypatch.setattr(command, "SOURCE", tmp_path / "kit")
    monkeypatch.setattr(command, "fetch_all", lambda: False)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "kit"


@pytest.fixture
def run(kit, monkeypatch, capsys):
    def run(*words):
        monkeypatch.setattr(sys, "argv", ["argp-lessons", *words])
        assert command.main() == 0
        return capsys.readouterr().out

    return run


def test_only_unchanged_lessons_are_replaced_and_newer_ones_are_named(kit, run):
    assert "Files copied: 6." in run("--copy-only")
    untouched, saved, saved_and_newer, deleted = (Path("argp-lessons", name) for name in NAMES)
    for path in (saved, saved_and_newer):
        path.write_text("my work")
    deleted.unlink()
    for name in (NAMES[0], NAMES[2]):
        (kit / name).write_text("second")

    said = run("--copy-only")
    assert f"up to date:\n    {NAMES[0]}\nKept, with your changes:\n    {NAMES[1]}\n" in said
    assert f"NEWER version:\n    {NAMES[2]}\nTo get" in said
    assert f"NEWER version:\n    {NAMES[2]}\nTo get" in run("--copy-only")
    texts = [path.read_text() for path in (untouched, saved, saved_and_newer, deleted)]
    assert texts == ["second", "my work", "my work", "first"]

    mine = saved_and_newer.rename(saved_and_newer.with_stem("02_mine"))
    assert "NEWER" not in run("--copy-only")
    assert (mine.read_text(), saved_and_newer.read_text()) == ("my work", "second")


@pytest.mark.parametrize("record", [None, "{", "[]"])
def test_a_lesson_from_elsewhere_is_kept_whatever_the_record(run, record):
    lesson = Path("old", NAMES[1])
    lesson.parent.mkdir(parents=True)
    lesson.write_text("my work")
    if record:
        Path("old", RECORD).write_text(record)
    for _ in range(2):
        assert f"not the kit's version:\n    {NAMES[1]}" in run("old", "--copy-only")
        assert lesson.read_text() == "my work"


@pytest.mark.parametrize("inside", ["course", "course/notebooks/solutions"])
def test_run_inside_its_folder_it_makes_no_second_one(run, monkeypatch, inside):
    run("--copy-only", "course")
    folder = Path("course").resolve()
    monkeypatch.chdir(inside)
    assert run("--copy-only").startswith(f"The lessons are in {folder}.\n")


def test_options_go_on_to_the_lab_and_are_not_taken_for_the_folder(run, monkeypatch):
    started = []
    monkeypatch.setattr(LabApp, "launch_instance", started.extend)
    for words in (["--port", "9999"], ["--no-browser", "course"]):
        with pytest.raises(SystemExit):
            run(*words)
    assert not Path("argp-lessons").exists()
    run("--port=9999")
    assert started[-1] == "--port=9999" and "--ip=127.0.0.1" in started
    assert f"--ServerApp.root_dir={Path('argp-lessons').resolve()}" in started


def test_each_obstacle_is_named(run, monkeypatch):
    Path("taken").write_text("a file")
    with pytest.raises(SystemExit, match=r"Could not copy the lessons into .*taken"):
        run("taken")
    monkeypatch.setattr(command, "find_spec", lambda name: None)
    with pytest.raises(SystemExit, match="pip install jupyterlab"):
        run()
