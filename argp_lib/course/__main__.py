"""Copy the lessons and the manual into FOLDER, and open the first lesson in JupyterLab.

FOLDER is argp-lessons unless you name another. Run the same command again to go on working.
It brings unchanged lessons up to date, and never overwrites one that you have saved.
Further options go on to JupyterLab, such as --port=9999.
"""

import argparse
import io
import os
import sys
from importlib.util import find_spec
from pathlib import Path

from ._copying import RECORD, SOURCE, Copied, copy_lessons
from ._fetch import fetch_all
from ._lab import lab_arguments

_NO_LAB = (
    "JupyterLab is not installed here. Run `pip install jupyterlab`, or open the lessons with a "
    "Jupyter of your own."
)


def describe(copied: Copied, folder: Path) -> str:
    lines = [f"The lessons are in {folder}."]
    for heading, names in [
        ("Brought up to date", copied.updated),
        ("Kept, with your changes", copied.kept),
        ("Kept, with your changes, but the kit has a NEWER version", copied.outdated),
        ("Kept, although not copied by this command and not the kit's version", copied.foreign),
    ]:
        if names:
            lines += [f"{heading}:", *(f"    {name}" for name in names)]
    if copied.outdated or copied.foreign:
        lines.append("To get the kit's version too, rename yours and run this command again.")
    if copied.new:
        lines.append(f"Files copied: {len(copied.new)}.")
    return "\n".join([*lines, f'To come back to them from anywhere: argp-lessons "{folder}"'])


def default_folder() -> Path:
    """A reader who has gone into their folder must not get a second one inside it."""
    here = Path.cwd()
    earlier = [folder for folder in (here, *here.parents) if os.path.isfile(folder / RECORD)]
    return earlier[0] if earlier else here / "argp-lessons"


def main() -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a path may not fit the terminal's code page
        sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)
    parser = argparse.ArgumentParser(
        usage="argp-lessons [FOLDER] [--copy-only] [options for JupyterLab]",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")
    arguments, options = parser.parse_known_args()
    is_named = bool(options) and not options[0].startswith("-")
    folder = Path(options.pop(0)).expanduser().resolve() if is_named else default_folder()
    if stray := [word for word in options if not word.startswith("-")]:
        parser.error(f"{stray[0]}? Name the folder first, and write options like --port=9999")
    if arguments.copy_only and options:
        parser.error(f"with --copy-only nothing takes {' '.join(options)}")
    try:
        print(describe(copy_lessons(SOURCE, folder), folder))
    except OSError as error:
        sys.exit(f"Could not copy the lessons into {folder}: {error}. Name another folder.")
    if arguments.copy_only:
        return 0
    if find_spec("jupyterlab") is None:
        sys.exit(_NO_LAB)
    options = lab_arguments(folder, options)
    fetch_all()  # the lessons can do without
    from jupyterlab.labapp import LabApp

    LabApp.launch_instance(options)
    return 0


if __name__ == "__main__":
    sys.exit(main())
