"""The library's errors and warnings."""

import sys
import warnings
from typing import NamedTuple

from ._text import printable


class ArgpError(ValueError):
    """The input has no answer. The message names the cause and, where there is one, the cure."""

    def __str__(self) -> str:
        return printable(super().__str__())


class FitError(ArgpError):
    """The data cannot support a fit."""


class ReadError(ArgpError):
    """A file cannot be read without guessing."""


class DataUnavailableError(ArgpError):
    """A data set is not on this machine and cannot be downloaded."""


class ArgpWarning(UserWarning):
    """There is an answer, but a doubtful one."""


class DataWarning(ArgpWarning):
    """Something in the data deserves a look: holes, signs, rounding, a drift, small samples."""


class ShapeWarning(ArgpWarning):
    """The tail cannot be trusted: it does not fit, or ξ is outside the range that allows it."""


class BoundaryWarning(ArgpWarning):
    """An estimate lies on or beyond the edge of its range."""


class IdentificationWarning(ArgpWarning):
    """The dependence is too weak to tell β from γ."""


class Doubt(NamedTuple):
    """A warning that has not been given yet."""

    message: str
    category: type[ArgpWarning]


def warn(message: str, category: type[ArgpWarning]) -> None:
    """Warn, pointing at the first caller outside the library."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("argp_lib."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
