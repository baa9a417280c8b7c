"""From a user's file to one series, in four stages. `_files` runs two, and `_series` the rest.

1. Open: `_sources` unpacks the file, `_formats` and `_text` split it into rows.
2. Find the table: `_header` finds its top, `_rows` its end, and `_table` takes a sample.
3. Choose the columns: `_columns`, from that sample.
4. Convert: `_convert` reads those columns with pandas, `_numbers` and `_dates`. Then `_steps`
   leaves one row for each step.
"""

from ._files import find_tables
from ._series import list_columns, read_series

__all__ = ["find_tables", "list_columns", "read_series"]
