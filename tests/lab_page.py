"""What a reader does on a page of JupyterLab or JupyterLite."""

import os
from pathlib import Path

from playwright.sync_api import expect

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
    picture = cell.locator("img.widget-image").first
    before = picture.get_attribute("src")
    action()
    expect(picture).not_to_have_attribute("src", before, **PATIENCE)
    expect(picture).to_have_js_property("naturalWidth", 960, **PATIENCE)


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


def upload(page, path):
    with page.expect_file_chooser() as chooser:
        page.locator(".widget-upload").click()
    chooser.value.set_files(path)


def wait_until_quiet(page):
    """An upload is several messages, and the last of them clears what a button has added."""
    page.evaluate(
        """() => {
            const kernel = jupyterapp.shell.currentWidget.sessionContext.session.kernel;
            let last = Date.now();
            kernel.anyMessage.connect(() => { last = Date.now() });
            window.isQuiet = () => kernel.status === "idle" && Date.now() - last > 2000;
        }"""
    )
    page.wait_for_function("isQuiet()")
