"""Copy the lessons into a reader's folder, and keep them up to date without touching their work."""

import hashlib
import json
from dataclasses import dataclass, field
from pathlib import Path

# A wheel carries notebooks/ and docs/ in _files. An editable install has them in the checkout.
_IN_WHEEL = Path(__file__).with_name("_files")
SOURCE = _IN_WHEEL if _IN_WHEEL.is_dir() else Path(__file__).resolve().parents[2]
PATTERNS = ("notebooks/[0-9][0-9]_*.ipynb", "notebooks/solutions/*.md", "docs/*.md")
RECORD = ".argp-lessons.json"  # the SHA-256 of each file as it was copied


@dataclass
class Copied:
    new: list[str] = field(default_factory=list)
    updated: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)  # changed by the reader alone
    outdated: list[str] = field(default_factory=list)  # changed by the reader, and in the kit
    foreign: list[str] = field(default_factory=list)  # different, and not in the record


def copy_lessons(source: Path, folder: Path) -> Copied:
    record, copied = _read_record(folder / RECORD), Copied()
    for path in sorted(path for pattern in PATTERNS for path in source.glob(pattern)):
        name = path.relative_to(source).as_posix()
        content, target = path.read_bytes(), folder / name
        in_kit = _checksum(content)
        in_folder = _checksum(target.read_bytes()) if target.exists() else None
        if in_folder == in_kit:
            record[name] = in_kit
        elif in_folder is None or in_folder == record.get(name):
            _write_whole(target, content)
            record[name] = in_kit
            (copied.updated if in_folder else copied.new).append(name)
        elif name not in record:
            copied.foreign.append(name)
        else:
            (copied.kept if record[name] == in_kit else copied.outdated).append(name)
    _write_whole(folder / RECORD, json.dumps(record, indent=1).encode())
    return copied


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _read_record(path: Path) -> dict[str, str]:
    """Without a record, every file that differs from the kit's counts as the reader's."""
    try:
        record = json.loads(path.read_bytes())
    except (FileNotFoundError, ValueError):
        return {}
    return record if isinstance(record, dict) else {}


def _write_whole(path: Path, content: bytes) -> None:
    """A copy that broke off halfway would look like the reader's work."""
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_name(f".{path.name}.part")
    unfinished.write_bytes(content)
    unfinished.replace(path)
