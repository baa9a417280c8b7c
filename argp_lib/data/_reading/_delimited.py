"""Text becomes rows of cells: the encoding, the comments and the separator."""

import codecs
import csv
import re
from collections.abc import Iterable, Iterator
from io import BytesIO, TextIOWrapper
from itertools import islice

from ..._errors import ReadError
from ._dates import looks_like_date
from ._numbers import is_missing, readings
from ._table import Row, Sheet

_MAX_LINE = 1_000_000
_ONE_COLUMN = "\x1f"  # a separator that no text file holds
_SEPARATORS = ("\t", ";", "|", ",", _ONE_COLUMN, " ")  # on a tie, the earlier one wins
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_text(content: bytes, encoding: str | None, decimal: str | None) -> Sheet:
    encoding = _find_encoding(content, encoding)
    content = content.replace(b"\r\r\n", b"\n")  # what csv.writer leaves in Windows' text mode
    sample = [line for line in islice(_lines(content, encoding), 500) if line.strip()]
    if re.search(r"[\x00-\x08]", "".join(sample)):
        raise ReadError("This holds binary data, not a table as text. Save it as CSV or xlsx.")
    if re.match(r"\s*(<[!?a-zA-Z][^,;\t\n]*[>=]|\[?\s*\{|%PDF)", "".join(sample)):
        raise ReadError("This is a web page, XML, JSON or PDF. Save the data as CSV or xlsx.")
    separator = _find_separator([line for line in sample if line[0] != "#"], decimal)
    return Sheet(_rows(_lines(content, encoding), separator), separator)


def _find_encoding(content: bytes, given: str | None) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    if given:
        return given
    even, odd = content[:400:2].count(0), content[1:400:2].count(0)
    if abs(even - odd) > len(content[:400]) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    for encoding in ("utf-8", "cp1252"):
        try:
            content.decode(encoding)
        except UnicodeDecodeError:
            continue
        return encoding
    return "latin-1"


def _lines(content: bytes, encoding: str) -> Iterator[str]:
    try:
        stream = TextIOWrapper(BytesIO(content), encoding)
        while line := stream.readline(_MAX_LINE):
            if len(line) == _MAX_LINE:
                raise ReadError("A line has a million characters or more. Use one row per day.")
            yield line.strip("\ufeff\x1a")
    except (UnicodeError, LookupError) as error:
        raise ReadError(
            f'The text is not in {encoding} ({error}). Name its encoding, as in encoding="cp1250".'
        ) from None


def _rows(lines: Iterable[str], separator: str) -> Iterator[Row]:
    padding = re.compile(f'" +(?={re.escape(separator)}|$)')

    def tidy(line: str) -> str:
        if line.startswith("#"):
            line = line.replace('"', "")  # a quote in a comment opens nothing
        if separator == " ":
            return line.replace("\t", " ").strip()
        return padding.sub('"', line) if '" ' in line else line

    reader = csv.reader(map(tidy, lines), delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise ReadError(f"Row {line} cannot be split ({error}). Check its quote marks.") from None


def _find_separator(lines: list[str], decimal: str | None) -> str:
    """The separator that leaves the most digits inside well-formed numbers and dates."""
    tail = lines[-40:]

    def score(separator: str) -> int:
        total = 0
        for line in tail:
            for cell in next(csv.reader([line[:5000]], delimiter=separator, skipinitialspace=True)):
                if readings(cell.strip()) or looks_like_date(cell):
                    total += sum(map(str.isdigit, cell))
                elif re.search(r"[\t;|,]", cell) and re.search(r"\d", cell):
                    total -= len(cell)
        return total

    often_spaced = 2 * sum(" " in line.strip(" ") for line in tail) >= len(tail)
    present = [s for s in _SEPARATORS if s == _ONE_COLUMN or any(s in line for line in lines)]
    separator = max((s for s in present if s != " " or often_spaced), key=score)
    worded = [line for line in lines if not (readings(line.strip()) or is_missing(line.strip()))]
    if separator != "," or any(re.search(r"\d,|,[\d\"]", line) for line in worded[1:]):
        return separator
    # 1,5 is one number or two, and only a header or the caller can tell.
    if worded:
        return "," if "," in worded[0] else _ONE_COLUMN
    if decimal is None and any("," in line for line in lines):
        example = next(line.strip() for line in lines if "," in line)
        raise ReadError(
            f'{example!r} can be one number or two. Pass decimal="," for one, decimal="." for '
            "two, or add a header."
        )
    return _ONE_COLUMN if decimal == "," else ","
