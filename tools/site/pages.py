"""Lay the kit's texts out for Sphinx, in their own places so that their links hold, and run it."""

import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import nbformat

from ..lessons import ROOT
from . import cache
from .answers import answers_of
from .assets import STATIC, copy_mathjax
from .data import Data, credits_page
from .drawing import Frames
from .elements import Elements
from .frames import frames_of
from .home import OVERVIEW, home_page, overview_page
from .lesson_page import LessonPage
from .reference import link_overview, reference_pages
from .slides.build import list_rows, write_decks, write_list
from .slides.deck import DeckError, all_decks, read_deck
from .sources import CREDITS, lessons, manual_pages

_HERE = Path(__file__).parent
_TO_THE_SLIDES = '<p><a class="live-button" href="../slides/index.html">▶ Open the slides</a></p>'


def build_pages(sources: Path, out: Path, data: Data, drawn: list[Path]) -> None:
    """Only the explorers of the `drawn` lessons move; the others keep their stills."""
    data_key = cache.key_of(*data.files.values())
    frames = frames_of(drawn, data_key)
    print("Making the slides and the pages.", flush=True)
    _build_slides(out, frames)
    texts = {name: path.read_text(encoding="utf-8") for name, path in manual_pages().items()}
    texts["docs/library.md"] = link_overview(texts["docs/library.md"])
    texts["docs/slides.md"] = texts["docs/slides.md"].replace("\n", f"\n\n{_TO_THE_SLIDES}\n", 1)
    pages = [
        LessonPage(path, Elements(out, "../"), frames.get(path, {}), answers_of(path, data_key))
        for path in lessons().values()
    ]
    with ThreadPoolExecutor(2) as pool:  # most of the work is in Pillow, which frees the other core
        notebooks = pool.map(LessonPage.notebook, pages)
        texts |= dict(zip(lessons(), map(nbformat.writes, notebooks), strict=True))
    first = replace(pages[0], elements=Elements(out, ""))
    reference = reference_pages()
    texts |= {"index.md": home_page(first, reference), OVERVIEW: overview_page()}
    texts |= {CREDITS: credits_page(data), **reference}
    for name, text in texts.items():
        (sources / name).parent.mkdir(parents=True, exist_ok=True)
        (sources / name).write_text(text, encoding="utf-8")
    shutil.copyfile(ROOT / "LICENSE", out / "LICENSE")
    shutil.copyfile(_HERE / "conf.py", sources / "conf.py")
    shutil.copytree(_HERE / "templates", sources / "_templates")
    shutil.copytree(STATIC, sources / "_static")
    copy_mathjax(sources / "_static" / "mathjax")

    doctrees = sources.with_name("doctrees")
    options = ["--quiet", "--fail-on-warning", f"--doctree-dir={doctrees}"]
    if subprocess.run([sys.executable, "-m", "sphinx", *options, sources, out]).returncode:
        sys.exit("Sphinx could not make the pages; its messages are above.")


def _build_slides(out: Path, frames: dict[Path, dict[str, Frames]]) -> None:
    try:
        decks = list(map(read_deck, all_decks()))
        write_decks(decks, out / "slides", out, frames)
    except DeckError as error:
        sys.exit(f"Cannot make the slides: {error}")
    write_list(list_rows(decks), out / "slides", "../")
