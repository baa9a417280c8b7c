"""Who is in the class."""

from pathlib import Path
from zipfile import BadZipFile

import openpyxl

from .files import InputError, read_table, read_text
from .student_ids import student_id

_LONGEST = 60  # letters; more is likely to be a whole row, or several names


def read_class_list(path: Path) -> dict[str, str]:
    """The names, by id."""
    students: dict[str, str] = {}
    for entry in _entries(path):
        name = " ".join(entry.split())
        student = student_id(name)
        if not student:
            raise InputError(f"{path}: the name {name!r} has no letter or digit.")
        if sum(sign.isalnum() or sign == "-" for sign in student) > _LONGEST:
            raise InputError(f"{path}: the name {name!r} is longer than {_LONGEST} characters.")
        if student in students:
            raise InputError(
                f"{path}: {students[student]!r} and {name!r} would get the same data. "
                "Remove one, or add a student number to each."
            )
        students[student] = name
    if not students:
        raise InputError(f"{path} holds no names.")
    return students


def _entries(path: Path) -> list[str]:
    match path.suffix.lower():
        case ".txt":
            return [line for line in read_text(path).splitlines() if line.strip()]
        case ".csv" | ".tsv":
            return _name_column(path, read_table(path).rows)
        case ".xlsx":
            return _name_column(path, _first_sheet(path))
    raise InputError(f"{path}: a class list is a .txt, .csv, .tsv or .xlsx file.")


def _first_sheet(path: Path) -> list[list[str]]:
    try:
        sheet = openpyxl.load_workbook(path, data_only=True).worksheets[0]
    except (BadZipFile, KeyError):
        raise InputError(f"{path} is not an Excel workbook.") from None
    return [["" if value is None else str(value) for value in row] for row in sheet.values]


def _name_column(path: Path, rows: list[list[str]]) -> list[str]:
    rows = [row for row in rows if "".join(row).strip()]
    if not rows:
        return []
    headings = [heading.strip().casefold() for heading in rows[0]]
    if "name" not in headings:
        raise InputError(f"{path} needs a column headed 'name'. Its first row is {rows[0]}.")
    column = headings.index("name")
    for row in rows[1:]:
        if len(row) > len(headings):
            raise InputError(f"{path}: the row {row} is too long. Quote a name that has a comma.")
        if len(row) <= column or not row[column].strip():
            raise InputError(f"{path}: the row {row} has no name.")
    return [row[column] for row in rows[1:]]
