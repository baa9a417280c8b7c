"""Text becomes blocks of rows: the encoding, the comments and the separator."""

import codecs
import csv
import re
from collections.abc import Iterator
from functools import partial
from io import BytesIO, StringIO, TextIOWrapper
from itertools import islice

from ..._errors import ReadError
from ._cells import Block, NoTableError, Row, Sheet
from ._dates import is_date
from ._numbers import is_missing, is_number

_MAX_LINE = 1_000_000
_ONE_COLUMN = "\x1f"  # a separator that no text file holds
_SEPARATORS = ("\t", ";", "|", ",", _ONE_COLUMN, " ")  # on a tie, the earlier one wins
_BYTE_ORDER_MARKS = {
    (codecs.BOM_UTF8,): "utf-8",
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
}
_USGS_HEADER = re.compile(rb"^(?=agency_cd\t)", re.MULTILINE)


def open_text(content: bytes, given: str | None, decimal: str | None, skip: int) -> list[Sheet]:
    """One sheet; or, for a USGS file, one for each site."""
    encoding = _find_encoding(content, given)
    is_guessed = not (given or encoding.startswith("utf"))
    if b"\r\r\n" in content[:10_000]:  # what csv.writer leaves in Windows' text mode
        content = content.replace(b"\r\r\n", b"\n")
    if skip:
        below = "".join(_texts(content, encoding)).split("\n", skip)[-1]
        content, encoding = below.encode(), "utf-8"
    lines = (line for text in _texts(content, encoding) for line in text.split("\n")[:-1])
    sample = [line for line in islice(lines, 500) if line.strip()]
    if re.search(r"[\x00-\x08]", "".join(sample)):
        raise NoTableError("This holds binary data, not a table as text. Save it as CSV or xlsx.")
    if re.match(r"\s*(<[!?a-zA-Z][^,;\t\n]*[>=]|\[?\s*\{|%PDF)", "\n".join(sample)):
        raise NoTableError("This is a web page, XML, JSON or PDF. Save the data as CSV or xlsx.")
    uncommented = [line for line in sample if not re.match(r"#(?!\d+\W)", line)]
    separator = _find_separator(uncommented, decimal)
    is_usgs = any(line.startswith("agency_cd\t") for line in sample)
    quotes_numbers = bool(re.search(r'"-?\d+\.\d{3}"', "".join(sample)))
    sheets, first_row = [], 1 + skip
    for part in _USGS_HEADER.split(content) if is_usgs else [content]:
        length = part.count(b"\n") or part.count(b"\r")
        if part.startswith(b"agency_cd") or part == content:
            blocks = partial(_blocks, part, encoding, separator, first_row)
            sheets.append(Sheet(blocks, length, separator, is_guessed, quotes_numbers))
        first_row += length
    return sheets


def _find_encoding(content: bytes, given: str | None) -> str:
    marked = [name for marks, name in _BYTE_ORDER_MARKS.items() if content.startswith(marks)]
    if marked or given:
        return marked[0] if marked else str(given)
    even, odd = content[:400:2].count(0), content[1:400:2].count(0)
    if abs(even - odd) > len(content[:400]) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    for encoding in ("utf-8", "cp1252"):
        try:
            if content.isascii() or all(_texts(content, encoding)):
                return encoding
        except ReadError:
            continue
    return "latin-1"


def _texts(content: bytes, encoding: str) -> Iterator[str]:
    """Runs of whole lines. The first ones are short, since they are read again and again."""
    try:
        stream, size = TextIOWrapper(BytesIO(content), encoding), 10_000
        while text := stream.read(size) + stream.readline(_MAX_LINE):
            for _ in range(100):  # a quoted cell can go on over several lines
                if len(text) - text.rfind("\n", 0, -1) >= _MAX_LINE:
                    raise ReadError("A line has a million characters or more. Use one row per day.")
                if '"' not in text or text.count('"') % 2 == 0:
                    break
                text += stream.readline(_MAX_LINE)
            text = text.replace("\ufeff", "").rstrip("\x1a")
            size = min(3 * size, 2_000_000)
            yield text if text.endswith("\n") else text + "\n"
    except (UnicodeError, LookupError) as error:
        raise ReadError(f"The text is not in {encoding} ({error}). Pass its encoding=.") from None


def _blocks(content: bytes, encoding: str, separator: str, first_row: int) -> Iterator[Block]:
    for text in _texts(content, encoding):
        yield Block(_split(text, separator, first_row), text, first_row)
        first_row += text.count("\n")


def _split(text: str, separator: str, first_row: int) -> Iterator[Row]:
    text = re.sub(r"(?m)^#.*", lambda comment: comment[0].replace('"', ""), text)
    text = re.sub(f'(?m)" +(?={re.escape(separator)}|$)', '"', text)
    if separator == " ":
        text = re.sub(r"(?m)^ +| +$", "", text.replace("\t", " "))
    reader = csv.reader(StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    row = first_row
    try:
        for cells in reader:
            yield row, cells
            row = first_row + reader.line_num
    except csv.Error as error:
        above = f" If the table starts below it, pass skip={row}." if row < 50 else ""
        raise ReadError(f"Row {row} cannot be split ({error}). Check its quotes.{above}") from None


def _find_separator(lines: list[str], decimal: str | None) -> str:
    """The separator that leaves the most digits inside well-formed numbers and dates."""
    tail = lines[-40:]

    def score(separator: str) -> int:
        total = 0
        for line in tail:
            cells = next(csv.reader([line[:5000]], delimiter=separator, skipinitialspace=True))
            for cell in cells:
                if is_number(cell) or (is_date(cell) and len(cells) > 1):
                    total += sum(map(str.isdigit, cell))
                elif re.search(r"[\t;|,]", cell) and re.search(r"\d", cell):
                    total -= len(cell)
        return total

    often_spaced = 2 * sum(" " in line.strip(" ") for line in tail) >= len(tail)
    present = [s for s in _SEPARATORS if s == _ONE_COLUMN or any(s in line for line in lines)]
    separator = max((s for s in present if s != " " or often_spaced), key=score)
    if separator == "\t":  # numbers may be set apart by spaces too, if their names are
        first = next(i for i, line in enumerate(lines) if "\t" in line)
        cells, names = lines[first].split(), lines[first - 1].split() if first else []
        is_mixed = len(names) == len(cells) > len(lines[first].split("\t"))
        return " " if is_mixed and all(map(is_number, cells)) else separator
    worded = [line for line in lines if not (is_number(line) or is_missing(line))]
    if separator != "," or any(re.search(r"\d,|,[\d\"]", line) for line in worded[1:]):
        return separator
    # 1,5 is one number or two, and only a header or the caller can tell.
    if worded:
        return "," if "," in worded[0] else _ONE_COLUMN
    if decimal is None:
        example = next(line.strip() for line in lines if "," in line)
        cure = 'Pass decimal="," for one, decimal="." for two, or add a header.'
        raise ReadError(f"{example!r} can be one number or two. {cure}")
    return _ONE_COLUMN if decimal == "," else ","
