"""Run the studies named on the command line, and print their tables in Markdown."""

import sys
from collections.abc import Callable, Mapping

from argp_lib._text import printable


def run_studies(studies: Mapping[str, Callable[[], bool]], names: list[str]) -> None:
    """Each study returns whether it met its targets; a miss gives the exit status 1."""
    if {"-h", "--help"} & set(names):
        print(printable(sys.modules["__main__"].__doc__ or ""))
        return
    if unknown := set(names) - set(studies):
        sys.exit(f"Unknown study {unknown.pop()!r}. Choose from: {', '.join(studies)}.")
    missed = [name for name in names or studies if not studies[name]()]
    sys.exit(f"Targets missed in: {', '.join(missed)}" if missed else 0)


def print_table(header: list[str], rows: list[list[str]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print(printable("| " + " | ".join(row) + " |"))
    print(flush=True)
