"""One small memory for the slow results of all explorers.

Jupyter keeps every explorer that a cell has ever shown. With a cache of its own in each, memory
would grow whenever a cell is run again.
"""

import warnings
from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Any, TypeVar

from ..._errors import ArgpWarning
from ..._listening import listen

Result = TypeVar("Result")


def remembered(function: Callable[..., Result]) -> Callable[..., Result]:
    """Like a cache, but a result comes with its warnings each time."""

    def recall(*arguments: Hashable) -> Result:
        result, heard = _recent(function, *arguments)
        for warning in heard:
            warnings.warn(warning, stacklevel=2)
        return result

    return recall


@lru_cache(maxsize=24)
def _recent(function: Callable[..., Any], *arguments: Hashable) -> tuple[Any, list[Warning]]:
    with listen(ArgpWarning) as heard:
        return function(*arguments), heard
