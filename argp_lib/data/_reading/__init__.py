"""From a user's file to one series, in four stages; `_series` runs them.

1. Open: `_sources` unpacks the file, `_formats` and `_text` split it into rows.
2. Find the table: `_header` finds its top, `_rows` the rest, and `_table` keeps some of them.
3. Choose the columns: `_columns`, from a sample of those rows.
4. Convert: `_convert` reads the cells with `_numbers` and `_dates`, and `_steps` leaves one row
   for each step.
"""

from ._series import find_tables, list_columns, read_series

__all__ = ["find_tables", "list_columns", "read_series"]
