"""Past the sample pandas splits and converts the rows. What it would misread is still caught."""

import numpy as np
import pandas as pd
import pytest

from argp_lib import DataWarning, ReadError, read_series
from argp_lib.data._reading._rows import RowReader

DAYS = pd.date_range("1950-01-01", periods=12_000)
FLOWS = np.random.default_rng(0).pareto(2, DAYS.size)
ODD = 9000  # a position; its row is 9002
DAY = DAYS[ODD].date()


def long_file(odd_line=None, header="date,flow", line="{},{!r}", flows=FLOWS):
    lines = [line.format(*row) for row in zip(DAYS.date, flows.tolist(), strict=True)]
    lines[ODD] = odd_line or lines[ODD]
    return "\n".join([header, *lines]).encode()


def test_most_rows_go_through_pandas_and_keep_their_last_digit(monkeypatch):
    slow, one_by_one = [], RowReader._data_rows
    monkeypatch.setattr(
        RowReader, "_data_rows", lambda *a: slow.append(a[1].text) or one_by_one(*a)
    )
    series = read_series(long_file())
    assert series.tolist() == FLOWS.tolist() and list(series.index) == list(DAYS)
    assert "".join(slow).count("\n") < DAYS.size / 10


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"{DAY},1,234.5", "Row 9002 has 3 cells"),
        (f"{DAY},1,5\n", "Row 9002 has 3 cells"),  # as many commas as two ordinary lines
        (f'{DAY},"1,5"', "'1,5' in row 9002 has a decimal comma"),
        (f'{DAY},"1.5', "Row 9002 cannot be split"),
        ("1974,1.5", "'1974' in row 9002 is not a date"),
        ("today,1.5", "'today' in row 9002 is not a date"),
        ("1974-02-30,1.5", "'1974-02-30' in row 9002 is not a date"),
        (",1.5", "row 9002 is not a date"),
        ("Total,1.5", "Row 9002 is a total"),
        ("1950-01-01,1.5", "repeated, such as 1950-01-01"),
    ],
)
def test_a_line_that_contradicts_the_sample_is_reported(line, message):
    with pytest.raises(ReadError, match=message):
        read_series(long_file(line))


@pytest.mark.parametrize("cell", ["", "NA", "inf", "True", "1.2.3"])
def test_a_late_cell_without_a_number_is_counted(cell):
    with pytest.warns(DataWarning, match=f"1 of 12000.*row 9002: 1 × '?{cell or 'empty'}"):
        series = read_series(long_file(f"{DAY},{cell}"))
    np.testing.assert_array_equal(series, np.where(str(DAY) == DAYS, np.nan, FLOWS))


@pytest.mark.parametrize("extra", ["# a note, with a comma", "date,flow", ",", ""])
def test_late_rows_that_are_no_data(extra):
    content = long_file(f"{extra}\n{DAY},{FLOWS[ODD].item()!r}") + b"\nTotal,1\nSource: us,\n"
    assert read_series(content).tolist() == FLOWS.tolist()


def test_whole_numbers_do_not_settle_the_decimal_sign():
    counts = np.arange(DAYS.size) % 700
    with pytest.raises(ReadError, match=r"'1\.234' in row 9002.*decimal="):
        read_series(long_file(f"{DAY},1.234", flows=counts))
    series = read_series(long_file(f"{DAY};1,5", "date;flow", "{};{}", counts))
    assert series.iloc[ODD] == 1.5


def test_only_empty_cells_become_zero():
    content = long_file(f"{DAY},", flows=np.where(DAYS.day == 1, np.nan, FLOWS))
    with pytest.warns(DataWarning, match=f"{(DAYS.day == 1).sum()} × 'nan'"):
        series = read_series(content, blank="zero")
    assert series.iloc[ODD] == 0 and series[DAYS.day == 1].isna().all()


@pytest.mark.parametrize("before", ["", "M", "closed"])
def test_a_column_that_starts_late_is_a_candidate(before):
    with pytest.warns(DataWarning, match="11999 of 12000"):
        assert read_series(long_file(f"{DAY},7", line="{}," + before)).sum() == 7
    content = long_file(f"{DAY},1.5,7", "date,price,flow", "{},{}," + before)
    with pytest.raises(ReadError, match=r"column= one of \['price', 'flow'\]"):
        read_series(content)


def test_times_that_begin_to_matter_late_are_suggested():
    content = long_file(
        f"{DAY},09:00,1\n{DAY},10:00,2\n1974-08-01,10:00,3", "date,time,x", "{},09:00,{}"
    )
    with pytest.raises(ReadError, match=r"date=\['date', 'time'\]"):
        read_series(content)


def test_the_filter_is_suggested_from_beyond_the_sample():
    content = long_file(header="fund,date,flow", line="A,{},{}") + long_file(None, "", "B,{},1")
    with pytest.raises(ReadError, match=r"where=\{'fund': 'A'\}"):
        read_series(content)
    assert list(read_series(content, where={"fund": "B"}).index) == list(DAYS)
