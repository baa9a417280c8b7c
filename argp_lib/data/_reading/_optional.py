"""Libraries that only some formats need. A Python in the browser lacks the compiled ones."""

import sys
from importlib import import_module
from types import ModuleType

from ..._errors import ReadError

try:
    from lzma import LZMAError
except ImportError:

    class LZMAError(Exception):  # type: ignore[no-redef]
        """Nothing raises it where there is no lzma."""


def library_for(kind: str, name: str, cure: str) -> ModuleType:
    try:
        return import_module(name)
    except ImportError as error:
        place = "the browser" if sys.platform == "emscripten" else "this Python"
        cause = f"Reading {kind} needs {error.name or name}, which {place} does not have."
        raise ReadError(f"{cause} {cure}") from None


def r_library() -> ModuleType:
    """rdata insists on lzma, but has no use for it here: it gets bytes that are unpacked."""
    empty = ModuleType("lzma")
    try:
        import_module("lzma")
    except ImportError:
        sys.modules["lzma"] = empty
    try:
        return library_for("an .rds file", "rdata", "Save it as CSV.")
    finally:
        if sys.modules["lzma"] is empty:
            del sys.modules["lzma"]
