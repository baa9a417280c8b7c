"""Ready bytecode for the browser's Python, which would spend most of its start compiling.

Each piece is filed under the hash of its source. So the sources may come from PyPI while the
browser gets Pyodide from elsewhere: a module that differs there is just compiled as usual.
"""
