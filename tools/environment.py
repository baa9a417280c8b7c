"""Make and keep up `.venv`. Nothing in it is ever deleted. Uses the standard library only."""

import hashlib
import os
import re
import shlex
import subprocess
import sys
import venv
from itertools import count
from pathlib import Path

from . import installers

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
STAMP = VENV / "installed.sha256"
PLACE = VENV / "place.txt"  # the folder for which its scripts are written
UNFINISHED = VENV / "unfinished"  # there until the first install has ended

# The two ways in which a script names its Python. Only the second allows spaces in the path.
_SCRIPT_START = re.compile(rb"#!(/.*/bin/python[\d.]*|/bin/sh\n'''exec' .*/python.*\n' ''')\n")


def set_up(extras: list[str], *, explain: bool = False) -> bool:
    """Is all installed? If not, the earlier packages still work, or else the program ends.

    pip's errors are shown if they end the program, or with `explain`.
    """
    if VENV.exists() and not _can_run("import sys; sys.exit(sys.version_info < (3, 11))"):
        _set_aside()
    if not VENV.exists():
        _create()
    if not _holds(PLACE, os.fsencode(ROOT)):
        _settle_in()
    complete = _holds(STAMP, _fingerprint()) or _install(explain)
    for extra in extras:
        _install_extra(extra)
    return complete


def _install_extra(extra: str) -> None:
    stamp = VENV / f"installed-{extra}.sha256"
    if _holds(stamp, _fingerprint()):
        return
    print(f"Installing the extra {extra!r} into .venv.", flush=True)
    if _add(["-e", f".[{extra}]"], explain=not stamp.exists()):
        stamp.write_bytes(_fingerprint())
    elif stamp.exists():
        print(f"That failed, so the earlier install of {extra!r} is used.", flush=True)
    else:
        sys.exit(f"The extra {extra!r} could not be installed. Check the network.")


def _install(explain: bool) -> bool:
    requirements = ["-r", "requirements.txt"]
    if UNFINISHED.exists():
        print("Installing into .venv. That takes about a minute.", flush=True)
        # An earlier try may have broken off in the middle of a package.
        done = installers.with_uv(PYTHON, ["--reinstall", *requirements], ROOT)
        done = done or installers.with_pip(PYTHON, ["--force-reinstall", *requirements], ROOT)
    else:
        print("The kit's requirements have changed. Updating .venv.", flush=True)
        done = _add(requirements, explain=explain or not _can_start())
    if done:
        _warm_up()
        STAMP.write_bytes(_fingerprint())
        UNFINISHED.unlink(missing_ok=True)
    elif _can_start():
        hint = "" if explain else " `python run.py setup` shows why."
        print(f"The update failed, so the packages stay as they are.{hint}", flush=True)
    else:
        sys.exit("The install did not finish. Check the network, then run this command again.")
    return done


def _add(packages: list[str], *, explain: bool) -> bool:
    return installers.with_pip(PYTHON, ["--quiet", *packages], ROOT, patient=False, explain=explain)


def _can_start() -> bool:
    return _can_run("import argp_lib, jupyterlab")


def _warm_up() -> None:
    """uv compiles nothing. Compiling only what a lesson imports saves 100 MB and a slow start."""
    modules = "jupyterlab.labapp, ipykernel.kernelapp, argp_lib.explorers, matplotlib.pyplot, pooch"
    _can_run(f"import sys; sys.dont_write_bytecode = False; import {modules}")


def _create() -> None:
    try:
        VENV.mkdir()
        UNFINISHED.touch()
        venv.create(VENV, symlinks=os.name != "nt")
    except OSError as error:
        sys.exit(f"Could not make .venv: {error}")


def _set_aside() -> None:
    spare = next(path for n in count(1) if not (path := ROOT / f".venv-old-{n}").exists())
    try:
        VENV.rename(spare)
    except OSError as error:
        sys.exit(f".venv has no Python 3.11 or later, and cannot be moved out of the way: {error}")
    print(f".venv has no Python 3.11 or later, so it is made anew. The old one is {spare.name}.")


def _settle_in() -> None:
    """Point a new environment, or one whose folder has moved, at this folder. Needs no network."""
    add_pip = "import ensurepip; ensurepip.bootstrap(default_pip=True)"
    if not _can_run("import pip") and not _can_run(add_pip):
        sys.exit("Could not put pip into .venv. On Debian and Ubuntu, install python3-venv.")
    for packages in [*VENV.glob("lib/python*/site-packages"), *VENV.glob("Lib/site-packages")]:
        # It comes before the editable install, which names the folder as it was then.
        (packages / "argp_kit.pth").write_text(os.path.relpath(ROOT, packages), encoding="ascii")
    for script in SCRIPTS.iterdir():
        if script.is_file() and not script.is_symlink():
            content = script.read_bytes()
            start = _SCRIPT_START.match(content)
            if start and os.fsencode(PYTHON) not in start[0]:
                lines = f"""#!/bin/sh\n'''exec' {shlex.quote(str(PYTHON))} "$0" "$@"\n' '''\n"""
                script.write_bytes(os.fsencode(lines) + content[start.end() :])
            elif "activate" in script.name and PLACE.is_file():
                script.write_bytes(content.replace(PLACE.read_bytes(), os.fsencode(ROOT)))
    PLACE.write_bytes(os.fsencode(ROOT))


def _can_run(code: str) -> bool:
    try:
        return subprocess.run([PYTHON, "-c", code], cwd=VENV, capture_output=True).returncode == 0
    except OSError:  # PYTHON is a link, which dangles once its Python has been uninstalled
        return False


def _fingerprint() -> bytes:
    files = [(ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml")]
    return hashlib.sha256(b"\0".join(files)).hexdigest().encode()


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.read_bytes() == content
