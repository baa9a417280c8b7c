"""JupyterLite with the unchanged lessons. Its kernel starts with the kit installed."""

import json
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from .data import Data
from .kernel import KERNEL, add_python, kernel_settings
from .sources import CREDITS, manual_pages, published_files
from .wheels import pinned_wheels

_EXTENSIONS = ("jupyterlite_pyodide_kernel", "jupyterlab_widgets")
_SETTINGS = {
    # With all cells drawn, each has its true height, and the reader keeps their place.
    "@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"},
    "@jupyterlab/docmanager-extension:plugin": {"defaultViewers": {"markdown": "Markdown Preview"}},
}


def build_live(work: Path, out: Path, data: Data, credits: str, local: Path | None) -> None:
    for name, path in (published_files() | manual_pages()).items():
        (work / "files" / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, work / "files" / name)
    (work / "files" / CREDITS).write_text(credits, encoding="utf-8")
    pinned = pinned_wheels()
    extensions = [wheel for wheel in pinned if wheel.name.startswith(_EXTENSIONS)]
    _run_jupyterlite(work, out, extensions)

    wheels = [wheel for wheel in pinned if wheel not in extensions]
    add_python(out, wheels, data.files | {"README.md": credits.encode()}, local)
    _configure(out / "jupyter-lite.json", kernel_settings(out, local))
    _add_analyse_page(out)
    _add_scripts(out / "lab")


def _run_jupyterlite(work: Path, out: Path, extensions: list[Path]) -> None:
    options = {
        "apps": ["lab"],
        "contents": ["files"],
        "federated_extensions": [str(path) for path in extensions],
        "ignore_sys_prefix": True,  # or it would take every extension in .venv
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "output_dir": str(out),
    }
    (work / "jupyter_lite_config.json").write_text(json.dumps({"LiteBuildConfig": options}))
    (work / "overrides.json").write_text(json.dumps(_SETTINGS))
    command = [sys.executable, "-m", "jupyterlite_core", "build"]
    done = subprocess.run(command, cwd=work, capture_output=True, errors="replace")
    if done.returncode:
        sys.exit(f"JupyterLite could not be built:\n{done.stdout}{done.stderr}")


def _configure(path: Path, kernel: dict[str, Any]) -> None:
    config = json.loads(path.read_bytes())
    config["jupyter-config-data"] |= {
        "exposeAppInBrowser": True,  # for the scripts in lab/ and analyse/
        "litePluginSettings": {f"{KERNEL}:kernel": kernel},
    }
    path.write_text(json.dumps(config, indent=2), encoding="utf-8")


def _add_analyse_page(out: Path) -> None:
    """A second address for the same app, with a storage of its own that forgets everything."""
    own, folder = Path(__file__).with_name("analyse"), out / "analyse"
    folder.mkdir()
    for path in [own / "analyse.js", own / "analyse.css", out / "lab" / "jupyter-lite.ipynb"]:
        shutil.copyfile(path, folder / path.name)
    config = json.loads((out / "lab" / "jupyter-lite.json").read_bytes())
    config["jupyter-config-data"] |= {
        "appUrl": "/analyse",
        "showLoadingIndicator": False,
        "enableMemoryStorage": True,
        "contentsStorageDrivers": ["memoryStorageDriver"],
        "settingsStorageDrivers": ["memoryStorageDriver"],
    }
    (folder / "jupyter-lite.json").write_text(json.dumps(config, indent=2), encoding="utf-8")
    page = (out / "lab" / "index.html").read_text(encoding="utf-8")
    page = page.replace("<title>JupyterLite", "<title>Analyse your file")
    page = page.replace("</head>", '<link rel="icon" href="../lab/favicon.ico"></head>')
    top = (own / "top.html").read_text(encoding="utf-8")
    (folder / "index.html").write_text(page.replace("</body>", f"{top}</body>"), encoding="utf-8")


def _add_scripts(lab: Path) -> None:
    shutil.copytree(Path(__file__).with_name("lab"), lab / "argp")
    page = (lab / "index.html").read_text(encoding="utf-8")
    page = page.replace("</head>", '<link rel="icon" href="favicon.ico"></head>')
    page = page.replace("<script", '<script type="module" src="argp/main.js"></script><script', 1)
    (lab / "index.html").write_text(page, encoding="utf-8")
