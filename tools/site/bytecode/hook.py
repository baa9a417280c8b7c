"""In the browser this is sitecustomize.py. It makes imports use the bytecode that the site ships.

The sources stay where they are, so tracebacks show them as ever. This runs before anything has
bytecode, so it imports only what is built into Python.
"""

# It replaces private parts of the import system, of which the type stubs know nothing.
# mypy: disable-error-code="attr-defined, arg-type, method-assign, assignment"

import _imp
import marshal
import os
import zipimport
from _frozen_importlib_external import _RAW_MAGIC_NUMBER, SourceFileLoader

_ARCHIVES = [zipimport.zipimporter(path) for path in os.environ["PYTHONPATH"].split(":")]
_as_usual = SourceFileLoader.source_to_code
compiled: dict[str, int] = {}  # the size of each file that came without bytecode


def _shipped(source: bytes, path: str) -> object:
    # The hash depends on Python's version too, so another version would find nothing.
    name = _imp.source_hash(_RAW_MAGIC_NUMBER, source).hex()
    for archive in _ARCHIVES:
        try:
            pieces = marshal.loads(archive.get_data(name))
        except OSError:
            continue
        code = marshal.loads(b"".join(piece + source[start:end] for piece, start, end in pieces))
        _imp._fix_co_filename(code, path)
        return code
    compiled[path] = len(source)
    return None


def _from_file(loader: object, source: bytes, path: str, **options: int) -> object:
    is_plain = isinstance(source, bytes) and not options
    return (is_plain and _shipped(source, path)) or _as_usual(loader, source, path, **options)


def _from_zip(path: str, source: bytes) -> object:
    return _shipped(source, path) or compile(source, path, "exec", dont_inherit=True)


SourceFileLoader.source_to_code = _from_file
zipimport._compile_source = _from_zip  # the standard library is a zip file
