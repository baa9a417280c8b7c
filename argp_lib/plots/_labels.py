"""Names from a user's file, as text that Matplotlib can draw."""

import re
import unicodedata
from functools import cache

import matplotlib
from matplotlib.font_manager import FontProperties, findfont, get_font

_LEFT_OUT = "[…]"


def plain_label(text: object) -> str:
    """No formula between dollar signs, and one mark for each run of signs that no font has."""
    label = str(text).replace("$", r"\$").replace("\t", " ")
    if label.isascii() and label.isprintable():
        return label
    known = _signs_of(tuple(_font_files()))
    marked = "".join(sign if sign in known and _is_set_right(sign) else "\0" for sign in label)
    return re.sub("\0+( +\0+)*", _LEFT_OUT, marked)


def _font_files() -> list[str]:
    return [findfont(FontProperties(family=[name])) for name in matplotlib.rcParams["font.family"]]


@cache
def _signs_of(files: tuple[str, ...]) -> set[str]:
    return {"\n"} | {chr(code) for file in files for code in get_font(file).get_charmap()}


def _is_set_right(sign: str) -> bool:
    """Before 3.11, Matplotlib writes Arabic and Hebrew from left to right."""
    runs_leftwards = unicodedata.bidirectional(sign) in ("R", "AL")
    return not runs_leftwards or matplotlib.__version_info__ >= (3, 11)
