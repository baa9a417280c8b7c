"""Write each student's copy of the marked assignments, and mark what they hand in."""

import argparse
import sys
from pathlib import Path

from ..environment import ROOT
from .class_list import read_class_list
from .copies import write_copies
from .course import RECORD, Course
from .files import InputError
from .key import read_key
from .marking import mark_course


def _path(text: str) -> Path:
    return Path(text).expanduser().absolute()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python run.py assignments", description=__doc__, epilog="See docs/assignments.md."
    )
    commands = parser.add_subparsers(dest="command", required=True)
    write = commands.add_parser("write", help="write the student copies")
    write.add_argument(
        "class_list", type=_path, help=".txt with a name a line; .csv or .xlsx with a column 'name'"
    )
    mark = commands.add_parser("mark", help="mark the submissions; this runs students' code")
    mark.add_argument("--timeout", type=int, default=30, help="seconds for a cell (default: 30)")
    for command in (write, mark):
        command.add_argument(
            "--folder", type=_path, default=ROOT / "coursework", help="default: coursework"
        )
        command.add_argument("--key-file", type=_path, help="holds your key; or you are asked")
    return parser


def _write(class_list: Path, folder: Path, key_file: Path | None) -> None:
    names = read_class_list(class_list)
    course = Course.open(folder, read_key(key_file, twice=not (folder / RECORD).exists()))
    names = course.enrol(names)
    for student, name in course.names.items():
        if student not in names:
            print(f"{student} is no longer on the list, but stays in the course.")
        elif names[student] != name:
            print(f"{names[student]!r} is taken to be {name!r}, who has the folder {student}.")
    write_copies(course)


def _mark(folder: Path, key_file: Path | None, timeout: int) -> None:
    if timeout < 1:
        raise InputError("--timeout must be at least 1 second.")
    if not (folder / RECORD).exists():
        raise InputError(f"{folder} has no {RECORD}. Write the copies first, or give --folder.")
    print("Marking runs students' code with your rights, and with no sandbox.", flush=True)
    mark_course(Course.open(folder, read_key(key_file, twice=False)), timeout)


def main(words: list[str]) -> None:
    arguments = _parser().parse_args(words)
    try:
        if arguments.command == "write":
            _write(arguments.class_list, arguments.folder, arguments.key_file)
        else:
            _mark(arguments.folder, arguments.key_file, arguments.timeout)
    except (InputError, OSError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit("Interrupted. Run the command again to go on.")


if __name__ == "__main__":
    main(sys.argv[1:])
