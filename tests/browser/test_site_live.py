"""The lessons in the site's JupyterLite. ARGP_EVERY_LESSON=1 runs all of them, not just two."""

import os
import re

import nbformat
import pandas as pd
import pytest
import rdata
from lab_page import (
    PATIENCE,
    check_and_photograph,
    from_messy_files_to_reports,
    move_every_slider,
    upload,
    workbench,
)
from playwright.sync_api import expect

import argp_lib as al
from tools.lessons import ROOT, code_cells, lacks_real_data, read_lesson
from tools.published import PUBLISHED

LONG = {"timeout": 600_000}
NOTEBOOK = "jupyterapp.shell.currentWidget"
LESSONS = [
    path
    for path in PUBLISHED.lessons
    if os.getenv("ARGP_EVERY_LESSON") or path.name.startswith(("00", "14"))
]


def run_live(page, site, lesson):
    """As a reader does: the page's button, then that of the notice."""
    page.goto(f"{site.url}notebooks/{lesson}.html")
    page.get_by_role("link", name="Run this lesson in your browser").click()
    notice = page.locator("#argp-loading")
    expect(notice).to_contain_text("Loading Python", **PATIENCE)
    expect(notice).to_be_visible()
    expect(notice).to_contain_text("Python is ready", **LONG)
    page.evaluate("jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
    notice.get_by_role("button", name="Run all cells").click()
    expect(notice).to_contain_text("Running", **PATIENCE)
    expect(notice).to_be_hidden(**LONG)


def printed(notebook):
    """The text that each code cell shows."""

    def text(output):
        shown = output.get("text") or output.get("data", {}).get("text/plain")
        shown = "".join(shown or output.get("traceback", ""))
        return "" if re.match(r" *\d+%\|", shown) else shown  # a progress bar depends on speed

    return ["".join(map(text, c.outputs)) for c in notebook.cells if c.cell_type == "code"]


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_prints_the_saved_numbers_and_its_sliders_move(visitor, site, path):
    run_live(visitor, site, path.stem)
    saved = read_lesson(path)
    live = nbformat.from_dict(visitor.evaluate(f"{NOTEBOOK}.context.model.toJSON()"))
    move_every_slider(visitor, path)
    check_and_photograph(visitor, f"live_{path.stem}")
    assert any("scipy" in url for url in visitor.requests), "The kernel's requests go unseen."
    if lacks_real_data(saved):
        expect(visitor.get_by_text("built without the real files").first).to_be_attached()
    else:
        assert printed(live) == printed(saved)
    if path.stem == "00_start_here":  # here, because each start of the kernel takes a minute
        check_that_an_answer_is_judged_and_outlasts_the_page(visitor)


def check_that_an_answer_is_judged_and_outlasts_the_page(visitor):
    cell = visitor.locator(".jp-CodeCell", has_text='check("0.1"')
    cell.get_by_text("None", exact=True).dblclick()
    visitor.keyboard.type("0.35")
    visitor.keyboard.press("Control+Enter")
    expect(cell).to_contain_text("Exercise 0.1: correct.", **PATIENCE)
    visitor.evaluate(f"{NOTEBOOK}.context.save()")
    visitor.reload()
    expect(cell).to_contain_text("answer = 0.35", **PATIENCE)
    visitor.locator(".jp-DirListing-item", has_text="00_start_here").click(button="right")
    with visitor.expect_download() as download:
        visitor.get_by_role("menuitem", name="Download", exact=True).click()
    assert "answer = 0.35" in "".join(code_cells(read_lesson(download.value.path())))
    visitor.get_by_role("link", name="Solution 0.1").click()
    expect(visitor.locator(".jp-MarkdownViewer details")).to_have_count(2, **PATIENCE)


def test_files_are_analysed_with_no_code_and_without_leaving_the_browser(visitor, site, tmp_path):
    flows = al.datasets.paper_model().simulate(900, rng=3).round(2)
    table = pd.DataFrame({"flow": flows}, pd.bdate_range("2020-01-01", periods=flows.size))
    table.to_excel(tmp_path / "mine.xlsx")
    rdata.write_rds(tmp_path / "mine.rds", pd.DataFrame({"flow": flows[:700]}))
    visitor.goto(site.url)
    visitor.get_by_role("link", name="▶ Analyse your file").click()
    expect(visitor.get_by_text("Your file stays on your computer.")).to_be_visible()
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
