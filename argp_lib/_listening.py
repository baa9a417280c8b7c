"""Collect the warnings of one thread, and leave those of the others alone.

`warnings.catch_warnings` swaps global settings and swaps them back. If two threads do that at
once, one restores the other's settings, and later warnings are swallowed for good. A widget's
callback may run on its own thread. So the filter and the hook below act only on the listening
thread and only while it listens: wherever they may be left behind, they do nothing.
"""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any


@contextmanager
def listen(always: type[Warning]) -> Iterator[list[Warning]]:
    """Gives the list of warnings heard. Those of the class `always` pass any earlier filter."""
    heard: list[Warning] = []
    listener: int | None = threading.get_ident()

    class WhileListening(type):
        def __subclasscheck__(cls, category: type) -> bool:
            return threading.get_ident() == listener and issubclass(category, always)

    class Wanted(Warning, metaclass=WhileListening):
        """A filter on this class applies to whatever counts as its subclass."""

    def show(message: Any, *details: Any, **options: Any) -> None:
        if threading.get_ident() == listener:
            heard.append(message)
        else:
            show_as_before(message, *details, **options)

    show_as_before, warnings.showwarning = warnings.showwarning, show
    warnings.simplefilter("always", Wanted)
    filters: Any = warnings.filters
    try:
        yield heard
    finally:
        listener = None
        with suppress(ValueError):
            filters.remove(("always", None, Wanted, None, 0))
        if warnings.showwarning is show:
            warnings.showwarning = show_as_before
