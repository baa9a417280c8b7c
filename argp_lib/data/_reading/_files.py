"""From the sources to their tables: several files, the notes in a zip, the sites of a river."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any

import pandas as pd

from ..._errors import ReadError
from ._cells import NoTableError
from ._columns import amount_columns, has_dates
from ._formats import open_file, open_frame
from ._refusals import explaining
from ._sources import as_list, is_csv, load, unpack
from ._table import Table


def find_tables(source: Any, where: Any = None, **opening: Any) -> list[Table]:
    """Stages 1 and 2: the tables in which `where` leaves rows. They can serve as a source."""
    opening = {"decimal": None, "encoding": None, "sheet": None, "skip": 0} | opening
    if not isinstance(where, Mapping | None):
        raise ReadError(f'where must be a dict such as {{"fund": "A"}}, not {where!r}.')
    if not isinstance(skip := opening["skip"], Integral) or skip < 0:
        raise ReadError(f"skip must be a number of lines, such as 3, not {skip!r}.")
    if not (sources := as_list(source)):
        raise ReadError("The list of files is empty. Choose or upload a file first.")
    tables = [table for one in sources for table in _tables_in(one, where or {}, opening)]
    if skip and any(table.header.is_stored for table in tables):
        raise ReadError("skip= is for text and workbooks. This table has no lines above its names.")
    for name in where or {}:
        if all(name in table.lacks for table in tables):
            with tables[-1].explaining():
                tables[-1].find(name)
    if not (found := [table for table in tables if len(table.sample)]):
        examples = list({example: None for table in tables for example in table.examples})[:5]
        cause = f"No row matches {where=}. Values there include {examples}."
        with tables[0].explaining():
            raise ReadError(cause if where else "The table has no rows of data. Check the file.")
    for table in [table for table in tables if table not in found]:
        reason = f", which has no column {table.lacks[0]!r}" if table.lacks else ""
        found[0].account.doubt("no match", f"No row matches {where=} in {table.name}{reason}.")
    return found


def _tables_in(source: Any, where: Any, opening: dict[str, Any]) -> list[Table]:
    if isinstance(source, Table):  # found before
        return [source]
    if isinstance(source, pd.DataFrame | pd.Series):
        return [Table("your table", open_frame(pd.DataFrame(source)), where)]
    files, unread = unpack(load(source), opening["sheet"])
    tables: list[Table] = []
    errors = []
    for file in files:
        try:
            with explaining(file.name):
                sheets = open_file(file, **opening)
            tables += _one_site([Table(file.name, one, where) for one in sheets])
        except ReadError as error:  # in a zip, this may be notes; but a faulty CSV is not
            if is_csv(file.name) and not isinstance(error, NoTableError):
                raise
            errors.append(error)
    if not tables:
        raise errors[0]
    notes = _notes_among([table for table in tables if len(table.sample)])
    unread += [table.name.partition("/")[2] for table in notes]
    tables = [table for table in tables if table not in notes]
    for reason in [str(error).split("\n")[0] for error in errors[:5]]:
        tables[0].account.doubt("unread file", f"Another file is passed over. {reason}")
    if unread:
        cure = "If one is the table, pass sheet=its name."
        tables[0].account.doubt("unread file", f"Not read: {unread[:5]}.", cure=cure)
    return tables


def _notes_among(tables: list[Table]) -> list[Table]:
    """Those of another kind than the best: one with amounts, many rows, dates, and named CSV."""
    if len(tables) < 2:
        return []
    kinds = {t: (bool(amount_columns(t)), has_dates(t), is_csv(t.name)) for t in tables}
    most = max(len(table.sample) for table in tables if kinds[table][0] == max(kinds.values())[0])
    best = max(kinds[table] for table in tables if 2 * len(table.sample) >= most)
    return [table for table in tables if kinds[table] != best]


def _one_site(tables: list[Table]) -> list[Table]:
    """A USGS file has a table for each site."""
    found = [table for table in tables if len(table.sample)]
    if len(found) > 1:
        sites = [table.sample.iat[0, 1] for table in found]
        raise ReadError(f"{found[0].name} has sites {sites}. Pass where={ {'site_no': sites[0]} }.")
    return found or tables
