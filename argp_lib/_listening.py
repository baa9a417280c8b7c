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


class _Hook:
    """Stands in for `warnings.showwarning`."""

    def __init__(self) -> None:
        self.heard: list[Warning] = []
        self.thread: int | None = threading.get_ident()
        self.before: Any = warnings.showwarning
        # Drop the hooks that were left behind, or the chain would grow without end.
        link = self
        while isinstance(link.before, _Hook):
            if link.before.thread is None:
                link.before = link.before.before
            else:
                link = link.before

    def is_listening(self) -> bool:
        return threading.get_ident() == self.thread

    def __call__(self, message: Any, *details: Any, **options: Any) -> None:
        if self.is_listening():
            self.heard.append(message)
        else:
            self.before(message, *details, **options)


@contextmanager
def listen(always: type[Warning]) -> Iterator[list[Warning]]:
    """Gives the list of warnings heard. Those of the class `always` pass any earlier filter."""
    hook = _Hook()

    class WhileListening(type):
        def __subclasscheck__(cls, category: type) -> bool:
            return hook.is_listening() and issubclass(category, always)

    class Wanted(Warning, metaclass=WhileListening):
        """A filter on this class applies to whatever counts as its subclass."""

    warnings.showwarning = hook
    warnings.simplefilter("always", Wanted)
    filters: Any = warnings.filters
    try:
        yield hook.heard
    finally:
        hook.thread = None
        with suppress(ValueError):
            filters.remove(("always", None, Wanted, None, 0))
        if warnings.showwarning is hook:
            warnings.showwarning = hook.before
