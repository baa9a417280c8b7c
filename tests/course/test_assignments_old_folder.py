"""A course folder from before `flood` and the feedback pages still opens, marks and grows.

Commit 3cfd437 wrote and marked the one in the archive, for student-a, रामा and สมศักดิ์. To keep it
small, it has only the notebooks of `process` among its copies, and no pictures or tracebacks in
`marked/`. Beside it lies that commit's `process.ipynb`. If its hashes no longer hold, no class
can be marked.
"""

import json
import tarfile
from pathlib import Path

import numpy as np
import pytest

from tools.assignments import sources
from tools.assignments.course import Course
from tools.assignments.files import InputError
from tools.assignments.key import Key

SECRET = "a key for the tests only"
KEY = Key(SECRET)
OLD = ("process", "estimation", "reserve")
NAMES = {"student-a": "student-a", "रम": "रामा", "สมศกด": "สมศักดิ์"}


@pytest.fixture
def folder(tmp_path):
    with tarfile.open(Path(__file__).with_name("assignments_3cfd437.tar.xz")) as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            (path := tmp_path / member.name).parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(archive.extractfile(member).read())
    return tmp_path / "course"


@pytest.fixture
def command(folder, monkeypatch):
    """With `process` as it was, since a corrected source is run again on purpose."""
    pytest.importorskip("nbgrader", reason="needs the extra: pip install -e '.[assignments]'")
    from tools.assignments.__main__ import main

    now, then = sources.source_path, folder.with_name("process.ipynb")
    monkeypatch.setattr(sources, "source_path", lambda one: then if one == "process" else now(one))
    (key := folder.with_name("my.key")).write_text(SECRET)
    return lambda *words: main([*words, f"--folder={folder}", f"--key-file={key}"])


def old_course(folder, **changes):
    course = Course.open(folder, KEY)
    course.students = {"student-a": course.students["student-a"] | changes}
    return course


def class_list(folder, *names):
    (path := folder.with_name("class.txt")).write_text("\n".join(names), encoding="utf-8")
    return str(path)


def test_the_old_data_have_not_changed(folder):
    course = Course.open(folder, KEY)
    assert course.names == NAMES and course.takers("flood") == []
    assert all(course.data(assignment, student) for assignment in OLD for student in NAMES)


def test_the_marks_stay_and_what_is_not_run_again_gets_its_page(folder, command, capsys):
    before = {name: (folder / name).read_bytes() for name in ("marks.csv", "by_hand.csv")}
    (folder / "marked" / "process" / "สมศกด.json").unlink()
    command("mark")
    assert {name: (folder / name).read_bytes() for name in before} == before
    said = capsys.readouterr().out
    assert "Running process of สมศกด" in said and said.count("Running") == 1
    page = (folder / "feedback" / "process" / "रम.html").read_text("utf-8")
    for words in ("Total: 17 of 30", "-1 for the missing", "another result", "ZeroDivisionError"):
        assert words in page
    page = (folder / "feedback" / "process" / "สมศกด.html").read_text("utf-8")
    assert "No answer was found" in page and "or in an earlier question" in page


def test_old_students_keep_their_folders_when_new_ones_and_flood_are_added(folder, command, capsys):
    before = Course.open(folder, KEY).students
    command("write", class_list(folder, "रम", "राम", "Student A", "रामा", "สมศักดิ์"))
    course, said = Course.open(folder, KEY), capsys.readouterr().out
    assert course.names == NAMES | {"रम-2": "रम", "राम": "राम"}
    assert all(before[student].items() < course.students[student].items() for student in NAMES)
    assert "'Student A' is taken to be 'student-a'" in said and "no longer" not in said
    assert "Kept" not in said  # the same copies, byte for byte
    assert (folder / "copies" / "flood" / "रम" / "flood.csv").exists()
    old_rows = (folder / "marks.csv").read_text("utf-8-sig").splitlines()
    command("mark")
    rows = (folder / "marks.csv").read_text("utf-8-sig").splitlines()
    assert set(old_rows) < set(rows) and sum(row.startswith("flood,") for row in rows) == 5
    assert course.enrol({"रम": "रम"}) == {"रम-2": "रम"}


def test_the_copies_tell_the_old_folders_when_the_record_is_lost(folder):
    before = json.loads((folder / "course.json").read_bytes())["students"]
    (folder / "course.json").unlink()
    (folder / "copies" / "process" / "student-a" / "process.ipynb").write_text("damaged")
    course = Course.open(folder, KEY)
    assert course.enrol({"रम": "रम", "रामा": "रामा"}) == {"रम-2": "रम", "रम": "रामा"}
    assert course.students["रम"]["process"] == before["रम"]["process"]


def test_a_later_assignment_records_its_own_numpy(folder):
    course = old_course(folder, numpy="1.0")
    course.enrol({})
    course.students["student-a"]["flood"] = "other data"
    with pytest.raises(InputError, match=f"with NumPy {np.__version__} "):
        course.data("flood", "student-a")


def test_nothing_is_added_where_the_old_data_no_longer_come_out(folder):
    with pytest.raises(InputError, match="reserve data of student-a"):
        old_course(folder, reserve="other data").enrol({})
    assert Course.open(folder, KEY).takers("flood") == []
