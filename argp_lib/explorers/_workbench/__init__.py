"""The workbench of lesson 12: from the reader's own file to a report."""
