"""What the build has computed is kept, under a key of all that it depends on."""

import ast
import hashlib
import inspect
import json
import re
import shutil
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import argp_lib

from ..lessons import ROOT

FOLDER = ROOT / "build" / "drawn"
_LIBRARY = ROOT / "argp_lib"
_PACKAGES = ("numpy", "scipy", "pandas", "matplotlib", "pillow")


def entry(name: str, key: str) -> Path:
    """A folder, in place of those that the name had under other keys."""
    for outdated in FOLDER.glob(f"{name}/*"):
        if outdated.name != key:
            shutil.rmtree(outdated, ignore_errors=True)
    (FOLDER / name / key).mkdir(parents=True, exist_ok=True)
    return FOLDER / name / key


def write(path: Path, content: object) -> None:
    """As JSON, and whole or not at all: a build may be broken off."""
    unfinished = path.with_suffix(".part")
    unfinished.write_text(json.dumps(content), encoding="utf-8")
    unfinished.replace(path)


def key_of(*parts: str | bytes) -> str:
    digests = [hashlib.sha256(p.encode() if isinstance(p, str) else p).digest() for p in parts]
    return hashlib.sha256(b"".join(digests)).hexdigest()[:12]


def code_key(code: str) -> str:
    """Comments, docstrings and layout change no result."""
    tree = ast.parse(code)
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.FunctionDef | ast.ClassDef):
            node.body = node.body[1:] if ast.get_docstring(node) else node.body
    return key_of(ast.dump(tree))


def library_key(code: str) -> str:
    """Of the library's files that this code can reach, and of the packages below them."""
    waiting = [_file_defining(name) for name in re.findall(r"\bal\.([\w.]+)", code)]
    if re.search(r"argp_lib(?! as al)", code):  # reached in some other way, so take it all
        waiting += _LIBRARY.rglob("*.py")
    files = set()
    while waiting:
        if (path := waiting.pop()) not in files:
            files.add(path)
            waiting += _imported_by(path)
    return key_of(*map(file_key, sorted(files)), *map(version, _PACKAGES))


@cache
def file_key(path: Path) -> str:
    return code_key(path.read_text(encoding="utf-8"))


def _file_defining(name: str) -> Path:
    thing: Any = argp_lib
    module = thing
    for part in name.split("."):
        thing = getattr(thing, part, None)
        own = inspect.getmodule(thing)
        module = own if own and own.__name__.startswith("argp_lib") else module
    return Path(inspect.getfile(module)).resolve()


@cache
def _imported_by(path: Path) -> list[Path]:
    """Within the library, all imports are relative."""
    places = []
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            place = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            places += [place, *(place / alias.name for alias in node.names)]
    files = [file for p in places for file in (p.with_suffix(".py"), p / "__init__.py")]
    return [file for file in files if file.is_file()]
