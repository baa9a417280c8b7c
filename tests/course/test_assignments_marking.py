"""From a class list, through submissions, to marks and feedback. These tests need nbgrader."""

import copy
import csv
import functools
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import unicodedata

import nbformat
import pytest
from bs4 import BeautifulSoup

pytest.importorskip("nbgrader", reason="needs the extra: pip install -e '.[assignments]'")

from tools.assignments import autograde, submission
from tools.assignments.__main__ import main
from tools.assignments.copies import without_solutions
from tools.assignments.course import Course
from tools.assignments.data import ASSIGNMENTS
from tools.assignments.hints import hints_path, read_hints
from tools.assignments.key import Key
from tools.assignments.lab import hide_nbgrader
from tools.assignments.river import River
from tools.assignments.sources import cell_name, is_answer, is_written, read_source, source_path

pytestmark = pytest.mark.slow

SECRET = "a key for the tests only"
NAMES = ["Rïght", "empty", "borrower", "crasher", "corrupt", "twice", "echo"]
AUTOMATIC = {"process": 22, "estimation": 23, "flood": 21, "reserve": 20}


@pytest.fixture(scope="module", autouse=True)
def each_key_and_data_file_is_made_once():
    """Every command makes them anew. The old folder's tests check that they come out the same."""
    simulate, files = Course._simulate, {}

    def remembered(course, *which):
        if (case := (course.key.fingerprint, *which)) not in files:
            files[case] = simulate(course, *which)
        return files[case]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(hashlib, "pbkdf2_hmac", functools.cache(hashlib.pbkdf2_hmac))
        patch.setattr(Course, "_simulate", remembered)
        yield


class Lecturer:
    def __init__(self, home, names):
        self.home, self.folder = home, home / "course work"
        (home / "my.key").write_text(SECRET)
        self.write(names)

    def moved_to(self, place):
        """With a copy of the folder, for a test that changes it."""
        other = copy.copy(self)
        other.folder = shutil.copytree(self.folder, place / "copy")
        return other

    def command(self, *words):
        main([*words, f"--folder={self.folder}", f"--key-file={self.home / 'my.key'}"])

    def write(self, names):
        (self.home / "class.txt").write_text("\n".join(names), encoding="utf-8")
        self.command("write", str(self.home / "class.txt"))

    def mark(self, *options):
        self.command("mark", *options)
        with (self.folder / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
            return {(row["assignment"], row["student"]): row for row in csv.DictReader(file)}

    def copy_of(self, student, assignment="process"):
        return self.folder / "copies" / assignment / student / f"{assignment}.ipynb"

    def tray(self, student, assignment="process"):
        return self.folder / "submitted" / assignment / student

    def page(self, student, assignment="process"):
        path = self.folder / "feedback" / assignment / f"{student}.html"
        return BeautifulSoup(path.read_text("utf-8"), "html.parser")

    def solved(self, student, assignment="process", **changes):
        """The student's copy with the model solutions, but for the changes."""
        notebook = nbformat.read(self.copy_of(student, assignment), as_version=4)
        for cell, original in zip(notebook.cells, read_source(assignment).cells, strict=True):
            if is_answer(cell):
                answer = "My own words." if is_written(cell) else original.source
                cell.source = changes.get(cell_name(cell).partition("-")[2], answer)
        return notebook

    def hand_in(self, student, notebook, assignment="process", name="work.ipynb"):
        (self.tray(student, assignment) / name).write_text(json.dumps(notebook))


def question(page, number):
    heading = page.find("h3", string=re.compile(f"Question {number}:"))
    return " ".join(heading.parent.text.split())


def secrets_in(text, assignment):
    """Stretches of the hidden tests, model answers and marking schemes that are in the text."""
    cells, secrets = (
        read_source(assignment).cells,
        ["hidden_tests", "Model answer", "Marking scheme"],
    )
    public = "\n".join(
        re.split("### BEGIN HIDDEN", c.source)[0] for c in cells if not is_written(c)
    )
    for cell in cells:
        hidden = cell.source if is_written(cell) else cell.source.partition("### BEGIN HIDDEN")[2]
        parts = [part.strip("- ") for part in re.split(r"[\n$`]|\*\*\B|\B\*\*", hidden)]
        secrets += [part for part in parts if len(part) > 25 and part not in public]
    assert len(secrets) > 50
    return [secret for secret in secrets if secret in text]


def position(notebook, name):
    return [cell.id for cell in notebook.cells].index(name)


def partly_right(lecturer, student):
    notebook = lecturer.solved(
        student,
        find_waits="def find_waits(x, threshold): return np.diff(np.flatnonzero(x > threshold))",
        beta_gamma="beta_gamma = helper(outflows)\nu_star = np.mean(outflows == 0)",
        long_waits="long_waits = None",
        worst_cluster="worst_cluster = 7",  # right for the data file that comes with it
        what_waits_hide="YOUR ANSWER HERE",
    )
    # A cell of their own counts, and so does a right function that warns.
    helper = "def helper(x): return 1 - np.mean(al.interarrival_times(x) > 0) / np.mean(x == 0)"
    notebook.cells.insert(position(notebook, "part-3"), nbformat.v4.new_code_cell(helper))
    warns = notebook.cells[position(notebook, "answer-wait_at_least")]
    warns.source = warns.source.replace("    if k == 0", "    np.log(0.0)\n    if k == 0")
    # Deleting or rewriting a test gains nothing.
    del notebook.cells[position(notebook, "test-find_waits")]
    rewritten = notebook.cells[position(notebook, "number-long_waits")]
    rewritten.source, rewritten.metadata.nbgrader.points = "pass", 100
    return notebook


@pytest.fixture(scope="module")
def lecturer(tmp_path_factory):
    return Lecturer(tmp_path_factory.mktemp("lecturer"), NAMES)


@pytest.fixture(scope="module")
def marks(lecturer):
    for assignment in ASSIGNMENTS:
        lecturer.hand_in("right", lecturer.solved("right", assignment), assignment)
    shutil.copy(lecturer.copy_of("empty"), lecturer.tray("empty"))
    lecturer.hand_in("borrower", lecturer.solved("right"))
    lecturer.hand_in("borrower", read_source("reserve"), "reserve")
    lecturer.hand_in("crasher", lecturer.solved("crasher", find_waits="import os; os._exit(1)"))
    (lecturer.tray("corrupt") / "process.ipynb").write_text('{"cells": [')
    (lecturer.tray("corrupt", "reserve") / "reserve.pdf").touch()
    for name in ("old.ipynb", "new.ipynb"):
        lecturer.hand_in("twice", lecturer.solved("twice"), name=name)
    (lecturer.tray("right") / ".ipynb_checkpoints").mkdir()
    lecturer.hand_in("right", {}, name=".ipynb_checkpoints/work-checkpoint.ipynb")
    return lecturer.mark()


@pytest.mark.parametrize("assignment", ASSIGNMENTS)
def test_a_right_submission(marks, assignment):
    row = marks[assignment, "right"]
    assert (row["name"], row["automatic"]) == ("Rïght", str(AUTOMATIC[assignment]))
    assert (row["status"], row["total"], row["lost"]) == ("to mark by hand", "", "")


def test_the_marker_alone_is_told_the_true_level(lecturer, marks):
    level = River.draw(Key(SECRET).generator("flood", "right")).level(100)
    marked = (lecturer.folder / "marked" / "flood" / "right.ipynb").read_text("utf-8")
    assert f"simulated river is {level:.1f}." in marked
    assert "simulated river is" not in lecturer.copy_of("right", "flood").read_text("utf-8")


def test_an_empty_submission(marks):
    row = marks["process", "empty"]
    assert (row["status"], row["total"], row["out_of"]) == ("complete", "0", "30")


def test_a_dead_kernel_keeps_the_marks_before_it(marks):
    row = marks["process", "crasher"]
    assert row["automatic"] == "6" and "kernel died" in row["notes"]


def test_the_same_code_in_two_copies_is_noted_but_not_on_their_pages(
    lecturer, marks, tmp_path, monkeypatch
):
    lecturer = lecturer.moved_to(tmp_path)
    for assignment in ASSIGNMENTS[1:]:
        shutil.rmtree(lecturer.folder / "submitted" / assignment)
    lecturer.hand_in("echo", lecturer.solved("echo", find_waits="import os;os._exit(1)"))
    monkeypatch.setattr(autograde, "run", lambda *_: [])  # every test passes, with no kernel
    again = lecturer.mark()
    noted = [student for (_, student), row in again.items() if "the same code" in row["notes"]]
    assert noted == ["crasher", "echo"]
    assert not re.search("echo|same code", lecturer.page("crasher").text)


@pytest.mark.parametrize(
    ("assignment", "student", "status", "cause"),
    [
        ("process", "borrower", "refused", "this is the copy of right"),
        ("reserve", "borrower", "refused", "it lacks copy-"),
        ("process", "corrupt", "refused", "cannot read process.ipynb"),
        ("reserve", "corrupt", "refused", "no .ipynb file: reserve.pdf"),
        ("process", "twice", "refused", "several notebooks"),
        ("estimation", "twice", "missing", ""),
    ],
)
def test_what_gets_no_marks(marks, assignment, student, status, cause):
    row = marks[assignment, student]
    assert (row["status"], row["automatic"], row["total"]) == (status, "", "")
    assert cause in row["notes"]


def test_hand_marks_complete_the_total_and_outlive_both_commands(lecturer, marks, monkeypatch):
    marked = (lecturer.folder / "marked" / "process" / "right.ipynb").read_text("utf-8")
    assert marked.index("My own words.") < marked.index("Marking scheme")
    table = lecturer.folder / "by_hand.csv"
    text = table.read_text("utf-8")
    assert text.count("process,right,") == 2 and ",empty," not in text
    table.write_text(text.replace(",4,,", ",4,3.5,"), "utf-8")
    before = {path: path.read_bytes() for path in [table, *lecturer.tray("right").glob("*.ipynb")]}
    monkeypatch.delattr(autograde, "run")  # nothing has changed, so nothing is run again
    lecturer.write(NAMES)
    again = lecturer.mark()
    assert again["process", "right"]["total"] == "29"
    assert again["estimation", "right"]["status"] == "to mark by hand"  # one of two is marked
    assert all(path.read_bytes() == content for path, content in before.items())


def test_no_page_gives_away_a_test_a_model_answer_or_the_truth(lecturer, marks):
    level = River.draw(Key(SECRET).generator("flood", "right")).level(100)
    for assignment in ASSIGNMENTS:
        page = lecturer.page("right", assignment)
        assert question(page, 10) and page.find(class_="code") and "My own words." in page.text
        assert secrets_in(page.text, assignment) == [] and f"{level:.1f}" not in page.text
        assert page.math and "$" not in page.text and "Hint." not in page.text


def test_a_page_says_what_went_wrong(lecturer, marks):
    crasher, empty = lecturer.page("crasher"), lecturer.page("empty")
    assert "Python crashed" in question(crasher, 3)
    assert all("No answer was found" in question(empty, number) for number in range(1, 12))
    assert "Total: 0 of 30" in empty.text and "saved without outputs" in empty.text
    assert "it holds 2" in lecturer.page("twice").text
    assert "cannot be read" in lecturer.page("corrupt").text
    assert "copy-" not in lecturer.page("borrower", "reserve").text
    assert not (lecturer.folder / "feedback" / "estimation" / "twice.html").exists()


LOOPER = "1-1-script-alert-1-script"
THREE = {LOOPER: "=1+1 <script>alert(1)</script>", "राम": "राम", "андрей-ли": "Андрей Ли"}
# Each reads the hidden tests as they run.
SPY = """
def cluster_totals(x, threshold, run):
    print(x, In)
    raise type(In[-1], (Exception,), {})(In[-1])
"""


def looping_and_prying(lecturer):
    notebook = lecturer.solved(
        LOOPER,
        build_up="def build_up(*arguments): return al.ARGP",
        wait_at_least="def wait_at_least(k, u_star, beta_gamma): return 1 / 0",
        cluster_totals=SPY,
        long_waits="print(*In)\nlong_waits = [][0]",
        worst_cluster="while True: pass",
        mean_wait="With $\\theta < 1$ it is <script>alert(2)</script> too high.",
    )
    printed = nbformat.v4.new_output("stream", text="<script>alert(3)</script> 0.61")
    notebook.cells[position(notebook, "answer-beta_gamma")].outputs = [printed]
    return notebook


@pytest.fixture(scope="module")
def three(tmp_path_factory):
    """A class of three, marked once."""
    lecturer = Lecturer(tmp_path_factory.mktemp("three"), THREE.values())
    lecturer.hand_in(LOOPER, looping_and_prying(lecturer))
    lecturer.hand_in("राम", partly_right(lecturer, "राम"), name="process (1).IPYNB")
    (lecturer.tray("राम") / "process.csv").write_text("day,simulated_outflow\n0,7\n1,0\n")
    from_macos = unicodedata.normalize("NFD", "андрей-ли")
    lecturer.tray(from_macos).mkdir(exist_ok=True)
    lecturer.hand_in(from_macos, lecturer.solved("राम"), name="राम.ipynb")
    return lecturer, lecturer.mark("--timeout=8")


def test_a_partly_right_submission(three):
    row = three[1]["process", "राम"]
    assert row["lost"] == "test-find_waits edges-find_waits number-long_waits number-worst_cluster"
    assert row["automatic"] == "16"


def test_an_endless_loop_is_stopped_and_the_rest_runs(three):
    row = three[1]["process", LOOPER]
    assert row["lost"].endswith("number-worst_cluster") and "stopped after 8 s" in row["notes"]


def test_a_class_of_three_goes_from_copies_to_feedback(three, monkeypatch, capsys):
    lecturer, marks = three
    assert marks["process", LOOPER]["name"] == "'" + THREE[LOOPER]
    assert marks["process", "андрей-ли"]["notes"] == "this is the copy of राम"
    assert "16 of the 30 marks so far" in lecturer.page("राम").text
    table = lecturer.folder / "by_hand.csv"
    text = table.read_text("utf-8")
    assert text.count("process,राम,") == 1
    comment = "- as Андрей Ли has it <img src=x onerror=alert(4)>"
    table.write_text(text.replace(",4,,", f",4,3.5,'{comment}"), "utf-8")
    monkeypatch.delattr(autograde, "run")
    assert lecturer.mark("--timeout=8")["process", "राम"]["total"] == "19.5"
    said = capsys.readouterr().out
    assert "your comment names Андрей Ли" in said and "Not marked" not in said

    marked = (lecturer.folder / "marked" / "process" / f"{LOOPER}.ipynb").read_text("utf-8")
    spied = [str(cell.get("outputs")) for cell in nbformat.reads(marked, 4).cells]
    assert sum("12 / 19" in outputs for outputs in spied) >= 2  # so there was a leak to prevent
    pages = {student: lecturer.page(student) for student in THREE}
    for student, page in pages.items():
        assert THREE[student] in page.text and secrets_in(page.text, "process") == []
        others = [word for one in THREE.items() if student not in one for word in one]
        assert [
            word for word in [*others, SECRET, "copy-"] if word in page.decode(formatter=None)
        ] == []
        assert {tag.name for tag in page.find_all()}.isdisjoint({"script", "img", "link"})
        policy = page.find("meta", {"http-equiv": "Content-Security-Policy"})["content"]
        assert policy.startswith("default-src 'none'") and "unsafe" not in policy

    partly, looper = pages["राम"], pages[LOOPER]
    assert "Total: 19.5 of 30" in partly.text and "def helper(x)" in question(partly, 5)
    assert "Main test: 2 of 2" in question(partly, 1) and "Hint." not in question(partly, 1)
    assert "another result" in question(partly, 3) and "have the wait 0" in question(partly, 3)
    assert "My own words." in question(partly, 10) and "3.5 of 4" in question(partly, 10)
    assert "comment. " + comment.replace("Андрей Ли", "[another student]") in question(partly, 10)
    assert "No answer was found" in question(partly, 11)
    for number, words in {
        1: "uses al",
        4: "ZeroDivisionError",
        5: "raised an error in the test",
        6: "<script>alert(3)</script> 0.61",
        7: "raised an error (IndexError).",
        8: "ran for too long",
        10: "<script>alert(2)</script> too high",
    }.items():
        assert words in question(looper, number)
    assert "was not written for you" in pages["андрей-ли"].text


def test_a_new_version_is_run_again_and_no_page_outlives_its_submission(three, tmp_path):
    lecturer = three[0].moved_to(tmp_path)
    pages = lecturer.folder / "feedback" / "process"
    (pages / "notes.html").write_text("The lecturer's own.")
    notebook = lecturer.solved(LOOPER)
    overwrite = "open('process.csv', 'w').close(); import os; os._exit(0)"  # the rest need not run
    notebook.cells.insert(0, nbformat.v4.new_code_cell(overwrite))
    lecturer.hand_in(LOOPER, notebook)
    shutil.rmtree(lecturer.tray("राम"))
    row = lecturer.mark("--timeout=8")["process", LOOPER]
    assert (row["status"], row["notes"]) == ("refused", "its code changes the data file")
    assert "changes the data file" in lecturer.page(LOOPER).text
    assert not (pages / "राम.html").exists()
    (lecturer.folder / "by_hand.csv").write_text("damaged")
    with pytest.raises(SystemExit, match="lost its column"):
        lecturer.mark()
    assert [path.name for path in pages.iterdir()] == ["notes.html"]


def test_a_written_answer_in_a_cell_of_its_own_is_found():
    cells = [
        submission.Cell("ask-mean_wait", False, "The question."),
        submission.Cell("new", False, "My own words."),
        submission.Cell("ask-what_waits_hide", False, "The next question."),
        submission.Cell("newer", True, "print(1)"),
        submission.Cell("written-what_waits_hide", False, "YOUR ANSWER HERE"),
    ]
    answers = submission.written_answers(read_source("process"), cells)
    assert list(answers.values()) == ["My own words.", ""]


def test_nothing_secret_reaches_a_copy(lecturer):
    for assignment in ASSIGNMENTS:
        path = lecturer.copy_of("right", assignment)
        assert sorted(one.suffix for one in path.parent.iterdir()) == [".csv", ".ipynb"]
        text = path.read_text("utf-8")
        for secret in ("SOLUTION", "hidden_tests", "Model answer", "Marking scheme", "{code}"):
            assert secret not in text
        hints = read_hints(hints_path(assignment), read_source(assignment))
        assert not any(hint[:40] in text for hint in hints.values())
        for cell in filter(is_answer, nbformat.reads(text, as_version=4).cells):
            assert "YOUR" in cell.source and cell.source.count("\n") <= 2
    files = [path for path in lecturer.folder.rglob("*") if path.is_file()]
    assert not any(SECRET.encode() in path.read_bytes() for path in files)
    data = {lecturer.copy_of(one).with_suffix(".csv").read_bytes() for one in NAMES[1:]}
    assert len(data) == len(NAMES[1:])


def test_writing_again_adds_a_student_and_keeps_what_is_there(tmp_path, capsys):
    lecturer = Lecturer(tmp_path, ["student-a"])
    lecturer.copy_of("student-a").write_text("edited")
    lecturer.write(["Student A", "student-b"])
    assert lecturer.copy_of("student-a").read_text() == "edited"
    assert lecturer.copy_of("student-b").exists()
    assert capsys.readouterr().out.count("Kept ") == 1
    (lecturer.folder / "submitted" / "process" / "student-b.ipynb").touch()
    lecturer.mark()
    assert "in no student's folder" in capsys.readouterr().out


def test_a_wrong_key_or_folder_marks_nothing(lecturer, tmp_path):
    with pytest.raises(SystemExit, match="Write the copies first"):
        main(["mark", f"--folder={tmp_path}"])
    shutil.copy(lecturer.folder / "course.json", tmp_path)
    (tmp_path / "my.key").write_text(SECRET + "!")
    with pytest.raises(SystemExit, match="not the key"):
        main(["mark", f"--folder={tmp_path}", f"--key-file={tmp_path / 'my.key'}"])
    assert not (tmp_path / "marks.csv").exists()


def test_nbgraders_own_command_makes_the_same_copy(tmp_path):
    (tmp_path / "source" / "all").mkdir(parents=True)
    for assignment in ASSIGNMENTS:
        shutil.copy(source_path(assignment), tmp_path / "source" / "all")
    command = [sys.executable, "-m", "nbgrader", "generate_assignment", "--no-db", "all"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    for assignment in ASSIGNMENTS:
        released = nbformat.read(tmp_path / "release" / "all" / f"{assignment}.ipynb", as_version=4)
        assert released.cells == without_solutions(read_source(assignment)).cells


def test_jupyter_reads_the_settings_that_hide_nbgrader(tmp_path, monkeypatch):
    from jupyter_server.extension.config import ExtensionConfigManager
    from jupyterlab_server.config import get_static_page_config

    folder, own = tmp_path / "etc" / "jupyter", "jupyter_server_config.d/nbgrader.json"
    (folder / own).parent.mkdir(parents=True)
    shutil.copy(os.path.join(sys.prefix, "etc", "jupyter", own), folder / own)
    server = ExtensionConfigManager(read_config_path=[str(folder)])
    assert all(server.get_jpserver_extensions().values())
    hide_nbgrader(tmp_path)
    assert set(server.get_jpserver_extensions().values()) == {False}
    monkeypatch.setenv("JUPYTER_CONFIG_PATH", str(folder))
    monkeypatch.setattr("jupyter_core.paths.ENV_CONFIG_PATH", [])  # not the settings in .venv
    assert get_static_page_config()["disabledExtensions"]["@jupyter/nbgrader"]
