"""What the library says beside an answer."""

from collections.abc import Callable
from typing import Any

import argp_lib as al
from argp_lib._doubt import doubt_behind
from argp_lib._listening import listen


def with_doubts(function: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[Any, list]:
    """The answer, and the keys of its doubts."""
    with listen(al.ArgpWarning) as heard:
        answer = function(*arguments, **options)
    return answer, [doubt.key for doubt in map(doubt_behind, heard) if doubt]
