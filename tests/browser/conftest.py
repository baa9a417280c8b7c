"""A private JupyterLab and the website on loopback, and a headless Chromium to look at them."""

import contextlib
import json
import os
import shutil
import subprocess
import sys
import threading
import time
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urljoin

import pytest
from filelock import FileLock
from playwright.sync_api import sync_playwright
from site_pages import DRAWN

from tools import chromium
from tools.launch import lab_arguments
from tools.lessons import ROOT
from tools.published import PUBLISHED
from tools.site.server import server_for

TEST_LAB = [
    "--no-browser",
    "--allow-root",
    "--port=0",
    "--expose-app-in-browser",
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]
USER_SETTINGS = {
    "notebook-extension/tracker": {"windowingMode": "none"},  # or off-screen cells are not built
    "apputils-extension/notification": {"fetchNews": "false"},  # its prompt covers the controls
}


@pytest.fixture(scope="module")
def browser():
    program = chromium.find_program()
    if program is None:
        pytest.skip(f"the browser tests need one of {', '.join(chromium.NAMES)} on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=chromium.OFFLINE)


def private_environment(home, programs):
    """Keeps the user's own Jupyter settings, kernels and workspaces out of the test."""
    names = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"]
    folders = {name: str(home / name) for name in [*names, "JUPYTERLAB_SETTINGS_DIR"]}
    for plugin, settings in USER_SETTINGS.items():
        file = home / "JUPYTERLAB_SETTINGS_DIR" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
        file.parent.mkdir(parents=True)
        file.write_text(json.dumps(settings))
    environment = os.environ | folders
    del environment["TQDM_DISABLE"]  # readers do get progress bars
    environment["PATH"] = str(programs) + os.pathsep + environment["PATH"]
    return environment


def wait_for_details(server, home):
    """The server announces itself before it writes its details, so wait for the file to parse."""
    deadline = time.monotonic() + 120
    while server.poll() is None and time.monotonic() < deadline:
        for file in (home / "JUPYTER_RUNTIME_DIR").glob("jpserver-*.json"):
            with contextlib.suppress(json.JSONDecodeError):
                return json.loads(file.read_text())
        time.sleep(0.2)
    pytest.fail(f"JupyterLab did not start:\n{(home / 'log').read_text()}")


def stop(server):
    """Ask first, so that the server ends its kernels.

    If it is serving a file request just then, it cleans up but never exits: Python waits for
    an idle AnyIO worker thread.
    """
    server.terminate()
    try:
        server.wait(15)
    except subprocess.TimeoutExpired:
        server.kill()
        server.wait()


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    """JupyterLab as `python run.py` starts it."""
    yield from serve(tmp_path_factory, lab_arguments)


@pytest.fixture(scope="module")
def plain_lab(browser, tmp_path_factory):
    """JupyterLab with its own limit on the size of a message."""
    yield from serve(tmp_path_factory, list)


def serve(tmp_path_factory, complete):
    """What the server says about itself: its `url`, `token` and `root_dir`."""
    home = tmp_path_factory.mktemp("lab")
    lessons = home / "notebooks"
    lessons.mkdir()
    for path in PUBLISHED.lessons:
        shutil.copy(path, lessons)
    shutil.copytree(ROOT / "notebooks" / "solutions", lessons / "solutions")
    options = [*TEST_LAB, "--ip=127.0.0.1", f"--ServerApp.root_dir={lessons}"]
    with running([sys.executable, "-m", "jupyterlab", *complete(options)], home) as details:
        yield details


@contextlib.contextmanager
def running(command, home):
    environment = private_environment(home, Path(command[0]).parent)
    with (home / "log").open("w") as log:
        server = subprocess.Popen(command, cwd=home, env=environment, stdout=log, stderr=log)
    try:
        yield wait_for_details(server, home)
    finally:
        stop(server)


@pytest.fixture
def start_lab(browser, tmp_path):
    """Runs a command that starts JupyterLab, in a folder of its own."""
    with contextlib.ExitStack() as servers:
        yield lambda *command: servers.enter_context(running([*command, *TEST_LAB], tmp_path))


@pytest.fixture
def run_lesson(browser, lab):
    """Opens a lesson, runs all its cells and returns the page."""
    page = browser.new_page(viewport={"width": 1400, "height": 1100})
    page.set_default_timeout(120_000)
    notebook = "window.jupyterapp?.shell.currentWidget"

    def run(name, lab=lab):
        page.goto(f"{lab['url']}lab/tree/{name}?reset&token={lab['token']}")
        page.wait_for_function(f"{notebook}?.sessionContext?.kernelDisplayStatus == 'idle'")
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => {})")
        return page

    yield run
    page.evaluate(f"{notebook}?.sessionContext?.shutdown()")
    page.close()


@pytest.fixture(scope="session")
def site(tmp_path_factory, worker_id):
    """The built site's `folder`, and its `url` under a sub-path of a static server."""
    pyodide = os.getenv("ARGP_PYODIDE_DIR")
    if not pyodide:
        pytest.skip("the site's tests need a local Pyodide: name its folder in ARGP_PYODIDE_DIR")
    base = tmp_path_factory.getbasetemp()
    root = (base if worker_id == "master" else base.parent) / "www"  # one build for all workers
    folder = root / "courses" / "argp"
    build = [sys.executable, "-m", "tools.site", "--out", folder, "--pyodide", pyodide]
    build += ["--frames", *(path.name for path in DRAWN)]
    with FileLock(root.with_suffix(".lock")):
        if not folder.exists():
            subprocess.run(build, cwd=ROOT, check=True)
    with server_for(root, 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield SimpleNamespace(
            folder=folder, url=f"http://127.0.0.1:{server.server_port}/courses/argp/"
        )
        server.shutdown()


@pytest.fixture
def visitor(site, browser):
    """A page in a new browser profile. Whatever it asks for must be on the site, and be found."""
    context = browser.new_context(viewport={"width": 1400, "height": 1100})
    context.set_default_timeout(180_000)
    requests, responses = [], []
    context.on("request", lambda request: requests.append(request.url))
    context.on("response", lambda response: responses.append(response))
    page = context.new_page()
    page.requests, page.responses = requests, responses
    yield page
    context.close()
    heartbeat = urljoin(site.url, "/api/service-worker-heartbeat")  # answered inside the browser
    inside = (site.url, heartbeat, "blob:http://127.0.0.1", "data:")
    assert requests and [url for url in requests if not url.startswith(inside)] == []
    assert [response.url for response in responses if response.status >= 400] == []
