"""The workbench of lesson 12: a file, a column, a question, and the answer of `reports`."""
