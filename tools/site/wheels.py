"""The wheels that the browser loads: those of wheels.txt, and one with the kit and its data."""

import hashlib
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from ..lessons import ROOT

DATA_FOLDER = "argp_data"
STARTUP = "argp_startup.py"
_HERE = Path(__file__).parent
_METADATA = "Metadata-Version: 2.1\nName: argp_lib\nVersion: {version}\n"
_WHEEL = "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def pinned_wheels() -> list[Path]:
    try:
        return download_wheels(_HERE / "wheels.txt", "any")
    except subprocess.CalledProcessError as error:
        sys.exit(
            f"{error.stderr}The browser's packages could not be downloaded. Check the network."
        )


def download_wheels(pins: Path, platform: str) -> list[Path]:
    """They are kept in build/, so that only the first build needs the network."""
    folder = ROOT / "build" / "wheels" / hashlib.sha256(pins.read_bytes()).hexdigest()[:12]
    if not (folder / "complete").exists():
        command = [sys.executable, "-m", "pip", "download", "--disable-pip-version-check", "-q"]
        command += ["--no-deps", "--only-binary=:all:", f"--platform={platform}"]
        with filling(folder) as draft:
            command += ["--python-version=3.12", "-r", str(pins), "-d", str(draft)]
            subprocess.run(command, capture_output=True, text=True, errors="replace", check=True)
    return sorted(folder.glob("*.whl"))


@contextmanager
def filling(folder: Path) -> Iterator[Path]:
    """A draft that becomes the folder once it is whole, for two builds may run at once."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as temporary:
        draft = Path(temporary, folder.name)
        yield draft
        (draft / "complete").touch()
        if not (folder / "complete").exists():
            shutil.rmtree(folder, ignore_errors=True)
            draft.rename(folder)


def write_kit_wheel(folder: Path, data: dict[str, bytes]) -> Path:
    """Unlike pip's wheel it has the data and no lessons. The browser just unpacks it."""
    sources = sorted((ROOT / "argp_lib").rglob("*.py"))
    members = {path.relative_to(ROOT).as_posix(): path.read_bytes() for path in sources}
    members["rdatasets.py"] = (_HERE / "r_tables.py").read_bytes()
    members["argp_late.py"] = (_HERE / "late.py").read_bytes()
    members[STARTUP] = (_HERE / "startup.py").read_bytes()
    members |= {f"{DATA_FOLDER}/{name}": content for name, content in data.items()}
    # The name follows the content, so that no browser keeps an old one in its cache.
    version = "0+" + hashlib.sha256(b"".join(members.values())).hexdigest()[:12]
    about = f"argp_lib-{version}.dist-info"
    members[f"{about}/METADATA"] = _METADATA.format(version=version).encode()
    members[f"{about}/WHEEL"] = _WHEEL.encode()
    members[f"{about}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    path = folder / f"argp_lib-{version.replace('+', '_')}-py3-none-any.whl"
    with ZipFile(path, "w") as wheel:
        for name, content in members.items():
            wheel.writestr(ZipInfo(name), content, ZIP_DEFLATED)
    return path
