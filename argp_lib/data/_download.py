"""Find a data file: in ARGP_DATA_DIR, then in the user's cache, then on the internet."""

import hashlib
import os
import stat
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from .._errors import DataUnavailableError

_TIMEOUT_SECONDS = 5.0
_PAUSE_MINUTES = 60  # after a server has not answered
_KIT = Path(__file__).resolve().parents[2]


class RemoteFile(NamedTuple):
    folder_url: str
    name: str
    sha256: str

    @property
    def url(self) -> str:
        return f"{self.folder_url}/{self.name}"

    @property
    def server(self) -> str:
        return urlsplit(self.folder_url).netloc


def locate(file: RemoteFile) -> Path:
    """The path of an intact copy of `file`, which is downloaded if need be."""
    own_folder, cached = _folder_from("ARGP_DATA_DIR"), _cache() / file.name
    own_copies = _copies_in(own_folder, file.name) if own_folder else []
    altered, obstacles = [], []
    for path in own_copies:
        try:
            if _is_intact(path, file):
                return path
            altered.append(path)
        except OSError as error:
            obstacles.append(f"{path} cannot be read ({error.strerror}); ask its owner.")
    if altered:
        raise DataUnavailableError(
            f"{altered[0]} is not the published file: its SHA-256 differs. Delete it, or "
            f"replace it with {file.url}. To read a file of your own, use read_series."
        )
    if own_folder and not os.access(own_folder, os.R_OK | os.X_OK):
        obstacles.append(f"ARGP_DATA_DIR names {own_folder}, which is missing or cannot be read.")

    try:
        if not _is_intact(cached, file):
            _download(file, cached)
    except (OSError, ValueError) as error:
        cause = f"{file.name} is not at hand and could not be downloaded ({error})."
        cure = (
            f"Get it from {file.url} and put it in {cached.parent}, or in a folder that the "
            "environment variable ARGP_DATA_DIR names."
        )
        raise DataUnavailableError(" ".join([cause, *obstacles, cure])) from error
    # A download is private at first, but a lecturer fetches for the class, and the data are public.
    with suppress(OSError):
        if stat.S_IMODE(cached.stat().st_mode) == 0o600:
            cached.chmod(0o644)
    return cached


def try_again(file: RemoteFile) -> None:
    """Forget that the file's server has not answered."""
    with suppress(OSError):
        _silence_mark(file).unlink()


def _download(file: RemoteFile, target: Path) -> None:
    if os.getenv("ARGP_OFFLINE", "") not in ("", "0"):
        raise OSError("ARGP_OFFLINE forbids downloads")
    if _was_silent(file):
        raise OSError(
            f"{file.server} gave no answer within the last {_PAUSE_MINUTES} minutes; "
            "`python run.py fetch` or `argp-lessons` tries again at once"
        )
    import pooch
    import requests

    print(f"Downloading {file.name} from {file.server}.", flush=True)
    target.unlink(missing_ok=True)
    # pooch checks a temporary file and only then moves it into the cache.
    registry = {file.name: f"sha256:{file.sha256}"}
    store = pooch.create(target.parent, file.folder_url, registry=registry)
    logger, was_disabled = pooch.get_logger(), pooch.get_logger().disabled
    logger.disabled = True
    try:
        store.fetch(file.name, downloader=pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS))
    except (requests.ConnectionError, requests.Timeout):
        print(f"No answer. Downloads rest for {_PAUSE_MINUTES} minutes.", flush=True)
        with suppress(OSError):
            _silence_mark(file).touch()
        raise
    finally:
        logger.disabled = was_disabled


def _was_silent(file: RemoteFile) -> bool:
    try:
        age = time.time() - _silence_mark(file).stat().st_mtime
    except OSError:
        return False
    return abs(age) < 60 * _PAUSE_MINUTES


def _silence_mark(file: RemoteFile) -> Path:
    """A file, because each lesson has its own kernel. The cache itself may be read-only."""
    key = hashlib.sha256(os.fsencode(f"{Path.home()} {_cache()} {file.server}")).hexdigest()
    return Path(tempfile.gettempdir(), f"argp_no_answer_{key[:16]}")


def _cache() -> Path:
    if chosen := _folder_from("ARGP_CACHE_DIR"):
        return chosen
    import pooch  # slow to import, and the browser has none

    return Path(pooch.os_cache("argp_lib"))


def _folder_from(variable: str) -> Path | None:
    """A lesson runs in its own folder, so a relative path may also start where Jupyter did."""
    if not (value := os.getenv(variable)):
        return None
    starts = (Path.cwd(), Path(os.getenv("PWD", ".")), _KIT)
    places = [start / os.path.expanduser(value) for start in starts]
    return next((place for place in places if os.path.isdir(place)), places[0])


def _copies_in(folder: Path, name: str) -> list[Path]:
    """Unlike `Path.rglob`, `os.walk` passes over what it may not open."""
    return sorted(Path(parent, name) for parent, _, names in os.walk(folder) if name in names)


def _is_intact(path: Path, file: RemoteFile) -> bool:
    return path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == file.sha256
