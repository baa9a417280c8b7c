"""The scripts and styles that both the pages and the slides load."""

import shutil
from importlib.resources import files
from pathlib import Path

STATIC = Path(__file__).with_name("static")
_MATHJAX_FONTS = "output/chtml/fonts/woff-v2"


def copy_mathjax(target: Path) -> None:
    source = Path(str(files("mathjax")), "static", "mathjax")
    shutil.copytree(source / "es5" / _MATHJAX_FONTS, target / _MATHJAX_FONTS, dirs_exist_ok=True)
    shutil.copy(source / "es5" / "tex-chtml-full.js", target)
    shutil.copy(source / "LICENSE", target)
