"""From pip to a moving slider, in a clean environment outside the checkout."""

import subprocess
import sys
import venv
from zipfile import ZipFile

import messy_files
import pytest
from lab_page import move_every_slider

from argp_lib.course._copying import PATTERNS
from tools.environment import PYTHON, ROOT, VENV
from tools.published import PUBLISHED, committed_notebooks


def wheel(folder):
    command = [sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", folder, ROOT]
    subprocess.run(command, check=True)
    (path,) = folder.glob("*.whl")
    carried = {name.partition("/_files/")[2] for name in ZipFile(path).namelist()}
    assert {f"notebooks/{lesson.name}" for lesson in PUBLISHED.lessons} < carried
    assert all(any(map((ROOT / name).match, PATTERNS)) for name in carried - {""})
    return f"{path}[lab]"


def git(_folder):
    if not committed_notebooks(ROOT):
        pytest.skip("this folder is not a git repository")
    # Older versions of pip insist on a host.
    return f"argp_lib[lab] @ git+{ROOT.as_uri().replace('file://', 'file://localhost')}"


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    folder = tmp_path_factory.mktemp("env")
    venv.create(folder, with_pip=True)
    return folder


@pytest.fixture
def python(environment):
    """Without the kit. What the kit depends on stays, since every source asks for the same."""
    python = environment / PYTHON.relative_to(VENV)
    yield python
    subprocess.run([python, "-m", "pip", "uninstall", "-q", "--yes", "argp_lib"], check=True)
    assert not list(python.parent.glob("argp-*"))


@pytest.mark.parametrize("source", [wheel, git])
def test_one_command_opens_the_first_lesson(source, python, start_lab, browser, tmp_path):
    requirement = source(tmp_path)
    install = [python, "-m", "pip", "install", "-q", "--no-compile", requirement]
    subprocess.run(install, cwd=tmp_path, check=True)

    (tmp_path / "gauge.csv").write_bytes(messy_files.gauge(years=5)[0])
    options = ["--question", "levels", "--skip", "4", "--column", "Stand"]
    command = [python.with_name("argp-report"), "gauge.csv", *options]
    assert b"About once in 100 years" in subprocess.check_output(command, cwd=tmp_path)
    assert (tmp_path / "argp_results_1" / "report.html").is_file()

    lab = start_lab(python.with_name("argp-lessons"))
    assert lab["root_dir"] == str(tmp_path / "argp-lessons")
    for name in ("notebooks/solutions/00_start_here.md", "docs/notation.md"):
        assert (tmp_path / "argp-lessons" / name).is_file()
    page = browser.new_page(viewport={"width": 1400, "height": 1100})
    page.set_default_timeout(120_000)
    page.goto(f"{lab['url']}?token={lab['token']}")
    notebook = "window.jupyterapp?.shell.currentWidget"
    page.wait_for_function(f"{notebook}?.sessionContext?.kernelDisplayStatus == 'idle'")
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    move_every_slider(page, PUBLISHED.lessons[0])
    page.close()
