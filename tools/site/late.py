"""In the browser this is argp_late. It downloads a wheel when its module is first imported."""

import hashlib
import importlib
import sys
from importlib.machinery import ModuleSpec, PathFinder
from io import BytesIO
from pathlib import Path
from zipfile import BadZipFile, ZipFile

_waiting: dict[str, tuple[str, str]] = {}  # for each module, an address and perhaps a checksum


class _Finder:
    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name not in _waiting:
            return None
        _fetch(name)
        return PathFinder.find_spec(name)


def offer(wheels: list[list[str]]) -> None:
    _waiting.update({name: (address, checksum) for name, address, checksum in wheels})
    sys.meta_path.insert(0, _Finder)


def fetch_all() -> None:
    """After this, nothing needs the network."""
    for name in list(_waiting):
        _fetch(name)


def _fetch(name: str) -> None:
    from js import XMLHttpRequest
    from pyodide.ffi import JsException

    from argp_lib import ReadError  # any other error would be blamed on the reader's file

    address, checksum = _waiting[name]
    request = XMLHttpRequest.new()
    request.open("GET", address, False)  # an import cannot await
    request.responseType = "arraybuffer"
    try:
        request.send()
        content = request.response.to_bytes()
        if checksum and hashlib.sha256(content).hexdigest() != checksum:
            raise BadZipFile
        ZipFile(BytesIO(content)).extractall(Path(__file__).parent)
    except (JsException, BadZipFile):
        message = f"The download of {name} failed. Check your connection, and try again."
        raise ReadError(message) from None
    del _waiting[name]
    importlib.invalidate_caches()
