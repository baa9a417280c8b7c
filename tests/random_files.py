"""A random series, written in a random mix of the forms that docs/files.md lists."""

import bz2
import csv
import gzip
import io
import random
import zipfile

import numpy as np
import openpyxl
import pandas as pd

DAYS = [
    ["%Y-%m-%d"],
    ["%Y-%m-%d"],
    ["%Y/%m/%d"],
    ["%d/%m/%Y"],
    ["%m/%d/%Y"],
    ["%d.%m.%y"],
    ["%Y%m%d"],
    ["%d-%b-%Y"],
    ["%B %d, %Y"],
    ["%Y", "%m", "%d"],
]
HOURS = [
    ["%Y-%m-%d %H:%M:%S"],
    ["%Y-%m-%dT%H:%MZ"],
    ["%Y-%m-%d-%H"],
    ["%Y%m%d%H"],
    ["%m/%d/%Y %I:%M %p"],
    ["%d.%m.%Y", "%H:%M"],
    ["%Y", "%m", "%d", "%H"],
]
DATE_NAMES = {1: ["date"], 2: ["date", "time"], 3: ["Year", "Month", "Day"]}
DATE_NAMES[4] = ["YYYY", "MM", "DD", "hh"]
SWAP = str.maketrans(".,", ",.")
AMOUNTS = [
    repr,
    repr,
    lambda x: f"{x:.2f}",
    lambda x: f"{x:,.2f}",
    lambda x: f"{x:.2f}".translate(SWAP),
    lambda x: f"R$ {x:,.2f}".translate(SWAP),
    lambda x: f"({-x:,.2f})" if x < 0 else f"{x:,.2f}",
    lambda x: f"{abs(x):.2f} {'DR' if x < 0 else 'CR'}",
    lambda x: f"{x:.17e}",
]
PREAMBLES = [
    [],
    [],
    [["Outflows"], []],
    [["# made up, by a test"]],
    [["Kept by the mill", " the school", " and others"], ["See page", "14", "of the notes"], []],
    [["Printed:", "2021-01-01"], []],
    [["51.37"], ["248.00"], ["91234567"]],
    [["Gauge:", "Brack"], ["since", "height"], ["1961-03-01", "412"], ["1998-06-15", "411"]],
    [["Zero:"], ["01.03.1961", "412"], ["Place:"], ["01.03.1961", "13 05 44", "47 31"], ["Data:"]],
    [["The", "terms of use"]] * 520,
]
CODES = [-9999, -777, -32767, -200, -100, -1, -2539.75, 9.96921e36]


def random_file(seed):
    """The source, the arguments that it needs, and the series in it."""
    pick = random.Random(seed)
    length = pick.choice([30, 45, 80, 400, 2500])
    step = pick.choice(["D", "D", "B", "h", None])
    start = pd.Timestamp("1975") + pd.Timedelta(days=pick.randrange(12_000))
    dates = pd.date_range(start, periods=length, freq=step or "D")
    forms = {None: [], "h": pick.choice(HOURS)}.get(step, pick.choice(DAYS))
    values, cells = _amounts(pick, length)
    header = [*DATE_NAMES.get(len(forms), []), "flow"]
    columns = [*(dates.strftime(form) for form in forms), cells]
    rows = [list(row) for row in zip(*columns, strict=True)]
    arguments = {}
    if step and pick.random() < 0.3:
        rows.reverse()
    if pick.random() < 0.3:
        header, rows = [*header, "price"], [[*row, str(pick.randrange(500))] for row in rows]
        arguments["column"] = "flow"
    if pick.random() < 0.3:
        others = [["B", *row[: len(forms)], *["7"] * (len(row) - len(forms))] for row in rows]
        own = [["A", *row] for row in rows]
        by_date = [row for pair in zip(others, own, strict=True) for row in pair]
        header, rows = ["fund", *header], pick.choice([others + own, by_date])
        arguments["where"] = {"fund": "A"}
    source = _written(pick, _decorated(pick, header, rows, dated=bool(step)))
    return source, arguments, pd.Series(values, dates if step else None)


def _amounts(pick, length):
    write = pick.choice(AMOUNTS)
    code = pick.choice(CODES)
    gap = pick.choice([None, None, "", "NA", "-", code, code])
    signs = [1] if gap == code else pick.choice([[1], [1, -1], [1, 0]])
    values = [round(pick.choice(signs) * 300 * pick.paretovariate(1.5), 2) for _ in range(length)]
    cells = [write(value) for value in values]
    holes = pick.choice([1, length // 10, length // 3])
    for position in pick.sample(range(length - 1), holes) if gap is not None else []:
        values[position], cells[position] = np.nan, write(code) if gap == code else gap
    return values, cells


def _decorated(pick, header, rows, dated):
    blank = [""] * (len(header) - 1)
    if pick.random() < 0.3 and blank:  # flags, which may first come in the last rows
        later = range(pick.choice([0, len(rows) // 2, len(rows) - 3]), len(rows))
        for position in pick.sample(later, 3):
            rows[position] = [*rows[position], pick.choice(["E", "*", "estimated"])]
    if pick.random() < 0.2:
        rows.insert(pick.randrange(len(rows)), ["# checked"])
    if pick.random() < 0.2 and blank:
        rows.insert(pick.randrange(len(rows)), pick.choice([[], header]))
    if pick.random() < 0.3 and dated:
        rows += [[label, *blank[1:], "12"] for label in ["Total", "Maximum"][: pick.randint(1, 2)]]
        rows += pick.choice([[], [[], ["Source: a test"]]])
    if pick.random() < 0.2:
        rows.insert(0, ["[EUR]" if name == "flow" else "" for name in header])
    return [*(pick.choice(PREAMBLES) if blank else []), header, *rows]


def _written(pick, rows):
    if len(rows) < 100 and pick.random() < 0.15:
        book, buffer = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            book.active.append(row)
        book.save(buffer)
        return buffer.getvalue()
    text = io.StringIO()
    quoting = pick.choice([csv.QUOTE_MINIMAL] * 3 + [csv.QUOTE_ALL])
    ending = pick.choice(["\n", "\r\n", "\r"])
    writer = csv.writer(
        text, delimiter=pick.choice(",;\t|"), quoting=quoting, lineterminator=ending
    )
    writer.writerows(rows)
    content = text.getvalue().encode(pick.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return pick.choice([bytes, bytes, bytes, gzip.compress, bz2.compress, _zipped])(content)


def _zipped(content):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("flows.txt", content)
        archive.writestr("about.html", "<html><p>Made up in 2020</p>")
    return buffer.getvalue()
