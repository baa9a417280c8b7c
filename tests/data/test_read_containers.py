"""Sources, archives, workbooks, R files and the limits on size."""

import bz2
import gzip
import lzma
import struct
import zipfile
from datetime import datetime
from io import BytesIO, StringIO

import numpy as np
import openpyxl
import pandas as pd
import pytest

from argp_lib import DataWarning, ReadError, read_series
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
    "old or locked Excel": b"\xd0\xcf\x11\xe0" + bytes(20),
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
    with pytest.raises(ReadError, match="where="):
        read_series(content)
