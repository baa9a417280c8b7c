"""The launcher's commands, with the environment replaced by a recorder."""

import os
import re
import subprocess
import sys

import pytest

from tools import launch

RUN = launch.ROOT / "run.py"


@pytest.fixture
def calls(monkeypatch, tmp_path):
    recorded = []

    def run_module(*arguments):
        recorded.append(arguments)
        return int(arguments[0] == "tools.fetch")  # no network

    monkeypatch.setattr(launch, "set_up", lambda extras, **_: recorded.append(("set up", *extras)))
    monkeypatch.setattr(launch, "run_module", run_module)
    monkeypatch.setattr(launch, "VENV", tmp_path)
    return recorded


@pytest.mark.parametrize(
    ("words", "extras"),
    [
        (["test", "-k", "browser", "--ignore", "tests/browser", "--ignore=tests/browser"], []),
        (["test", "tests/browser/test_lab.py"], ["browser", "site"]),
        (["site", "--serve"], ["site"]),
        (["slides", "3"], ["site"]),
        (["accuracy", "power"], []),
        (["accuracy", "--dask", "power"], ["dask"]),
        (["assignments", "mark"], ["assignments"]),
    ],
)
def test_optional_packages_come_only_with_their_command(calls, words, extras):
    launch.main(words, "")
    assert calls == [("set up", *extras), (launch.MODULES[words[0]], *words[1:])]


def test_students_and_binder_get_no_playwright():
    for name in ("requirements.txt", "binder/requirements.txt"):
        lines = (launch.ROOT / name).read_text(encoding="utf-8").splitlines()
        assert [line for line in lines if re.search(r"playwright|\[(?!lab\])", line)] == []


def test_commands_get_absolute_folders_and_can_print_anything(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ARGP_CACHE_DIR", "new")
    monkeypatch.setenv("ARGP_DATA_DIR", "docs")  # only the kit has such a folder
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    environment = launch.child_environment()
    assert environment["ARGP_CACHE_DIR"] == os.path.join(os.getcwd(), "new")
    assert environment["ARGP_DATA_DIR"] == str(launch.ROOT / "docs")
    printed = subprocess.check_output([sys.executable, "-c", "print(chr(958))"], env=environment)
    assert printed.strip() == rb"\u03be"


def test_the_lab_opens_on_loopback_even_if_the_fetch_fails(calls):
    assert launch.main(["--port=9999"], "") == 0
    assert [call[0] for call in calls] == ["set up", "tools.fetch", "jupyterlab"]
    assert {"--ip=127.0.0.1", "--port=9999"} <= set(calls[-1])
    assert "00_start_here" in str(calls[-1]) and "token=" not in " ".join(calls[-1])


def test_nbgrader_is_switched_off_only_where_it_is_installed(calls):
    launch.main([], "")
    assert not list(launch.VENV.iterdir())
    folder = launch.VENV / "etc" / "jupyter" / "jupyter_server_config.d"
    folder.mkdir(parents=True)
    (folder / "nbgrader.json").touch()
    launch.main([], "")
    assert len(list(launch.VENV.rglob("zz-argp-kit.json"))) == 2


def test_an_unknown_command_installs_nothing(calls):
    with pytest.raises(SystemExit, match="Unknown command"):
        launch.main(["tset"], "")
    assert not calls


def test_an_old_python_gets_one_line():
    program = f"import sys, runpy; sys.version_info = (3, 10); runpy.run_path({str(RUN)!r})"
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert result.returncode == 1 and result.stderr.count("\n") == 1 and "3.11" in result.stderr


def test_it_needs_only_the_standard_library():
    assert "handouts" in subprocess.check_output([sys.executable, "-S", RUN, "--help"], text=True)
