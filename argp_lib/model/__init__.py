"""The processes and their closed forms. Read `_recursion.py` first."""
