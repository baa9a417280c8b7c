"""Run the studies named on the command line, and print their tables in Markdown."""

import sys
from collections.abc import Callable
from typing import Any


def run_studies(studies: list[Callable[..., bool]], *arguments: Any) -> None:
    """Each study returns whether it met its targets; a miss gives the exit status 1."""
    by_name = {study.__name__: study for study in studies}
    if unknown := set(sys.argv[1:]) - set(by_name):
        sys.exit(f"Unknown study {unknown.pop()!r}. Choose from: {', '.join(by_name)}.")
    missed = [name for name in sys.argv[1:] or by_name if not by_name[name](*arguments)]
    sys.exit(f"Targets missed in: {', '.join(missed)}" if missed else 0)


def print_table(header: list[str], rows: list[list[str]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(row) + " |")
    print(flush=True)
