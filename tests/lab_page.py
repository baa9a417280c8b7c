"""What a reader does on a page of JupyterLab or JupyterLite."""

import os
from pathlib import Path

import messy_files
import pandas as pd
import pytest
from playwright.sync_api import expect

import argp_lib as al
from tools.lessons import code_cells, read_lesson

PATIENCE = {"timeout": 60_000}
TROUBLE = (
    "[data-mime-type='application/vnd.jupyter.stderr'], [data-mjx-error], "
    ".jp-OutputArea :text-matches('Error [(]|Error displaying widget|model not found')"
)


def check_and_photograph(page, name):
    assert page.locator(".jp-Notebook").locator(TROUBLE).all_inner_texts() == []
    # A dollar sign that is left in the prose is a formula that was not set.
    expect(page.locator(".jp-MarkdownOutput", has_text="$")).to_have_count(0, **PATIENCE)
    if folder := os.getenv("ARGP_SCREENSHOTS"):
        scroller = page.locator(".jp-Notebook .jp-WindowedPanel-outer")
        height = scroller.evaluate("e => { e.scrollTop = 0; return e.scrollHeight }")
        page.set_viewport_size({"width": 1400, "height": height + 200})
        page.wait_for_timeout(1000)
        page.locator(".jp-Notebook").screenshot(path=Path(folder, f"{name}.png"))


def expect_new_picture(cell, action):
    """The workbench has several, and each slider moves one of them."""
    before = cell.locator("img.widget-image").evaluate_all("all => all.map(one => one.src)")
    action()
    old = ", ".join(f'[src="{address}"]' for address in before)
    new = cell.locator(f"img.widget-image:not({old})").first
    expect(new).to_have_js_property("naturalWidth", 960, **PATIENCE)


def nudge(handle):
    if (now := handle.get_attribute("aria-valuenow")) is None:  # ipywidgets 7
        at_top = "100%" in handle.get_attribute("style")
    else:
        at_top = float(now) >= float(handle.get_attribute("aria-valuemax"))
    handle.press("ArrowLeft" if at_top else "ArrowRight")


def move_every_slider(page, path):
    cells = page.locator(".jp-CodeCell", has=page.locator("img.widget-image"))
    code = code_cells(read_lesson(path))
    expect(cells).to_have_count(sum("al.explorers." in source for source in code), **PATIENCE)
    for cell in cells.all():
        handles = cell.locator(".noUi-handle, .ui-slider-handle")
        expect(handles.first).to_be_attached(**PATIENCE)
        for handle in handles.all():
            expect_new_picture(cell, lambda handle=handle: nudge(handle))


def workbench(page):
    return page.locator(".jp-CodeCell", has=page.locator(".widget-upload"))


def choose(bench, label, option):
    bench.get_by_label(label, exact=True).select_option(value=option, **PATIENCE)


def click(bench, label):
    bench.get_by_role("button", name=label).click(**PATIENCE)


def download_results(page, bench):
    click(bench, "Save results")
    files = {}
    for name in ("results.csv", "report.html"):
        with page.expect_download(timeout=300_000) as download:
            bench.get_by_role("link", name=name).click(timeout=300_000)
        assert download.value.suggested_filename == name
        files[name] = Path(download.value.path())
    return files


def from_messy_files_to_reports(page, bench, folder):
    """By mouse alone. The numbers must be those of the library for the series that each holds."""
    content, flow = messy_files.gauge()
    (folder / "gauge.csv").write_bytes(content)
    upload(page, folder / "gauge.csv")
    expect(bench).to_contain_text("Nullpunkt", **PATIENCE)
    expect(bench.get_by_text("4. The answer")).to_be_hidden()
    choose(bench, "column", "Nullpunkt")
    click(bench, "Set skip to 4")
    expect(bench).not_to_contain_text("Nullpunkt", **PATIENCE)
    choose(bench, "column", "Abfluss (m3/s)")
    expect(bench).to_contain_text(f"Read {flow.size} values", **PATIENCE)
    click(bench, "How high, how often?")
    expect(bench.get_by_text("About once in 100 years")).to_be_visible(**PATIENCE)
    files = download_results(page, bench)
    found = pd.read_csv(files["results.csv"], index_col=0)["value"]
    assert float(found["level_100_years"]) == pytest.approx(al.return_levels(flow).level[100])
    assert "-9999" in files["report.html"].read_text(encoding="utf-8")
    photograph(page, "gauge")

    content, paid = messy_files.ledger()
    (folder / "ledger.csv").write_bytes(content)
    upload(page, folder / "ledger.csv")
    expect(bench).to_contain_text("simulated payment", **PATIENCE)
    choose(bench, "column", "amount")
    click(bench, "Set repeated to sum")
    click(bench, "How much cash?")
    click(bench, "Set outflows are to negative")
    expect(bench).to_contain_text("Do not rely on this yet", **PATIENCE)
    click(bench, "Set absent to zero")
    expect(bench).to_contain_text(f"Read {paid.size} values", **PATIENCE)
    expect(bench).not_to_contain_text("Do not rely on this yet", **PATIENCE)
    files = download_results(page, bench)
    found = pd.read_csv(files["results.csv"], index_col=0)["value"]
    assert float(found["reserve"]) == pytest.approx(al.reserve(paid))
    assert "How much cash?" in files["report.html"].read_text(encoding="utf-8")
    photograph(page, "ledger")
    return files


def photograph(page, name):
    if folder := os.getenv("ARGP_SCREENSHOTS"):
        size = page.viewport_size
        page.set_viewport_size({**size, "height": 3300})
        page.wait_for_timeout(1000)
        page.screenshot(path=Path(folder, f"{name}_{page.title()[:2]}.png"))
        page.set_viewport_size(size)


def upload(page, path):
    with page.expect_file_chooser() as chooser:
        page.locator(".widget-upload").click()
    chooser.value.set_files(path)
