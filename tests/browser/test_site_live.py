"""The lessons in the site's JupyterLite. ARGP_EVERY_LESSON=1 runs all of them, not just two.

Each start of Python is slow, so each test checks all that it can with one.
"""

import gzip
import json
import os
import threading
from functools import partial
from http.server import ThreadingHTTPServer
from urllib.parse import urlsplit

import pandas as pd
import pytest
import rdata
from lab_page import PATIENCE, from_messy_files_to_reports, upload, workbench
from live_page import (
    LONG,
    NOTEBOOK,
    check_numbers_and_sliders,
    confirm_restart,
    counts,
    expect_at_top,
    forbid_caching,
    intercept,
    notice,
    open_at_last_explorer,
    pictures,
    run_code,
    saved_pictures,
    send,
    watch,
)
from playwright.sync_api import expect

import argp_lib as al
from tools.lessons import ROOT, code_cells, read_lesson
from tools.published import PUBLISHED
from tools.site import server
from tools.site.kernel import KERNEL, kernel_settings

FIRST = PUBLISHED.lessons[0]
LATER = [
    path
    for path in PUBLISHED.lessons[1:]
    if os.getenv("ARGP_EVERY_LESSON") or path.name.startswith("14")
]
# The names under which the released site keeps a reader's work.
STORED = """path => new Promise((answer) => {
    indexedDB.open("JupyterLite Storage - /courses/argp/live/").onsuccess = ({ target }) => {
        const reading = target.result.transaction("files").objectStore("files").get(path);
        reading.onsuccess = () => answer(JSON.stringify(reading.result.content));
    };
})"""


def failure(name):
    return f"the download of {name} failed. Check your connection, and reload the page."


def test_the_first_lesson_from_an_impatient_start_to_the_next_visit(visitor, site, monkeypatch):
    arrived = threading.Event()
    intercept(monkeypatch, "/scipy-", lambda _: arrived.wait(120))
    name = open_at_last_explorer(visitor, site, FIRST)
    seen = watch(visitor, name)
    confirm_restart(visitor, "restart-run-all")
    expect(notice(visitor)).to_contain_text("will run as soon as it is ready", **PATIENCE)
    visitor.get_by_role("menuitem", name="Run", exact=True).click()
    visitor.get_by_role("menuitem", name="Run All Cells", exact=True).click()
    visitor.wait_for_timeout(500)
    moved, fewest_pictures = seen()
    assert moved < 30 and fewest_pictures == saved_pictures(FIRST)

    cells = visitor.locator(".jp-CodeCell")
    cells.nth(-2).locator(".cm-content").press("Shift+Enter")
    cells.last.locator(".cm-content").click()
    visitor.locator("[data-command='notebook:run-cell-and-select-next']").first.click()
    visitor.wait_for_timeout(500)
    assert pictures(visitor).count() == saved_pictures(FIRST)
    arrived.set()
    expect(notice(visitor)).to_be_hidden(**LONG)
    n = cells.count()  # all ran twice, and the last two a third time
    assert counts(visitor) == [*range(n + 1, 2 * n - 1), 2 * n + 1, 2 * n + 2]

    check_numbers_and_sliders(visitor, FIRST)
    check_that_the_start_is_light(visitor, site)
    check_that_readers_can_write_code(visitor, monkeypatch)
    check_that_an_answer_is_judged_and_outlasts_the_page(visitor)


def check_that_the_start_is_light(visitor, site):
    asked = {urlsplit(url).path.partition("/live/")[2] for url in visitor.requests}
    files = [site.folder / "live" / name for name in asked]
    sizes = [len(gzip.compress(path.read_bytes(), 6)) for path in files if path.is_file()]
    assert 40e6 < sum(sizes) <= 55e6
    asking = "import json, sitecustomize; print(json.dumps(sitecustomize.compiled))"
    said = run_code(visitor, asking)
    assert said.startswith("{"), "The site was built without bytecode."
    assert sum(json.loads(said).values()) < 500_000, f"Add to bytecode/modules.txt: {said}"


def check_that_readers_can_write_code(visitor, monkeypatch):
    said = run_code(visitor, "def mine():\n    return al.ARGP(0.2, 1, beta=7)\nmine()")
    assert "----> 2     return al.ARGP(0.2, 1, beta=7)" in said
    assert "argp_lib/_checks.py" in said and "raise " in said
    kernel = f"{NOTEBOOK}.sessionContext.session.kernel"
    reply = visitor.evaluate(f"{kernel}.requestComplete({{code: 'al.fit_g', cursor_pos: 8}})")
    assert reply["content"]["matches"][0].endswith("fit_gpd")

    late = "import fontTools; print(fontTools.__name__)"
    with monkeypatch.context() as patch:
        intercept(patch, "/fonttools-", lambda _: False)
        assert "The download of fontTools failed" in run_code(visitor, late)
    assert run_code(visitor, late) == "fontTools\n"

    first = f"{NOTEBOOK}.content.widgets.find((cell) => cell.model.type == 'code').model"
    before, source = counts(visitor), visitor.evaluate(f"{first}.sharedModel.source")
    visitor.evaluate(f"{first}.sharedModel.setSource('1 / 0')")
    visitor.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    expect(visitor.locator(".jp-InputPrompt", has_text="*")).to_have_count(0)
    after = counts(visitor)
    assert after[0] > before[0] and after[1:] == before[1:]  # an error stops the run
    visitor.evaluate(f"source => {first}.sharedModel.setSource(source)", source)


def check_that_an_answer_is_judged_and_outlasts_the_page(visitor):
    cell = visitor.locator(".jp-CodeCell", has_text='check("0.1"')
    cell.get_by_text("None", exact=True).dblclick()
    visitor.keyboard.type("0.35")
    visitor.keyboard.press("Control+Enter")
    expect(cell).to_contain_text("Exercise 0.1: correct.", **PATIENCE)
    visitor.evaluate(f"{NOTEBOOK}.context.save()")
    # With its widgets, just as the released site has saved it.
    assert "widget-view+json" in visitor.evaluate(STORED, f"notebooks/{FIRST.name}")
    visitor.reload()
    expect(cell).to_contain_text("answer = 0.35", **PATIENCE)
    expect(pictures(visitor)).to_have_count(saved_pictures(FIRST), **PATIENCE)
    expect(visitor.get_by_text("Loading widget")).to_have_count(0)
    visitor.locator(".jp-DirListing-item", has_text="00_start_here").click(button="right")
    with visitor.expect_download() as download:
        visitor.get_by_role("menuitem", name="Download", exact=True).click()
    assert "answer = 0.35" in "".join(code_cells(read_lesson(download.value.path())))
    visitor.get_by_role("link", name="Solution 0.1").click()
    expect(visitor.locator(".jp-MarkdownViewer details")).to_have_count(2, **PATIENCE)


@pytest.fixture
def default_pyodide(visitor, site, monkeypatch):
    """The settings of a site built without --pyodide, with another origin for the official host."""

    class Host(server._Handler):
        def translate_path(self, path):
            return super().translate_path(path.removeprefix("/pyodide/v0.27.7/full"))

        def end_headers(self):
            self.send_header("Access-Control-Allow-Origin", "*")
            super().end_headers()

    handler = partial(Host, directory=os.environ["ARGP_PYODIDE_DIR"])
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as host:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        origin = f"http://127.0.0.1:{host.server_port}/"
        config = json.loads((site.folder / "live" / "jupyter-lite.json").read_bytes())
        settings = kernel_settings(site.folder / "live", None)
        config["jupyter-config-data"]["litePluginSettings"] = {f"{KERNEL}:kernel": settings}
        content = json.dumps(config).replace("https://cdn.jsdelivr.net/", origin).encode()
        intercept(monkeypatch, "/live/jupyter-lite.json", partial(send, content=content))
        yield f"{origin}pyodide/v0.27.7/full/"
        visitor.goto("about:blank")
        host.shutdown()
    visitor.requests[:] = [url for url in visitor.requests if not url.startswith(origin)]


@pytest.mark.parametrize("path", LATER, ids=lambda path: path.stem)
def test_a_lesson_runs_on_the_default_pyodide_and_keeps_the_readers_place(
    visitor, site, default_pyodide, path, monkeypatch
):
    forbid_caching(monkeypatch)  # so that a restart downloads again
    name = open_at_last_explorer(visitor, site, path)
    expect(notice(visitor)).to_contain_text("Python is ready", **LONG)
    assert f"{default_pyodide}pyodide.asm.wasm" in visitor.requests
    assert [url for url in visitor.requests if "/static/pyodide/" in url] == []
    seen = watch(visitor, name)
    notice(visitor).get_by_role("button", name="Run all cells").click()
    expect(notice(visitor)).to_contain_text("Running", **PATIENCE)
    expect(notice(visitor)).to_be_hidden(**LONG)
    expect_at_top(visitor, name)
    moved, fewest_pictures = seen()
    assert moved < 30 and fewest_pictures >= saved_pictures(path) - 2  # each in its turn
    check_numbers_and_sliders(visitor, path)

    check_that_failed_downloads_are_named(visitor, monkeypatch)
    expect(visitor.locator("img.widget-image")).to_have_count(0)  # gone with their Python
    expect(pictures(visitor)).to_have_count(saved_pictures(path))


def check_that_failed_downloads_are_named(visitor, monkeypatch):
    faults = {
        "bytecode": lambda _: False,  # the connection drops
        "pyodide.asm.wasm": partial(send, content=b"\0asm", length=10**7),  # it breaks off
        "scipy": partial(send, content=b"<p>Log in to this network"),
    }
    for name, fault in faults.items():
        with monkeypatch.context() as patch:
            intercept(patch, f"/{name}", fault)
            confirm_restart(visitor, "restart-kernel")
            expect(notice(visitor)).to_contain_text(failure(name), **PATIENCE)
        expect(notice(visitor)).to_be_visible()
        expect(notice(visitor).get_by_role("button", name="Run all cells")).to_be_hidden()


def test_files_are_analysed_with_no_code_and_without_leaving_the_browser(
    visitor, site, tmp_path, monkeypatch
):
    flows = al.datasets.paper_model().simulate(900, rng=3).round(2)
    table = pd.DataFrame({"flow": flows}, pd.bdate_range("2020-01-01", periods=flows.size))
    table.to_excel(tmp_path / "mine.xlsx")
    rdata.write_rds(tmp_path / "mine.rds", pd.DataFrame({"flow": flows[:700]}))
    visitor.goto(site.url)
    with monkeypatch.context() as patch:
        intercept(patch, "/scipy-", lambda _: False)
        visitor.locator("a[href$='live/analyse/index.html']").first.click()
        expect(visitor.get_by_text("Your file stays on your computer.")).to_be_visible()
        expect(visitor.locator("#argp-starting")).to_contain_text(failure("scipy"), **PATIENCE)
        expect(visitor.locator("#argp-starting progress")).to_be_hidden()
    visitor.reload()
    bench = workbench(visitor).locator(".jp-Cell-outputArea")
    expect(bench.get_by_text("These data are simulated.")).to_be_visible(**LONG)
    for part in (".cm-editor", "#jp-MainMenu", ".argp-path", "#argp-starting"):
        expect(visitor.locator(part).first).to_be_hidden()
    visitor.context.set_offline(True)  # so nothing that follows can need a server

    upload(visitor, ROOT / "tests" / "data" / "files" / "from_1900.xls")
    expect(bench).to_contain_text("the browser does not have. Save the file as xlsx", **PATIENCE)
    for name in ("mine.rds", "mine.xlsx"):  # the second does not wait for the first
        upload(visitor, tmp_path / name)
    expect(bench).to_contain_text("Read 900 values of flow from mine.xlsx", **PATIENCE)
    upload(visitor, tmp_path / "mine.rds")
    expect(bench).to_contain_text("Read 700 values of flow from mine.rds", **PATIENCE)
    from_messy_files_to_reports(visitor, bench, tmp_path)
    sent = [response for response in visitor.responses if response.request.method != "GET"]
    assert all(response.from_service_worker for response in sent)  # the browser's own drive
    assert visitor.evaluate("indexedDB.databases()") == []
