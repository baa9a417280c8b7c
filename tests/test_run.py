"""The launcher, with the environment's tools replaced by a recorder."""

import subprocess
import sys

import pytest

from tools import launch

RUN = launch.ROOT / "run.py"


@pytest.fixture
def calls(tmp_path, monkeypatch):
    for name in ("requirements.txt", "pyproject.toml"):
        (tmp_path / name).write_text("")
    monkeypatch.setattr(launch, "ROOT", tmp_path)
    monkeypatch.setattr(launch, "PYTHON", tmp_path / "python")
    monkeypatch.setattr(launch, "STAMP", tmp_path / "stamp")
    monkeypatch.setattr(launch.venv, "create", lambda *_, **__: launch.PYTHON.touch())
    recorded = []

    def run_module(*arguments):
        recorded.append(arguments)
        return int(arguments[0] == "tools.fetch")  # no network

    monkeypatch.setattr(launch, "run_module", run_module)
    return recorded


def test_it_installs_only_when_something_changed(calls):
    launch.main(["test", "-k", "x"], "")
    launch.main(["test"], "")
    (launch.ROOT / "requirements.txt").write_text("new")
    launch.main(["setup"], "")
    assert [call[0] for call in calls] == ["pip", "pytest", "pytest", "pip"]
    assert calls[1] == ("pytest", "-k", "x")


def test_an_install_that_broke_off_is_repeated(calls, monkeypatch):
    with monkeypatch.context() as broken, pytest.raises(SystemExit, match="did not finish"):
        broken.setattr(launch, "run_module", lambda *_: 1)
        launch.main(["setup"], "")
    launch.main(["setup"], "")
    assert [call[0] for call in calls] == ["pip"]


def test_the_lab_opens_on_loopback_even_if_the_fetch_fails(calls):
    assert launch.main(["--port=9999"], "") == 0
    assert [call[0] for call in calls] == ["pip", "tools.fetch", "jupyterlab"]
    assert {"--ip=127.0.0.1", "--port=9999"} <= set(calls[-1])
    assert "00_start_here" in str(calls[-1]) and "token=" not in " ".join(calls[-1])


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
