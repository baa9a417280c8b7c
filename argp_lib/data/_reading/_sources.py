"""Paths, uploads and archives become named bytes, within a limit on size."""

import bz2
import gzip
import lzma
import os
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from io import BytesIO
from pathlib import Path, PureWindowsPath
from typing import Any, NamedTuple

from ..._errors import DataWarning, ReadError, warn

MAX_BYTES = 250_000_000
UNNAMED = "your file"
ZIP_MARK = b"PK\x03\x04"

_COMPRESSIONS: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"BZh": bz2, b"\xfd7zXZ": lzma}
_DAMAGE = (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error, lzma.LZMAError)


class File(NamedTuple):
    name: str
    content: bytes
    encoding: str | None = None  # known when the source is text already


def load(source: Any) -> File:
    if isinstance(source, str | os.PathLike):
        return _from_path(os.fspath(source))
    if isinstance(source, Mapping) and "content" in source:
        name, content = source.get("name"), source["content"]
    elif hasattr(source, "read"):
        name, content = getattr(source, "name", None), _read_stream(source)
    elif isinstance(source, bytes | bytearray | memoryview):
        name, content = None, source
    else:
        raise ReadError(
            f"Cannot read a {type(source).__name__}. "
            "Give a path, bytes, an open file, an upload, or a list of these."
        )
    # PureWindowsPath splits at both kinds of slash.
    name = PureWindowsPath(name).name if isinstance(name, str) and name else UNNAMED
    _check_size(name, len(content))
    if isinstance(content, str):
        return File(name, content.encode(errors="replace"), "utf-8")
    return File(name, bytes(content))


def unpack(file: File) -> Iterator[File]:
    """The file itself, or what it holds if it is compressed."""
    try:
        for mark, module in _COMPRESSIONS.items():
            if file.content.startswith(mark):
                with module.open(BytesIO(file.content)) as stream:
                    file = File(file.name, stream.read(MAX_BYTES + 1))
                _check_size(file.name, len(file.content))
                break
        if file.content.startswith(ZIP_MARK):
            yield from _unzip(file)
        else:
            yield file
    except _DAMAGE as error:
        raise ReadError(
            f"{file.name} is damaged, cut off or locked with a password ({error}). "
            "Fetch it again, or unpack it yourself."
        ) from None


def _unzip(file: File) -> Iterator[File]:
    with zipfile.ZipFile(BytesIO(file.content)) as archive:
        _check_size(file.name, sum(member.file_size for member in archive.infolist()))
        names = sorted(archive.namelist())
        if "[Content_Types].xml" in names or "mimetype" in names:  # a workbook is a zip too
            yield file
            return
        names = [n for n in names if not n.endswith("/") and not Path(n).name.startswith(".")]
        tables = [n for n in names if n.lower().endswith((".csv", ".tsv"))] or names
        if not tables or len(set(tables)) < len(tables):
            raise ReadError(f"{file.name} holds no file, or two of one name. Unpack it yourself.")
        if others := sorted(set(names) - set(tables)):
            warn(
                f"{file.name}: only its CSV and TSV files are read, not {others[:5]}.", DataWarning
            )
        for name in tables:
            with archive.open(name) as stream:
                member = File(f"{file.name}/{name}", stream.read(archive.getinfo(name).file_size))
            if member.content.startswith(ZIP_MARK):
                raise ReadError(f"{file.name} holds a workbook or another zip. Unpack it first.")
            yield member


def _from_path(name: str) -> File:
    if "://" in name[:12]:
        raise ReadError(f"{name} is a web address. Download the file, then give its path.")
    try:
        path = Path(name).expanduser()
        _check_size(path.name, path.stat().st_size)
        with path.open("rb") as stream:
            return load(stream)
    except ReadError:
        raise
    except (OSError, ValueError, RuntimeError) as error:
        raise ReadError(
            f"Cannot open {name[:200]!r}: {getattr(error, 'strerror', error)}. A string is taken "
            f"as the path of a file, and a relative path starts from {Path.cwd()}."
        ) from None


def _read_stream(stream: Any) -> bytes | str:
    try:
        if getattr(stream, "seekable", bool)():
            stream.seek(0)  # so that a second try, with another argument, sees the file too
        chunks, size = [stream.read(0)], 0
        while size <= MAX_BYTES and (chunk := stream.read(1 << 20)):
            chunks.append(chunk)
            size += len(chunk)
    except (*_DAMAGE, ValueError) as error:
        raise ReadError(f"Cannot read the file ({error}). Open it with mode 'rb'.") from None
    return chunks[0].join(chunks)


def _check_size(name: str, size: int) -> None:
    if size > MAX_BYTES:
        raise ReadError(
            f"{name} is over the limit of {MAX_BYTES / 1e6:g} MB, packed or unpacked. "
            "Split it, and give the parts as a list."
        )
