"""An error or a warning in a widget's callback shows nowhere, unless it is caught and shown."""

import threading
from collections.abc import Callable
from typing import NamedTuple

from ..._errors import ArgpError, ArgpWarning
from ..._listening import listen
from ..._text import plain_html

# Callbacks may run on other threads, where Matplotlib is not safe.
DRAWING = threading.RLock()


class Outcome(NamedTuple):
    message: str
    warnings: list[str]
    answered: bool
    fault: Exception | None  # a mistake in the code, as opposed to a setting with no answer

    @property
    def text(self) -> str:
        return " ".join([self.message, *self.warnings])

    @property
    def html(self) -> str:
        color = "inherit" if self.fault is None else "#C00"
        message, _, quoted = self.message.partition("\n")  # a refusal quotes lines of the file
        shown = plain_html(message) + (f"<pre>{plain_html(quoted)}</pre>" if quoted else "")
        lines = "<br>".join([shown, *map(plain_html, self.warnings)])
        return f'<div style="line-height:1.4;color:{color}">{lines}</div>'


def guarded(action: Callable[[], str]) -> Outcome:
    """Run `action`, which returns a message for the reader."""
    answered, fault = False, None
    with DRAWING, listen(ArgpWarning) as heard:
        try:
            message, answered = action(), True
        except ArgpError as error:
            message = f"No answer here: {error}"
        except Exception as error:
            message, fault = f"Error ({type(error).__name__}): {error}", error
    notes = dict.fromkeys(f"Warning: {warning}" for warning in heard)
    return Outcome(message, list(notes), answered, fault)
