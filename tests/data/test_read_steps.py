"""Dates in several parts, and rows that are not days."""

import numpy as np
import pandas as pd
import pytest

from argp_lib import DataWarning, ReadError, read_series


def read(text, *args, **options):
    return read_series(text.encode(), *args, **options)


def dated(dates, values=None):
    return pd.Series(
        range(1, len(dates) + 1) if values is None else values, dates, name="x"
    ).to_csv()


@pytest.mark.parametrize(
    ("text", "date"),
    [
        ("YY MM DD hh mm x\n98 12 31 23 00 1\n99 01 01 00 00 2", None),
        ("Tag;Monat;Jahr;Stunde;x\n31;12;1998;23;1\n31;12;1998;24;2", None),
        ("a,b,c,d,x\n1998,Dec,31,2300,1\n1999,Jan,1,0,2", ["a", "b", "c", "d"]),
        ("day,clock,x\n31.12.1998,23:00,1\n31.12.1998,24:00,2", None),
        ("a,b,x\n12/31/1998,11:00 PM,1\n1/1/1999,12:00 AM,2", ["a", "b"]),
        ("# STN,DATE,HH,x\n260,19981231,23,1\n260,19981231,24,2", None),
        ("D,M,Y,H,x\n31,12,98,23,1\n1,1,99,0,2", ["D", "M", "Y", "H"]),
        ("time,x\n199812312300,1\n199901010000,2", None),
    ],
)
def test_dates_in_parts(text, date):
    series = read(text, "x", date=date, absent="missing")
    assert series.to_dict() == {pd.Timestamp("1998-12-31 23:00"): 1, pd.Timestamp("1999"): 2}


def test_rain_in_mm_is_no_minute_and_a_closing_time_is_no_part_of_a_day():
    assert (
        read("year,month,day,mm\n1659,1,1,5\n1659,1,2,7").index[1].isoformat()[:16]
        == "1659-01-02T00:00"
    )
    text = "date,time,x\n2020-03-12,16:00,1\n2020-03-13,16:00,2\n"
    assert list(read(text).index.hour) == [0, 0]
    assert read(text + "2020-03-13,17:00,3", repeated="sum").tolist() == [1, 5]


@pytest.mark.parametrize(
    "cells",
    [
        (192607, 192608),
        (1600000000, 1600086400),
        (43902, 43903),
        ("Jan-20", "Feb-20"),
        ("2020 Q1",) * 2,
    ],
)
def test_dates_that_are_not_read_are_not_passed_over(cells):
    text = "when,x\n{},1\n{},2".format(*cells)
    with pytest.warns(DataWarning, match="'when'.*not a known form of date"):
        read(text, "x")
    assert read(text, "x", date=False).tolist() == [1, 2]


def test_a_first_column_that_only_counts():
    assert read("step,x\n501,4\n502,7", date=False).tolist() == [4, 7]


@pytest.mark.parametrize("order", [1, -1])
def test_two_digit_years_over_more_than_a_century(order):
    years = pd.date_range("1890", "2020", freq="YS")
    with pytest.warns(DataWarning, match="1890 to 2020"):
        series = read(dated(years.strftime("%d-%b-%y")[::order]))
    assert list(series.index) == list(years) and series.tolist() == list(range(1, 132))[::order]


@pytest.mark.parametrize("how", ["sum", "max", "mean"])
def test_days_are_gathered_as_the_file_names_them(how):
    values = np.random.default_rng(0).integers(50, size=(2, 24))
    hours = [
        f"2020-03-{day} {hour:02}:00+0{day - 27}:00" for day in (28, 29) for hour in range(1, 25)
    ]
    series = read(dated(hours, values.ravel()), daily=how)
    assert series.tolist() == list(getattr(np, how)(values, axis=1))
    assert list(series.index) == list(pd.date_range("2020-03-28", periods=2))


def test_days_with_too_few_values_and_days_of_several_series_are_doubted():
    with pytest.warns(DataWarning, match="1 day.* fewer than the usual 24"):
        read(dated(pd.date_range("2020", periods=60, freq="h")), daily="max")
    funds = "fund,date,x\nA,2020-03-12,1\nB,2020-03-12,2\nA,2020-03-13,3\nB,2020-03-13,4\n"
    with pytest.warns(DataWarning, match="where=.*fund"):
        read(funds, daily="sum")
    with pytest.raises(ReadError, match="overlap"):
        read_series([dated(["2020-03-12"]).encode()] * 2, daily="sum")


@pytest.mark.parametrize("step", ["10min", "h", "D", "B", "W", "MS", "ME", "QE", "YS"])
def test_absent_steps_are_named_and_filled(step):
    dates = pd.date_range("1990-01-01", periods=60, freq=step)
    kept = np.r_[0:20, 21, 40:60]
    with pytest.warns(DataWarning, match="absent="):
        read(dated(dates[kept]))
    series = read(dated(dates[kept]), absent="zero")
    assert list(series.index) == list(dates) and list(np.flatnonzero(series)) == list(kept)


@pytest.mark.parametrize(
    "dates",
    [
        pd.bdate_range("2019-12-20", "2020-01-06").drop(["2019-12-24", "2019-12-25", "2020-01-01"]),
        pd.bdate_range("2020-01-05", periods=200, freq="C", weekmask="Sun Mon Tue Wed Thu"),
        pd.date_range("2020-01-01 09:00", periods=200, tz="Europe/Berlin").tz_convert("UTC"),
        pd.date_range("2020-01-01", periods=40, freq="BME"),
    ],
)
def test_closed_days_and_a_fixed_hour_stay_quiet(dates):
    assert len(read(dated(dates))) == len(dates)


@pytest.mark.parametrize(
    "days", [("01-06", "02-08", "04-03", "07-05"), ("01-06", "01-14", "01-26", "02-03")]
)
def test_events_about_a_month_or_a_week_apart_are_days(days):
    dates = [f"2020-{day}" for day in days]
    assert len(read(dated(dates), absent="zero")) == len(pd.date_range(dates[0], dates[-1]))


def test_each_cure_for_repeated_dates_warns_where_it_does_harm():
    dates = ["2020-03-12", "2020-03-13", "2020-03-13"]
    with pytest.raises(ReadError, match='can take each once with repeated="last"'):
        read(dated(dates, [1, 2, 2]))
    for argument in ("repeated", "daily"):
        with pytest.warns(DataWarning, match="If they are copies"):
            assert read(dated(dates, [1, 2, 2]), **{argument: "sum"}).tolist() == [1, 4]
    with pytest.warns(DataWarning, match="values differ"):
        assert read(dated(dates, [1, 2, 3]), repeated="last").tolist() == [1, 3]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("x\n1\n2", {"daily": "sum"}, "need dates"),
        ("x\n1\n2", {"absent": 0}, "absent must be"),
        (
            dated([f"2020-03-12 {t}" for t in ("9:05", "10:50", "15:20")]),
            {"absent": "zero"},
            "daily=",
        ),
        (dated(["2020-03-12 24:30"]), {}, "not a date"),
        ("year,month,day,x\n2021,2,28,1\n2021,2,29,2", {}, "row 3 is not a date"),
    ],
)
def test_refusals(text, options, message):
    with pytest.raises(ReadError, match=message):
        read(text, **options)
