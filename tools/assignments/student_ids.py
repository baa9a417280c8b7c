"""A student's id names their folder, and their data and copy codes come from it."""

import hashlib
import re
import unicodedata
from itertools import count

_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)\d")
# The zero-width joiner and the variation selectors only choose a letter's shape.
_SHAPING = re.compile("[\u200d\u180b-\u180d\ufe00-\ufe0f\U000e0100-\U000e01ef]")
_WITH_ACCENTS = ("LATIN", "GREEK", "DIGIT")  # in other scripts, a mark is part of the spelling
_SPLIT_VOWELS = {"\u0e4d\u0e32": "\u0e33", "\u0ecd\u0eb2": "\u0eb3"}  # NFC leaves Thai and Lao "am"
_MOST_BYTES = 240  # of a file name's 255; the rest is for its ending


def student_id(name: str) -> str:
    """For a new student. Case, punctuation, and Latin and Greek accents do not count."""
    kept, takes_marks = [], False
    for sign in _SHAPING.sub("", unicodedata.normalize("NFKD", name).casefold()):
        if unicodedata.category(sign)[0] != "M":
            kept.append(sign if sign.isalnum() else " ")
            script = unicodedata.name(sign, "")
            takes_marks = sign.isalnum() and not script.startswith(_WITH_ACCENTS)
        elif takes_marks:
            kept.append(sign)
    joined = "-".join(unicodedata.normalize("NFC", "".join(kept)).split())
    for parts, vowel in _SPLIT_VOWELS.items():
        joined = joined.replace(parts, vowel)
    return f"{joined}-student" if _RESERVED_ON_WINDOWS.fullmatch(joined) else joined


def assign_ids(names: dict[str, str], known: dict[str, str]) -> dict[str, str]:
    """`names`, under the ids that they have in a course which holds the `known` names, by id.

    A known student keeps their id, whichever rule made it: older folders have रम for रामा.
    """
    earlier = {student_id(name): student for student, name in known.items()}
    assigned: dict[str, str] = {}
    for plain, name in names.items():
        student = earlier.get(plain, _fitting(plain))
        if plain not in earlier and student in known:
            numbered = (f"{student}-{number}" for number in count(2))
            student = next(one for one in numbered if one not in {*known, *names, *assigned})
        assigned[student] = name
    return assigned


def _fitting(student: str) -> str:
    """Short enough for a file name, also with its letters taken apart, as macOS may store them."""
    start, ending = student, ""
    while len(unicodedata.normalize("NFD", start + ending).encode()) > _MOST_BYTES:
        start, ending = start[:-1], "-" + hashlib.sha256(student.encode()).hexdigest()[:8]
    return start + ending
