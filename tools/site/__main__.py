"""Build the website: lessons, slides, the manual, the library reference, and JupyterLite."""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from ..lessons import ROOT, select_lessons
from ..published import PUBLISHED, is_clean
from .data import credits_page, find_data
from .live import build_live
from .pages import build_pages
from .pyodide import check_pyodide
from .server import serve

MARK = ".argp-site"  # only a folder that holds this file is ever replaced


def build(folder: Path, pyodide: Path | None, drawn: list[str] | None = None) -> None:
    if folder.exists() and not _may_replace(folder):
        sys.exit(f"{folder} holds something else than this site. Choose another --out.")
    saved = [path.name for path in PUBLISHED.lessons if not is_clean(path.read_bytes())]
    if unfit := [*PUBLISHED.left_out, *saved]:
        sys.exit(
            "These lessons are deleted, or may hold your own work, and git has no untouched "
            f"version: {', '.join(unfit)}. Build from a fresh copy of the kit."
        )
    names = [path.name for path in select_lessons(drawn or [])]
    lessons = [path for path in PUBLISHED.lessons if path.name in names]
    if pyodide:
        check_pyodide(pyodide)
    for name in PUBLISHED.from_git:
        print(f"{name} was saved by a reader, so the site takes the version in git.")
    data = find_data()
    for name, reason in data.missing.items():
        print(f"The live lessons get a simulated stand-in for {name}: {reason}")
    credits = credits_page(data)
    # The old site stays until the new one is whole.
    with tempfile.TemporaryDirectory(prefix="argp-site-") as temporary:
        work = Path(temporary)
        build_pages(work / "sources", work / "site", data, lessons)
        print("Adding JupyterLite.", flush=True)
        build_live(work / "lite", work / "site" / "live", data, credits, pyodide)
        (work / "site" / ".nojekyll").touch()  # or GitHub Pages leaves out _static
        try:
            _replace_content(folder, work / "site")
        except OSError as error:
            sys.exit(f"Cannot write the site into {folder}: {error}. Mend that, and build again.")


def _replace_content(folder: Path, new: Path) -> None:
    """The folder and its mark stay: a server may be in it, and a second try must be allowed."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / MARK).touch()
    for path in folder.iterdir():
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        elif path.name != MARK:
            path.unlink()
    source_maps = shutil.ignore_patterns("*.map")  # 4 MB that no reader loads
    shutil.copytree(new, folder, ignore=source_maps, dirs_exist_ok=True)


def _may_replace(folder: Path) -> bool:
    if not folder.is_dir() or (folder / ".git").exists():
        return False
    return (folder / MARK).exists() or not any(folder.iterdir())


def main() -> None:
    parser = argparse.ArgumentParser(prog="python run.py site", description=__doc__)
    parser.add_argument("--out", type=Path, default=ROOT / "site", help="the folder to fill")
    parser.add_argument(
        "--pyodide",
        type=Path,
        metavar="FOLDER",
        help="carry this copy of Pyodide, so that the site makes no outside request",
    )
    parser.add_argument(
        "--frames",
        nargs="+",
        metavar="LESSON",
        help="for a quick look: only the explorers of these lessons move, such as 00 03",
    )
    parser.add_argument(
        "--serve",
        type=int,
        nargs="?",
        const=8000,
        metavar="PORT",
        help="then serve it on this computer, until Ctrl-C (default port: 8000)",
    )
    arguments = parser.parse_args()
    folder = arguments.out.expanduser().resolve()
    pyodide = arguments.pyodide and arguments.pyodide.expanduser().resolve()
    build(folder, pyodide, arguments.frames)
    print(f"The site is in {folder}.", flush=True)
    if arguments.serve is not None:
        serve(folder, arguments.serve)


if __name__ == "__main__":
    main()
