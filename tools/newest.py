"""Run the tests on the newest Python of this machine, with the newest packages that it takes.

python -m tools.newest [options for pytest]
"""

import os
import re
import subprocess
import sys
from pathlib import Path

from .other_stack import run_tests


def installed_pythons() -> list[Path]:
    """This one, those on the search path, and pyenv's."""
    on_path = [path for folder in os.get_exec_path() for path in Path(folder).glob("python3.*")]
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    return [
        Path(sys.executable),
        *(path for path in on_path if re.fullmatch(r"python3\.\d+(\.exe)?", path.name)),
        *pyenv.glob("versions/3.*/bin/python"),
    ]


def version_of(python: Path) -> tuple[int, ...]:
    """Empty for a Python that does not start, such as a shim, and for one not yet released."""
    try:
        answer = subprocess.run([python, "--version"], capture_output=True, text=True).stdout
    except OSError:
        return ()
    found = re.fullmatch(r"Python (\d+)\.(\d+)\.(\d+)\s*", answer)
    return tuple(map(int, found.groups())) if found else ()


def main(options: list[str]) -> int:
    python = max(installed_pythons(), key=version_of)
    version = ".".join(map(str, version_of(python)))
    print(f"The newest Python here is {version}.", flush=True)
    return run_tests(f"newest-{version}", python, [], options)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
