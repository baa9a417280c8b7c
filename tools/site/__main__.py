"""Build the website: the lessons, the manual, the library reference, and JupyterLite."""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from ..lessons import ROOT
from ..published import PUBLISHED
from .data import credits_page, find_data
from .live import build_live
from .pages import build_pages
from .pyodide import check_pyodide
from .server import serve

MARK = ".argp-site"  # only a folder that holds this file is ever replaced


def build(folder: Path, pyodide: Path | None) -> None:
    if folder.exists() and not _may_replace(folder):
        sys.exit(f"{folder} holds something else than this site. Choose another --out.")
    if PUBLISHED.left_out:
        sys.exit(
            f"These lessons are deleted, or saved with a reader's work: {PUBLISHED.left_out}. "
            "Build from a fresh copy of the kit, or save them with `python run.py refresh`."
        )
    if pyodide:
        check_pyodide(pyodide)
    for name in PUBLISHED.from_git:
        print(f"{name} was saved by a reader, so the site takes the committed version.")
    data = find_data()
    if data.missing:
        print(f"Not at hand, so live lessons get simulated stand-ins: {', '.join(data.missing)}.")
    credits = credits_page(data)
    folder.parent.mkdir(parents=True, exist_ok=True)
    # The old site stays until the new one is whole.
    with tempfile.TemporaryDirectory(prefix="argp-site-") as temporary:
        work = Path(temporary)
        print("Making the pages.", flush=True)
        build_pages(work / "sources", work / "site", credits)
        print("Adding JupyterLite.", flush=True)
        build_live(work / "lite", work / "site" / "live", data, credits, pyodide)
        (work / "site" / MARK).touch()
        if folder.exists():
            shutil.rmtree(folder)
        shutil.move(work / "site", folder)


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
        "--serve",
        type=int,
        nargs="?",
        const=8000,
        metavar="PORT",
        help="then serve it on this computer, until Ctrl-C (default port: 8000)",
    )
    arguments = parser.parse_args()
    folder = arguments.out.expanduser().resolve()
    build(folder, arguments.pyodide and arguments.pyodide.expanduser().resolve())
    print(f"The site is in {folder}.", flush=True)
    if arguments.serve is not None:
        serve(folder, arguments.serve)


if __name__ == "__main__":
    main()
