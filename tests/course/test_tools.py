"""Refreshing and handouts, and the helpers that lessons call."""

import shutil
import warnings
from base64 import b64decode, b64encode
from io import BytesIO
from urllib.parse import urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup
from claimed import lesson
from nbconvert.filters import markdown2html
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from PIL import Image

import argp_lib as al
from tools import lessons
from tools.handouts import _with_live_links, write_handouts
from tools.refresh import refresh, shrunk


@pytest.fixture
def no_real_data(tmp_path, monkeypatch):
    monkeypatch.delenv("ARGP_DATA_DIR", raising=False)
    monkeypatch.setenv("ARGP_CACHE_DIR", str(tmp_path / "cache"))
    lessons._available.cache_clear()
    yield
    lessons._available.cache_clear()


def one_cell_notebook(folder, code):
    nbformat.write(new_notebook(cells=[new_code_cell(code)]), folder / "one.ipynb")
    return folder / "one.ipynb"


def test_the_pages_of_handouts_describe_their_pictures(tmp_path):
    write_handouts([lesson(0)], tmp_path)
    page = (tmp_path / "html" / "00_start_here.html").read_text(encoding="utf-8")
    assert 'alt="17531 days of rainfall' in page and "No description" not in page


def test_handouts_name_a_lesson_that_may_hold_answers(tmp_path, capsys):
    write_handouts([lesson(0), one_cell_notebook(tmp_path, "answer = 1")], tmp_path / "out")
    (said,) = capsys.readouterr().out.splitlines()
    assert "one.ipynb: you have saved it" in said


def test_refresh_keeps_the_picture_and_drops_the_widget(tmp_path):
    path = one_cell_notebook(tmp_path, "import argp_lib as al\nal.explorers.tour()")
    assert refresh(path) is None
    notebook = lessons.read_lesson(path)
    assert set(notebook.cells[0].outputs[0].data) == {"image/png", "text/plain"}
    assert "widgets" not in notebook.metadata


@pytest.mark.parametrize(
    ("code", "reason"), [("1 / 0", "failed"), ("import warnings; warnings.warn('x')", "warned")]
)
def test_refresh_saves_no_error_or_warning(tmp_path, code, reason):
    path = one_cell_notebook(tmp_path, code)
    before = path.read_bytes()
    assert reason in refresh(path)
    assert path.read_bytes() == before


def test_refresh_does_not_replace_real_outputs_with_a_stand_in(tmp_path, no_real_data):
    original = lesson(9)
    path = shutil.copy(original, tmp_path / original.name)
    assert "stand-in" in refresh(path)
    assert path.read_bytes() == original.read_bytes()


def test_stand_ins_are_announced(no_real_data, monkeypatch):
    shown = []
    monkeypatch.setattr("argp_lib.course._lesson.display", shown.append)
    assert all(river.attrs["simulated"] for river in al.course.rivers().values())
    assert "simulated stand-ins** for: tippecanoe, wildcat" in shown[0].data


def test_handouts_have_exercises_and_pictures_but_no_solutions(tmp_path):
    path = lesson(3)
    write_handouts([path], tmp_path)
    page = (tmp_path / "html" / f"{path.stem}.html").read_text(encoding="utf-8")
    for text in (page, (tmp_path / path.name).read_text(encoding="utf-8")):
        assert "Exercise 3.1" in text and "<summary>Hint" in text and "image/png" in text
        assert "Solution 3.1" not in text and "solutions/" not in text


def paths_linked_from(handout):
    """As nbconvert's own Markdown reader finds them."""
    if handout.suffix == ".html":
        page = handout.read_text(encoding="utf-8")
    else:
        page = markdown2html(lessons.prose_of(handout))
    targets = [urlsplit(link["href"]) for link in BeautifulSoup(page, "html.parser")("a")]
    return {target.path for target in targets if target.path and not target.scheme}


def test_handouts_link_to_each_other_and_to_nothing_that_is_not_there(tmp_path):
    with_anchors = [path for path in lessons.LESSONS if ".md#" in lessons.prose_of(path)]
    chosen = [lesson(3), lesson(4), with_anchors[0]]
    write_handouts(chosen, tmp_path)
    for folder, suffix in [(tmp_path, ".ipynb"), (tmp_path / "html", ".html")]:
        links = [paths_linked_from(folder / (path.stem + suffix)) for path in chosen]
        assert f"04_stationarity{suffix}" in links[0]
        assert [name for name in set().union(*links) if not (folder / name).is_file()] == []


@pytest.mark.parametrize(
    ("source", "handed_out"),
    [
        ("Next: [5. Noise](05_noise.ipynb#top).", "Next: 5. Noise."),
        ("[`fit` on [0, 1]](../docs/a.md#b)", "`fit` on [0, 1] (`docs/a.md`)"),
        ('[It](solutions/01.md "title")', "It (`notebooks/solutions/01.md`)"),
        ("[Here](./one.ipynb#top)", "[Here](one.ipynb#top)"),
        ("`laws[0](x)`, $f[0](x)$ and [up](#top) [out](https://example.org)", None),
    ],
)
def test_a_link_that_would_lead_nowhere_becomes_text(tmp_path, source, handed_out):
    cells = [new_markdown_cell(source), new_code_cell("laws[0](x)")]
    mended = _with_live_links(new_notebook(cells=cells), [tmp_path / "one.ipynb"], ".ipynb")
    assert [cell.source for cell in mended.cells] == [handed_out or source, "laws[0](x)"]


def test_handouts_never_overwrite_the_lessons():
    with pytest.raises(SystemExit, match="overwrite"):
        write_handouts([], lessons.ROOT / "notebooks")


def test_show_warnings_lets_foreign_warnings_through(capsys):
    with pytest.warns(FutureWarning), al.course.show_warnings():
        warnings.warn("meant", al.DataWarning, stacklevel=1)
        warnings.warn("not meant", FutureWarning, stacklevel=1)
    assert capsys.readouterr().out == "DataWarning: meant\n"


@pytest.mark.parametrize("alpha", [255, 100])
def test_shrinking_a_picture_keeps_its_pixels(alpha):
    image, buffer = (
        Image.effect_mandelbrot((200, 200), (-2, -1, 1, 1), 50).convert("RGBA"),
        BytesIO(),
    )
    image.putalpha(alpha)
    image.save(buffer, "png")
    smaller = b64decode(shrunk(b64encode(buffer.getvalue()).decode()))
    assert Image.open(BytesIO(smaller)).convert("RGBA").tobytes() == image.tobytes()
    assert (len(smaller) < buffer.tell()) == (alpha == 255)
