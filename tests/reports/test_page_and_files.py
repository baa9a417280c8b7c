"""A report as a page and as files."""

import csv
import io
import re

import numpy as np
import pandas as pd
import pytest

import argp_lib as al
from argp_lib._text import plain_cell
from argp_lib._wording import by_mouse, in_terminal, settings_in
from argp_lib.plots._labels import plain_label

NAME = "flow;=1+1;<script>alert(1)</script> US$ \\oops{ R$ 流量 تدفق"
RELEASED = (
    "xi sigma_u beta gamma censoring series source simulated where sign days threshold variant "
    "level horizon reserve warnings reserve_method dynamic_reserve step check_p_value check_fails"
)


@pytest.fixture(scope="module")
def young():
    """A fund that has only just begun to pay, under a name that is hard to keep as text."""
    flows = al.datasets.paper_model().simulate(600, rng=3).round(2)
    flows[:500] = 0
    table = pd.DataFrame({NAME: flows}, pd.bdate_range("2020-01-01", periods=600, name="date"))
    return al.read_series({"name": "=<a href=x>河.csv", "content": table.to_csv().encode()}, NAME)


@pytest.fixture(scope="module")
def saved(young, tmp_path_factory):
    report = al.report(young, "reserve", level=0.95)
    return report, report.save(tmp_path_factory.mktemp("saved") / "new")


def test_the_page_has_its_parts_in_order_and_needs_nothing_else(saved):
    report, folder = saved
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert page == report.html and report._repr_html_() in page
    parts = ["Hold ", "<img", "<h2>Doubts", "<h2>How the file was read", "<h2>Does the paper"]
    assert sorted(parts, key=page.index) == parts
    assert page.count("first outflow was") == 1
    assert not re.search(r"<script|<a |<link|url\(|US\$ .*</bdi>", page) and "流量 تدفق" in page
    assert re.findall(r'src="(.{5})', page) == ["data:"] * 3
    assert (folder / "figures.png").read_bytes().startswith(b"\x89PNG")


def test_the_table_keeps_its_released_rows_and_has_the_reserves_warnings(young, saved):
    table = pd.read_csv(saved[1] / "results.csv", index_col="quantity")
    assert list(table) == ["value", "lower", "upper"] and " ".join(table.index).startswith(RELEASED)
    with pytest.warns(al.ArgpWarning):
        result, reserve = al.fit(young), al.reserve(young, level=0.95)
        intervals, verdict = result.conf_int(rng=0), al.check_fit(result, rng=0)
    np.testing.assert_allclose(table["value"][:5].astype(float), result.params)
    np.testing.assert_allclose(table[["lower", "upper"]][:5], intervals)
    assert float(table.value["reserve"]) == pytest.approx(reserve)
    assert float(table.value["dynamic_reserve"]) == pytest.approx(al.reserve(young, result, 0.95))
    assert float(table.value["check_p_value"]) == verdict.p_value
    assert "first outflow was" in table.value["warnings"]


@pytest.mark.parametrize("separator", ",;\t")
def test_no_cell_is_a_formula_however_a_spreadsheet_splits(saved, separator):
    lines = io.StringIO(newline="")
    csv.writer(lines).writerows(["x", plain_cell(t)] for t in ('a;"=1"', "a\t@b", "a\n-1", "; +1"))
    text = (saved[1] / "results.csv").read_text(encoding="utf-8-sig") + lines.getvalue()
    cells = [c for row in csv.reader(io.StringIO(text), delimiter=separator) for c in row]
    assert [c for c in cells if re.match(r'[\s"]*([=+@]|-(?![\d.]+$))', c)] == []
    assert "flow;'=1+1;" in text


def test_nothing_is_overwritten(saved, tmp_path):
    report, folder = saved
    before = (folder / "report.html").stat().st_mtime_ns
    assert folder.name == "new" and report.save(folder) == folder / "argp_results_1"
    assert (folder / "report.html").stat().st_mtime_ns == before
    (tmp_path / "file").touch()
    with pytest.raises(al.ArgpError, match="cannot be saved"):
        report.save(tmp_path / "file")


def test_a_part_that_cannot_be_computed_says_why_and_the_rest_comes():
    undated = al.report(al.datasets.paper_twin(rng=0)[:300], "levels")
    assert "no dates" in undated.summary and "Give per_year" in undated.html
    assert "A test of the whole process" in undated.html
    frost = -pd.Series(np.random.default_rng(0).gamma(9, size=600))
    page = al.report(frost, "levels", per_year=52).html
    assert "About once in 100 years" in page and "for the 60 days above -" in page
    page = al.report(frost[:9] + 50, "reserve").html
    assert "A reserve needs 250" in page and "It cannot be fitted." in page


def test_a_drift_that_only_the_fit_sees_is_never_called_free_of_faults():
    with pytest.warns(al.ArgpWarning) as caught:
        try:
            result = al.fit(al.datasets.fund())
        except al.DataUnavailableError:
            pytest.skip("the real funds are not on this machine; see docs/data.md")
    verdict = al.check_fit(result, runs=39, rng=0)
    assert "drifts" in str([str(w.message) for w in caught]) and not verdict.table.fails["drift"]
    assert "No clear fault in: " in repr(verdict)
    assert not re.search("No clear fault in.*drift", repr(verdict))


def test_signs_that_no_font_has_are_marked_and_others_stay():
    assert plain_label("流 量 ξ é\x07 $") == r"[…] ξ é[…] \$"


@pytest.mark.parametrize(
    ("code", "terminal", "buttons"),
    [
        ("If so, pass skip=3.", "If so, pass --skip 3.", [("skip", "3")]),
        ('Pass absent="missing".', 'Pass --absent "missing".', [("absent", "missing")]),
        ("Pass missing=[].", 'Pass --missing "[]".', [("missing", "[]")]),
        ("Pass date=['a', 'b'].", 'Pass --date "a; b".', [("date", "a; b")]),
        (
            "Go with where={'k': \"A, O'B\"}.",
            'Go with --where "k=A, O\'B".',
            [("where", "k=A, O'B")],
        ),
        ("Pass column= one of ['a'].", "Pass --column one of ['a'].", []),
    ],
)
def test_advice_in_code_becomes_an_option_and_a_button(code, terminal, buttons):
    assert in_terminal(by_mouse(code)) == terminal and settings_in(by_mouse(code)) == buttons
