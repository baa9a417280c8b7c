"""The Python of the live lessons: its files on the site, and the settings that name them."""

import shutil
from pathlib import Path
from typing import Any

from . import pyodide
from .bytecode.build import bytecode_archives
from .wheels import DATA_FOLDER, STARTUP, write_kit_wheel

KERNEL = "@jupyterlite/pyodide-kernel-extension"
_CARRIED = "static/pyodide"
_PACKAGES = "/lib/python3.12/site-packages"
_VARIABLES = {
    "PYTHONSTARTUP": f"{_PACKAGES}/{STARTUP}",
    "ARGP_DATA_DIR": f"{_PACKAGES}/{DATA_FOLDER}",
    "ARGP_CACHE_DIR": "/tmp",
    "ARGP_OFFLINE": "1",
    "HOME": "/home/pyodide",
}
# Only some kinds of file need these modules, so their wheels are fetched on the first import.
_LATE = ("openpyxl", "et_xmlfile", "rdata", "xarray", "fontTools")
_KERNELS_OWN = ("piplite", "ipykernel", "pyodide_kernel")
# The kernel installs each of these unless its settings list it. python.js brings what is needed.
_NOT_TO_INSTALL = (*_KERNELS_OWN, "micropip", "ssl", "sqlite3", "comm", "jedi", "ipython")


def add_python(out: Path, wheels: list[Path], data: dict[str, bytes], local: Path | None) -> None:
    folder = out / "wheels"
    folder.mkdir()
    bundled = out / "extensions" / KERNEL / "static" / "pypi"
    wheels = [*wheels, *(next(bundled.glob(f"{name}-*.whl")) for name in _KERNELS_OWN)]
    kit = write_kit_wheel(folder, data)
    for path in [
        *wheels,
        *bytecode_archives(wheels, kit, local),
        Path(__file__).with_name("python.js"),
    ]:
        shutil.copyfile(path, folder / path.name)
    if local:
        pyodide.copy_pyodide(local, out / _CARRIED)


def kernel_settings(out: Path, local: Path | None) -> dict[str, Any]:
    """JupyterLite hands `loadPyodideOptions` to python.js, and completes each `...URL` in it."""

    def files(pattern: str) -> list[str]:
        return sorted(path.name for path in (out / "wheels").glob(pattern))

    return {
        "pyodideUrl": "./wheels/python.js",
        "disablePyPIFallback": local is not None,
        "loadPyodideOptions": {
            "indexURL": f"./{_CARRIED}/" if local else pyodide.OFFICIAL,
            "siteURL": "./wheels/",
            "packages": _NOT_TO_INSTALL,
            "env": _VARIABLES,
            "kit": {
                "packages": [*pyodide.FOR_THE_KIT, *pyodide.FOR_THE_KERNEL, *pyodide.OPTIONAL],
                "wheels": files("*.whl"),
                "late": _LATE,
                "folder": _PACKAGES,
                "bytecode": files("bytecode-*.zip"),
            },
        },
    }
