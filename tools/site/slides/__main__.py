"""Write lecture slides into a folder that needs no network, without the rest of the website."""

import argparse
import json
import shutil
import sys
from pathlib import Path

from ...lessons import ROOT
from ...published import PUBLISHED
from .. import cache
from ..assets import STATIC, copy_mathjax
from ..data import find_data
from ..frames import frames_of
from .build import list_rows, write_decks, write_list
from .deck import FOLDER, DeckError, all_decks, read_deck
from .names import lessons_named
from .saved import catalogue

_MARK = ".argp-slides"  # lists the decks of earlier runs; a folder in other use lacks it


def build(paths: list[Path], folder: Path) -> None:
    if folder.exists() and not (folder / _MARK).exists() and _is_in_use(folder):
        sys.exit(f"{folder} holds something else than slides. Choose another --out.")
    decks = list(map(read_deck, paths))
    for name in PUBLISHED.from_git:
        print(f"{name} was saved by a reader, so the slides take the version in git.")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / _MARK).touch()
    write_decks(decks, folder, folder, {})  # a wrong name shows before the drawing, not after it
    lessons = sorted({path for deck in decks for path in lessons_named(deck, "explorer")})
    frames = frames_of(lessons, cache.key_of(*find_data().files.values()))
    write_decks(decks, folder, folder, frames)
    copy_mathjax(folder / "_static" / "mathjax")
    for name in ("explorer.js", "explorer.css", "icon.svg"):
        shutil.copy(STATIC / name, folder / "_static")
    rows = json.loads((folder / _MARK).read_bytes() or "{}") | list_rows(decks)
    cache.write(folder / _MARK, rows)
    write_list(rows, folder, "")


def _is_in_use(folder: Path) -> bool:
    return not folder.is_dir() or any(folder.iterdir())


def _deck_path(name: str) -> Path:
    path = FOLDER / f"week{name:0>2}.md" if name.isdigit() else Path(name).expanduser()
    if not path.is_file():
        sys.exit(f"There is no deck {path}. Name a week, such as 3, or a Markdown file.")
    return path


def main() -> None:
    parser = argparse.ArgumentParser(prog="python run.py slides", description=__doc__)
    parser.add_argument("decks", nargs="*", help="weeks, such as 3, or files (default: all)")
    parser.add_argument("--out", type=Path, default=ROOT / "lectures", help="the folder to fill")
    parser.add_argument("--names", metavar="LESSON", help="only list what a slide can show of it")
    arguments = parser.parse_args()
    folder = arguments.out.expanduser().resolve()
    try:
        if arguments.names:
            print(catalogue(arguments.names))
            return
        build([_deck_path(name) for name in arguments.decks] or all_decks(), folder)
    except DeckError as error:
        sys.exit(f"Cannot make the slides: {error}")
    except OSError as error:
        sys.exit(f"Cannot write the slides into {folder}: {error}")
    print(f"Open {folder / 'index.html'} in a browser.")


if __name__ == "__main__":
    main()
