"""Rows that are no data, and what the reader says of them: advice, lines and its account."""

import io
import json
import re

import openpyxl
import pandas as pd
import pytest

from argp_lib import DataWarning, ReadError, read_series
from argp_lib._doubt import doubt_behind

DAYS = pd.date_range("1990-03-13", periods=4000)


def read(text, *args, **options):
    return read_series(text.encode(), *args, **options)


def refusal(text, *args, **options):
    with pytest.raises(ReadError) as caught:
        read_series(text if isinstance(text, bytes) else text.encode(), *args, **options)
    return str(caught.value)


def lines(header, line, size):
    return [header, *(line.format(day=day.date(), n=n) for n, day in enumerate(DAYS[:size]))]


def workbook(rows):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize("size", [4, 4000])
@pytest.mark.parametrize(
    ("line", "first"),
    [
        ('{day},"119.380","-{n},11%"', 119380),
        ("{day};119.380;{n},125", 119380),
        ("{day};119.380;{n}.5", 119.38),
        ("{day};119,380;{n}.5", 119380),
        ("{day};119,38;{n}.5", 119.38),  # its own proof comes first
    ],
)
def test_the_decimal_sign_belongs_to_the_file(line, first, size):
    header = "date;x;y" if ";" in line else "date,x,y"
    assert set(read("\n".join(lines(header, line, size)), "x")) == {first}


def test_a_decimal_sign_that_nothing_proves_is_asked_for_or_doubted():
    for rest in ["{n}.5;{n},5", "08.3{n};a", "52.52;a"]:  # both signs, a time, a latitude
        assert "decimal=" in refusal("\n".join(lines("date;x;y;z", "{day};1,380;" + rest, 4)), "x")
    for line in ['{day},"1.380",a', '{day},1.380,"1,2"']:
        with pytest.warns(DataWarning, match="decimal sign open"):
            assert read("\n".join(lines("date,x,y", line, 4)), "x").iloc[0] == 1.38
    with pytest.warns(DataWarning, match='taken to be ","'):  # one witness, and no quote marks
        assert read("\n".join(lines("date,x,y", '{day},1.380,"1,{n}"', 4)), "x").iloc[0] == 1380


def test_a_late_value_cannot_give_a_column_two_signs():
    rows = [*lines("date,x", "{day},1.380", 4000), '2020-01-01,"2,5"']
    assert "Pass decimal=','" in refusal("\n".join(rows))


def statement(opening, *closing, texts=("Card", "Card", "Rent")):
    rows = [("2023-05-15", opening, 8200.5)]
    rows += zip(["2023-05-15", "2023-05-16", "2023-05-17"], texts, [35.25, 12.75, 640], strict=True)
    rows += [("2023-05-17", *row) for row in closing]
    return pd.DataFrame(rows, columns=["date", "text", "amount"]).to_csv(index=False)


@pytest.mark.parametrize("how", [{"repeated": "sum"}, {"daily": "sum"}])
@pytest.mark.parametrize(
    "text",
    [
        statement("Opening balance", ("Turnover", 688), ("Closing balance", 7512.5)),
        statement("BALANCE B/F", ("Balance carried forward", 7512.5)),
        statement("SALDO ANTERIOR", ("Saldo final em 17/05", "")),
        statement("Alter Kontostand", texts=("Balance transfer", "Total Energies", "Umsatzsteuer")),
        statement("Opening balance").replace("2023-05-15,Open", ",Open"),
    ],
)
def test_balances_are_left_out_of_sums(text, how):
    with pytest.warns(DataWarning, match="balance or a total, and are left out"):
        assert read(text, **how).tolist() == [35.25, 12.75, 640]


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (statement("New Balance"), [2]),
        (statement("Saldovortrag", ("Daily total", 640.5)), [2, 6]),
        (statement("Alkusumma", ("Loppusumma", 7512.5)), [2, 6]),
        (statement("Sākums", ("Out", 600), ("In", 88), ("Beigas", 7688.5)), [2, 6, 7, 8]),
    ],
)
def test_rows_that_may_be_balances_are_named_and_kept(text, rows):
    with pytest.warns(DataWarning, match=re.escape(f"{rows}") + ".*balances"):
        assert read(text, repeated="sum").iloc[0] == 8235.75


def test_a_memo_beside_a_payee_and_a_file_of_balances_lose_no_row():
    memo = "date,payee,memo,x\n2024-03-01,Shop,food,9\n2024-03-02,Builder,Closing balance,500"
    only = "date,text,x\n2024-03-01,Opening balance,9\n2024-03-02,Closing balance,500"
    for text in (memo, only):
        with pytest.warns(DataWarning, match="count as payments"):
            assert read(text, repeated="sum").tolist() == [9, 500]


def test_debits_and_credits_without_a_sign_are_not_added_in_silence():
    text = "date,x,side\n2024-03-01,20,Debit\n2024-03-01,900,Credit\n2024-03-02,7,Debit"
    with pytest.warns(DataWarning, match="added up alike.*where={'side': 'Debit'}"):
        read(text, repeated="sum")
    assert read(text, repeated="sum", where={"side": "Debit"}).tolist() == [20, 7]


def test_a_named_station_is_noticed_in_any_column_and_order():
    rows = [f"{day.date()},{n},{'AB'[n % 2]}" for n, day in enumerate(DAYS[:8])]
    with pytest.warns(DataWarning, match="where={'STATIONS_ID': 'A'}"):
        read("\n".join(["date,x,STATIONS_ID", *rows]))


def test_balances_are_data_where_they_are_asked_for():
    text = statement("Opening balance", ("Closing balance", 7512.5))
    assert read(text, where={"text": "Closing balance"}, repeated="sum").tolist() == [7512.5]
    assert read(text.replace("amount", "Balance"), repeated="sum").iloc[0] == 8235.75


def stations(line, years=(2012, 2012, 2012)):
    days = [(f"0770{k}", year, day) for k, year in enumerate(years) for day in range(10, 20)]
    return "\n".join(line.format(*day) for day in days)


def test_dates_behind_a_station_and_the_filter_that_is_advised():
    text = stations("{0} {1} 3 {2} {0}.5")
    assert "where={'column 1': '07700'}" in refusal(text, "column 5")
    series = read(text, "column 5", where={"column 1": "07700"})
    assert list(series.index) == list(pd.date_range("2012-03-10", periods=10))
    assert read("Nr Rok Mies Dzien x\n" + text, "x", where={"Nr": 7701}).index.equals(series.index)


def test_other_numbers_beside_a_year_are_no_month_and_day():
    rows = [f"2020,{1 + n // 3},{n + 1},{n}" for n in range(12)]
    monthly = read("\n".join(["Year,Quarter,Month,x", *rows]), "x")
    assert list(monthly.index) == list(pd.date_range("2020", periods=12, freq="MS"))
    with pytest.warns(DataWarning, match="not a known form of date"):
        assert read("\n".join(["Rok,Kwartal,Mies,x", *rows]), "x").index[0] == 0


def test_an_hour_with_no_name_is_advised_as_a_part_of_the_date():
    text = "\n".join(f"2012 3 10 {hour} {hour}.5" for hour in range(24))
    assert "date=['column 1', 'column 2', 'column 3', 'column 4']" in refusal(text, "column 5")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (stations("{} {} 3 {} 1.5", (2010, 2011, 2012)), {"absent": "missing"}, "3 labels"),
        (stations("{} {} 3 {} 1.5"), {"date": False}, "3 labels"),
        (stations("{0} {2} 3 {1} 1.5", [2012]), {}, "not a known form of date"),
        (stations("{} {} 3 {} 1.5", [12]), {}, "not a known form of date"),
    ],
)
def test_stations_and_parts_of_dates_are_never_lost_in_silence(text, options, message):
    with pytest.warns(DataWarning, match=message):
        read(text, "column 5", **options)


@pytest.mark.parametrize("dash", ["-", " – ", "$ -", "- €"])
def test_a_dash_is_blank_unless_it_is_declared_missing(dash):
    rows = lines("date;x", "{day};{n}", 4000)
    for at in (2, 3500):
        rows[at] = f"{DAYS[at - 1].date()};{dash}"
    series = read("\n".join(rows), blank="zero")
    assert series.iloc[[1, 3499]].tolist() == [0, 0]
    assert read("\n".join(rows), blank="zero", missing=[dash.strip()]).isna().sum() == 2


@pytest.mark.parametrize("at", [1, 3, 700, 3900])
@pytest.mark.parametrize(
    ("header", "line", "addition"),
    [
        ("date,x", "{day},{n}", ",E"),
        ("date;x", "{day};{n}", ";estimated"),
        ("date\tx", "{day}\t{n}", "\t*"),
        ("date x", "{day} {n}", " E"),
        ("date x flag", "{day} {n}", " E"),
        ("date,text,x", "{day},Card,{n}", "\n,REF 1234"),
        ("account,date,text,x", "XX,{day},Card,{n}", "\nXX,,more text,"),
    ],
)
def test_flags_and_run_on_text_wherever_they_first_come(header, line, addition, at):
    rows = lines(header, line, 4000)
    rows[at] += addition
    assert read("\n".join(rows)).to_dict() == dict(zip(DAYS, range(4000), strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "date,x,unit\n2020-03-12,2.5,EUR\n2020-03-13,1,234.5,EUR",
        "date,who,x\n2020-03-12,Ann,2.5\n2020-03-12,Bo,3\n2020-03-12,Cy,4\n2020-03-13,Smith, J,4",
        "date x y flag\n2020-03-12 1 2\n2020-03-13 2 E",
        "date x y\n2020-03-12 1\n2020-03-13 2",
    ],
)
def test_a_row_whose_cells_may_have_moved_is_no_flagged_one(text):
    assert "cells, not" in refusal(text, "x")


PREAMBLES = [
    ["Zero:", "1961-03-01,412", "Place:", "1961-03-01,13 05"],
    ["since,height", "1961-03-01,412", "1998-06-15,411"],
    ['"a stray quote'],
    ["terms of use"] * 700,
]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("preamble", PREAMBLES)
def test_the_advised_skip_gives_the_table_and_rows_keep_their_numbers(preamble, encoding):
    content = "\r\n".join(preamble + lines("date,x", "{day},{n}", 9)).encode(encoding)
    skip = int(re.search(r"skip=(\d+)", refusal(content))[1])
    series = read_series(content, "x", skip=skip)
    assert series.tolist() == list(range(9))
    assert f"from row {len(preamble) + 2} " in series.attrs["reading"]["rows"]


def test_skip_in_a_workbook():
    content = workbook(line.split(",") for line in PREAMBLES[1] + lines("date,x", "{day},{n}", 9))
    assert "skip=3" in refusal(content) and "    4: date | x" in refusal(content)
    assert read_series(content, skip=3).tolist() == list(range(9))


@pytest.mark.parametrize("odd", ["a note", "1990-02-31,4", "Total,4"])
def test_no_skip_is_advised_that_would_lose_data(odd):
    rows = lines("date,x", "{day},{n}", 50)
    assert "skip=" not in refusal("\n".join([*rows[:4], odd, *rows[4:]]))


@pytest.mark.parametrize(
    ("source", "skip", "message"),
    [
        (b"x\n1", -1, "number of lines"),
        (b"x\n1", "1", "number of lines"),
        (b"x\n1", 5, "all skipped"),
        (pd.Series([1, 2]), 1, "for text and workbooks"),
    ],
)
def test_a_skip_that_cannot_be(source, skip, message):
    with pytest.raises(ReadError, match=message):
        read_series(source, skip=skip)


def test_a_refusal_shows_its_lines_as_plain_text():
    rows = lines("date,x", "{day},{n}", 4000)
    rows[3000] = "soon\x1b[2J," + "7" * 500
    shown = refusal("\n".join(rows)).split("\n")[1:]
    assert shown == ["    1: date,x", " 3001: soon [2J," + "7" * 111]


@pytest.mark.parametrize(
    ("name", "encoding"), [("赎回", "gbk"), ("雨量", "cp932"), ("сток", "cp1251")]
)
def test_garbled_names_lead_to_the_encoding(name, encoding):
    content = "\n".join(lines(f"date,{name}", "{day},{n}", 5)).encode(encoding)
    assert f'"{encoding}"' in refusal(content, name)
    with pytest.warns(DataWarning, match="encoding="):
        read_series(content)
    assert read_series(content, name, encoding=encoding).name == name


def test_western_names_are_not_called_garbled():
    content = "Captação;Größe €;m³/s\n1;2;3".encode("cp1252")
    assert "encoding=" not in refusal(content, "x")


def test_a_month_in_each_row_is_named_and_31_stations_are_not():
    def wide(dates):
        return pd.DataFrame(1.5, dates, [f"q{day:02}" for day in range(1, 32)]).to_csv()

    with pytest.warns(DataWarning, match="whole month"):
        read(wide(pd.date_range("2020", periods=9, freq="MS")), "q01")
    assert len(read(wide(DAYS[:9]), "q01")) == 9
    assert "month or year" in refusal("Year,Jan,Feb,Nov\n2020,1,2,3\n2021,4,5,6")


def test_each_offered_name_is_in_the_file_and_leads_to_its_column():
    text = "day,rain,rain,rain\n,,quality,source\n2020-03-12,1.5,8,2\n2020-03-13,2.5,8,2"
    offered = ["rain", "rain quality", "rain source"]
    assert str(offered) in refusal(text)
    assert [read(text, name).iloc[0] for name in offered] == [1.5, 8, 2]


@pytest.mark.parametrize("name", ["Details", "Wer"])
def test_no_filter_is_advised_on_the_text_of_payments(name):
    rows = [f"{DAYS[n * 9 // 10].date()},shop {chr(65 + n % 12)},{n}" for n in range(200)]
    assert "where=" not in refusal("\n".join([f"date,{name},x", *rows]))


def test_two_filters_are_advised_one_after_the_other():
    rows = [
        f"{day.date()},{a},{b},{ord(a) + ord(b)}" for day in DAYS[:9] for a in "AB" for b in "XY"
    ]
    text = "\n".join(["date,fund,class,x", *rows])
    assert "where={'fund': 'A'}" in refusal(text)
    assert "where={'class': 'X'}" in refusal(text, where={"fund": "A"})


def test_the_account():
    text = "Title\n\nbooked;x\n03/13/2020;1,5\n03/14/2020;T\n03/15/2020;-9999\nTotal;1,5"
    with pytest.warns(DataWarning):
        attrs = read(text).attrs
    assert json.loads(json.dumps(attrs))["reading"] == {
        "rows": "3 of your file, from row 4 to row 6",
        "values": "'x', in column 2",
        "dates": "'booked'",
        "order of dates": "month, day, year",
        "decimal sign": "comma",
        "missing": "1 × 'T'; 1 × -9999",
    }


def test_a_cure_for_the_mouse_names_the_control():
    with pytest.warns(DataWarning) as caught:
        read("date,x\n2020-03-12,\n2020-03-13,4")
    assert doubt_behind(caught[0].message).mouse_cure.endswith('means 0, set "blank" to "zero".')
