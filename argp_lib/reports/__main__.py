"""The command `argp-report`: a report for each file, and one table for several."""

import io
import json
import math
import os
import re
import sys
import textwrap
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from .._errors import ArgpError
from .._text import printable
from .._wording import in_terminal
from ._analysis import Analysis
from ._answer import without_code, written_out
from ._files import claim_folder, csv_bytes, results_table, write_files
from ._findings import Findings, cure_for, text_for
from ._options import parse
from ._report import Layout
from ._typed import Settings, asked_by, known_beside, open_tables, series_of

_TABLE = "table.csv"
_HEADLINE = {"levels": "level_100_years", "reserve": "reserve"}


class Done(NamedTuple):
    file: str
    findings: Findings | None = None
    folder: Path | None = None
    error: str = ""


def main(words: list[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):  # a name may not fit the terminal's code page
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace", line_buffering=True)
    options, settings = parse(sys.argv[1:] if words is None else words)
    try:
        has_more = bool(settings.keys() & {"assets", "inflows", "events"})
        asked_by(options.question, settings).check(has_more)
        done = (_several if options.files[1:] else _one)(options, settings)
        if options.json:
            print(json.dumps([_as_json(one) for one in done], indent=2))
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as with `| head`; Python would complain again when it ends
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (ArgpError, OSError) as error:
        _aside(_message(error))
        return 1
    return int(any(one.error for one in done))


def _one(options: Any, settings: Settings) -> list[Done]:
    done = _analyse(options.files[0], options.question, settings)
    if done.findings is None:
        _aside(done.error)
        return [done]
    if not options.json:
        _say(_in_words(done.findings))
    _aside("Testing the paper's process, and writing the report...")
    done = _write(done, lambda: claim_folder(options.out))
    _aside(f"The report is {done.folder / 'report.html'}" if done.folder else done.error)
    return [done]


def _several(options: Any, settings: Settings) -> list[Done]:
    files = options.files
    done: list[Done] = []
    plain_names = [re.sub(r"[^\w-]+", "_", Path(file).stem)[:60] for file in files]
    names = [f"{number}_{name}" for number, name in enumerate(plain_names, 1)]
    parent = claim_folder(options.out, [_TABLE, *names])
    for file, name in zip(files, names, strict=True):
        _aside(f"[{len(done) + 1}/{len(files)}] {file}")
        one = _analyse(file, options.question, settings)
        done.append(_write(one, lambda name=name: claim_folder(parent / name)))
        if done[-1].error:
            _aside(done[-1].error)
    table = pd.DataFrame([_as_row(one, options.question) for one in done]).set_index("file")
    write_files(parent, {_TABLE: csv_bytes(table)})
    if not options.json:
        _say(_for_screen(table))
    _aside(f"The table, with the summaries, is {parent / _TABLE}; the reports are beside it.")
    return done


def _analyse(file: str, question: str, settings: Settings) -> Done:
    try:
        tables = open_tables(file, settings)
        analysis = Analysis(series_of(tables, settings), known_beside(tables, settings), settings)
        findings = analysis.findings_for(asked_by(question, settings))
    except Exception as error:  # whatever it is, the other files still get their turn
        return Done(file, error=_message(error))
    refusal = findings.answer.refusal
    return Done(file, findings, error=text_for(refusal, "terminal") if refusal else "")


def _write(done: Done, folder: Any) -> Done:
    if done.findings is None:
        return done
    try:
        files = Layout(done.findings, "terminal").files
        return done._replace(folder=write_files(folder(), files))
    except Exception as error:
        return done._replace(error=_message(error))


def _message(error: Exception) -> str:
    if isinstance(error, OSError):
        return f"The report cannot be written ({error}). Name another folder with --out."
    if not isinstance(error, ArgpError):
        return f"A fault in argp-report itself: {type(error).__name__}: {error}"
    advice, line_break, quoted = without_code(error.args[0]).partition("\n")
    return in_terminal(advice) + line_break + quoted


def _in_words(findings: Findings) -> str:
    paragraphs = [textwrap.fill(findings.summary, 88, break_on_hyphens=False)]
    if findings.answer.refusal:
        paragraphs.append(cure_for(findings.answer.refusal, "terminal"))
    paragraphs += [f"Doubt: {text_for(doubt, 'terminal')}" for doubt in findings.doubts]
    return "\n\n".join([f"{findings.name}: {findings.series.attrs['source']}", *paragraphs, ""])


def _as_row(done: Done, question: str) -> dict[str, Any]:
    findings, headline = done.findings, _HEADLINE[question]
    rows = findings.answer.rows if findings else {}
    value, lower, upper = rows.get(headline, [math.nan] * 3)
    return {
        "file": done.file,
        "series": findings.name if findings else "",
        "unit": findings.series.attrs["unit"] if findings else "",
        headline: value,
        "lower": lower,
        "upper": upper,
        "backtest": {True: "passed", False: "failed", None: ""}[rows.get("backtest_passed")],
        "doubts": len(findings.doubts) if findings else "",
        "gravest_doubt": findings.doubts[0].key if findings and findings.doubts else "",
        "summary": findings.summary if findings else "",
        "error": done.error.partition("\n")[0],
        "report": done.folder.name if done.folder else "",
    }


def _for_screen(table: pd.DataFrame) -> str:
    """The summaries are too long for it."""
    shown = table.iloc[:, 2:5].map(lambda x: written_out(x) if math.isfinite(x) else "-")
    shown = shown.assign(**{name: table[name].tolist() for name in ("backtest", "doubts")})
    shown["note"] = ["no answer" if row.error else row.gravest_doubt for row in table.itertuples()]
    return shown.reset_index().to_string(index=False)


def _as_json(done: Done) -> dict[str, Any]:
    entry: dict[str, Any] = {"file": done.file, "error": done.error or None}
    if (findings := done.findings) is None or done.folder is None:
        return entry
    results = results_table(findings, "terminal").to_json(orient="index", double_precision=15)
    doubts = [
        {"key": d.key, "doubt": d.finding, "cure": cure_for(d, "terminal")} for d in findings.doubts
    ]
    more = {"folder": str(done.folder), "results": json.loads(results)}
    return entry | {"summary": findings.summary, "doubts": doubts} | more


def _say(text: str, stream: Any = None) -> None:
    """A file's own text must not steer the terminal."""
    print(printable(re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)), file=stream)


def _aside(text: str) -> None:
    _say(text, sys.stderr)


if __name__ == "__main__":
    sys.exit(main())
