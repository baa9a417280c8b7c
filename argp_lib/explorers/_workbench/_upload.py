"""An upload button that notices a file that never arrives."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

_HIDDEN = "none"


class Upload:
    """A server drops a message that is too large without a word, and the kernel hears nothing.

    But the browser empties the button's `error` just before it sends a file. That text is linked
    to the `display` of a notice, which so appears at once and tells the kernel, in a small
    message of its own, that a file is on its way. If the kernel is busy, that message can come
    after its file, and then the waiting ends when the notice is hidden again. Otherwise only a
    file ends it: the notice also goes when the browser reconnects after a dropped one.
    """

    def __init__(self, on_wait: Callable[[bool], None], on_arrival: Callable[[Any], None]) -> None:
        self._on_wait, self._on_arrival = on_wait, on_arrival
        self._is_announced = self._came_unannounced = self._word_is_late = False
        self.widget = widgets.Box()
        self._links: list[widgets.Widget] = []
        self.notice = widgets.HTML("<b>Uploading…</b>", layout={"display": _HIDDEN})
        self.notice.layout.observe(self._hear, "display")
        self.renew()

    def renew(self) -> None:
        """A new button, since one that has lost a file never sends another."""
        for old in (*self.widget.children, *self._links):
            old.close()
        self.button = widgets.FileUpload(multiple=True, description="Upload", error=_HIDDEN)
        self.button.observe(self._arrive, ["value", "error"])
        self._files = self.button.value
        self._links = [widgets.jsdlink((self.button, "error"), (self.notice.layout, "display"))]
        self.widget.children, self.notice.layout.display = [self.button], _HIDDEN

    def _hear(self, change: Any) -> None:
        if change.new != _HIDDEN:
            self._word_is_late, self._came_unannounced = self._came_unannounced, False
            self._is_announced = True
            self._on_wait(True)
        elif self._word_is_late:
            self._word_is_late = self._is_announced = False
            self._on_wait(False)

    def _arrive(self, _change: Any) -> None:
        # The same file again changes only `error`; another file changes both.
        if self.button.error != _HIDDEN or self.button.value is not self._files:
            self._files = self.button.value
            self._came_unannounced, self._is_announced = not self._is_announced, False
            # The link hides the notice. Hidden from here, it would cross with the next upload.
            self.button.error = _HIDDEN
            self._on_arrival(self._files)
