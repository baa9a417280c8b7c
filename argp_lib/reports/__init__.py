"""One analysis of one series, for a notebook, the workbench and the command `argp-report`.

`_analysis` puts a question to `_levels` or `_reserve`, and fits the paper's `_process`. Their
`_findings` become a `_page` and `_files`. `_typed` reads a file by settings that were typed.
"""
