"""The settings of the test run itself, in a small copy of the kit."""

import shutil
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from tools.lessons import ROOT, clean

pytestmark = pytest.mark.slow

# pyzmq takes the way that it takes on Windows, whose usual event loop cannot watch a socket.
AS_ON_WINDOWS = """\
import asyncio, zmq.asyncio
asyncio.ProactorEventLoop = asyncio.SelectorEventLoop
loop = asyncio.SelectorEventLoop()
zmq.asyncio._get_selector_windows(loop)
loop.close()
"""
TESTS = f"""\
import warnings, pytest

def test_on_windows():
    exec({AS_ON_WINDOWS!r})

def test_other_warning():
    with pytest.raises(RuntimeWarning):
        warnings.warn("overflow", RuntimeWarning)

def test_limit(request):
    assert float(request.config.getini("timeout")) > 0
    assert not request.node.get_closest_marker("timeout")

@pytest.mark.slow
def test_longer_limit(request):
    usual = float(request.config.getini("timeout"))
    assert request.node.get_closest_marker("timeout").args[0] > usual
"""


def run_pytest(kit, tests, *options):
    shutil.copytree(ROOT / "tools", kit / "tools")
    for name in ("conftest.py", "pyproject.toml"):
        shutil.copy(ROOT / name, kit)
    (kit / "test_them.py").write_text(tests)
    (kit / "README.md").write_text("notebooks/00_a.ipynb")
    command = [sys.executable, "-m", "pytest", "test_them.py", *options]
    return subprocess.run(command, cwd=kit, capture_output=True, text=True)


def test_windows_fails_no_test_or_lesson_and_each_has_a_time_limit(tmp_path):
    lesson = new_notebook(cells=[new_code_cell(AS_ON_WINDOWS, execution_count=1)])
    clean(lesson)
    (tmp_path / "notebooks").mkdir()
    nbformat.write(lesson, tmp_path / "notebooks" / "00_a.ipynb")
    done = run_pytest(tmp_path, TESTS, "-n0", "notebooks")
    assert "5 passed" in done.stdout and done.returncode == 0, done.stdout


def test_a_test_that_hangs_is_named_and_not_run_again_when_ended_as_on_windows(tmp_path):
    hanging = "import time\ndef test_hangs(): time.sleep(60)\ndef test_next(): pass"
    done = run_pytest(tmp_path, hanging, "-n1", "--timeout=1", "--timeout-method=thread")
    assert "test_hangs" in done.stdout and "1 failed" in done.stdout, done.stdout
