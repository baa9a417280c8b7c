"""The workbench of lesson 12, worked through its controls."""

import base64
import re
from html import unescape

import ipywidgets as widgets
import messy_files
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


def parts(widget):
    """All that is on show."""
    if widget.layout.display != "none":
        yield widget
        for child in getattr(widget, "children", ()):
            yield from parts(child)


def press(bench, label):
    (button,) = [p for p in parts(bench.widget) if hasattr(p, "click") and label in p.description]
    button.click()


def shown(bench):
    html = " ".join(p.value for p in parts(bench.widget) if isinstance(p, widgets.HTML))
    return unescape(re.sub(r"<style.*?</style>|<.*?>", "", html, flags=re.DOTALL))


def put(bench, **settings):
    for name, value in settings.items():
        (bench._picker.controls | bench._question.controls)[name].value = value


def downloads(bench):
    links = re.findall(r'download="(.*?)" href="data:.*?,(.*?)"', bench._answer.downloads.value)
    return {name: base64.b64decode(content) for name, content in links}


def test_it_opens_on_an_example_that_is_called_simulated_and_comes_back_to_it(bench):
    first = bench.picture
    assert bench.result.data.attrs["simulated"] and bench.result.variant == "latent"
    assert al.report(bench.result.data, "reserve").summary[:60] in shown(bench)
    assert "The adaptive 99% reserve for the next 1 day(s) is" in bench.caption
    put(bench, column="simulated feedback fund")
    assert bench.result.variant == "feedback"
    upload(bench, pd.DataFrame({"out": FLOWS}, DAYS), sep=";", decimal=",")
    pd.testing.assert_series_equal(bench.result.params, al.fit(FLOWS).params)
    send(bench, {})
    assert bench.picture == first


def test_each_step_waits_for_the_one_before_and_a_river_gets_no_reserve(bench):
    content, flow = messy_files.gauge(years=10)
    send(bench, {"g.csv": content})
    assert "01.03.1961" in shown(bench) and "Which column" in shown(bench)
    assert bench.result is None and "3. The question" not in shown(bench)
    put(bench, column="Nullpunkt")
    assert "    5: date;Stand" in shown(bench) and "skip=" not in shown(bench)
    press(bench, "Set skip to 4")
    put(bench, column="Abfluss (m3/s)")
    np.testing.assert_array_equal(bench.result.data, flow)
    assert "3. The question" in shown(bench) and "4. The answer" not in shown(bench)
    press(bench, "How high")
    text = shown(bench)
    assert f"50 years{al.return_levels(flow, 50).level.item():.3g}" in text
    assert text.index("About once in 100 years") < text.index("Doubts") < text.index("ξ")
    assert text.count("stand far apart") == 1 and "% reserve" not in text + bench.caption
    put(bench, since="1999")
    assert "no answer. The record is too short" in shown(bench) and bench.error is None


def test_a_ledger_is_cured_by_buttons_and_nothing_carries_over(bench):
    content, paid = messy_files.ledger(days=330)
    send(bench, {"l.csv": content})
    put(bench, column="amount")
    for label in ("Set repeated to sum", "How much cash", "to negative", "Set absent to zero"):
        assert not re.search(r"\w=|-data|data\.\w|\bal\.", shown(bench))
        press(bench, label)
    np.testing.assert_array_equal(bench.result.data, paid)
    bench.controls["level"].value, bench.controls["share"].value = 0.95, 0.6
    assert f"Hold {float(f'{al.reserve(paid, level=0.95):.3g}'):,.0f} " in shown(bench)

    upload(bench, pd.DataFrame({"other": FLOWS, "amount": FLOWS}, DAYS)[FLOWS > 0])
    assert bench.result is None and bench._picker.settings == {}
    put(bench, column="amount")
    assert bench.result.data.tolist() == FLOWS[FLOWS > 0].tolist() and bench.result.threshold == 0
    assert "4. The answer" not in shown(bench) and bench.controls["level"].value == 0.99


def test_the_sign_of_net_flows_can_be_confirmed(bench):
    upload(bench, pd.DataFrame({"net": FLOWS - FLOWS[::-1]}, DAYS))
    press(bench, "How much cash")
    assert "Do not rely" in shown(bench)
    press(bench, "to positive")
    assert "Do not rely" not in shown(bench) and "for the net outflow" in shown(bench)


def test_a_filter_that_a_refusal_names_is_one_click(bench):
    funds = [(2, "A, Inc."), (1, "B")]
    upload(bench, pd.concat(pd.DataFrame({"fund": n, "out": k * FLOWS}, DAYS) for k, n in funds))
    assert bench.result is None
    press(bench, "Set where to fund=A, Inc.")
    np.testing.assert_array_equal(bench.result.data, 2 * FLOWS)


def test_saved_results_are_those_on_show_and_never_overwritten(bench, tmp_path):
    assets = pd.Series(1e8 + 1e5 * np.arange(FLOWS.size), DAYS)
    upload(bench, pd.DataFrame({"out": FLOWS[::-1], "size": assets}, DAYS))
    put(bench, column="out")
    press(bench, "How much cash")
    press(bench, "Check the fit")
    assert "rejects it" in shown(bench) and "Direction:" in shown(bench)
    press(bench, "Save results")
    assert downloads(bench)["report.html"] == (tmp_path / "argp_results_1/report.html").read_bytes()
    bench.controls["horizon"].value = 5
    assert not downloads(bench)
    press(bench, "Save results")
    series = pd.Series(FLOWS[::-1], DAYS)
    for number, horizon in [(1, 1), (2, 5)]:
        table = pd.read_csv(tmp_path / f"argp_results_{number}/results.csv", index_col=0)["value"]
        assert float(table["reserve"]) == pytest.approx(al.reserve(series, horizon=horizon))
        assert "direction" in table["check_fails"]
    bench.controls["share"].value, bench.controls["horizon"].value = 0.6, 1
    assert "rejects it" not in shown(bench)
    put(bench, assets="size")
    assert bench._answer.findings.answer.rows["reserve"][0] == al.reserve(series, assets=assets)
    put(bench, events="soon")
    assert "like 2024-05-31" in shown(bench) and "Hold" not in shown(bench) and bench.error is None


def test_a_short_file_gets_the_dynamic_reserve_and_needs_no_folder(tmp_path):
    (tmp_path / "file").touch()
    bench = al.explorers.own_data(tmp_path / "file")
    name = r"US$ <b>\oops{ R$ 流量 تدفق"
    upload(bench, pd.DataFrame({name: FLOWS[:200]}), name="<i>$x$河.csv", index=False)
    press(bench, "How much cash")
    assert "The dynamic 99% reserve" in bench.caption and "needs 250" in shown(bench)
    assert f"values of {name} from <i>$x$河.csv" in shown(bench)
    assert "Glyph" not in shown(bench) and bench._repr_mimebundle_() and bench.error is None
    press(bench, "Save results")
    assert (
        "cannot be saved here" in shown(bench)
        and b"rests on this fit" in downloads(bench)["report.html"]
    )
    press(bench, "How high")
    press(bench, "Set per_year to 365.25")
    assert "it has 0.5 observed years" in shown(bench)


def test_the_arguments_of_the_reader_have_controls(bench):
    events = pd.Series(FLOWS, DAYS)[FLOWS > 0]
    dates = {"a": events.index.year, "b": events.index.month, "c": events.index.day}
    halves = pd.DataFrame({"out": events.to_numpy() / 2, **dates})
    nothing = halves[:2].assign(out=[None, -1])
    upload(bench, pd.concat([halves, nothing[:1], halves, nothing[1:]]), index=False)
    put(bench, date="a; b; c", daily="sum", absent="zero", blank="zero", missing="-1, -2")
    expected = pd.Series(FLOWS, DAYS)[events.index[0] : events.index[-1]]
    expected = expected.mask(expected.index == events.index[1])
    np.testing.assert_array_equal(bench.result.data, expected)


def test_a_path_is_opened_once_and_again_on_request(bench, tmp_path):
    path, picker = tmp_path / "flows.csv", bench._picker
    pd.DataFrame({"claims no.": FLOWS, "note": "x", "out": 2 * FLOWS}, DAYS).to_csv(path)
    picker.path.value = str(path)
    assert picker.columns == ["out", "claims no."] and bench.result.data.name == "out"
    pd.DataFrame({"claims no.": 3 * FLOWS, "out": FLOWS}, DAYS).to_csv(path)
    put(bench, column="claims no.")
    assert bench.result.data.tolist() == list(FLOWS)
    picker.again.click()
    assert bench.result.data.tolist() == list(3 * FLOWS)


def test_the_word_of_an_upload_may_come_after_its_file(bench):
    upload(bench, pd.DataFrame({"out": FLOWS}, DAYS))
    notice = bench._picker._uploader.notice.layout
    notice.display = ""
    assert bench.result is None and "has not arrived" in shown(bench)
    notice.display = "none"
    assert bench.result.data.tolist() == list(FLOWS)
    notice.display = ""  # this file is dropped, and the browser reconnects
    notice.display = "none"
    assert bench.result is None and "has not arrived" in shown(bench)


@pytest.mark.parametrize("name", ["flows.csv", "content"])
def test_the_reader_takes_the_upload_of_ipywidgets_7(name):
    value = {name: {"metadata": {"name": name}, "content": b"out\n1\n2\n"}}
    series = al.read_series(value)
    assert series.tolist() == [1, 2] and series.attrs["source"] == name
