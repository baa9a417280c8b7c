"""Lay the kit's texts out for Sphinx, in their own places so that their links hold, and run it."""

import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

import nbformat

from ..lessons import ROOT
from . import cache
from .answers import answers_of
from .data import Data, credits_page
from .elements import Elements
from .frames import frames_of
from .home import OVERVIEW, home_page, overview_page
from .lesson_page import LessonPage
from .reference import link_overview, reference_pages
from .sources import CREDITS, lessons, manual_pages

_HERE = Path(__file__).parent
_MATHJAX_FONTS = "output/chtml/fonts/woff-v2"


def build_pages(sources: Path, out: Path, data: Data, drawn: list[Path]) -> None:
    """Only the explorers of the `drawn` lessons move; the others keep their stills."""
    data_key = cache.key_of(*data.files.values())
    frames = frames_of(drawn, data_key)
    print("Making the pages.", flush=True)
    texts = {name: path.read_text(encoding="utf-8") for name, path in manual_pages().items()}
    texts["docs/library.md"] = link_overview(texts["docs/library.md"])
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
    shutil.copytree(_HERE / "static", sources / "_static")
    _copy_mathjax(sources / "_static" / "mathjax")

    doctrees = sources.with_name("doctrees")
    options = ["--quiet", "--fail-on-warning", f"--doctree-dir={doctrees}"]
    if subprocess.run([sys.executable, "-m", "sphinx", *options, sources, out]).returncode:
        sys.exit("Sphinx could not make the pages; its messages are above.")


def _copy_mathjax(target: Path) -> None:
    source = Path(str(files("mathjax")), "static", "mathjax")
    shutil.copytree(source / "es5" / _MATHJAX_FONTS, target / _MATHJAX_FONTS)
    shutil.copy(source / "es5" / "tex-chtml-full.js", target)
    shutil.copy(source / "LICENSE", target)
