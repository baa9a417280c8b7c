"""A Python that writes the browser's bytecode: this machine's 3.12, or else conda-forge's."""

import os
import subprocess
import sys
import tempfile
from contextlib import suppress
from functools import cache

from ...lessons import ROOT
from ..wheels import filling

_FOLDER = ROOT / "build" / "python312"
_OWN = str(_FOLDER / ("python.exe" if os.name == "nt" else "bin/python"))
_CLIENT = "py-rattler==0.28.0"  # installs conda packages, and needs no conda
# Pyodide's own release, so that the two standard libraries agree.
_INSTALL = """
import asyncio, os, sys
sys.path.insert(0, sys.argv[1])
import rattler

async def install():
    machine = rattler.VirtualPackage.detect()
    records = await rattler.solve(["conda-forge"], ["python==3.12.7"], virtual_packages=machine)
    await rattler.install(records, sys.argv[2], show_progress=False)

asyncio.run(install())
os._exit(0)  # on a busy machine, rattler's threads can crash Python's usual exit
"""


@cache
def find_python() -> str:
    if found := next(filter(_is_312, [_OWN, sys.executable, "python3.12"]), None):
        return found
    with tempfile.TemporaryDirectory() as client, filling(_FOLDER) as draft:
        pip = ["-m", "pip", "install", "--disable-pip-version-check", "--only-binary=:all:"]
        for arguments in (
            [*pip, "--target", client, _CLIENT],
            ["-c", _INSTALL, client, str(draft)],
        ):
            subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=True)
    return _OWN


def _is_312(python: str) -> bool:
    """By running it: pyenv has a python3.12 on the PATH even where that does not start."""
    with suppress(OSError):
        asked = [python, "-c", "import sys; print(sys.implementation.cache_tag)"]
        return subprocess.run(asked, capture_output=True).stdout.strip() == b"cpython-312"
    return False
