"""What the site draws ahead: which settings, with which pictures, and when again."""

import re

import nbformat
import pytest
from claimed import lesson

import argp_lib as al
from tools.site import cache, frames, notches
from tools.site.folding import only_draws
from tools.site.notches import LIMIT, describe, settings_of


def test_an_explorer_that_no_list_names_is_thinned_evenly_and_keeps_its_start():
    sliders = {"a": (0, 1, 0.01, 0.37), "b": (-1, 1, 0.1, 0.0), "n": (1, 3, 1, 2)}
    controls = [describe(name, al.explorers.slider(name, *own)) for name, own in sliders.items()]
    settings = settings_of("new", controls)
    a, b, n = (sorted(set(positions)) for positions in zip(*settings, strict=True))
    assert 200 < len(settings) == len(a) * len(b) * len(n) <= LIMIT
    assert {0, 37, 100} < set(a) and n == [0, 1, 2] and controls[1].texts[10] == "0.00"


@pytest.mark.parametrize(
    ("grid", "words"), [({"a": [0.15]}, "a has no notch 0.15"), ({"z": [0]}, "no control z")]
)
def test_a_notch_that_the_explorer_lacks_is_refused(monkeypatch, grid, words):
    monkeypatch.setitem(notches.CHOSEN, "new", grid)
    with pytest.raises(SystemExit, match=f"notches.toml.*{words}"):
        settings_of("new", [describe("a", al.explorers.slider("a", 0, 1, 0.1, 0.5))])


OWN_EXPLORER = """\
def line(ax, slope, style):
    ax.plot([0, 1], [0, slope], style)
    ax.set_ylim(0, 3)
    return f"slope {slope}"

controls = {"slope": al.explorers.slider("slope", 1, 3, 1, 2)}
controls["style"] = al.explorers.choice("style", ["-", ":"])
controls["slope"].observe(lambda _: setattr(controls["style"], "value", "-"), "value")
al.explorers.Explorer(line, controls)"""


@pytest.mark.slow
def test_a_rebuild_draws_only_what_has_changed(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(cache, "FOLDER", tmp_path / "cache")
    path = tmp_path / "99_own.ipynb"

    def build(prose, code):
        sources = [
            "%matplotlib inline\nimport argp_lib as al\nimport ipywidgets",
            "",
            "def typed(ax, word): ...\nal.explorers.Explorer(typed, {'word': ipywidgets.Text()})",
            code,
            re.sub("line|controls\\b", r"my_\g<0>", OWN_EXPLORER),
        ]
        cells = [nbformat.v4.new_markdown_cell(prose), *map(nbformat.v4.new_code_cell, sources)]
        nbformat.write(nbformat.v4.new_notebook(cells=cells), path)
        found = frames.frames_of([path], "data")[path]
        return found, re.findall(r"99_own: (\d+) frames", capsys.readouterr().out)

    found, counts = build("Words.", OWN_EXPLORER)
    assert counts == ["12"] and found["line"].resets == {"slope": ["style"], "style": []}
    assert found["line"].captions["2-1"] == "slope 3"
    assert list(found) == ["line", "my_line"]
    assert build("Other words.", f"# a comment\n{OWN_EXPLORER}")[1] == ["0"]
    found["line"].path((0, 1)).unlink()
    assert build("Words.", OWN_EXPLORER)[1] == ["1"]
    with pytest.raises(SystemExit, match=r"line fails at .*'slope': 3.*ZeroDivisionError"):
        build("Words.", OWN_EXPLORER.replace("[0, slope]", "[0, 1 / (3 - slope)]"))


@pytest.mark.parametrize(
    ("file", "redrawn"),
    [
        ("explorers/_lessons/_variants.py", {"tour"}),
        ("explorers/_lessons/_features.py", {"data_and_model"}),
        ("model/_simulation.py", {"tour", "data_and_model"}),
        ("plots/_style.py", {"tour", "data_and_model"}),
        ("course/_answers.py", set()),
        ("explorers/_workbench/_upload.py", set()),
    ],
)
def test_an_explorer_is_outdated_by_the_files_that_it_can_reach(
    tmp_path, monkeypatch, file, redrawn
):
    monkeypatch.setattr(cache, "FOLDER", tmp_path)
    before, key = frames._folders(lesson(0), "data"), cache.file_key
    changed = cache._LIBRARY / file
    assert changed.is_file()
    monkeypatch.setattr(cache, "file_key", lambda path: "new" if path == changed else key(path))
    after = frames._folders(lesson(0), "data")
    assert {name for name in before if before[name] != after[name]} == redrawn


def test_code_is_folded_if_it_only_draws():
    def cell(source, *kinds):
        outputs = [nbformat.v4.new_output("display_data", {kind: ""}) for kind in kinds]
        return nbformat.v4.new_code_cell(source, outputs=outputs)

    def is_folded(code, prose="Look.", later="print(1)"):
        return only_draws([nbformat.v4.new_markdown_cell(prose), code, cell(later)], 1)

    drawing = cell("x = simulate()\nal.plots.path(ax, x)", "image/png")
    assert is_folded(drawing) and is_folded(drawing, later="x = 1\nprint(x)")
    assert not is_folded(drawing, later="print(x)")
    assert not is_folded(drawing, prose="We call `al.plots.path`.")
    assert not is_folded(cell(drawing.source, "image/png", "text/plain"))
    assert is_folded(cell("def show(ax):\n    ax.plot([1])"))
    assert not is_folded(cell("def step(x):\n    return 2 * x"))
