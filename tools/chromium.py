"""The Chromium that the tests and timings drive. It reaches nothing but loopback."""

import shutil

NAMES = ("chromium", "chromium-browser", "google-chrome")
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def find_program() -> str | None:
    return next(filter(None, map(shutil.which, NAMES)), None)
