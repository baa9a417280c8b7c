"""The workbench of lesson 12, worked through its controls."""

import base64
import re

import numpy as np
import pandas as pd
import pytest

import argp_lib as al

FLOWS = al.datasets.paper_model().simulate(600, rng=3).round(2)
DAYS = pd.bdate_range("2020-01-01", periods=FLOWS.size, name="date")


@pytest.fixture
def bench(tmp_path):
    return al.explorers.own_data(tmp_path)


def upload(bench, table, name="flows.csv", **options):
    send(bench, {name: table.to_csv(**options).encode()})


def send(bench, files):
    """The message that the browser sends; it differs between ipywidgets 7 and 8."""
    button = bench._picker.upload
    details = [{"name": name, "type": "", "size": len(content)} for name, content in files.items()]
    contents = [memoryview(content) for content in files.values()]
    if button.has_trait("_counter"):
        state = {"metadata": details, "data": contents, "_counter": button._counter + 1}
    else:
        pairs = zip(details, contents, strict=True)
        state = {"value": [{**one, "content": data, "last_modified": 0} for one, data in pairs]}
    button.set_state(state | {"error": ""})


def press(bench, label):
    (button,) = [b for b in bench.widget.children[-2].children if b.description == label]
    button.click()


def test_it_opens_on_an_example_that_is_called_simulated(bench):
    assert bench.result.data.attrs["simulated"] and bench.result.variant == "latent"
    bench._picker.column.index = 1
    assert bench.result.variant == "feedback"


def test_an_upload_gives_the_fit_of_the_library(bench):
    upload(bench, pd.DataFrame({"out": FLOWS}, DAYS), sep=";", decimal=",")
    pd.testing.assert_series_equal(bench.result.params, al.fit(FLOWS).params)
    assert bench._overview.error is None


def test_dated_and_undated_files_can_take_turns(bench):
    first = bench.picture
    upload(bench, pd.DataFrame({"out": FLOWS}, DAYS))
    send(bench, {})
    assert bench.picture == first


def test_a_failed_reading_leaves_no_stale_fit_and_the_controls_mend_it(bench, tmp_path):
    tables = [
        pd.DataFrame({"fund": name, "out": -k * FLOWS}, DAYS) for k, name in [(1, "A"), (2, "B")]
    ]
    pd.concat(tables).to_csv(tmp_path / "long.csv")
    bench._picker.path.value = str(tmp_path / "long.csv")
    assert bench.result is None and "repeated" in bench._picker.outcome.text
    press(bench, "Save results")
    assert "no fit yet" in bench._status.value and not list(tmp_path.glob("argp_results*"))
    bench._picker.where.value = "fund=B"
    assert bench.result is None and "negative" in bench.caption
    bench._picker.sign.value = -1
    assert bench.result.sigma_u == pytest.approx(2 * al.fit(FLOWS).sigma_u)


def test_a_refusal_shows_its_lines_and_its_advice_can_be_typed_in(bench):
    table = pd.concat(
        pd.DataFrame({"fund": n, "out": k * FLOWS}, DAYS) for k, n in [(2, "A"), (1, "B")]
    )
    send(bench, {"a.csv": b"since,height\n1961-03-01,412\n" + table.to_csv().encode()})
    assert (
        "skip=2" in bench._picker.outcome.text and "<pre>    1: since" in bench._picker.outcome.html
    )
    bench._picker.options["skip"].value = "2"
    bench._picker.where.value = re.search(r"where=(\{.*?\})", bench._picker.outcome.text)[1]
    np.testing.assert_array_equal(bench.result.data, 2 * FLOWS)


def test_saved_results_are_right_and_never_overwritten(bench, tmp_path):
    upload(bench, pd.DataFrame({"out": FLOWS}, DAYS))
    press(bench, "Save results")
    bench.controls["horizon"].value = 5
    press(bench, "Save results")
    result = al.fit(FLOWS)
    for number, horizon in [(1, 1), (2, 5)]:
        folder = tmp_path / f"argp_results_{number}"
        table = pd.read_csv(folder / "results.csv", index_col="quantity")
        assert float(table.value["xi"]) == pytest.approx(result.xi)
        assert table.lower["xi"] < result.xi < table.upper["xi"]
        adaptive = al.reserve(pd.Series(FLOWS, DAYS), method="adaptive", horizon=horizon)
        assert float(table.value["reserve"]) == pytest.approx(adaptive)
        assert table.value["reserve_method"] == "adaptive"
        dynamic = al.reserve(FLOWS, result.model, 0.99, horizon=horizon)
        assert float(table.value["dynamic_reserve"]) == pytest.approx(dynamic)
        assert (folder / "figures.png").read_bytes().startswith(b"\x89PNG")


def test_the_released_rows_and_columns_of_the_results_come_first(bench, tmp_path):
    press(bench, "Save results")
    table = pd.read_csv(tmp_path / "argp_results_1" / "results.csv")
    released = (
        "xi sigma_u beta gamma censoring series source simulated where sign days threshold variant "
        "level horizon reserve warnings"
    )
    assert list(table) == ["quantity", "value", "lower", "upper"]
    assert " ".join(table["quantity"]).startswith(released)


def test_a_short_file_gets_the_dynamic_reserve_and_the_reason(bench):
    upload(bench, pd.DataFrame({"out": FLOWS}, DAYS)[:200])
    assert "The dynamic 99% reserve" in bench.caption and "needs 250" in bench.caption


def test_doubts_about_the_adaptive_reserve_show_and_stay(bench):
    young = pd.Series(FLOWS, DAYS).mask(DAYS.year < 2022, 0)
    upload(bench, young.to_frame("out"))
    for level in (0.99, 0.975):
        bench.controls["level"].value = level
        assert "first outflow was" in bench.caption


def test_names_from_the_file_stay_plain_text(bench, tmp_path):
    name = r"=1+1 <b>US$ \oops{ R$"
    upload(bench, pd.DataFrame({name: FLOWS}, DAYS), name="<i>$x$.csv")
    assert bench.error is None and bench._overview.error is None
    for html in (bench._picker._status.value, bench._report.html):
        assert "&lt;b&gt;" in html and "<i>" not in html and "US$" not in html
    press(bench, "Save results")
    table = pd.read_csv(tmp_path / "argp_results_1" / "results.csv", index_col="quantity")
    assert table.value["series"] == "'" + name


def test_the_verdict_is_shown_saved_and_forgotten_with_its_fit(bench, tmp_path):
    upload(bench, pd.DataFrame({"out": FLOWS[::-1]}, DAYS))
    press(bench, "Check the fit")
    assert "is rejected" in bench._report.html and "Direction:" in bench._report.html
    press(bench, "Save results")
    table = pd.read_csv(tmp_path / "argp_results_1" / "results.csv", index_col="quantity")
    assert float(table.value["check_p_value"]) == al.check_fit(bench.result, rng=0).p_value
    assert "direction" in table.value["check_fails"] and table.value["step"] == "day"
    bench.controls["share"].value = 0.6
    assert "rejected" not in bench._report.html and not bench._report.pictures


def test_return_levels_need_dates_or_the_length_of_a_year(bench):
    press(bench, "Return levels")
    assert "per_year" in bench._status.value
    bench._per_year.value = 252
    press(bench, "Return levels")
    level = bench.result.model.return_level(25200)
    assert f"{float(f'{level:.3g}'):,.0f}" in bench._report.html
    assert "return levels" in bench._report.pictures


def test_an_hourly_file_gets_a_reserve_for_hours(bench):
    hours = pd.date_range("2020", periods=FLOWS.size, freq="h", name="date")
    upload(bench, pd.DataFrame({"out": FLOWS}, hours))
    assert "next 1 hour(s)" in bench.caption and "600 hours" in bench._report.html


def test_the_new_arguments_of_the_reader_have_controls(bench):
    events = pd.Series(FLOWS, DAYS)[FLOWS > 0]
    parts = {"a": events.index.year, "b": events.index.month, "c": events.index.day}
    halves = pd.DataFrame({"out": events.to_numpy() / 2, **parts})
    nothing = halves[:2].assign(out=[None, -1])
    upload(bench, pd.concat([halves, nothing[:1], halves, nothing[1:]]), index=False)
    settings = {"date": "a; b; c", "daily": "sum", "absent": "zero", "blank": "zero"}
    for name, value in (settings | {"missing": "-1, -2"}).items():
        bench._picker.options[name].value = value
    expected = pd.Series(FLOWS, DAYS)[events.index[0] : events.index[-1]]
    expected = expected.mask(expected.index == events.index[1])
    np.testing.assert_array_equal(bench.result.data, expected)


def test_every_column_of_numbers_is_listed_and_the_likely_ones_first(bench):
    upload(bench, pd.DataFrame({"claims no.": FLOWS, "note": "x", "out": 2 * FLOWS}, DAYS))
    assert bench._picker.column.options == ("out", "claims no.")
    bench._picker.column.value = "claims no."
    assert bench.result.data.tolist() == FLOWS.tolist()


def test_a_path_is_opened_once_and_again_on_request(bench, tmp_path):
    path, picker = tmp_path / "flows.csv", bench._picker
    pd.DataFrame({"a": -FLOWS, "b": -2 * FLOWS}, DAYS).to_csv(path)
    picker.path.value = str(path)
    pd.DataFrame({"a": -FLOWS, "b": -3 * FLOWS}, DAYS).to_csv(path)
    picker.column.value = "b"
    outcome = picker.outcome
    picker.sign.value = -1
    assert picker.outcome is outcome and bench.result.data.tolist() == list(2 * FLOWS)
    picker.again.click()
    assert bench.result.data.tolist() == list(3 * FLOWS)


def downloads(bench):
    links = re.findall(r'download="(.*?)" href="data:.*?,(.*?)"', bench._downloads.value)
    return {name: base64.b64decode(content) for name, content in links}


def test_the_report_is_complete_self_contained_and_keeps_text_as_text(bench, tmp_path):
    name = "<script>alert(1)</script>"
    table = pd.DataFrame({name: FLOWS.astype(object)}, DAYS)
    table.iloc[5] = "<img src=x>"
    upload(bench, table, name="<a href=x>.csv")
    bench.controls["level"].value = 0.95
    press(bench, "Save results")
    files = downloads(bench)
    assert files == {n: (tmp_path / "argp_results_1" / n).read_bytes() for n in files} != {}
    report = files["report.html"].decode()
    assert "<script" not in report and "<a " not in report and "&lt;img src=x&gt;" in report
    assert re.findall(r'<img [^>]*src="?(.{5})', report) == ["data:"] * 5
    scores = al.backtest(bench.result.data, 0.95, train=300, methods=("rolling", "adaptive"))
    assert f"<td>{scores.loc['adaptive', 'loss_ratio']:.3g}</td>" in report
    assert "rejected" in report and "adaptive 95% reserve" in report

    bench.controls["level"].value = 0.99
    assert not downloads(bench) and "loss_ratio" not in bench._report.html


def test_the_report_says_what_has_no_answer_and_needs_no_folder(tmp_path):
    (tmp_path / "file").touch()
    bench = al.explorers.own_data(tmp_path / "file")
    upload(bench, pd.DataFrame({"out": FLOWS[:260]}), index=False)
    press(bench, "Save results")
    report = downloads(bench)["report.html"].decode()
    assert "per_year" in report and "too short for a backtest" in report
    assert "cannot be saved here" in bench._status.value


@pytest.mark.parametrize("name", ["flows.csv", "content"])
def test_the_reader_takes_the_upload_of_ipywidgets_7(name):
    value = {name: {"metadata": {"name": name}, "content": b"out\n1\n2\n"}}
    series = al.read_series(value)
    assert series.tolist() == [1, 2] and series.attrs["source"] == name
