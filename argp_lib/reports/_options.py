"""The options of `argp-report`. They have the names of the workbench's controls."""

import argparse
import re
from pathlib import Path

from ._findings import QUESTIONS
from ._typed import CHOICES

_GROUPS = {
    "reading the file": {
        "column": "the column of values, if there are several",
        "date": 'the column of dates, or "year; month; day", or False',
        "where": 'the rows to keep, as "fund=A; class=B"',
        "skip": "the number of lines above the table",
        "sheet": "the worksheet, or the file in a zip",
        "encoding": "such as cp1251",
        "decimal": "the decimal sign",
        "dayfirst": "whether 03/04/2020 is the third of April",
        "missing": 'the codes for a missing value, as "-1; -99", or "[]" for none',
        "blank": "what an empty cell means",
        "absent": "what a day without a row means",
        "repeated": "what to do with rows that share a date",
        "daily": "how to gather the rows of each day",
        "since": "the first year or date to use",
        "outflows are": "negative changes the sign of all values",
    },
    "for --question levels": {
        "per_year": "the number of values in a year, for a file without dates",
        "peaks above": "the threshold of the peaks (default: about the top 2%%)",
    },
    "for --question reserve": {
        "level": "how often the reserve must be enough (default: 0.99)",
        "horizon": "the days that it must last (default: 1)",
        "assets": "the column of net assets",
        "inflows": "the column of money that came in",
        "events": 'dates known in advance, as "2024-05-31; 2024-11-29"',
    },
}
_NAMES = [name for group in _GROUPS.values() for name in group]


def parse(words: list[str]) -> tuple[argparse.Namespace, dict[str, str]]:
    """The command's own options, and the settings that were given."""
    parser = argparse.ArgumentParser(
        prog="argp-report",
        usage="argp-report FILE [FILE ...] --question {levels,reserve} [options]",
        description="Answer one question about the series in each file: print a summary, and "
        "write a report. The exit code is 1 if a file was refused or has no answer.",
        allow_abbrev=False,
    )
    parser.add_argument("files", nargs="+", metavar="FILE", help="CSV, text, workbook, zip or rds")
    questions = " ".join(f"{name}: {words}" for name, words in QUESTIONS.items())
    parser.add_argument("--question", choices=QUESTIONS, required=True, help=questions)
    parser.add_argument(
        "--out",
        type=Path,
        metavar="FOLDER",
        help="where to write; nothing is overwritten (default: a new folder argp_results_N)",
    )
    parser.add_argument("--json", action="store_true", help="print a list with an object a file")
    for title, options in _GROUPS.items():
        group = parser.add_argument_group(title)
        for name, meaning in options.items():
            kind = str.capitalize if name == "dayfirst" else str.strip
            shown = "{" + "|".join(CHOICES[name]) + "}" if name in CHOICES else "VALUE"
            group.add_argument(
                _option(name),
                dest=name,
                type=kind,
                choices=CHOICES.get(name),
                help=meaning,
                metavar=shown,
            )
    given = parser.parse_intermixed_args(_with_negatives_joined(words))
    return given, {name: vars(given)[name] for name in _NAMES if vars(given)[name]}


def _option(name: str) -> str:
    return "--" + re.sub("[ _]", "-", name)


def _with_negatives_joined(words: list[str]) -> list[str]:
    """argparse would take the value in `--missing -1;-2` or `--missing -1e30` for an option."""
    joined: list[str] = []
    for word in words:
        if re.match(r"-[\d.]", word) and joined and joined[-1] in map(_option, _NAMES):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined
