"""From a user's file to one series.

`_sources` unpacks the file, `_formats` and `_delimited` turn it into rows, `_table` finds the
header, `_columns` picks the columns, `_numbers` and `_dates` read their cells, and `_series`
puts the result together.
"""

from ._series import list_columns, read_series

__all__ = ["list_columns", "read_series"]
