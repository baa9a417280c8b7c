"""The lessons in a real JupyterLab. Set ARGP_SCREENSHOTS to a folder to keep pictures of them."""

import os
from pathlib import Path

import pandas as pd
import pytest
from playwright.sync_api import expect

import argp_lib as al
from tools.lessons import LESSONS, code_cells, read_lesson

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
    picture = cell.locator("img.widget-image").first
    before = picture.get_attribute("src")
    action()
    expect(picture).not_to_have_attribute("src", before, **PATIENCE)
    expect(picture).to_have_js_property("naturalWidth", 960, **PATIENCE)


def nudge(handle):
    at_top = float(handle.get_attribute("aria-valuenow")) >= float(
        handle.get_attribute("aria-valuemax")
    )
    handle.press("ArrowLeft" if at_top else "ArrowRight")


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_every_slider_changes_its_picture(run_lesson, path):
    page = run_lesson(path.name)
    cells = page.locator(".jp-CodeCell", has=page.locator("img.widget-image"))
    code = code_cells(read_lesson(path))
    expect(cells).to_have_count(sum("al.explorers." in source for source in code), **PATIENCE)
    for cell in cells.all():
        handles = cell.locator(".noUi-handle")
        expect(handles.first).to_be_attached(**PATIENCE)
        for handle in handles.all():
            expect_new_picture(cell, lambda handle=handle: nudge(handle))
    check_and_photograph(page, path.stem)


def test_a_file_is_uploaded_fitted_and_saved(run_lesson, lab, tmp_path):
    flows = al.datasets.paper_model().simulate(900, rng=3).round(2)
    name, days = "<b>US$ and R$", pd.bdate_range("2020-01-01", periods=flows.size)
    pd.DataFrame({name: flows}, days).to_csv(tmp_path / "mine.csv", sep=";", decimal=",")
    page = run_lesson("12_your_own_data.ipynb")
    cell = page.locator(".jp-CodeCell", has=page.locator(".widget-upload"))

    def upload():
        with page.expect_file_chooser() as chooser:
            cell.locator(".widget-upload").click()
        chooser.value.set_files(tmp_path / "mine.csv")

    expect_new_picture(cell, upload)
    expect(cell).to_contain_text(f"Read 900 values of {name} from mine.csv", **PATIENCE)
    expect(cell).to_contain_text(f"ξ = {al.fit(flows).xi:.2f}", **PATIENCE)
    for button, text in [
        ("Check the fit", "simulated paths"),
        ("Return levels", "levels are added"),
    ]:
        cell.get_by_role("button", name=button).click()
        expect(cell).to_contain_text(text, **PATIENCE)
    cell.get_by_role("button", name="Save results").click()
    expect(cell).to_contain_text("Saved results.csv", **PATIENCE)
    assert Path(lab["root_dir"], "argp_results_1", "results.csv").is_file()
    check_and_photograph(page, "upload")
