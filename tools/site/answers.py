"""What a page needs to check the exercises that ask for a number."""

import json
import warnings
from pathlib import Path
from typing import Any

from argp_lib import ArgpWarning
from argp_lib.course._answers import NUMBERS
from argp_lib.course._judge_number import SLIPS, Number

from ..lessons import lacks_real_data, read_lesson, solutions_of
from . import cache


def answers_of(lesson: Path, data_key: str) -> dict[str, dict[str, Any]]:
    """By exercise. A stand-in would give another answer than the real series on the page."""
    has_stand_ins = lacks_real_data(read_lesson(lesson))
    names = [
        name
        for name, solution in solutions_of(lesson).items()
        if name in NUMBERS and not (has_stand_ins and "Answer, with the real data" in solution)
    ]
    library = cache.library_key("al.course.check")
    key = cache.key_of(library, cache.file_key(Path(__file__)), data_key, *names)
    path = cache.entry(f"answers-{lesson.stem}", key) / "answers.json"
    if not path.is_file():
        cache.write(path, {name: for_a_page(NUMBERS[name]) for name in names})
    return json.loads(path.read_bytes())


def for_a_page(number: Number) -> dict[str, Any]:
    with warnings.catch_warnings(action="ignore", category=ArgpWarning):
        right = float(number.compute())
        yes_or_no = number.yes_or_no() if number.yes_or_no else None
    return {
        "right": right,
        "tolerance": number.tolerance,
        "shortened": number.shortened(right),
        "oneDigit": float(f"{right:.1g}"),
        "countsUp": number.counts_up,
        "yesOrNo": yes_or_no,
        "words": SLIPS,
    }
