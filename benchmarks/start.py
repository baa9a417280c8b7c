"""Time `import argp_lib` and the start of live lesson 0, in turns with an earlier commit.

It needs git, Chromium and a local Pyodide. Each visit has a new browser with an empty cache.
"""

import argparse
import gzip
import io
import os
import subprocess
import sys
import tempfile
import threading
import time
from functools import partial
from pathlib import Path
from statistics import median
from zipfile import ZipFile

from playwright.sync_api import sync_playwright

from tools import chromium
from tools.lessons import ROOT
from tools.site.server import server_for

from .report import print_table
from .timing import median_seconds

RELEASED = "3cfd437"
BUILD_LIVE = """
import sys
from pathlib import Path
from tools.site.data import credits_page, find_data
from tools.site.live import build_live
work, out, pyodide = map(Path, sys.argv[1:])
data = find_data()
build_live(work, out, data, credits_page(data), pyodide)
"""


def run_in(kit: Path, program: str, *arguments: Path) -> None:
    environment = os.environ | {"PYTHONPATH": str(kit)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed kit has its bytecode
    command = [sys.executable, "-c", program, *map(str, arguments)]
    subprocess.run(command, cwd=kit, env=environment, check=True)


def unpack(commit: str, folder: Path) -> Path:
    done = subprocess.run(["git", "archive", "--format=zip", commit], cwd=ROOT, capture_output=True)
    if done.returncode:
        sys.exit(f"git cannot give the commit {commit}: {done.stderr.decode(errors='replace')}")
    ZipFile(io.BytesIO(done.stdout)).extractall(folder)
    return folder


def visit(program: str, root: Path, name: str) -> tuple[float, float]:
    """The seconds until a slider has changed its picture, and the gzipped MB until then."""
    with server_for(root, 0) as server, sync_playwright() as playwright:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        origin = f"http://127.0.0.1:{server.server_port}/"
        browser = playwright.chromium.launch(executable_path=program, args=chromium.OFFLINE)
        page = browser.new_page(viewport={"width": 1400, "height": 1100})
        page.set_default_timeout(600_000)
        asked: set[str] = set()
        page.context.on("request", lambda request: asked.add(request.url.partition("?")[0]))
        began = time.perf_counter()
        page.goto(f"{origin}{name}/live/lab/index.html?path=notebooks/00_start_here.ipynb")
        page.wait_for_function(
            "document.getElementById('argp-loading')?.textContent.includes('Python is ready')"
        )
        page.locator("#argp-loading").get_by_role("button", name="Run all cells").click()
        page.wait_for_function("document.querySelector('img.widget-image')?.naturalWidth")
        before = page.locator("img.widget-image").first.get_attribute("src")
        page.locator(".noUi-handle").first.press("ArrowRight")
        moved = "before => document.querySelector('img.widget-image').src != before"
        page.wait_for_function(moved, arg=before)
        seconds = time.perf_counter() - began
        browser.close()
        server.shutdown()
    files = [root / url.removeprefix(origin) for url in asked if url.startswith(origin)]
    sizes = [len(gzip.compress(path.read_bytes(), 6)) for path in files if path.is_file()]
    return seconds, sum(sizes) / 1e6


def compare(commit: str, pyodide: Path, program: str, rounds: int) -> bool:
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary)
        kits = {"now": ROOT, "then": unpack(commit, work / "earlier")}
        for name, kit in kits.items():
            run_in(kit, BUILD_LIVE, work / name, work / "www" / name / "live", pyodide)
        imports = [partial(run_in, kit, "import argp_lib") for kit in kits.values()]
        importing = median_seconds(*imports, rounds=11)
        turns = [[visit(program, work / "www", name) for name in kits] for _ in range(rounds)]
    starting = [median(seconds for seconds, _ in visits) for visits in zip(*turns, strict=True)]
    sizes = [megabytes for _, megabytes in turns[-1]]
    rows = [
        [what, f"{now:.{digits}f} {unit}", f"{then:.{digits}f} {unit}", f"{now / then:.2f}", target]
        for what, (now, then), digits, unit, target in [
            ("`import argp_lib`, with Python's own start", importing, 2, "s", "ratio ≤ 0.7"),
            ("from opening live lesson 0 to a moved slider", starting, 1, "s", "ratio ≤ 0.7"),
            ("downloaded until then, gzipped", sizes, 1, "MB", "≤ 55 MB"),
        ]
    ]
    print_table(["", "now", commit, "ratio", "target"], rows)
    return max(importing[0] / importing[1], starting[0] / starting[1]) <= 0.7 and sizes[0] <= 55


def main(options: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="python run.py speed start", description=__doc__)
    parser.add_argument(
        "--against", default=RELEASED, metavar="COMMIT", help="default: %(default)s"
    )
    parser.add_argument("--rounds", type=int, default=3, help="visits of each; default: 3")
    parser.add_argument(
        "--pyodide",
        type=Path,
        default=os.getenv("ARGP_PYODIDE_DIR") or None,
        metavar="FOLDER",
        help="as for the site; default: ARGP_PYODIDE_DIR",
    )
    arguments = parser.parse_args(options)
    if not (arguments.pyodide and arguments.pyodide.is_dir()):
        parser.error("name the folder of a local Pyodide in --pyodide")
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    if not (program := chromium.find_program()):
        parser.error(f"this needs one of {', '.join(chromium.NAMES)} on PATH")
    is_met = compare(arguments.against, arguments.pyodide.resolve(), program, arguments.rounds)
    sys.exit(0 if is_met else "Targets missed in: start")
