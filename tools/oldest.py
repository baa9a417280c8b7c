"""Run the tests on the oldest versions that the kit allows, in an environment of their own.

python -m tools.oldest [options for pytest]
"""

import os
import subprocess
import sys
import venv

from . import environment, installers

FOLDER = environment.ROOT / "build" / "oldest"
PYTHON = FOLDER / environment.PYTHON.relative_to(environment.VENV)


def main(options: list[str]) -> int:
    if not PYTHON.exists():
        venv.create(FOLDER, with_pip=True, symlinks=os.name != "nt")
    sources = ["-r", "requirements.txt", "-r", "pyproject.toml", "--extra=lab", "--extra=browser"]
    sources.append("jupyterlab_widgets==1.1.11")  # the front end that goes with ipywidgets 7
    oldest = ["--quiet", "--resolution=lowest-direct", "--upgrade", *sources]
    if not installers.with_uv(PYTHON, oldest, environment.ROOT):
        sys.exit("Only uv can pick the oldest versions, and it could not install them.")
    variables = dict(os.environ, PATH=str(PYTHON.parent) + os.pathsep + os.environ["PATH"])
    command = [str(PYTHON), "-m", "pytest", *options]
    return subprocess.run(command, cwd=environment.ROOT, env=variables).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
