"""Pyodide, the Python that runs in the reader's browser: the official one, or a local copy."""

import hashlib
import json
import shutil
import sys
from copy import copy
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

VERSION = "0.27.7"
OFFICIAL = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"
FOR_THE_KIT = ("numpy", "scipy", "pandas", "matplotlib", "pillow")
OPTIONAL = ("lzma",)  # only for files packed with xz
FOR_THE_KERNEL = ("micropip", "ipython")
_ON_DEMAND = ("ssl",)  # Pyodide loads it when a cell imports it
_LOCK = "pyodide-lock.json"
_RUNTIME = ("pyodide.js", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip")


def check_pyodide(folder: Path) -> None:
    """A fault would otherwise show only in the browser, as a kernel that never starts."""
    cure = f"--pyodide needs the unpacked distribution of Pyodide {VERSION}."
    try:
        lock = json.loads((folder / _LOCK).read_bytes())
        if (found := lock["info"]["version"]) != VERSION:
            sys.exit(f"{folder} holds Pyodide {found}. {cure}")
        for name in _RUNTIME:
            (folder / name).stat()
        for package in _needed(lock).values():
            path = folder / package["file_name"]
            if hashlib.sha256(path.read_bytes()).hexdigest() != package["sha256"]:
                sys.exit(f"{path} does not have the checksum that {_LOCK} gives. {cure}")
    except KeyError as error:
        sys.exit(f"{folder / _LOCK} lacks {error}. {cure}")
    except (OSError, ValueError, TypeError) as error:
        sys.exit(f"Cannot use {folder}: {error}. {cure}")


def copy_pyodide(folder: Path, target: Path) -> list[str]:
    """Only what the lessons need, for the whole distribution is huge. Returns its packages."""
    lock = json.loads((folder / _LOCK).read_bytes())
    needed = _needed(lock)
    target.mkdir(parents=True)
    for name in _RUNTIME:
        shutil.copyfile(folder / name, target / name)
    for package in needed.values():
        name = package["file_name"]
        if name.endswith(".zip"):
            package["sha256"] = _compress(folder / name, target / name)
        else:
            shutil.copyfile(folder / name, target / name)
    (target / _LOCK).write_text(json.dumps(lock | {"packages": needed}), encoding="utf-8")
    return list(needed)


def _compress(source: Path, target: Path) -> str:
    """Pyodide leaves its C libraries uncompressed. Returns the new checksum."""
    with ZipFile(source) as plain, ZipFile(target, "w") as packed:
        for member in plain.infolist():
            packed.writestr(copy(member), plain.read(member), ZIP_DEFLATED)
    return hashlib.sha256(target.read_bytes()).hexdigest()


def _needed(lock: dict[str, Any]) -> dict[str, Any]:
    packages, needed = lock["packages"], {}
    waiting = [*FOR_THE_KIT, *FOR_THE_KERNEL, *_ON_DEMAND]
    waiting += [name for name in OPTIONAL if name in packages]
    while waiting:
        name = waiting.pop().lower().replace("_", "-")
        if name not in needed:
            needed[name] = packages[name]
            waiting += packages[name]["depends"]
    return needed
