"""Series to work on: the data sets and the reader's own files."""
