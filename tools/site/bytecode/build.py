"""Gather the sources of modules.txt and of the kit, and have Python 3.12 compile them."""

import hashlib
import subprocess
import tempfile
from pathlib import Path
from zipfile import ZipFile

from ...lessons import ROOT
from ..wheels import download_wheels
from .python312 import find_python

_HERE = Path(__file__).parent
_SCRIPTS = (_HERE / "compile.py", _HERE / "hook.py")
_CACHE = ROOT / "build" / "bytecode"
_PLATFORM = "manylinux2014_x86_64"  # any would do: only the .py files are read


def bytecode_archives(wheels: list[Path], kit: Path, local: Path | None) -> list[Path]:
    """One for the packages and one for the kit, which changes far more often. Or none."""
    stdlib = [local / "python_stdlib.zip"] if local else []
    try:
        return [_for_packages([*stdlib, *wheels]), _for_kit(kit)]
    except (OSError, subprocess.CalledProcessError) as error:
        reason = getattr(error, "stderr", None) or str(error)
        print(
            "The live lessons will start more slowly, for their bytecode could not be made with "
            f"Python 3.12 ({reason.strip().splitlines()[-1]})."
        )
        return []


def _for_packages(archives: list[Path]) -> Path:
    inputs = [*_SCRIPTS, _HERE / "modules.txt", _HERE / "sources.txt"]
    target = _cached("packages", [*inputs, *archives])
    if not target.exists():
        lines = (_HERE / "modules.txt").read_text(encoding="utf-8").splitlines()
        modules = [name for line in lines for name in line.partition("#")[0].split()]
        sources = download_wheels(_HERE / "sources.txt", _PLATFORM)
        _compile(modules, [*archives, *sources], target)
    return target


def _for_kit(wheel: Path) -> Path:
    target = _cached("kit", [*_SCRIPTS, wheel])
    if not target.exists():
        with ZipFile(wheel) as members:
            files = [name for name in members.namelist() if name.endswith(".py")]
        _compile([name.removesuffix(".py").replace("/", ".") for name in files], [wheel], target)
    return target


def _cached(kind: str, inputs: list[Path]) -> Path:
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in inputs)).hexdigest()
    return _CACHE / f"bytecode-{kind}-{digest[:12]}.zip"


def _compile(modules: list[str], archives: list[Path], target: Path) -> None:
    _CACHE.mkdir(parents=True, exist_ok=True)
    # Without the column of each instruction it is a quarter smaller. Lines are still known.
    command = [find_python(), "-I", "-Xno_debug_ranges", str(_HERE / "compile.py")]
    with tempfile.TemporaryDirectory(dir=_CACHE) as folder:  # so that no half archive is kept
        made = Path(folder, target.name)
        subprocess.run(
            [*command, made, *archives],
            input=" ".join(modules),
            capture_output=True,
            text=True,
            check=True,
        )
        made.replace(target)
