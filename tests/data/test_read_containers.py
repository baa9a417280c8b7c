"""Sources, archives, workbooks, R files and the limits on size."""

import bz2
import gzip
import lzma
import re
import struct
import zipfile
from datetime import datetime
from io import BytesIO, StringIO
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from argp_lib import DataWarning, ReadError, datasets, read_series
from argp_lib.data._reading import _sources, _table

MARCH = b"date,flow\n2020-03-30,1\n2020-03-31,2\n"
APRIL = b"date,flow\n2020-04-01,3\n"
ROWS = [["date", "flow"], [datetime(2020, 3, 30), 1.234], [datetime(2020, 3, 31), 987]]


def zipped(members):
    buffer = BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook(**sheets):
    book, buffer = openpyxl.Workbook(), BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def ints(*numbers):
    return struct.pack(f">{len(numbers)}i", *numbers)


def r_object(items, attributes=None):
    """A vector of text, doubles or other objects, in R's serialisation format."""
    if isinstance(items[0], str):
        kind, body = 16, b"".join(ints(0x40009, len(text)) + text.encode() for text in items)
    elif isinstance(items[0], bytes):
        kind, body = 19, b"".join(items)
    else:
        kind, body = 14, struct.pack(f">{len(items)}d", *items)
    if not attributes:
        return ints(kind, len(items)) + body
    for name, value in attributes.items():
        body += ints(0x402, 1, 0x40009, len(name)) + name.encode() + r_object(value)
    return ints(kind | 0x300, len(items)) + body + ints(254)


def rds(content):
    return b"X\n" + ints(2, 0x40000, 0x20300) + content


def r_frame(dates):
    classes = ["tbl_df", "tbl", "data.frame"]
    attributes = {"names": ["date", "flow"], "class": classes, "row.names": ["a", "b"]}
    return rds(r_object([dates, r_object([1.234, 987])], attributes))


def test_every_kind_of_source(tmp_path):
    path = tmp_path / "march.csv"
    path.write_bytes(MARCH)
    upload = {"name": "march.csv", "content": memoryview(MARCH)}
    with path.open("rb") as binary, path.open() as text:
        for source in (path, str(path), binary, binary, text, upload, (upload,)):
            series = read_series(source)
            assert (series.tolist(), series.attrs["source"]) == ([1, 2], "march.csv")
    for source in (memoryview(MARCH), StringIO(MARCH.decode()), gzip.compress(MARCH)):
        assert read_series(source).tolist() == [1, 2]


def test_files_are_joined_in_order_of_date():
    assert read_series([APRIL, MARCH]).tolist() == [1, 2, 3]
    archive = zipped({"a.csv": APRIL, "b/c.csv": MARCH, "__MACOSX/._a.csv": b"\0"})
    assert read_series(archive).tolist() == [1, 2, 3]
    with pytest.warns(DataWarning, match="notes.txt"):
        assert read_series(zipped({"a.csv": APRIL, "notes.txt": "hello"})).tolist() == [3]


def test_cvm_months_across_the_renaming_of_the_fund_column():
    def month(label, day, fund="10.869.591/0001-91"):
        text = f"TP;{label};DT_COMPTC;CAPTC_DIA;RESG_DIA\nAÇÕES;{fund};2023-10-{day};0.00;{day}.50"
        return zipped({"inf_diario.csv": text.encode("latin-1")})

    files = [month("CNPJ_FUNDO", 10), month("CNPJ_FUNDO_CLASSE", 11), month("CNPJ_FUNDO", 12, "x")]
    with pytest.warns(DataWarning, match="No row matches"):
        series = read_series(files, "RESG_DIA", where={"CNPJ_FUNDO": 10869591000191})
    assert series.tolist() == [10.5, 11.5]


def test_a_workbook_with_title_units_total_and_notes():
    rows = [["Report"], [], ROWS[0], [None, "EUR"], *ROWS[1:], ["Total", "=SUM(B5:B6)"]]
    series = read_series(workbook(notes=[["Read me"]], data=rows))
    assert (series.tolist(), series.attrs["unit"]) == ([1.234, 987], "EUR")
    assert series.index[0] == pd.Timestamp("2020-03-30")


def test_a_workbook_with_text_and_error_cells():
    rows = [*ROWS, ["2020-04-01", "1.234,5"], [43923, "#N/A"]]
    with pytest.warns(DataWarning, match="1 × '#N/A'"):
        series = read_series(workbook(data=rows))
    np.testing.assert_array_equal(series, [1.234, 987, 1234.5, np.nan])
    assert series.index[-1] == pd.Timestamp("2020-04-02")


def test_formulas_with_no_stored_value_make_a_candidate():
    content = workbook(data=[["flow", "price"], ["=B2*2", 3], ["=B3*2", 4]])
    with pytest.raises(ReadError, match=r"column= one of \['flow', 'price'\]"):
        read_series(content)
    with pytest.raises(ReadError, match="no stored value"):
        read_series(content, "flow", blank="zero")


def test_formulas_give_their_stored_values():
    with zipfile.ZipFile(BytesIO(workbook(data=[["flow"], [5], ["=A2*2"], [7]]))) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    stored = {
        name: re.sub(rb"</f><v ?(/>|></v>)", b"</f><v>10</v>", xml) for name, xml in parts.items()
    }
    assert read_series(zipped(stored)).tolist() == [5, 10, 7]


def test_day_counts_from_1904():
    book, buffer = openpyxl.Workbook(), BytesIO()
    book.epoch = datetime(1904, 1, 1)
    for row in (ROWS[0], [(ROWS[1][0] - book.epoch).days, 1], ROWS[2]):
        book.active.append(row)
    book.save(buffer)
    assert list(read_series(buffer.getvalue()).index) == [ROWS[1][0], ROWS[2][0]]


@pytest.mark.parametrize(
    "name", ["from_1900.xls", "from_1904.xls", "from_1900.ods", "from_1904.ods"]
)
def test_old_and_open_workbooks(name):
    """Each has a date, a bare day count and a date as text."""
    series = read_series(Path(__file__).parent / "files" / name)
    assert series.tolist() == [1.234, 987, 5]
    assert list(series.index) == list(pd.bdate_range("2020-03-12", periods=3))


def test_data_frames_are_sources():
    days = pd.date_range("2020-03-30", periods=3, tz="Asia/Tokyo")
    frame = pd.DataFrame({"flow": np.float32([1.5, 999.9, 2]), "note": list("abc")}, days)
    funds = pd.concat({"A": frame, "B": frame}, names=["fund"])
    for source, where in [(frame, None), (frame["flow"], None), (funds, {"fund": "B"})]:
        with pytest.warns(DataWarning, match="999.9"):
            series = read_series(source, where=where)
        np.testing.assert_array_equal(series, [1.5, np.nan, 2])
        assert list(series.index) == list(days.tz_localize(None))
    gaps = pd.DataFrame({"ref": ["# a", None, "b", None], "x": [1, None, 2, None]})
    with pytest.warns(DataWarning, match="2 of 4"):
        np.testing.assert_array_equal(read_series(gaps), gaps["x"])
    assert read_series(pd.Series([2, 1, 3], [20200102, 20200101, 20200103])).tolist() == [1, 2, 3]
    twin = read_series(datasets.paper_twin(rng=0))
    assert twin.equals(datasets.paper_twin(rng=0)) and twin.attrs["simulated"]


@pytest.mark.parametrize(
    "notes",
    [
        {"info.txt": "Opened 1951-01-01 by the office\nsee page 4\n"},
        {"Metadaten.txt": "id;von_datum;height\n44;20070208;3\n"},
        {"stations.txt": "id;height\n44;52.9\n"},
        {"stations.csv": "id;height\n44;52.9\n"},
        {"more.zip": zipped({"a": ""})},
        {"guide.docx": zipped({"a": ""})},
        {"legend.csv": "flow,in EUR\n", "march.csv": MARCH},
    ],
)
def test_notes_in_a_zip_are_named_and_passed_over(notes):
    with pytest.warns(DataWarning) as caught:
        assert read_series(zipped({"march.txt": MARCH, **notes})).tolist() == [1, 2]
    assert next(iter(notes)) in " ".join(str(warning.message) for warning in caught)


def test_a_short_dated_note_does_not_displace_a_long_table():
    archive = zipped({"claims.txt": "x\n" + "5\n" * 20, "changes.txt": MARCH})
    with pytest.warns(DataWarning, match="changes.txt"):
        assert read_series(archive).tolist() == [5] * 20


def test_one_file_of_a_zip_by_name():
    assert (
        read_series(zipped({"a.xlsx": workbook(a=ROWS), "b.csv": MARCH}), sheet="a.xlsx").max()
        == 987
    )
    archive = zipped({"a/march.csv": MARCH, "assets.csv": APRIL.replace(b"flow", b"assets")})
    with pytest.raises(ReadError, match="sheet="):
        read_series(archive)
    assert read_series(archive, sheet="march.csv").tolist() == [1, 2]


def test_a_usgs_file_with_two_sites():
    content = (
        b"# two sites\nagency_cd\tsite_no\tdatetime\t1_60\n"
        b"5s\t15s\t20d\t14n\nUSGS\t01\t2020-03-30\t1\n"
        b"# the other\nagency_cd\tsite_no\tdatetime\t2_65\t2_60\n5s\t15s\t20d\t14n\t14n\n"
        b"USGS\t02\t2020-03-31\t7\t2\n"
    )
    with pytest.raises(ReadError, match=r"\['01', '02'\].*site_no"):
        read_series(content)
    assert read_series(content, where={"site_no": 1}).tolist() == [1]
    assert read_series(content, "2_60", where={"site_no": "02"}).tolist() == [2]


def test_a_filter_on_a_column_that_only_newer_files_have():
    newer = b"date,class,flow\n2020-04-01,,3\n2020-04-01,B,4\n"
    assert read_series([MARCH, newer], where={"class": ""}).tolist() == [1, 2, 3]
    with pytest.warns(DataWarning) as caught:
        assert read_series([MARCH, newer], where={"class": "B"}).tolist() == [4]
    assert "has no column 'class'" in str(caught[0].message)
    with pytest.raises(ReadError, match="No single column is named 'kind'"):
        read_series([MARCH, newer], where={"kind": "B"})


def test_sheet():
    content = workbook(one=ROWS, two=[["x"], [5]])
    assert read_series(content, sheet="Two").tolist() == [5]
    with pytest.raises(ReadError, match=r"sheet= one of .*'one', 'two'"):
        read_series(content)


@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_r_data_frames(compress):
    series = read_series(compress(r_frame(r_object([18351, 18352], {"class": ["Date"]}))))
    assert (series.tolist(), series.index[0]) == ([1.234, 987], pd.Timestamp("2020-03-30"))


def test_r_times_and_vectors():
    attributes = {"class": ["POSIXct", "POSIXt"], "tzone": ["America/Sao_Paulo"]}
    series = read_series(r_frame(r_object([1585537200, 1585623600], attributes)))
    assert series.index[0] == pd.Timestamp("2020-03-30")
    assert read_series(rds(r_object([1.5, 2]))).tolist() == [1.5, 2]


REFUSED = {
    "web address": "https://example.invalid/a.csv",
    "Cannot open": "no such file.csv",
    "Cannot read a int": 3,
    "list of files is empty": (),
    "overlap": [MARCH, MARCH],
    "differ in column": [MARCH, APRIL.replace(b"flow", b"assets")],
    "some have none": [MARCH, b"flow\n1\n"],
    "damaged": zipped({"a.csv": MARCH})[:-30],
    "cut off": gzip.compress(MARCH)[:-9],
    "another zip": zipped({"a.zip": zipped({"a.csv": MARCH})}),
    "readable xlsx": zipped({"[Content_Types].xml": "<"}),
    "readable .rds": rds(b"\0\0"),
    "not a data frame": rds(r_object([1.5, 2], {"class": ["xts", "zoo"]})),
    "readable xls or ods file, or it is locked": b"\xd0\xcf\x11\xe0" + bytes(20),
    "binary data": b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(200)),
    "million characters": b"1," * 600_000,
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusals(message):
    with pytest.raises(ReadError, match=message):
        read_series(REFUSED[message])


@pytest.mark.parametrize(
    "pack",
    [bytes, BytesIO, gzip.compress, bz2.compress, lzma.compress,
     lambda content: zipped({"a.csv": content}),
     lambda content: workbook(data=[[content.decode()[:30_000]]])],
)  # fmt: skip
def test_the_limit_on_bytes_holds_after_unpacking(pack, monkeypatch):
    monkeypatch.setattr(_sources, "MAX_BYTES", 20_000)
    with pytest.raises(ReadError, match="over the limit"):
        read_series(pack(b"1\n" * 20_000))


def test_the_limit_on_cells_counts_only_the_rows_kept(monkeypatch):
    monkeypatch.setattr(_table, "MAX_CELLS", 10)
    content = b"fund,x\n" + b"A,1\n" * 20 + b"B,2\n"
    assert read_series(content, where={"fund": "B"}).tolist() == [2]
    for where in (None, {"fund": "A"}):
        with pytest.raises(ReadError, match=r"over the limit.*where="):
            read_series(content, where=where)


def test_the_limit_on_cells_counts_only_the_columns_read(monkeypatch):
    monkeypatch.setattr(_table, "MAX_CELLS", 10)
    assert read_series(b"a,b,c,d,e\n" + b"1,2,3,4,5\n" * 3, "d").tolist() == [4] * 3
