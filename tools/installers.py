"""Install with pip; or, several times faster, with uv from wherever pip would look."""

import ast
import os
import subprocess
import sys
import tempfile
from pathlib import Path

# uv reads none of pip's settings. These have a counterpart, each with its separator for lists.
_UV_VARIABLES = {
    "index-url": ("UV_DEFAULT_INDEX", " "),
    "extra-index-url": ("UV_INDEX", " "),
    "find-links": ("UV_FIND_LINKS", ","),
    "trusted-host": ("UV_INSECURE_HOST", " "),
    "constraint": ("UV_CONSTRAINT", " "),
    "cert": ("SSL_CERT_FILE", " "),
    "client-cert": ("SSL_CLIENT_CERT", " "),
}
# These do not change what is installed, or from where.
_HARMLESS = {
    "break-system-packages",
    "cache-dir",
    "default-timeout",
    "disable-pip-version-check",
    "no-cache-dir",
    "no-color",
    "no-input",
    "progress-bar",
    "quiet",
    "require-virtualenv",
    "retries",
    "root-user-action",
    "timeout",
    "verbose",
}


def with_pip(
    python: Path, arguments: list[str], folder: Path, *, patient: bool = True, explain: bool = True
) -> bool:
    """Without `explain`, pip's errors and warnings are shown only if it succeeds."""
    command = [str(python), "-m", "pip", "install", "--disable-pip-version-check", *arguments]
    # As an option, this would not reach the pip that fetches the build tools.
    environment = None if patient else dict(os.environ, PIP_RETRIES="1")
    errors = None if explain else subprocess.PIPE
    done = subprocess.run(command, cwd=folder, env=environment, stderr=errors)
    if done.returncode == 0 and done.stderr:
        sys.stderr.buffer.write(done.stderr)
        sys.stderr.flush()
    return done.returncode == 0


def with_uv(python: Path, arguments: list[str], folder: Path) -> bool:
    """False if it fails, or if it cannot follow pip's settings. uv itself is not kept."""
    environment = uv_environment(pip_settings(python))
    if environment is None:
        return False
    with tempfile.TemporaryDirectory() as temporary:
        fetch_uv = ["--quiet", "--only-binary=uv", f"--target={temporary}", "uv"]
        if not with_pip(python, fetch_uv, folder, patient=False):
            return False
        try:
            uv = next(Path(temporary).glob("*/uv.exe" if os.name == "nt" else "bin/uv"))
            command = [str(uv), "pip", "install", f"--python={python}", *arguments]
            return subprocess.run(command, cwd=folder, env=environment).returncode == 0
        except (OSError, StopIteration):
            return False


def pip_settings(python: Path) -> dict[str, str]:
    """What `pip install` takes from its configuration files and the environment."""
    command = [str(python), "-m", "pip", "config", "list"]
    environment = dict(os.environ, PYTHONIOENCODING="utf-8", PIP_QUIET="0", PIP_VERBOSE="0")
    lines = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment).stdout
    settings = {}
    for section in ("global.", "install.", ":env:."):  # a later one wins
        for name, _, value in (line.partition("=") for line in lines.splitlines()):
            if name.startswith(section) and ast.literal_eval(value):
                settings[name.removeprefix(section)] = ast.literal_eval(value)
    return settings


def uv_environment(settings: dict[str, str]) -> dict[str, str] | None:
    """None if pip has a setting that uv would not follow, such as a proxy or `no-index`."""
    if set(settings) - set(_UV_VARIABLES) - _HARMLESS:
        return None
    # uv's own settings must not send it elsewhere.
    environment = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith("UV_") or name == "UV_CACHE_DIR"
    }
    environment |= {"UV_NO_CONFIG": "1", "UV_INDEX_STRATEGY": "unsafe-best-match"}  # as pip does
    for name, (variable, separator) in _UV_VARIABLES.items():
        if name in settings:
            environment[variable] = separator.join(settings[name].split())
    return environment
