"""Find a data file: in ARGP_DATA_DIR, then in the user's cache, then on the internet."""

import hashlib
import os
from pathlib import Path
from typing import NamedTuple

from .._errors import DataUnavailableError

_TIMEOUT_SECONDS = 5.0


class RemoteFile(NamedTuple):
    folder_url: str
    name: str
    sha256: str

    @property
    def url(self) -> str:
        return f"{self.folder_url}/{self.name}"


def locate(file: RemoteFile) -> Path:
    """The path of an intact copy of `file`, which is downloaded if need be."""
    import pooch  # slow to import, and most programs never get here

    cache = Path(os.getenv("ARGP_CACHE_DIR") or pooch.os_cache("argp_lib")).expanduser()
    own_folder = os.getenv("ARGP_DATA_DIR")
    own_copies = sorted(Path(own_folder).expanduser().rglob(file.name)) if own_folder else []
    for path in own_copies:
        if _is_intact(path, file):
            return path
    if own_copies:
        raise DataUnavailableError(
            f"{own_copies[0]} is not the published file: its SHA-256 differs. Delete it, or "
            f"replace it with {file.url}. To read a file of your own, use read_series."
        )

    cached = cache / file.name
    if _is_intact(cached, file):
        return cached
    try:
        cached.unlink(missing_ok=True)
        if os.getenv("ARGP_OFFLINE", "") not in ("", "0"):
            raise OSError("ARGP_OFFLINE forbids downloads")
        # pooch checks a temporary file and only then moves it into the cache.
        store = pooch.create(cache, file.folder_url, registry={file.name: f"sha256:{file.sha256}"})
        logger, was_disabled = pooch.get_logger(), pooch.get_logger().disabled
        logger.disabled = True
        try:
            store.fetch(file.name, downloader=pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS))
        finally:
            logger.disabled = was_disabled
    except (OSError, ValueError) as error:
        raise DataUnavailableError(
            f"{file.name} is not on this machine and could not be downloaded ({error}). "
            f"Get it from {file.url} and put it in {cache}, or in a folder that the "
            "environment variable ARGP_DATA_DIR names."
        ) from error
    return cached


def _is_intact(path: Path, file: RemoteFile) -> bool:
    return path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == file.sha256
