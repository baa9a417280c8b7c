"""Paths, uploads and archives become named bytes, within a limit on size."""

import os
import re
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path, PureWindowsPath
from typing import Any, NamedTuple
from zipfile import BadZipFile, ZipFile

from ..._errors import ReadError
from ._optional import LZMAError, library_for

MAX_BYTES = 250_000_000
ZIP_MARK = b"PK\x03\x04"
_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ": "lzma"}
_DAMAGE = (OSError, EOFError, RuntimeError, BadZipFile, zlib.error, LZMAError)
_NOTES = re.compile(r"read_?me|metada|^(notes?|about|licen[cs]e)\b|\.(html?|pdf|docx?|md|xml)$")


class File(NamedTuple):
    name: str
    content: bytes
    encoding: str | None = None  # known when the source is text already


def as_list(source: Any) -> list[Any]:
    if isinstance(source, Mapping) and all(isinstance(one, Mapping) for one in source.values()):
        return [{**upload, "name": name} for name, upload in source.items()]  # of ipywidgets 7
    return list(source) if isinstance(source, list | tuple) else [source]


def load(source: Any) -> File:
    if isinstance(source, str | os.PathLike):
        return _from_path(os.fspath(source))
    name = getattr(source, "name", None)
    if isinstance(source, Mapping) and "content" in source:  # an upload
        name, source = source.get("name"), source["content"]
    # PureWindowsPath splits at both kinds of slash.
    name = PureWindowsPath(name).name if isinstance(name, str) and name else "your file"
    if hasattr(source, "read"):
        return _read_stream(name, source)
    if not isinstance(source, str | bytes | bytearray | memoryview):
        cure = "Give a path, bytes, an open file, an upload, a DataFrame, or a list of these."
        raise ReadError(f"Cannot read a {type(source).__name__}. {cure}")
    _check_size(name, len(source))
    if isinstance(source, str):
        return File(name, source.encode(errors="replace"), "utf-8")
    return File(name, bytes(source))


def unpack(file: File, member: str | None) -> tuple[list[File], list[str]]:
    """The file itself, or those packed in it; and the names of the notes among them."""
    for mark, library in _COMPRESSIONS.items():
        if file.content.startswith(mark):
            module = library_for(f"the packed file {file.name}", library, "Unpack it first.")
            file = _read_stream(file.name, module.open(BytesIO(file.content)))
    if not file.content.startswith(ZIP_MARK) or is_workbook(file):
        return [file], []
    with _archive(file) as archive:
        names = sorted(archive.namelist())
        names = [n for n in names if not n.endswith("/") and not Path(n).name.startswith(".")]
        if not names or len(set(names)) < len(names):
            raise ReadError(f"{file.name} holds no file, or two of one name. Unpack it yourself.")
        names = [name for name in names if member in (name, Path(name).name)] or names
        tables = [name for name in names if not _NOTES.search(Path(name).name.lower())] or names
        files = [_read_stream(f"{file.name}/{name}", archive.open(name)) for name in tables]
    return files, [name for name in names if name not in tables]


def is_workbook(file: File) -> bool:
    """Of a zip, for a workbook is one too."""
    with _archive(file) as archive:
        return bool({"[Content_Types].xml", "mimetype"} & set(archive.namelist()))


@contextmanager
def _archive(file: File) -> Iterator[ZipFile]:
    try:
        with ZipFile(BytesIO(file.content)) as archive:
            _check_size(file.name, sum(entry.file_size for entry in archive.infolist()))
            yield archive
    except _DAMAGE as error:
        cause = f"{file.name} is damaged, cut off or locked with a password ({error})."
        raise ReadError(f"{cause} Fetch it again, or unpack it yourself.") from None


def is_csv(name: str) -> bool:
    return name.lower().endswith((".csv", ".tsv"))


def _from_path(name: str) -> File:
    if "://" in name[:12]:
        raise ReadError(f"{name} is a web address. Download the file, then give its path.")
    try:
        path = Path(name).expanduser()
        _check_size(path.name, path.stat().st_size)
        with path.open("rb") as stream:  # a pipe has no size
            return File(path.name, stream.read()) if path.is_file() else load(stream)
    except ReadError:
        raise
    except (OSError, ValueError, RuntimeError) as error:
        raise ReadError(
            f"Cannot open {name[:200]!r}: {getattr(error, 'strerror', error)}. A string is taken "
            f"as the path of a file, and a relative path starts from {Path.cwd()}."
        ) from None


def _read_stream(name: str, stream: Any) -> File:
    content = BytesIO()
    try:
        if getattr(stream, "seekable", bool)():
            stream.seek(0)  # so that a second try, with another argument, sees the file too
        is_text = isinstance(stream.read(0), str)
        while content.tell() <= MAX_BYTES and (chunk := stream.read(1 << 20)):
            content.write(chunk.encode(errors="replace") if is_text else chunk)
    except (*_DAMAGE, ValueError) as error:
        raise ReadError(f"{name} is damaged, cut off, or not opened as 'rb' ({error}).") from None
    _check_size(name, content.tell())
    return File(name, content.getvalue(), "utf-8" if is_text else None)


def _check_size(name: str, size: int) -> None:
    if size > MAX_BYTES:
        cause = f"{name} is over the limit of {MAX_BYTES / 1e6:g} MB, packed or unpacked."
        raise ReadError(f"{cause} Split it, and give the parts as a list.")
