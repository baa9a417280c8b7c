"""The lessons in a real JupyterLab. Set ARGP_SCREENSHOTS to a folder to keep pictures of them."""

import os
from pathlib import Path

import pandas as pd
import pytest
from lab_page import (
    PATIENCE,
    check_and_photograph,
    expect_new_picture,
    move_every_slider,
    upload,
    wait_until_quiet,
    workbench,
)
from playwright.sync_api import expect

import argp_lib as al
from tools.published import PUBLISHED


@pytest.mark.parametrize("path", PUBLISHED.lessons, ids=lambda path: path.stem)
def test_every_slider_changes_its_picture(run_lesson, path):
    page = run_lesson(path.name)
    move_every_slider(page, path)
    check_and_photograph(page, path.stem)


def test_a_solution_opens_folded_and_with_its_formulas_set(run_lesson):
    page = run_lesson("03_argp_construction.ipynb")
    page.get_by_role("link", name="Solution 3.5").click()
    preview = page.locator(".jp-MarkdownViewer")
    asked, other = (preview.locator("details", has_text=f"Solution 3.{n}") for n in (5, 1))
    expect(asked.locator("p").first).to_be_hidden(**PATIENCE)
    asked.locator("summary").click()
    expect(asked.locator("mjx-container").first).to_be_visible(**PATIENCE)
    expect(other.locator("p").first).to_be_hidden()
    assert "$" not in preview.text_content() and preview.locator("[data-mjx-error]").count() == 0
    if folder := os.getenv("ARGP_SCREENSHOTS"):
        page.screenshot(path=Path(folder, "solution.png"))


def large_file(path):
    """15 MB: 1000 days of 1000 simulated funds, each a multiple of the first."""
    flows = al.datasets.paper_model().simulate(1000, rng=3)
    funds = {f"fund {k}": k * flows for k in range(1, 1001)}
    pd.DataFrame(funds, pd.bdate_range("2020-01-01", periods=flows.size)).to_csv(path)
    assert path.stat().st_size > 15e6
    return path


def test_a_file_is_uploaded_fitted_saved_and_downloaded(run_lesson, lab, tmp_path):
    flows = al.datasets.paper_model().simulate(900, rng=3).round(2)
    name, days = "<b>US$ and R$", pd.bdate_range("2020-01-01", periods=flows.size)
    pd.DataFrame({name: flows}, days).to_csv(tmp_path / "mine.csv", sep=";", decimal=",")
    page = run_lesson("12_your_own_data.ipynb")
    cell = workbench(page)
    for _ in range(2):  # the same file again must not leave it waiting
        expect_new_picture(cell, lambda: upload(page, tmp_path / "mine.csv"))
        wait_until_quiet(page)
        expect(cell).to_contain_text(f"Read 900 values of {name} from mine.csv", **PATIENCE)
        expect(cell).to_contain_text(f"ξ = {al.fit(flows).xi:.2f}", **PATIENCE)
    for button, text in [
        ("Check the fit", "simulated paths"),
        ("Return levels", "levels are added"),
        ("Backtest", "backtest is added"),
        ("Save results", "Saved results.csv"),
    ]:
        cell.get_by_role("button", name=button).click()
        expect(cell).to_contain_text(text, **PATIENCE)
    for file in ("results.csv", "report.html"):
        with page.expect_download() as download:
            cell.get_by_role("link", name=file).click()
        saved = Path(lab["root_dir"], "argp_results_1", file).read_bytes()
        assert download.value.suggested_filename == file
        assert Path(download.value.path()).read_bytes() == saved
    check_and_photograph(page, "upload")


def test_15_megabytes_arrive(run_lesson, tmp_path):
    page = run_lesson("12_your_own_data.ipynb")
    upload(page, large_file(tmp_path / "large.csv"))
    expect(workbench(page)).to_contain_text("Read 1000 values of fund 1 from large", **PATIENCE)
    expect(workbench(page).get_by_text("Uploading…")).to_be_hidden()


def test_a_dropped_upload_leaves_no_fit_on_show(run_lesson, plain_lab, tmp_path):
    page = run_lesson("12_your_own_data.ipynb", plain_lab)
    cell = workbench(page)
    expect(cell).to_contain_text("ξ =", **PATIENCE)
    expect(page.locator(".jp-CodeCell").last).to_contain_text("not answered yet", **PATIENCE)
    upload(page, large_file(tmp_path / "large.csv"))
    expect(cell).to_contain_text("has not arrived", **PATIENCE)
    expect(cell).not_to_contain_text("ξ =", **PATIENCE)
    check_and_photograph(page, "dropped")

    path = cell.get_by_placeholder("then Enter")
    path.fill(str(tmp_path / "large.csv"))
    path.press("Enter")
    expect(cell).to_contain_text("Read 1000 values of fund 1 from large", **PATIENCE)
    expect(workbench(page).get_by_text("Uploading…")).to_be_hidden()
    pd.read_csv(tmp_path / "large.csv", usecols=[0, 7])[:800].to_csv(tmp_path / "large.csv")
    path.press("Enter")
    expect(cell).to_contain_text("Read 800 values of fund 7", **PATIENCE)
    upload(page, (tmp_path / "large.csv").rename(tmp_path / "small.csv"))
    expect(cell).to_contain_text("from small.csv", **PATIENCE)
