"""The site's pages, from a static server and under a sub-path."""

import os
import re
from functools import cache
from pathlib import Path
from urllib.parse import parse_qs, unquote, urlsplit

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect
from site_pages import PHONE

from tools.lessons import explorer_name, prose_of, read_lesson, solutions_of
from tools.published import PUBLISHED
from tools.site.reference import public_objects

# The text of the page that is neither code nor a formula that has been set.
PROSE = """() => {
    const article = document.querySelector("article").cloneNode(true);
    article.querySelectorAll("pre, code, mjx-container, .cell_output").forEach(e => e.remove());
    return article.textContent;
}"""


def pages_of(site):
    folders = ("", "notebooks", "docs", "reference")
    return [page for name in folders for page in sorted((site.folder / name).glob("*.html"))]


@cache
def parsed(page):
    return BeautifulSoup(page.read_text(encoding="utf-8"), "html.parser")


def test_every_link_leads_to_a_file_and_its_anchor(site):
    assert (site.folder / ".nojekyll").is_file()
    links = [
        (page, urlsplit(tag.get("href") or tag.get("src") or tag.get("srcset", "")))
        for page in [*pages_of(site), *(site.folder / "slides").glob("*.html")]
        for tag in parsed(page).select("[href], [src], [srcset]")
    ]
    inside = [(page, link) for page, link in links if not link.scheme]
    assert len(inside) > 2000
    for page, link in inside:
        target = (page.parent / unquote(link.path)).resolve() if link.path else page
        assert target.is_file() and target.is_relative_to(site.folder), (page.name, link)
        if link.fragment:
            assert parsed(target).find(id=unquote(link.fragment)), (page.name, link)
        for lesson in parse_qs(link.query).get("path", []):
            assert (site.folder / "live" / "files" / lesson).is_file()


def test_on_a_phone_each_page_fits_and_has_its_formulas_set(site, visitor):
    visitor.set_viewport_size(PHONE)
    formulas = 0
    for page in pages_of(site):
        visitor.goto(site.url + page.relative_to(site.folder).as_posix())
        visitor.evaluate("window.MathJax?.startup?.promise")
        visitor.evaluate("document.querySelectorAll('article details').forEach(e => e.open = true)")
        trouble = ".math:not(:has(mjx-container)), mjx-merror, mjx-mtext[style*=red], .problematic"
        assert visitor.locator(trouble).all_text_contents() == [], page.name
        if page.name != "search.html":
            assert not set("$\\`") & set(visitor.evaluate(PROSE)), page.name
        assert visitor.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], page.name
        formulas += visitor.locator("mjx-container").count()
        if folder := os.getenv("ARGP_SCREENSHOTS"):
            visitor.screenshot(path=Path(folder, f"phone_{page.stem}.png"), full_page=True)
    assert formulas > 1000


@pytest.mark.parametrize("path", PUBLISHED.lessons, ids=lambda path: path.stem)
def test_a_lesson_has_its_pictures_and_folds_and_asks_for_no_kernel(site, path):
    article = parsed(site.folder / "notebooks" / f"{path.stem}.html").article
    described = [cell.metadata.alt for cell in read_lesson(path).cells if "alt" in cell.metadata]
    assert [image["alt"] for image in article.select("img")] == described != []
    summaries = article.select("details:not([open], .hide) > summary")
    folds = [fold.text.split(":")[0] for fold in summaries]
    shown_code = [code for code in article.select(".cell_input") if not code.find_parent("details")]
    assert shown_code and not any("al.explorers.Explorer(" in code.text for code in shown_code)
    own = [fold for fold in folds if not fold.startswith("Solution")]
    assert own == re.findall("<summary>(.*?)</summary>", prose_of(path))
    assert [fold for fold in folds if fold not in own] == [
        f"Solution {number}" for number in solutions_of(path)
    ]
    for words in ("Replace None", "replace this line", "answer = None", "Run All", "<explorer>"):
        assert words not in article.text
    links = [link["href"].partition("&cell=") for link in article.select("[class^=live-][href]")]
    live, cells = {link[0] for link in links}, {link[2] for link in links if link[1]}
    assert cells == {
        cell.id
        for cell in read_lesson(path).cells
        if explorer_name(cell.source) or "exercise" in cell.metadata.get("tags", [])
    }
    workbench = {"../live/analyse/index.html"} if path.name.startswith("12") else set()
    assert live == {f"../live/lab/index.html?path=notebooks/{path.name}"} | workbench


def test_on_a_phone_the_menu_leads_to_a_lesson_whose_solution_unfolds(site, visitor):
    visitor.set_viewport_size(PHONE)
    visitor.goto(site.url)
    visitor.locator(".primary-toggle:visible").click()
    visitor.locator(".bd-sidenav a:visible", has_text="Building the ARGP").click(timeout=10_000)
    solution = visitor.locator("details", has_text="Solution 3.5")
    expect(solution.locator("mjx-container").first).to_be_attached()
    expect(solution.locator("mjx-container").first).to_be_hidden()
    solution.locator("summary").click()
    expect(solution.locator("mjx-container").first).to_be_visible()


def test_the_reference_has_everything_public(site):
    entries = {
        entry["id"].removeprefix("argp_lib."): entry.find_next_sibling("dd").text
        for page in (site.folder / "reference").glob("*.html")
        for entry in parsed(page).select("dt.sig[id]")
    }
    assert [name for name in public_objects() if ">>>" not in entries.get(name, "")] == []
    assert {"ARGP.simulate", "FitResult.conf_int"} < set(entries)


def test_search_finds_a_word_in_lessons_and_reference(site, visitor):
    visitor.goto(site.url)
    visitor.locator(".search-button-field:visible").first.click()
    visitor.keyboard.type("extremogram")
    visitor.keyboard.press("Enter")
    found = visitor.locator("ul.search")
    expect(found).to_contain_text("15. Maxima and clusters", timeout=30_000)
    expect(found.locator("mjx-container").first).to_be_visible(timeout=30_000)
    found.get_by_role("link", name="argp_lib.extremogram", exact=True).click()
    expect(visitor.locator("[id='argp_lib.extremogram']")).to_be_in_viewport()
