"""Start a command in the kit's environment. Uses the standard library only."""

import io
import os
import runpy
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

from .assignments.lab import hide_nbgrader
from .environment import PYTHON, ROOT, SCRIPTS, VENV, set_up

MODULES = {
    "test": "pytest",
    "refresh": "tools.refresh",
    "handouts": "tools.handouts",
    "slides": "tools.site.slides",
    "assignments": "tools.assignments",
    "site": "tools.site",
    "fetch": "tools.fetch",
    "speed": "benchmarks.speed",
    "accuracy": "benchmarks.accuracy",
}


def child_environment() -> dict[str, str]:
    search_path = str(SCRIPTS) + os.pathsep + os.environ.get("PATH", "")
    environment = dict(os.environ, PATH=search_path, VIRTUAL_ENV=str(VENV))
    # Commands and lessons run in other folders than this one.
    for name in ("ARGP_DATA_DIR", "ARGP_CACHE_DIR"):
        if value := os.path.expanduser(os.environ.get(name, "")):
            is_in_kit = (ROOT / value).is_dir() and not Path(value).is_dir()
            environment[name] = os.path.abspath(ROOT / value if is_in_kit else value)
    # On Windows, output that is redirected cannot hold every letter.
    encoding = os.environ.get("PYTHONIOENCODING", "").partition(":")[0]
    return environment | {"PYTHONIOENCODING": f"{encoding}:backslashreplace"}


def run_module(*arguments: str) -> int:
    process = subprocess.Popen([str(PYTHON), "-m", *arguments], cwd=ROOT, env=child_environment())
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue  # the child got Ctrl-C too; JupyterLab asks before it stops


def extras_for(command: str, options: list[str]) -> list[str]:
    """The optional packages that a command needs. They are installed on first use."""
    targets = [
        Path(option).parts
        for before, option in pairwise(["", *options])
        if not option.startswith("-") and before not in ("--ignore", "--deselect")
    ]
    if command == "test" and any(("tests", "browser") in pairwise(parts) for parts in targets):
        return ["browser", "site"]
    if command == "speed" and options[:1] == ["start"]:
        return ["browser", "site"]
    if command == "accuracy":
        uses_dask = any(option.startswith("--dask") for option in options)
        return ["dask"] * uses_dask + ["rival"] * ("levels" in options)
    if command in ("assignments", "site"):
        return [command]
    if command == "slides":
        return ["site"]
    return []


def lab_arguments(options: list[str]) -> list[str]:
    # Not imported, because argp_lib needs NumPy and this Python may have none.
    shared = runpy.run_path(str(ROOT / "argp_lib" / "course" / "_lab.py"))
    return shared["lab_arguments"](ROOT, options)


def main(arguments: list[str], usage: str) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    command = arguments[0] if arguments else ""
    if command in ("-h", "--help"):
        print(usage)
        return 0
    if command and command[0] != "-" and command not in (*MODULES, "setup"):
        sys.exit(f"Unknown command {command!r}. See: python run.py --help")
    is_complete = set_up(extras_for(command, arguments[1:]), explain=command == "setup")
    hide_nbgrader(VENV)
    if command == "setup":
        return 0 if is_complete else 1
    if command in MODULES:
        return run_module(MODULES[command], *arguments[1:])
    options = lab_arguments(arguments)
    run_module("tools.fetch")  # the lessons can do without
    return run_module("jupyterlab", *options)
