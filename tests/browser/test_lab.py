"""The lessons in a real JupyterLab. Set ARGP_SCREENSHOTS to a folder to keep pictures of them."""

import os
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from lab_page import (
    PATIENCE,
    check_and_photograph,
    choose,
    click,
    from_messy_files_to_reports,
    move_every_slider,
    upload,
    workbench,
)
from playwright.sync_api import expect

import argp_lib as al
from tools.lessons import read_lesson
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


def only_the_workbench(lab):
    """Lesson 12 without the long computations between its workbench and its last exercise."""
    folder = Path(lab["root_dir"])
    notebook = read_lesson(folder / "12_your_own_data.ipynb")
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    place = next(n for n, cell in enumerate(code) if "al.explorers.own_data(" in cell.source)
    notebook.cells = [*code[: place + 1], code[-1]]
    code[-1].outputs = []  # so that an output shows that all has run
    nbformat.write(notebook, folder / "workbench.ipynb")
    return "workbench.ipynb"


def test_messy_uploads_become_reports_by_mouse_alone(run_lesson, lab, tmp_path):
    page = run_lesson("12_your_own_data.ipynb")
    cell = workbench(page)
    files = from_messy_files_to_reports(page, cell, tmp_path)
    for name, download in files.items():
        saved = Path(lab["root_dir"], "argp_results_2", name)
        assert download.read_bytes() == saved.read_bytes()

    flows = al.datasets.paper_model().simulate(900, rng=3).round(2)
    name = "US$ and <b>R$ 流量"
    pd.DataFrame({name: flows}).to_csv(tmp_path / "mine.csv", index=False)
    for _ in range(2):  # the same file again must not leave it waiting
        upload(page, tmp_path / "mine.csv")
        expect(cell.get_by_text("4. The answer")).to_be_hidden(**PATIENCE)
        expect(cell).to_contain_text(f"Read 900 values of {name} from mine.csv", **PATIENCE)
        click(cell, "How much cash?")
        expect(cell.get_by_text(f"ξ = {al.fit(flows).xi:.2f}")).to_be_visible(**PATIENCE)
    check_and_photograph(page, "upload")


def test_15_megabytes_arrive_and_so_does_an_upload_during_another(run_lesson, lab, tmp_path):
    page = run_lesson(only_the_workbench(lab))
    cell, large = workbench(page), large_file(tmp_path / "large.csv")
    upload(page, large)
    choose(cell, "column", "fund 2")
    expect(cell).to_contain_text("Read 1000 values of fund 2 from large", **PATIENCE)
    slow = pd.DataFrame({"flow": al.datasets.paper_model().simulate(30_000, rng=3)})
    slow.to_csv(tmp_path / "slow.csv", index=False)
    for pause in (0, 100, 400):
        slow[: 300 + pause].to_csv(tmp_path / "second.csv", index=False)
        upload(page, tmp_path / "slow.csv")
        page.wait_for_timeout(pause)
        upload(page, tmp_path / "second.csv")
        expect(cell).to_contain_text(f"Read {300 + pause} values", **PATIENCE)
        click(cell, "How much cash?")
        expect(cell.get_by_text("Hold ").first).to_be_visible(**PATIENCE)
        expect(cell.get_by_text("Uploading…")).to_be_hidden()


def test_a_dropped_upload_leaves_no_fit_on_show(run_lesson, plain_lab, tmp_path):
    page = run_lesson(only_the_workbench(plain_lab), plain_lab)
    cell = workbench(page)
    expect(cell).to_contain_text("ξ =", **PATIENCE)
    expect(page.locator(".jp-CodeCell").last).to_contain_text("not answered yet", **PATIENCE)
    upload(page, large_file(tmp_path / "large.csv"))
    expect(cell).to_contain_text("has not arrived", **PATIENCE)
    page.wait_for_timeout(4000)  # the browser reconnects, which must not bring the old fit back
    expect(cell).not_to_contain_text("ξ =", **PATIENCE)
    check_and_photograph(page, "dropped")

    path = cell.get_by_placeholder("then Enter")
    path.fill(str(tmp_path / "large.csv"))
    path.press("Enter")
    choose(cell, "column", "fund 1")
    expect(cell).to_contain_text("Read 1000 values of fund 1 from large", **PATIENCE)
    expect(workbench(page).get_by_text("Uploading…")).to_be_hidden()
    pd.read_csv(tmp_path / "large.csv", usecols=[0, 7])[:800].to_csv(tmp_path / "large.csv")
    path.press("Enter")
    expect(cell).to_contain_text("Read 800 values of fund 7", **PATIENCE)
    upload(page, (tmp_path / "large.csv").rename(tmp_path / "small.csv"))
    expect(cell).to_contain_text("from small.csv", **PATIENCE)
