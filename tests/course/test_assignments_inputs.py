"""What a lecturer brings: the class list, the key, and the table of hand marks."""

import csv
import io
import re
import unicodedata

import openpyxl
import pytest

from tools.assignments import course, key
from tools.assignments.class_list import read_class_list
from tools.assignments.course import Course
from tools.assignments.files import InputError, Table, read_table, write_table
from tools.assignments.hand_marks import HandMarks
from tools.assignments.key import Key, read_key
from tools.assignments.student_ids import assign_ids, student_id

SECRET = "a key for the tests only"
CLASS = {"student-a": "Stüdent, A", "student-b": "student b"}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("  Stüdent   É ", "student-e"),
        (unicodedata.normalize("NFD", "STÜDENT É"), "student-e"),
        ("../student/a\\b:", "student-a-b"),
        ("学生 1", "学生-1"),
        ("Nul", "nul-student"),
        ("Γιώργος", "γιωργοσ"),
        ("葛\U000e0100 ❤\ufe0f \u0301", "葛"),
        ("น้ำ", "น้ำ"),
        ("ශ්\u200dරී", "ශ්රී"),
    ],
)
def test_any_name_gives_a_safe_folder(name, expected):
    assert student_id(name) == expected


@pytest.mark.parametrize(
    "names",
    [
        *("राम रामा रीमा", "สมศักดิ์ สมศกด", "রাম রীমা", "கமல் கமலா", "សុខ សខ", "မောင် မင်"),
        *("かき がき ガキ", "김민수 김민소", "андрей андреи", "алёна алена", "أمل امل"),
    ],
)
@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_marks_that_are_letters_stay_in_the_folder(names, form):
    assert [student_id(unicodedata.normalize(form, one)) for one in names.split()] == names.split()


def test_long_names_fit_into_a_file_name_and_stay_apart(tmp_path):
    names = ["कि" * 59 + "क", "कि" * 59 + "ख", "김" * 60]
    (path := tmp_path / "class.txt").write_text("\n".join(names), encoding="utf-8")
    assigned = assign_ids(read_class_list(path), {})
    assert list(assigned.values()) == names
    for student in assigned:
        assert len(unicodedata.normalize("NFD", f".{student}.ipynb.part").encode()) <= 255
    assert assign_ids(read_class_list(path), assigned) == assigned


@pytest.mark.parametrize(
    ("suffix", "text", "encoding"),
    [
        (".txt", "Stüdent, A\n\nstudent  b", "utf-8"),
        (".txt", "Stüdent, A\r\nstudent b\r\n", "utf-16"),
        (".csv", 'Name,group\r\n"Stüdent, A",1\r\nstudent b,2\r\n,\r\n', "utf-8-sig"),
        (".CSV", "group;name\r\n1;Stüdent, A\r\n2;student b\r\n", "cp1252"),
        (".csv", "name\rStüdent, A\rstudent b\r", "cp1252"),
    ],
)
def test_class_lists_as_programs_save_them(tmp_path, suffix, text, encoding):
    (path := tmp_path / f"class{suffix}").write_bytes(text.encode(encoding))
    assert read_class_list(path) == CLASS


def test_a_workbook_as_class_list(tmp_path):
    book = openpyxl.Workbook()
    for row in [["group", "Name"], [1, "Stüdent, A"], [None, None], [2, "student b"], [2, 1234]]:
        book.active.append(row)
    book.save(tmp_path / "class.xlsx")
    assert read_class_list(tmp_path / "class.xlsx") == CLASS | {"1234": "1234"}


@pytest.mark.parametrize(
    ("suffix", "text", "cause"),
    [
        (".txt", "Student É\nstudent-e", "'Student É' and 'student-e' would get the same data"),
        (".txt", "\n", "no names"),
        (".txt", "???", "no letter or digit"),
        (".txt", "a" * 61, "longer than 60"),
        (".txt", "a\0b", "not a text file"),
        (".csv", "student-a\nstudent-b", "column headed 'name'"),
        (".csv", "name,group\nstudent, a,1", "too long"),
        (".csv", "name,group\n,1", "has no name"),
        (".csv", 'name\n"student-a\nstudent-b', "not a CSV file"),
        (".xlsx", "name", "not an Excel workbook"),
        (".pdf", "name", "a class list is a .txt"),
    ],
)
def test_a_bad_class_list_is_explained(tmp_path, suffix, text, cause):
    (path := tmp_path / f"class{suffix}").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        read_class_list(path)


def test_data_depend_on_the_key_the_name_and_the_assignment():
    first, again, second = Key(SECRET), Key(f" {SECRET}\r\n"), Key(SECRET + "!")
    cases = [(first, "process", "a"), (first, "process", "b"), (first, "reserve", "a")]
    cases += [(second, "process", "a"), (again, "process", "a")]
    draws = [one.generator(*words).random() for one, *words in cases]
    codes = [one.copy_code(*words) for one, *words in cases]
    for values in (draws, codes):
        assert len(set(values)) == 4 and values[0] == values[-1]


def test_there_is_no_default_key_and_no_short_one(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO())
    with pytest.raises(InputError, match="--key-file"):
        read_key(None, twice=False)
    with pytest.raises(InputError, match="at least 16"):
        Key("secret")


def test_a_new_key_is_asked_for_twice(monkeypatch):
    typed = iter([SECRET, SECRET, SECRET, SECRET + "?"])
    monkeypatch.setattr("sys.stdin.isatty", lambda: True)
    monkeypatch.setattr(key.getpass, "getpass", lambda prompt: next(typed))
    assert read_key(None, twice=True).fingerprint == Key(SECRET).fingerprint
    with pytest.raises(InputError, match="differ"):
        read_key(None, twice=True)


def test_a_wrong_key_changed_data_and_a_damaged_record_are_noticed(tmp_path, monkeypatch):
    Course.open(tmp_path, Key(SECRET)).enrol(CLASS)
    with pytest.raises(InputError, match="not the key"):
        Course.open(tmp_path, Key(SECRET + "!"))
    monkeypatch.setattr(course, "data_file", lambda *_: b"from another NumPy")
    with pytest.raises(InputError, match="no longer come out"):
        Course.open(tmp_path, Key(SECRET)).data("process", "student-a")
    (tmp_path / "course.json").write_text("{")
    with pytest.raises(InputError, match="damaged"):
        Course.open(tmp_path, Key(SECRET))


@pytest.fixture
def table(tmp_path):
    marks = HandMarks(tmp_path / "by_hand.csv")
    assert marks.look_up("process", "007", "why", 4, "Because.").mark is None
    marks.save()
    return marks.path


def test_hand_marks_survive_excel_and_a_changed_answer_is_marked_anew(table):
    text = table.read_text("utf-8-sig").replace(",", ";").replace("007;", "7;")
    table.write_bytes(text.replace(";4;;", ";4;2,5;très bien").encode("cp1252"))
    marks = HandMarks(table)
    assert marks.look_up("process", "007", "why", 4, "Because.") == (2.5, "très bien")
    assert marks.look_up("process", "007", "why", 4, "On second thoughts.") == (None, "")
    marks.save()
    _, old, new = table.read_text("utf-8-sig").splitlines()
    assert ";2,5;très bien;" in old and new.startswith("process;007;why;4;;;")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (",4,,", ",4,5,", "row 2: the mark '5' is not a number from 0 to 4"),
        (",4,,", ",4,good,", "'good' is not a number"),
        (",4,,", ",4,2,5,", "row 2 has shifted"),
        (",mark,", ",score,", "lost its column 'mark'"),
    ],
)
def test_a_slip_in_the_hand_marks_is_explained(table, old, new, cause):
    table.write_text(table.read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(InputError, match=cause):
        HandMarks(table)


FORMULAS = ["=1+1", "@SUM(2+3) Ann", "+1", "-1 for the sign", "  =1", "\t=1", "\rgood", "a;\n- b"]


@pytest.mark.parametrize("separator", ",;\t")
def test_no_cell_of_a_table_is_a_formula_and_numbers_stay_numbers(tmp_path, separator):
    write_table(
        tmp_path / "table.csv", Table([FORMULAS, ["-2", "-0.5", "-0,5", "Ann-Li"]], separator)
    )
    with (tmp_path / "table.csv").open(encoding="utf-8-sig", newline="") as file:
        texts, others = csv.reader(file, delimiter=separator)
    assert [text for text in texts if re.search(r"^[\t\r]|(^|;)\s*[-=+@]", text)] == []
    assert others == ["-2", "-0.5", "-0,5", "Ann-Li"]


@pytest.mark.parametrize("comment", [*FORMULAS, "'-' is missing", "'tis good", "-1"])
def test_a_comment_comes_back_whether_or_not_a_spreadsheet_keeps_its_guard(table, comment):
    headings, row = read_table(table).rows
    row[4:6] = ["+2", comment]
    with table.open("w", encoding="utf-8", newline="") as file:  # as typed, with no guard
        csv.writer(file).writerows([headings, row])
    saved = []
    for later_answer in ("Or not.", "Or else."):
        marks = HandMarks(table)
        assert marks.look_up("process", "007", "why", 4, "Because.") == (2, comment)
        marks.look_up("process", "007", "why", 4, later_answer)
        marks.save()
        saved.append(read_table(table).rows[1])
    assert saved[0] == saved[1] and saved[0][5].startswith("'") == (
        comment not in ("-1", "a;\n- b")
    )
