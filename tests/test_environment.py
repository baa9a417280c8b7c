"""The upkeep of `.venv`, in a small copy of the kit. Its one package comes from a local folder."""

import os
import shutil
import socket
import subprocess
import sys
import zipfile

import pytest

from tools import installers
from tools.lessons import ROOT

pytestmark = pytest.mark.slow
posix = pytest.mark.skipif(os.name == "nt", reason="links and scripts differ on Windows")


def write_wheel(folder, name):
    info = f"{name}-1.dist-info"
    files = {
        f"{name}.py": "import sys\ndef main(): print(sys.prefix)",
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: 1\n",
        f"{info}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        f"{info}/entry_points.txt": f"[console_scripts]\n{name} = {name}:main\n",
        f"{info}/RECORD": "",
    }
    with zipfile.ZipFile(folder / f"{name}-1-py3-none-any.whl", "w") as wheel:
        for path, text in files.items():
            wheel.writestr(path, text)


def run(kit, *words, index=None):
    """With no index that answers: as on a train, but for the kit's folder `wheels`."""
    offline = {name: value for name, value in os.environ.items() if not name.startswith("PIP_")}
    offline |= {"PIP_FIND_LINKS": "wheels", "PIP_CONFIG_FILE": os.devnull, "no_proxy": "127.0.0.1"}
    offline |= {"PIP_INDEX_URL": index} if index else {"PIP_NO_INDEX": "1"}
    command = [sys.executable, "run.py", *words]
    done = subprocess.run(command, cwd=kit, env=offline, capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


@pytest.fixture(scope="module", autouse=True)
def real_kit_out_of_reach():
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PYTHONPATH", raising=False)
        yield


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    kit = tmp_path_factory.mktemp("first")
    shutil.copy(ROOT / "run.py", kit)
    shutil.copytree(ROOT / "tools", kit / "tools")
    (kit / "tools" / "fetch.py").write_text("import argp_lib, mine; print('at', argp_lib.__file__)")
    (kit / "argp_lib.py").touch()
    (kit / "pyproject.toml").touch()
    (kit / "requirements.txt").write_text("jupyterlab")
    (kit / "wheels").mkdir()
    code, said = run(kit, "fetch")
    assert code == 1 and "did not finish" in said and "No matching distribution" in said
    write_wheel(kit / "wheels", "jupyterlab")
    assert run(kit, "setup")[0] == 0
    (next(kit.glob(".venv/**/site-packages")) / "mine.py").touch()  # the user's own package
    return kit


@pytest.fixture
def kit(installed, tmp_path):
    """Under another name, and with no package to be had."""
    moved = installed.rename(tmp_path / "new name")
    shutil.copytree(moved, installed, symlinks=True)
    (moved / "wheels" / "jupyterlab-1-py3-none-any.whl").unlink()
    return moved


@posix
def test_a_renamed_folder_works_without_installing(kit):
    assert run(kit, "fetch") == (0, f"at {kit / 'argp_lib.py'}\n")
    assert subprocess.check_output([kit / ".venv/bin/jupyterlab"], text=True) == f"{kit}/.venv\n"
    from_elsewhere = [kit / ".venv/bin/python", "-c", "import argp_lib; print(argp_lib.__file__)"]
    assert subprocess.check_output(from_elsewhere, cwd=kit / "wheels", text=True).startswith(
        str(kit)
    )
    assert str(kit) in subprocess.check_output([kit / ".venv/bin/pip", "--version"], text=True)
    assert str(kit) in (kit / ".venv/bin/activate").read_text()


@pytest.fixture
def closed_index():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        port = unused.getsockname()[1]
    return f"http://127.0.0.1:{port}/simple"


def test_a_failed_update_takes_one_line_keeps_what_works_and_is_tried_again(kit, closed_index):
    (kit / "requirements.txt").write_text("jupyterlab\nnewer")
    code, said = run(kit, "fetch", index=closed_index)
    _updating, failure, started = said.splitlines()
    assert code == 0 and "update failed" in failure and "argp_lib.py" in started
    assert "`python run.py setup` shows why" in failure
    code, said = run(kit, "setup")
    assert code == 1 and "No matching distribution found for newer" in said
    write_wheel(kit / "wheels", "newer")
    assert run(kit, "setup")[0] == 0
    assert run(kit, "fetch") == (0, f"at {kit / 'argp_lib.py'}\n")


def test_a_failed_update_shows_its_cause_if_nothing_can_start(kit):
    (kit / "requirements.txt").write_text("newer")
    (kit / "argp_lib.py").write_text("import newer")
    code, said = run(kit, "fetch")
    assert code == 1 and "No matching distribution found for newer" in said


def test_a_failed_extra_shows_its_cause_unless_an_earlier_install_will_do(kit):
    shutil.rmtree(kit / "tools" / "site")
    (kit / "tools" / "site.py").write_text("print('built')")
    code, said = run(kit, "site")
    assert code == 1 and "ERROR" in said and "could not be installed" in said
    (kit / ".venv" / "installed-site.sha256").write_text("earlier")
    code, said = run(kit, "site")
    assert code == 0
    assert said.splitlines()[1:] == [
        "That failed, so the earlier install of 'site' is used.",
        "built",
    ]


@posix
def test_an_environment_whose_python_is_gone_is_set_aside_whole(kit):
    (kit / ".venv/bin/python").unlink()
    (kit / ".venv/bin/python").symlink_to(kit / "gone")
    # The new install is left out: the fixture has done one.
    program = "from tools import environment as e; e._settle_in = exit; e.set_up([])"
    said = subprocess.check_output([sys.executable, "-c", program], cwd=kit, text=True)
    assert ".venv-old-1" in said and (kit / ".venv/bin/python").exists()
    assert list(kit.glob(".venv-old-1/**/mine.py"))


def test_uv_is_sent_where_pip_would_go(tmp_path, monkeypatch):
    for name in [name for name in os.environ if name.startswith("PIP_")]:
        monkeypatch.delenv(name)
    (tmp_path / "pip.conf").write_text(
        "[global]\nindex-url = http://127.0.0.1:1/global\nfind-links =\n a\n b\n"
        "[install]\nindex-url = http://127.0.0.1:1/install\n[download]\nproxy = unused\n"
    )
    monkeypatch.setenv("PIP_CONFIG_FILE", str(tmp_path / "pip.conf"))
    monkeypatch.setenv("PIP_EXTRA_INDEX_URL", "http://127.0.0.1:1/extra")
    monkeypatch.setenv("UV_INDEX_URL", "http://127.0.0.1:1/elsewhere")
    pytest.importorskip("pip")
    settings = installers.pip_settings(sys.executable)
    ours = {name: settings[name] for name in ("index-url", "extra-index-url", "find-links")}
    environment = installers.uv_environment(ours)
    assert environment["UV_DEFAULT_INDEX"].endswith("/install") and "proxy" not in settings
    assert environment["UV_INDEX"].endswith("/extra") and "UV_INDEX_URL" not in environment
    assert environment["UV_FIND_LINKS"] == "a,b"
    assert installers.uv_environment(ours | {"proxy": "http://127.0.0.1:1"}) is None
