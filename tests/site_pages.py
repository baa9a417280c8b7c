"""What a visitor does on the site's pages."""

import os

from playwright.sync_api import expect

from tools.published import PUBLISHED

PHONE = {"width": 360, "height": 740}
# The lessons whose frames are drawn: one with the library's explorers, and one with its own.
DRAWN = [
    path
    for path in PUBLISHED.lessons
    if os.getenv("ARGP_EVERY_LESSON") or path.name.startswith(("00", "21"))
]


def open_explorer(page, address, index=0):
    page.goto(address)
    explorer = page.locator("argp-explorer").nth(index)
    explorer.scroll_into_view_if_needed()
    expect(explorer).to_have_attribute("aria-busy", "false", timeout=30_000)
    return explorer


def nudge(explorer, control):
    """One notch, by the keyboard."""
    before = explorer.get_attribute("data-frame")
    control.press(
        control.evaluate(
            """control => {
                if (control.type == "checkbox") return "Space";
                if (control.type != "range") return control.selectedIndex ? "ArrowUp" : "ArrowDown";
                return control.value == control.max ? "ArrowLeft" : "ArrowRight";
            }"""
        )
    )
    expect(explorer).not_to_have_attribute("data-frame", before)
