"""Run the tests on the oldest versions that the kit allows.

python -m tools.oldest [options for pytest]
"""

import sys
from pathlib import Path

from .other_stack import run_tests

PACKAGES = [
    "--resolution=lowest-direct",
    *("-r", "pyproject.toml", "--extra=lab", "--extra=browser"),
    "jupyterlab_widgets==1.1.11",  # the front end that goes with ipywidgets 7
]


def main(options: list[str]) -> int:
    return run_tests("oldest", Path(sys.executable), PACKAGES, options)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
