"""Text files as people save them: layout, numbers, dates and the choice of series."""

from unittest.mock import ANY

import numpy as np
import pandas as pd
import pytest

from argp_lib import DataWarning, ReadError, read_series
from argp_lib.data._reading import list_columns

DAYS = list(pd.to_datetime(["2020-03-12", "2020-03-13", "2020-03-16"]))
VALUES = [1234.5, 0.0, 7.0]
BODY = "2020-03-12,1234.5\n2020-03-13,0\n2020-03-16,7\n"
CLEAN = "date,flow\n" + BODY
LONG = "fund,date,flow\nA,2020-03-12,1\nB,2020-03-12,2\nA,2020-03-13,3\nB,2020-03-13,4\n"


def read(text, *args, **options):
    return read_series(text.encode(), *args, **options)


def with_values(*cells):
    return "date;flow\n" + "".join(f"2020-03-{13 + i};{c}\n" for i, c in enumerate(cells))


def with_dates(*cells):
    return "date;flow\n" + "".join(f"{c};{i}\n" for i, c in enumerate(cells))


def test_the_result_and_its_description():
    series = read(CLEAN)
    assert (series.name, series.dtype, series.tolist()) == ("flow", np.float64, VALUES)
    assert series.attrs == dict(
        title="flow", source="your file", licence="", unit="", simulated=False, reading=ANY
    )


LAYOUTS = {
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace(",", "   "),
    "padding": CLEAN.replace(",", " , "),
    "windows": CLEAN.replace("\n", "\r\n"),
    "doubled returns": CLEAN.replace("\n", "\r\r\n"),
    "old mac": CLEAN.replace("\n", "\r"),
    "quotes": CLEAN.replace("1234.5", '"1,234.50" '),
    "separator hint": "sep=,\n" + CLEAN,
    "titles": "Fund A, daily, net\nAccount,123\nPrinted:,2021-01-01\n\n" + CLEAN,
    "comments": '# a, "quote\n' + CLEAN.replace("\n2020-03-13", "\n# checked\n2020-03-13"),
    "commented header": "# " + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,\n"),
    "closing separators": CLEAN.replace("\n", ",\n"),
    "empty first column": "".join(f",{line}\n" for line in CLEAN.split()),
    "total": CLEAN + "Total,1241.5\n",
    "footnote": CLEAN + "\nSource: the bank\n",
    "no header": BODY,
    "title and no header": "Outflows\n" + BODY,
    "header again": CLEAN.replace("2020-03-16", "date,flow\n2020-03-16"),
    "newest first": "date,flow\n" + "\n".join(reversed(BODY.split())),
    "unnamed series": ",0\n" + BODY,
    "row counter": ",date,flow\n" + "".join(f"{i},{r}\n" for i, r in enumerate(BODY.split())),
    "r row names": "date,flow\n" + "".join(f"{i},{r}\n" for i, r in enumerate(BODY.split(), 1)),
    "names behind a hash, after prose": "Kept by the mill of the town, checked\n\n# " + CLEAN,
    "a title with a number": "Printed: 1.1.2020\n" + BODY,
    "a list of facts": "station,name,Brack\ndata,last,2020-03-16\n" + BODY,
    "three header rows": "Price,flow\nTicker,A\nDate,\n" + BODY,
    "statistics and a note": CLEAN + "\nTotal,1241.5\nMin,0\nStd. dev.,3\nSource: a, b, c\n,\n",
    "claim numbers": "ref,date,flow,note\n"
    + "".join(f"#{i},{r},\n" for i, r in enumerate(BODY.split())),
    "dashes under compact dates": "date,flow\n,-\n" + BODY.replace("-", ""),
    "usgs": "# USGS\nsite_no\tdatetime\t1_60\t1_60_cd\n15s\t20d\t14n\t10s\n"
    + "".join(f"0333\t{row}\tA\n" for row in BODY.split()).replace(",", "\t"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout):
    series = read(LAYOUTS[layout])
    assert (series.tolist(), list(series.index)) == (VALUES, DAYS)


@pytest.mark.parametrize(
    ("row", "unit"),
    [(",EUR", "EUR"), ("yyyy-mm-dd,[m3/s]", "m3/s"), (",litres", "litres"), (",-", "")],
)
def test_unit_rows(row, unit):
    series = read(f"date,flow\n{row}\n{BODY}")
    assert (series.name, series.attrs["unit"], series.tolist()) == ("flow", unit, VALUES)


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "latin-1"]
)
def test_encodings(encoding):
    series = read_series(CLEAN.replace("flow", "Captação").encode(encoding))
    assert (series.name, series.tolist()) == ("Captação", VALUES)


def test_a_named_code_page():
    content = CLEAN.replace("flow", "отток").encode("cp1251")
    assert read_series(content, encoding="cp1251").name == "отток"
    with pytest.raises(ReadError, match="not in utf-8"):
        read_series(content, encoding="utf-8")


@pytest.mark.parametrize(
    "text", ["1234.5\n0\n7", "loss\n1234,5\n0\n7\n\n", "day loss\n1 1234.5\n2 0\n3 7"]
)
def test_no_dates(text):
    series = read(text)
    assert series.tolist() == VALUES
    assert isinstance(series.index, pd.RangeIndex)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *[(c, 1234.5) for c in ("1,234.5", "1.234,5", "1 234,5", "1\xa0234.5", "1'234.5")],
        *[
            (c, 1234.5)
            for c in ("$1,234.50", "R$ 1.234,50", "1234,5 €", "EUR 1234.5", "１２３４.５")
        ],
        *[(c, -12.5) for c in ("(12.5)", "($12.50)", "-$12.5", "$-12.5", "−12,5", "12,5-")],
        ("1.234.567", 1234567),
        ("12,34,567.5", 1234567.5),
        ("0,125", 0.125),
        ("+1.5E+3", 1500),
        ("12.5%", 0.125),
    ],
)
def test_numbers(cell, value):
    assert read(with_values(cell, "3")).tolist() == [value, 3]


def test_the_decimal_sign_comes_from_a_neighbour_or_the_caller():
    assert read(with_values("1,234", "2,5")).iloc[0] == 1.234
    assert read(with_values("1,234", "2.5")).iloc[0] == 1234
    assert read(with_values("1,234", "2"), decimal=",").iloc[0] == 1.234
    assert read(with_values("1,234", "2"), decimal=".").iloc[0] == 1234
    assert read("date,flow\n2020-03-12,1.234\n2020-03-13,0").iloc[0] == 1.234
    assert read("1,5\n2,5", decimal=",").tolist() == [1.5, 2.5]


@pytest.mark.parametrize("cell", ["NA", "-", "#N/A", "#DIV/0!", "Eqp", "", "inf", "<5", "1.2.3"])
@pytest.mark.parametrize("position", [0, 1])
@pytest.mark.parametrize("dated", [True, False])
def test_missing_values_stay_in_place_and_are_counted(cell, position, dated):
    cells, expected = ["4", "5", "6"], [4, 5, 6]
    cells[position], expected[position] = cell, np.nan
    with pytest.warns(DataWarning, match=f"1 of 3 values of 'flow'.* row {position + 2}"):
        series = read(with_values(*cells) if dated else "\n".join(["flow", *cells]))
    np.testing.assert_array_equal(series, expected)


@pytest.mark.parametrize(
    "form",
    ["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%Y/%m/%d", "%Y%m%d", "%d-%b-%y", "%B %d, %Y",
     "%a, %d %b %Y", "%d. März %Y", "%d de março de %Y", "%Y-%m-%dT00:00:00Z",
     "%m/%d/%Y 12:00:00 AM", "%Y-%m-%d 00:00:00-03:00"],
)  # fmt: skip
def test_dates(form):
    assert list(read(with_dates(*(day.strftime(form) for day in DAYS))).index) == DAYS


def test_excel_day_counts():
    assert list(read(with_dates(43902, 43903, 43906)).index) == DAYS
    assert list(read("when,x\n43902,1\n43903,2\n43906,3", date="when").index) == DAYS


def test_the_hour_that_comes_twice_in_autumn():
    series = read(with_dates("2020-10-25T02:30+02:00", "2020-10-25T02:00+01:00"), absent="missing")
    assert series.tolist() == [0, 1]


def test_dayfirst():
    text = with_dates("03/04/2020", "04/04/2020")
    assert read(text, dayfirst=True).index[0] == pd.Timestamp("2020-04-03")
    assert read(text, dayfirst=False).index[0] == pd.Timestamp("2020-03-04")


def test_weekends_holidays_and_months_are_not_holes():
    days = pd.bdate_range("2020-03-02", "2020-05-29").drop(["2020-04-10", "2020-04-13"])
    assert len(read(with_dates(*days))) == len(days)
    assert len(read(with_dates(*pd.date_range("2020", periods=14, freq="MS")))) == 14


def test_a_hole_is_reported_with_a_cure_that_works():
    with pytest.warns(DataWarning, match='between 2020-03-16 and 2020-05-04.*absent="missing"'):
        assert len(read(CLEAN + "2020-05-04,9\n")) == 4
    series = read(CLEAN + "2020-05-04,9\n", absent="missing")
    assert list(series.index) == list(pd.bdate_range("2020-03-12", "2020-05-04"))
    assert series.dropna().tolist() == [*VALUES, 9]


@pytest.mark.parametrize(
    "dates", [("2020-03-12", "2020-03-13"), (20200312, 20200313), (43902, 43903)]
)
def test_a_column_answers_to_every_row_of_its_header(dates):
    text = "Price,Close,Close,Volume\nTicker,A,B,A\nDate,,,\n{},1,2,3\n{},4,5,6".format(*dates)
    series = read(text, "volume")
    assert (series.name, series.tolist(), list(series.index)) == ("Volume", [3, 6], DAYS[:2])
    assert read(text, "B").tolist() == read(text, "column 3").tolist() == [2, 5]


def test_prose_with_a_number_in_the_place_of_the_values():
    assert read("See page,14\n\nfund,flow\nA,1\nB,2\n", "flow").tolist() == [1, 2]


def test_one_column_out_of_300():
    rows = [
        ["date", *range(1000, 1300)],
        *([day.date(), *range(i, i + 300)] for i, day in enumerate(DAYS)),
    ]
    assert read("\n".join(",".join(map(str, row)) for row in rows), "1290").tolist() == [
        290,
        291,
        292,
    ]


@pytest.mark.parametrize(
    "amount",
    [
        "40,00 D",
        "1.5m",
        "Rs 40.00",
        "12 mm",
        "<0.1",
        "1,5 Mio. €",
        "=B2",
        "£12m",
        "R$ 1,77 D",
        "RM11.77",
    ],
)
def test_amounts_that_cannot_be_read_still_make_a_candidate(amount):
    text = f"date;ref;gross;balance\n2020-03-12;A-12;{amount};5\n2020-03-13;2nd;{amount};6\n"
    with pytest.raises(ReadError, match=r"column= one of \['gross', 'balance'\]"):
        read(text)


def test_a_column_named_amount_and_a_sparse_one_are_candidates():
    rows = [f"{day.date()},,5" for day in pd.date_range("2020", periods=300)]
    for name, amount in [("amount", "Rp12"), ("paid", "12.00 D")]:
        rows[1] = f"2020-01-02,{amount},5"
        with pytest.raises(ReadError, match="Several columns"):
            read("\n".join([f"date,{name},balance", *rows]))


def test_statistics_under_an_undated_table():
    assert read("year,x\n2001,5\n2002,7\nMean,6\nSD,1\nN,2\nMax (2002),7").tolist() == [5, 7]
    with pytest.warns(DataWarning, match="left out.*Max"):
        assert read("name,x\nAnn,5\nMax,7\nBea,6\nMax,9").tolist() == [5, 7, 6]


def test_labels_that_only_look_like_statistics():
    assert read("state,x\nSD,5\nSD,7").tolist() == [5, 7]
    assert read("state,x\nND,5\nSD,7", where={"state": "SD"}).tolist() == [7]
    assert read("state,date,x\nND,20200312,5\nSD,20200313,7").tolist() == [5, 7]


def test_scales_and_debits_are_read_with_a_word():
    with pytest.warns(DataWarning, match="thousand, million"):
        assert read(with_values("$12.4M", "(820K)", "2bn", "7")).tolist() == [12.4e6, -82e4, 2e9, 7]
    with pytest.warns(DataWarning, match="DR is read as negative"):
        assert read(with_values("1,040.00 DR", "3.50CR")).tolist() == [-1040, 3.5]


def test_names_match_loosely():
    text = CLEAN.replace("date,flow", " DATE , Captação_Dia ")
    assert read(text, "captacao dia", date="date").name == "Captação_Dia"


def test_candidates_leave_out_dates_text_and_identifiers():
    text = "fund_id,name,date,in,<b>$out$\n7,A,2020-03-12,1,2\n7,A,2020-03-13,3,4\n"
    assert list_columns(text.encode()) == ["in", "<b>$out$"]
    with pytest.raises(ReadError, match=r"column= one of \['in', '<b>"):
        read(text)


@pytest.mark.parametrize("written", ["08.960.978/0001-07", "8960978000107", "08960978000107"])
@pytest.mark.parametrize("asked", ["08.960.978/0001-07", "8960978000107", 8960978000107])
def test_where_matches_a_cnpj_in_any_spelling(written, asked):
    assert read(LONG.replace("B", written), where={"Fund": asked}).tolist() == [2, 4]


def test_sums_keep_unknown_terms_unknown():
    assert read(LONG, repeated="sum").tolist() == [3, 7]
    with pytest.warns(DataWarning, match="missing"):
        np.testing.assert_array_equal(read(LONG.replace(",4", ","), repeated="sum"), [3, np.nan])


@pytest.mark.parametrize(
    ("text", "options", "message", "values"),
    [
        (CLEAN + ",1241.5", {}, "Row 5 has no date", VALUES),
        ("x\n1\n2\n3\n4\n5\n15", {}, "sum of all others", [1, 2, 3, 4, 5, 15]),
        ("date,x\n2020Q2,1\n2020Q1,2", {}, "not a known form of date", [1, 2]),
        ("year,x\n2021,1\n2020,2", {}, "order of the file", [1, 2]),
        (LONG + ",2020-03-16,5", {"where": {"fund": "B"}}, "are empty in", [2, 4]),
    ],
)
def test_doubts(text, options, message, values):
    with pytest.warns(DataWarning, match=message):
        assert read(text, **options).tolist() == values


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (with_values("1,234", "5"), {}, "'1,234' in row 2.*decimal="),
        ("date,x\n2020-03-12,1.234\n2020-03-13,987", {}, "decimal="),
        (with_values("1,5", "2.5"), {}, "has a decimal comma"),
        (with_values("1,5", "2"), {"decimal": "."}, "contradicts"),
        (with_values("$1", "€2"), {}, "mixes currencies"),
        ("1,5\n2,5", {}, "one number or two"),
        (with_dates("03/04/2020", "04/04/2020"), {}, "dayfirst=True"),
        (with_dates("13/04/2020", "04/14/2020"), {}, "one order"),
        (with_dates("13/04/2020"), {"dayfirst": False}, "not a date with dayfirst=False"),
        (with_dates("20-01-13", "20-01-14"), {}, "start with the year"),
        (CLEAN.replace("03-13", "02-30"), {}, "'2020-02-30' in row 3"),
        (CLEAN.replace("2020-03-13", ""), {}, "row 3 is not a date"),
        (CLEAN.replace("1234.5", "1,234.5"), {}, "Row 2 has 3 cells"),
        (CLEAN.replace(",0", ',"0'), {}, "Row 3.*quote"),
        (CLEAN + "date,level\n2020-03-17,1", {}, "'date' in row 5 is not a date"),
        (CLEAN + "Total,1\n2020-03-17,1", {}, "Row 5 is a total"),
        (LONG, {}, r"2020-03-12.*where=\{'fund': 'A'\}.*repeated=\"sum\""),
        (LONG, {"where": {"fund": "C"}}, r"No row matches.*\['A', 'B'\]"),
        (LONG, {"column": "fund", "repeated": "sum"}, "holds no numbers"),
        ("date,x,x\n2020-03-12,1,2", {"column": "x"}, r"x \(column 3\)"),
        ("trade,paid,x\n2020-03-12,2020-03-13,1", {}, "date= one of"),
        ("", {}, "empty"),
        ("date,flow\n", {}, "No row of data"),
        ("<!DOCTYPE html>\n<p>404</p>", {}, "web page"),
        (CLEAN, {"decimal": ";"}, "decimal must be"),
        (CLEAN, {"repeated": "first"}, "repeated must be"),
        (CLEAN, {"where": "A"}, "where must be"),
    ],
)
def test_refusals(text, options, message):
    with pytest.raises(ReadError, match=message):
        read(text, **options)
