"""Make the environment and start a command in it. Uses the standard library only."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# Written last, so an interrupted install leaves none and is done again from scratch.
STAMP = VENV / "installed.sha256"
MODULES = {
    "test": "pytest",
    "refresh": "tools.refresh",
    "handouts": "tools.handouts",
    "fetch": "tools.fetch",
    "speed": "benchmarks.speed",
    "accuracy": "benchmarks.accuracy",
}


def fingerprint() -> str:
    """Changes with the requirements, and when the folder moves, which breaks an environment."""
    files = [(ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml")]
    return hashlib.sha256(b"\0".join([*files, os.fsencode(ROOT)])).hexdigest()


def run_module(*arguments: str) -> int:
    search_path = str(PYTHON.parent) + os.pathsep + os.environ.get("PATH", "")
    environment = dict(os.environ, PATH=search_path, VIRTUAL_ENV=str(VENV))
    process = subprocess.Popen([str(PYTHON), "-m", *arguments], cwd=ROOT, env=environment)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue  # the child got Ctrl-C too; JupyterLab asks before it stops


def set_up() -> None:
    # PYTHON is a link, which dangles once its Python has been uninstalled.
    if PYTHON.exists() and STAMP.is_file() and STAMP.read_text() == fingerprint():
        return
    print("Installing into .venv. The first time takes a few minutes.", flush=True)
    STAMP.unlink(missing_ok=True)
    try:
        venv.create(VENV, clear=True, with_pip=True, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Could not make .venv (on Debian, install python3-venv): {error}")
    if run_module("pip", "install", "--disable-pip-version-check", "-r", "requirements.txt"):
        sys.exit("The install did not finish. Check the network, then run this command again.")
    STAMP.write_text(fingerprint())


def lab_arguments(options: list[str]) -> list[str]:
    defaults = {
        "--ip": "127.0.0.1",
        "--ServerApp.root_dir": str(ROOT),
        "--LabApp.default_url": "/lab/tree/notebooks/00_start_here.ipynb",
        # The upload button sends a file as one message, and by default those end at 10 MiB.
        "--ServerApp.tornado_settings": '{"websocket_max_message_size":262144000}',
    }
    # JupyterLab refuses an option that is given twice.
    given = {option.split("=")[0] for option in options}
    return [f"{name}={value}" for name, value in defaults.items() if name not in given] + options


def main(arguments: list[str], usage: str) -> int:
    command = arguments[0] if arguments else ""
    if command in ("-h", "--help"):
        print(usage)
        return 0
    if command and command[0] != "-" and command not in (*MODULES, "setup"):
        sys.exit(f"Unknown command {command!r}. See: python run.py --help")
    set_up()
    if command == "setup":
        return 0
    if command in MODULES:
        return run_module(MODULES[command], *arguments[1:])
    run_module("tools.fetch")  # the lessons can do without
    return run_module("jupyterlab", *lab_arguments(arguments))
