"""Text for where it is shown: never taken as markup, and never too much for the terminal."""

import re
import sys
import unicodedata
from html import escape

_SIGNS = {
    "≤": "<=",
    "≥": ">=",
    "−": "-",
    "÷": "/",
    "×": "x",
    "±": "+-",
    "≈": "~",
    "⁶": "^6",
    "⁷": "^7",
}
_FORMULA = "[-=+@＝＋－＠]"  # how one starts in a spreadsheet


def plain_html(text: object) -> str:
    # MathJax pairs dollar signs only within one element.
    return escape(str(text)).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def plain_cell(text: object) -> str:
    """For a CSV file, where a spreadsheet would run text that starts like a formula.

    One that splits at semicolons or tabs starts a new cell inside the text, quoted or not.
    """
    return re.sub(rf"^(?=[\t\r])|(^|[;\t\r\n])(?=[\s\"]*{_FORMULA})", r"\1'", str(text))


def cell_text(cell: str) -> str:
    """Undoes `plain_cell`, whether or not a spreadsheet has kept its apostrophes."""
    quoted_sign = rf"{_FORMULA}+'"  # as in: '-' is missing
    guard = rf"^'(?=[\t\r])|(^|[;\t\r\n])'(?!{quoted_sign})(?=[\s\"']*{_FORMULA})"
    return re.sub(guard, r"\1", cell)


def rounded(amount: float, digits: int = 3) -> str:
    """To so many significant digits, and written out: 128,700 rather than 1.287e+05."""
    short = f"{amount:.{digits}g}"
    return f"{float(short):,.0f}" if "e+" in short and abs(amount) < 1e15 else short


def day_name(day: object) -> str:
    return str(day).removesuffix(" 00:00:00")


def printable(text: str) -> str:
    """Spell out what the output's encoding lacks: on Windows, a redirected one has no ξ."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return "".join(sign if sign.encode(encoding, "ignore") else _spelled(sign) for sign in text)


def _spelled(sign: str) -> str:
    name = unicodedata.name(sign, "").lower()
    if name.startswith("greek small letter"):
        return name.split()[-1]
    return _SIGNS.get(sign) or sign.encode("ascii", "backslashreplace").decode()
