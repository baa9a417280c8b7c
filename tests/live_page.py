"""What a reader does and sees in a live lesson, and a network that misbehaves on demand."""

import re

import nbformat
from lab_page import PATIENCE, check_and_photograph, move_every_slider
from playwright.sync_api import expect

from tools.lessons import explorer_name, lacks_real_data, read_lesson
from tools.site import server

LONG = {"timeout": 600_000}
NOTEBOOK = "jupyterapp.shell.currentWidget"
_PICTURES = ".jp-Notebook .jp-OutputArea img:visible"
# From now on: how far the cell has moved at most, and the fewest pictures.
_WATCH = f"""id => {{
    const notebook = {NOTEBOOK}.content;
    const cell = notebook.widgets.find((one) => one.model.id == id).node;
    const top = cell.getBoundingClientRect().top;
    const seen = (window.seen = {{ moved: 0, pictures: Infinity }});
    const look = () => {{
        const pictures = notebook.node.querySelectorAll(".jp-OutputArea img").length;
        seen.pictures = Math.min(seen.pictures, pictures);
        seen.moved = Math.max(seen.moved, Math.abs(cell.getBoundingClientRect().top - top));
        // Just after a frame is painted, so this is what the reader saw.
        if (!seen.isOver) setTimeout(requestAnimationFrame, 100, () => setTimeout(look));
    }};
    look();
}}"""


def intercept(monkeypatch, part, answer):
    """For an address with `part`, the server calls `answer`. If that gives True, it goes on."""
    usual = server._Handler.do_GET

    def do_GET(handler):
        if part not in handler.path or answer(handler):
            usual(handler)

    monkeypatch.setattr(server._Handler, "do_GET", do_GET)


def forbid_caching(monkeypatch):
    def end_headers(handler):
        handler.send_header("Cache-Control", "no-store")
        super(server._Handler, handler).end_headers()

    monkeypatch.setattr(server._Handler, "end_headers", end_headers)


def send(handler, content, *, length=None):
    handler.send_response(200)
    handler.send_header("Content-Length", length or len(content))
    handler.end_headers()
    handler.wfile.write(content)


def notice(page):
    return page.locator("#argp-loading")


def pictures(page):
    return page.locator(_PICTURES)


def saved_pictures(path):
    outputs = [output for cell in read_lesson(path).cells for output in cell.get("outputs", [])]
    return sum("image/png" in output.get("data", {}) for output in outputs)


def open_at_last_explorer(page, site, path):
    """By the link on the lesson's page. Returns the cell's id."""
    cells = [cell for cell in read_lesson(path).cells if cell.cell_type == "code"]
    name = [cell.id for cell in cells if explorer_name(cell.source)][-1]
    page.goto(f"{site.url}notebooks/{path.stem}.html")
    link = page.locator(f"a[href*='cell={name}']").first
    page.goto(link.evaluate("link => link.href"))
    expect(notice(page)).to_contain_text("Loading Python", **PATIENCE)
    expect(notice(page)).to_be_visible()
    expect(pictures(page)).to_have_count(saved_pictures(path), **PATIENCE)
    expect_at_top(page, name)
    # So that a cell which does not run shows, although its saved output is right.
    page.evaluate(f"{NOTEBOOK}.content.widgets.forEach(cell => cell.model.executionCount = null)")
    return name


def expect_at_top(page, name):
    page.wait_for_function(
        f"""id => {{
            const notebook = {NOTEBOOK}.content;
            const cell = notebook.widgets.find((one) => one.model.id == id).node;
            const top = (node) => node.getBoundingClientRect().top;
            return Math.abs(top(cell) - top(notebook.node)) < 30;
        }}""",
        arg=name,
        timeout=20_000,
    )


def watch(page, name):
    """Returns a function that ends the watch, and gives its two numbers."""
    page.evaluate(_WATCH, name)
    return lambda: page.evaluate("(seen.isOver = true) && [seen.moved, seen.pictures]")


def confirm_restart(page, command):
    page.locator(f".jp-NotebookPanel-toolbar [data-command='notebook:{command}']").click()
    page.locator(".jp-Dialog .jp-mod-accept").click()
    expect(page.locator(".jp-Dialog")).to_have_count(0)


def live_notebook(page):
    return nbformat.from_dict(page.evaluate(f"{NOTEBOOK}.context.model.toJSON()"))


def counts(page):
    return [cell.execution_count for cell in live_notebook(page).cells if cell.cell_type == "code"]


def printed(notebook):
    """The text that each code cell shows."""

    def text(output):
        shown = output.get("text") or output.get("data", {}).get("text/plain")
        shown = "".join(shown or output.get("traceback", ""))
        return "" if re.match(r" *\d+%\|", shown) else shown  # a progress bar depends on speed

    return ["".join(map(text, c.outputs)) for c in notebook.cells if c.cell_type == "code"]


def check_numbers_and_sliders(page, path):
    saved, live = read_lesson(path), live_notebook(page)
    assert None not in counts(page)
    move_every_slider(page, path)
    check_and_photograph(page, f"live_{path.stem}")
    assert any("scipy" in url for url in page.requests), "The kernel's requests go unseen."
    if lacks_real_data(saved):
        expect(page.get_by_text("built without the real files").first).to_be_attached()
    else:
        assert printed(live) == printed(saved)


def run_code(page, code):
    """Beside the notebook, in its kernel. Returns what is printed, or the traceback."""
    said = page.evaluate(
        f"""async code => {{
            const run = {NOTEBOOK}.sessionContext.session.kernel.requestExecute({{ code }});
            let said = "";
            run.onIOPub = ({{ content }}) => (said += content.text ?? content.traceback ?? "");
            await run.done;
            return said;
        }}""",
        code,
    )
    return re.sub(r"\x1b\[[\d;]*m", "", said)
