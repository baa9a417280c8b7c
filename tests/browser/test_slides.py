"""The decks in Chromium, opened from a folder as on a lecturer's laptop."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect
from site_pages import nudge

from tools.lessons import ROOT
from tools.site.slides.deck import all_decks, read_deck

# Shows one slide with all its steps, and lists what a room would see to be wrong with it.
FAULTS = """async (index) => {
    Reveal.slide(index, 0, 99);
    const slide = Reveal.getCurrentSlide();
    const faults = [];
    await Promise.all([...slide.querySelectorAll("argp-explorer")].map((one) => one.show()));
    await Promise.all([...slide.querySelectorAll("img")].map((image) => image.decode()));
    slide.offsetHeight;
    await document.fonts.ready;
    const body = slide.querySelector(".body");
    const footer = slide.querySelector("footer").getBoundingClientRect();
    const top = slide.querySelector("h1, h2").getBoundingClientRect().bottom;
    const parts = "p, li, td, th, pre, mjx-math, img, canvas, label";
    for (const part of body.querySelectorAll(parts)) {
        const box = part.getBoundingClientRect();
        if (!box.width) continue;
        if (box.left < 30 || box.right > 1250 || box.top < top) faults.push("outside");
        if (box.bottom > footer.top + 1) faults.push("too low");
    }
    for (const picture of slide.querySelectorAll("canvas, .picture > img")) {
        const share = picture.clientHeight / (picture.naturalHeight ?? picture.height);
        if (share < 0.7) faults.push("a shrunken picture");
    }
    for (const explorer of slide.querySelectorAll("argp-explorer")) {
        if (!explorer.dataset.frame) faults.push("no frame");
        if (!explorer.querySelector("label").checkVisibility()) faults.push("no controls");
    }
    const unset = ".math:not(:has(mjx-container)), mjx-merror, mjx-mtext[style*=red]";
    const text = slide.cloneNode(true);
    text.querySelectorAll("mjx-container, pre, code").forEach((part) => part.remove());
    const hasMarkup = /[$\\\\]|\\[\\[|\\*\\*/.test(text.textContent);
    if (slide.querySelector(unset) || hasMarkup) faults.push("unset");
    return [...new Set(faults)];
}"""


@pytest.fixture
def projector(browser):
    """It may load files and nothing else, and all of them must be there."""
    context = browser.new_context(viewport={"width": 1280, "height": 720})
    trouble = []
    context.on("request", lambda it: it.url.startswith("file:") or trouble.append(it.url))
    context.on("requestfailed", lambda it: "ABORTED" in it.failure or trouble.append(it.url))
    context.on("weberror", lambda it: trouble.append(it.error))
    yield context.new_page()
    context.close()
    assert trouble == []


def open_deck(page, path, query=""):
    page.goto(path.as_uri() + query)
    page.wait_for_function("Reveal.isReady()")
    page.evaluate("MathJax.startup.promise")


def faults_by_slide(page):
    found = {}
    for index in range(page.evaluate("Reveal.getTotalSlides()")):
        if faults := page.evaluate(FAULTS, index):
            found[index + 1] = faults
        if folder := os.getenv("ARGP_SCREENSHOTS"):
            name = f"{Path(page.url.partition('#')[0]).stem}_{index + 1:02}.png"
            page.screenshot(path=Path(folder, name), animations="disabled")
    return found


def pages_of(pdf):
    return len(re.findall(rb"/Type\s*/Page\b", pdf))


@pytest.mark.parametrize("deck", all_decks(), ids=lambda path: path.stem)
def test_every_slide_fits_and_has_its_formulas_set(site, projector, deck):
    open_deck(projector, site.folder / "slides" / f"{deck.stem}.html")
    assert projector.evaluate("Reveal.getTotalSlides()") == len(read_deck(deck).slides)
    assert faults_by_slide(projector) == {}


def test_a_remote_goes_on_after_a_slider_was_moved(site, projector):
    open_deck(projector, site.folder / "slides" / "week01.html", "#/3")
    explorer = projector.locator(".present argp-explorer")
    expect(explorer).to_have_attribute("aria-busy", "false")
    opening = explorer.get_attribute("data-frame")
    slider = explorer.locator("input").first
    slider.click(position={"x": 5, "y": 20})
    expect(explorer).not_to_have_attribute("data-frame", opening)
    projector.keyboard.press("ArrowRight")
    assert projector.evaluate("Reveal.getIndices().h") == 4
    projector.keyboard.press("ArrowLeft")
    projector.keyboard.press("Tab")
    nudge(explorer, slider)
    assert projector.evaluate("Reveal.getIndices().h") == 3
    moved = slider.input_value()
    projector.keyboard.press("PageDown")
    assert projector.evaluate("Reveal.getIndices().h") == 4
    assert projector.locator("argp-explorer input").first.input_value() == moved


def test_steps_unfold_and_only_the_speaker_sees_the_notes(site, projector):
    slides = read_deck(ROOT / "slides" / "week01.md").slides
    index = next(i for i, slide in enumerate(slides) if slide.body.startswith("1. "))
    open_deck(projector, site.folder / "slides" / "week01.html", f"#/{index}")
    steps = projector.locator(".present li")
    expect(steps.first).to_be_hidden()
    projector.keyboard.press("Space")
    expect(steps.first).to_be_visible()
    expect(steps.nth(1)).to_be_hidden()
    expect(projector.locator(".present .notes")).to_be_hidden()
    with projector.expect_popup() as opened:
        projector.keyboard.press("s")
    notes = opened.value.locator(".speaker-controls-notes")
    expect(notes).to_contain_text(slides[index].notes[:30], timeout=30_000)
    expect(notes).to_contain_text(f"{slides[index].minutes:g} min")


def test_a_deck_prints_one_page_for_each_slide(site, projector):
    """No formula is near this deck's start, so nothing has asked for their fonts."""
    deck = site.folder / "slides" / "week03.html"
    count = len(read_deck(ROOT / "slides" / "week03.md").slides)
    open_deck(projector, deck)
    projector.evaluate("document.fonts.ready")
    pdf = projector.pdf(prefer_css_page_size=True)
    assert pages_of(pdf) == count and b"MathJax_Math" in pdf
    open_deck(projector, deck, "?print-pdf&showNotes=separate-page")
    expect(projector.locator(".speaker-notes-pdf")).to_have_count(count)
    assert pages_of(projector.pdf(prefer_css_page_size=True)) == 2 * count


def test_a_lecturers_own_deck_works_from_a_folder_that_has_moved(site, projector, tmp_path):
    """It also shows that the check of the slides can fail. `site` has drawn the frames."""
    text = ["# Mine", "## Moves", "[[explorer 0 tour]]", "## Long", *["- a line"] * 12]
    text += ["## Wide", "$$" + "x + " * 40 + "x$$", "## Typo", r"$\xii$", "## Open", "$x"]
    (tmp_path / "mine.md").write_text("\n".join(text))
    command = [sys.executable, "-m", "tools.site.slides", tmp_path / "mine.md", "--out"]
    subprocess.run([*command, tmp_path / "first"], cwd=ROOT, check=True)
    (tmp_path / "later.md").write_text("# Later")
    later = [*command[:3], tmp_path / "later.md", "--out", tmp_path / "first"]
    subprocess.run(later, cwd=ROOT, check=True)
    folder = (tmp_path / "first").rename(tmp_path / "a stick")
    projector.goto((folder / "index.html").as_uri())
    expect(projector.get_by_role("link", name="Mine")).to_have_attribute("href", "mine.html")
    open_deck(projector, folder / "mine.html", "#/1")
    explorer = projector.locator("argp-explorer")
    expect(explorer).to_have_attribute("aria-busy", "false")
    nudge(explorer, explorer.locator("input").first)
    assert faults_by_slide(projector) == {
        3: ["too low"],
        4: ["outside"],
        5: ["unset"],
        6: ["unset"],
    }
    refused = subprocess.run([*command, tmp_path], cwd=ROOT, capture_output=True, text=True)
    assert "holds something else than slides" in refused.stderr
    assert not (tmp_path / "index.html").exists()
