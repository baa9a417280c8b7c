"""From a user's file to one series, in four stages. `_files` runs two, and `_series` the rest.

1. Open: `_sources` unpacks the file, `_formats` and `_text` split it into rows.
2. Find the table: `_header` finds its top, `_rows` its end, and `_table` takes a sample.
3. Choose the columns: `_columns` and `_labels`, from that sample.
4. Convert: `_convert` reads those columns with pandas, `_numbers`, `_dates` and `_balances`. Then
   `_steps` takes out codes for missing, and leaves one row for each step.

Each stage tells an `Account` what it has decided or doubts. `_refusals` adds to any error.
"""

from ._files import find_tables
from ._series import list_columns, read_series

__all__ = ["find_tables", "list_columns", "read_series"]
