"""Explorers on the site's pages, with no Python. ARGP_EVERY_LESSON=1 draws and moves them all."""

import base64
import gzip
import io
import shutil
import statistics

import ipywidgets as widgets
import nbformat
import numpy as np
import pytest
from claimed import explorers_of
from PIL import Image
from playwright.sync_api import expect
from site_pages import DRAWN, PHONE, nudge, open_explorer

from tools.lessons import ROOT, explorer_name, read_lesson
from tools.site import cache, notches
from tools.site.drawing import controls_of, frame_of
from tools.site.elements import Elements
from tools.site.frames import frames_of

pytestmark = pytest.mark.filterwarnings("ignore::argp_lib.ArgpWarning")
PAGES = ["index.html", *(f"notebooks/{path.stem}.html" for path in DRAWN)]
LAYOUT_SHIFT = """() => {
    const observer = new PerformanceObserver(() => {});
    observer.observe({ type: "layout-shift", buffered: true });
    return observer.takeRecords().reduce((sum, shift) => sum + shift.value, 0);
}"""
TIMED_MOVES = """async (explorer) => {
    const sleep = (time) => new Promise((wake) => setTimeout(wake, time));
    const times = [];
    for (const slider of explorer.querySelectorAll("input[type=range]")) {
        slider.focus();
        await sleep(200);
        let step = 1;
        for (let move = 0; move < 8; move++) {
            const [before, start] = [explorer.dataset.frame, performance.now()];
            const next = slider.valueAsNumber + step;
            if (next < 0 || next > slider.max) step = -step;
            slider.valueAsNumber += step;
            slider.dispatchEvent(new Event("input"));
            while (explorer.dataset.frame === before) await sleep(0);
            await new Promise(requestAnimationFrame);
            times.push(performance.now() - start);
            await sleep(100);
        }
    }
    return times;
}"""


def pixels(explorer):
    address = explorer.locator("canvas").evaluate("canvas => canvas.toDataURL()")
    return as_array(Image.open(io.BytesIO(base64.b64decode(address.partition(",")[2]))))


def as_array(picture):
    return np.asarray(picture.convert("L"), dtype=float)


def set_as_on_the_page(live, explorer):
    """By what a reader sees of each control, and not by the build's own numbering."""
    for name, widget in controls_of(live).items():
        control = explorer.locator(f"[name={name}]")
        assert control.get_attribute("aria-label") == widget.description
        if isinstance(widget, widgets.Checkbox):
            widget.value = control.is_checked()
            continue
        text = control.get_attribute("aria-valuetext") or control.input_value()
        if hasattr(widget, "options"):
            widget.label = text
        else:
            widget.value = float(text)


@pytest.mark.parametrize("page", PAGES)
def test_a_first_slider_moves_after_a_small_download(site, visitor, page):
    explorer = open_explorer(visitor, site.url + page)
    visitor.evaluate("window.MathJax?.startup?.promise")
    before = pixels(explorer)
    nudge(explorer, explorer.locator("input[type=range]").first)
    assert (pixels(explorer) != before).any()
    visitor.wait_for_load_state("networkidle")
    files = {site.folder / url.removeprefix(site.url).partition("?")[0] for url in visitor.requests}
    size = sum(len(gzip.compress(file.read_bytes())) for file in files)
    print(f"{page}: {size / 1e6:.2f} MB gzipped")
    assert size <= 1.5e6 and not any(file.is_relative_to(site.folder / "live") for file in files)


@pytest.mark.parametrize("path", DRAWN, ids=lambda path: path.stem)
def test_each_control_gives_the_live_picture_and_caption_and_nothing_jumps(site, visitor, path):
    names = list(filter(None, (explorer_name(cell.source) for cell in read_lesson(path).cells)))
    assert names
    for index, name in enumerate(names):
        explorer = open_explorer(visitor, f"{site.url}notebooks/{path.stem}.html", index)
        live, height = explorers_of(int(path.name[:2]))[name], explorer.bounding_box()["height"]
        assert explorer.locator("input, select").count() == len(controls_of(live))
        for control in explorer.locator("input, select").all():
            before = pixels(explorer)
            nudge(explorer, control)
            set_as_on_the_page(live, explorer)
            picture, caption = frame_of(live)
            shown, wanted = pixels(explorer), as_array(picture)
            # Compression blurs a little everywhere. Another setting moves whole lines.
            assert np.abs(shown - wanted).max() < 70, name
            assert np.abs(shown - wanted).sum() <= np.abs(before - wanted).sum(), name
            assert explorer.get_by_role("status").text_content().endswith(caption)
            assert explorer.bounding_box()["height"] == height, name


@pytest.mark.parametrize("delay", [0, 100])
def test_a_neighbouring_notch_shows_at_once_even_on_a_slow_line(site, visitor, delay):
    network = visitor.context.new_cdp_session(visitor)
    network.send("Network.enable")
    speeds = {"downloadThroughput": -1, "uploadThroughput": -1}
    network.send("Network.emulateNetworkConditions", {"offline": False, "latency": delay} | speeds)
    times = []
    for page in PAGES[1:]:
        times += open_explorer(visitor, site.url + page).evaluate(TIMED_MOVES)
    median = statistics.median(times)
    print(f"Delay {delay} ms: median {median:.0f} ms, longest {max(times):.0f}, of {len(times)}")
    assert median <= 50


@pytest.mark.parametrize("screen", [{"width": 1280, "height": 720}, PHONE], ids=["desk", "phone"])
def test_the_home_page_opens_on_sliders_and_has_three_doors(site, visitor, screen):
    visitor.set_viewport_size(screen)
    visitor.goto(site.url)
    for slider in ("β (build-up)", "γ (no fresh draw)"):
        expect(visitor.get_by_role("slider", name=slider)).to_be_in_viewport(ratio=1)
    expect(visitor.locator("canvas")).to_be_in_viewport(ratio=0.5)
    assert visitor.locator(".doors b").all_inner_texts() == ["Learn", "Teach", "Analyse your file"]
    assert "run.py" not in visitor.locator("article").inner_text()
    assert visitor.evaluate(LAYOUT_SHIFT) < 0.05


def test_after_going_back_the_controls_and_the_picture_agree(site, visitor):
    explorer = open_explorer(visitor, site.url)
    slider = explorer.get_by_role("slider").first
    slider.press("Home")
    visitor.locator(".doors a").first.click()
    visitor.go_back()
    expect(explorer).to_have_attribute("aria-busy", "false")
    seen = slider.input_value(), slider.get_attribute("aria-valuetext")
    assert (*seen, explorer.get_attribute("data-frame")) in [
        ("0", "0.00", "0-45"),
        ("9", "0.80", "40-45"),
    ]


def test_on_a_phone_a_finger_moves_a_slider_above_stacked_panels(site, browser):
    with browser.new_context(viewport=PHONE, has_touch=True, is_mobile=True) as context:
        page = context.new_page()
        explorer = open_explorer(page, site.url + "index.html")
        slider, touch = explorer.get_by_role("slider").first, context.new_cdp_session(page)
        box, before = slider.bounding_box(), pixels(explorer)
        assert before.shape[0] > before.shape[1] and box["height"] >= 40
        for kind, share in [("touchStart", 0.62), ("touchMove", 0.4), ("touchMove", 0.01)]:
            place = {"x": box["x"] + share * box["width"], "y": box["y"] + box["height"] / 2}
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [place]})
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        expect(slider).to_have_attribute("aria-valuetext", "0.00")
        expect(explorer).to_have_attribute("data-frame", "0-45")
        assert (pixels(explorer) != before).any()


def test_without_javascript_the_still_remains(site, browser):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(f"{site.url}notebooks/00_start_here.html")
        expect(page.locator("argp-explorer img").first).to_be_visible()
        expect(page.get_by_role("link", name="Move these controls")).to_have_count(2)
        expect(page.locator("article :is(input, canvas, button)")).to_have_count(0)


OWN_EXPLORER = """\
import argp_lib as al

def own(ax, slope, style, grid):
    ax.plot([0, 1], [0, slope], style, label="<b>it's</b>")
    return f"<b>{slope}</b> {style} {grid}" + 60 * " long" * (slope == 9)

controls = {"slope": al.explorers.slider("slope", 1, 9, 1, 1)}
controls["style"] = al.explorers.choice("it's", ["-", ":"])
controls["grid"] = al.explorers._machinery.switch("grid")
controls["slope"].observe(lambda _: setattr(controls["style"], "value", "-"), "value")
al.explorers.Explorer(own, controls)"""


@pytest.fixture(scope="module")
def own_page(tmp_path_factory):
    """In a folder, with no server. Its switch is drawn off at the first slope only."""
    folder = tmp_path_factory.mktemp("own")
    cells = [nbformat.v4.new_code_cell(OWN_EXPLORER)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), folder / "own.ipynb")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cache, "FOLDER", folder / "cache")
        frames = frames_of([folder / "own.ipynb"], "")[folder / "own.ipynb"]["own"]
        patch.setitem(notches.CHOSEN, "own", [{"slope": [1]}, {"grid": ["on"]}])
        still = base64.b64encode((ROOT / "docs" / "tour.png").read_bytes()).decode()
        element = Elements(folder, "").explorer(frames, still, "A line.")
    for name in ("explorer.js", "explorer.css"):
        shutil.copy(ROOT / "tools" / "site" / "static" / name, folder)
    head = '<link rel="stylesheet" href="explorer.css"><script src="explorer.js"></script>'
    (folder / "own.html").write_text(f'<meta charset="utf-8">{head}{element}', encoding="utf-8")
    return folder / "own.html"


def test_controls_follow_one_another_as_live_and_give_way_where_nothing_is_drawn(browser, own_page):
    with browser.new_context() as context:
        explorer = open_explorer(context.new_page(), own_page.as_uri())
        caption, height = explorer.get_by_role("status"), explorer.bounding_box()["height"]
        explorer.get_by_label("it's").select_option(":")
        explorer.get_by_role("checkbox", name="grid").uncheck()
        expect(caption).to_have_text("<b>1</b> : False")
        explorer.get_by_role("slider").press("End")
        expect(caption).to_contain_text("with it's: -; grid: on.) <b>9</b> - True long")
        expect(explorer.get_by_role("checkbox")).to_be_checked()
        expect(explorer.get_by_role("img")).to_have_accessible_name(
            "The picture for slope: 9; it's: -; grid: on"
        )
        assert explorer.bounding_box()["height"] == height


def test_a_late_frame_never_replaces_a_newer_and_a_lost_one_is_tried_again(site, browser):
    with browser.new_context() as context:
        page, held = context.new_page(), []
        page.route("**/0-45.webp", lambda route: held.append(route))
        page.route("**/49-45.webp", lambda route: route.abort())
        explorer = open_explorer(page, site.url)
        slider, opening = explorer.get_by_role("slider").first, pixels(explorer)
        slider.press("Home")
        expect(explorer).to_have_attribute("aria-busy", "true")
        assert (pixels(explorer) == opening).all()
        slider.press("ArrowRight")
        expect(explorer).to_have_attribute("data-frame", "5-45")
        with page.expect_response("**/0-45.webp"):
            held[0].continue_()
        page.wait_for_timeout(200)
        expect(explorer).to_have_attribute("data-frame", "5-45")

        slider.press("End")
        expect(explorer.get_by_role("status")).to_contain_text("could not be loaded")
        page.unroute("**/49-45.webp")
        slider.press("ArrowLeft")
        slider.press("End")
        expect(explorer).to_have_attribute("data-frame", "49-45")
