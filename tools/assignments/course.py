"""The folder of one class, and its record of who got which data."""

import hashlib
import json
import unicodedata
from dataclasses import dataclass
from pathlib import Path

import nbformat
import numpy as np

from .data import ASSIGNMENTS, data_file
from .files import InputError, replace
from .key import Key
from .sources import owner_name, read_source
from .student_ids import assign_ids

RECORD = "course.json"


@dataclass
class Course:
    folder: Path
    key: Key
    students: dict[str, dict[str, str]]  # by id: the name, NumPy's version, and the data's hashes

    @classmethod
    def open(cls, folder: Path, key: Key) -> "Course":
        """With no students, if the folder is new."""
        path = folder / RECORD
        if not path.exists():
            return cls(folder, key, {})
        try:
            record = json.loads(path.read_bytes())
            fingerprint, students = record["key_fingerprint"], record["students"]
        except (ValueError, KeyError, TypeError):
            raise InputError(
                f"{path} is damaged. Delete it, and write the copies again with the same key."
            ) from None
        if fingerprint != key.fingerprint:
            raise InputError(f"This is not the key with which the copies in {folder} were written.")
        return cls(folder, key, students)

    def enrol(self, names: dict[str, str]) -> dict[str, str]:
        """Everyone gets every assignment, also one that is newer than the folder.

        Returns the names by their ids in this course.
        """
        names = assign_ids(names, self.names or self._names_in_copies())
        for student, name in names.items():
            self.students.setdefault(student, {"name": name, "numpy": np.__version__})
        for student in self.students:
            self._add_assignments(student)
        record = {"key_fingerprint": self.key.fingerprint, "students": self.students}
        replace(self.folder / RECORD, json.dumps(record, indent=1).encode())
        return names

    @property
    def names(self) -> dict[str, str]:
        return {student: entry["name"] for student, entry in self.students.items()}

    def takers(self, assignment: str) -> list[str]:
        """Nobody, if the folder was last written before this assignment came into the kit."""
        return [student for student, entry in self.students.items() if assignment in entry]

    def data(self, assignment: str, student: str) -> bytes:
        """Made anew from the name and the key, never read from a file."""
        content, entry = self._simulate(assignment, student), self.students[student]
        if _hash(content) != entry.get(assignment):
            then = entry.get(f"numpy for {assignment}", entry["numpy"])
            raise InputError(
                f"The {assignment} data of {student} no longer come out as they were handed out. "
                f"Use the kit as it was then, with NumPy {then} (now {np.__version__})."
            )
        return content

    def _names_in_copies(self) -> dict[str, str]:
        """If the record was lost, these still tell who had which id."""
        names: dict[str, str] = {}
        for assignment in ASSIGNMENTS:
            for path in (self.folder / "copies" / assignment).glob(f"*/{assignment}.ipynb"):
                student = unicodedata.normalize("NFC", path.parent.name)
                if student in names:
                    continue
                try:
                    copy = nbformat.read(path, as_version=4)
                except (ValueError, AttributeError, nbformat.ValidationError):
                    continue  # `write` names a copy that differs from a new one
                code = self.key.copy_code(assignment, student)
                if name := owner_name(read_source(assignment), copy, code):
                    names[student] = name
        return names

    def _add_assignments(self, student: str) -> None:
        entry = self.students[student]
        if not (new := [one for one in ASSIGNMENTS if one not in entry]):
            return
        for assignment in ASSIGNMENTS:
            if assignment in entry:  # or the folder would need two versions of NumPy at once
                self.data(assignment, student)
        for assignment in new:
            entry[assignment] = _hash(self._simulate(assignment, student))
            if entry["numpy"] != np.__version__:
                entry[f"numpy for {assignment}"] = np.__version__

    def _simulate(self, assignment: str, student: str) -> bytes:
        return data_file(assignment, self.key.generator(assignment, student))


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
