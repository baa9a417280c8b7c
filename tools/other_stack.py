"""Run the tests in an environment of their own, with other versions than those in `.venv`."""

import os
import subprocess
import sys
from pathlib import Path

from . import environment, installers


def run_tests(name: str, base: Path, packages: list[str], options: list[str]) -> int:
    """`base` is the Python to use, `packages` go to uv, and `options` to pytest."""
    folder = environment.ROOT / "build" / name
    python = folder / environment.PYTHON.relative_to(environment.VENV)
    if not python.exists():
        subprocess.run([base, "-m", "venv", folder], check=True)
    arguments = ["--quiet", "--upgrade", "-r", "requirements.txt", *packages]
    if not installers.with_uv(python, arguments, environment.ROOT):
        sys.exit(f"uv could not install the versions for {folder}.")
    variables = dict(os.environ, PATH=str(python.parent) + os.pathsep + os.environ["PATH"])
    command = [str(python), "-m", "pytest", *options]
    return subprocess.run(command, cwd=environment.ROOT, env=variables).returncode
