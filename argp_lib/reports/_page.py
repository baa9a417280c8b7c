"""Findings as HTML that needs no other file and holds no script. The workbench shows the parts."""

import base64
from collections.abc import Iterable, Mapping
from html import escape

import pandas as pd

from .._text import plain_html, rounded
from ..inference._result import estimate_rows
from ._answer import Attempt, counted, written_out
from ._findings import QUESTIONS, Findings, Reader, cure_for
from ._process import Process

PROCESS_HEADING = "Does the paper's process describe this series?"
STYLE = """<style>
.argp-report { font: 15px/1.5 sans-serif; max-width: 960px; overflow-wrap: anywhere }
.argp-report h1 { font-size: 1.7em; margin: 0 }
.argp-report h2 { font-size: 1.2em; margin: 1.4em 0 .4em; break-after: avoid }
.argp-report p, .argp-report li { margin: .5em 0 }
.argp-report .summary { border-left: 5px solid #0072B2; padding: .1em 1em; font-size: 1.1em }
.argp-report img { max-width: 100% }
.argp-report table { border-collapse: collapse; margin: .6em 0; table-layout: auto }
.argp-report td, .argp-report th {
  padding: .2em 1.4em .2em 0; text-align: left; vertical-align: top; overflow-wrap: normal;
  border-bottom: 1px solid #8884 }
.argp-report img, .argp-report table, .argp-report li { break-inside: avoid }
</style>"""
_ALT = {
    "levels": "The level against the years between events, with its range and the yearly maxima",
    "reserve": "The latest outflows with their reserves, and the coming reserve with its range",
    "series": "The series as it was read",
    "verdict": "Six aspects of the series, each against the band of the fitted process",
}


def document(findings: Findings, body: str) -> str:
    policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
        f"<title>{QUESTIONS[findings.question]} {escape(findings.name)}</title>\n"
        "<style>body { max-width: 960px; margin: 2em auto; padding: 0 1em }\n"
        "@media print { body { margin: 0; zoom: .85 } }</style>\n"
        f"</head><body>{body}</body></html>\n"
    )


def whole(findings: Findings, pictures: Mapping[str, bytes], reader: Reader) -> str:
    def picture(name: str, kind: str) -> str:
        return image(pictures[name], kind) if name in pictures else ""

    source, is_from_file = findings.series.attrs.get("source"), "reading" in findings.series.attrs
    origin = f", from <bdi>{plain_html(source)}</bdi>" if source else ""
    parts = [
        f"<h1>{QUESTIONS[findings.question]}</h1>",
        f"<p><bdi>{plain_html(findings.name)}</bdi>{origin}</p>",
        summary(findings, reader),
        picture("answer", findings.question),
        details(findings),
        doubts(findings, reader),
        "<h2>How the file was read</h2>" if is_from_file else "<h2>The series</h2>",
        reading(findings),
        picture("series", "series"),
        f"<h2>{PROCESS_HEADING}</h2>",
        process(findings.process, findings.told, tested=True, with_intervals=True),
        bearing(findings),
        picture("verdict", "verdict"),
    ]
    return STYLE + framed(*parts)


def framed(*parts: str) -> str:
    return '<div class="argp-report">' + "\n".join(filter(None, parts)) + "</div>"


def image(content: bytes, kind: str) -> str:
    address = f"data:image/png;base64,{base64.b64encode(content).decode()}"
    return f'<img alt="{_ALT[kind]}" src="{address}">'


def summary(findings: Findings, reader: Reader) -> str:
    first, *rest = findings.sentences
    if findings.answer.refusal:
        rest.append(cure_for(findings.answer.refusal, reader))
    opening = f"<p><b>{plain_html(first)}</b></p>"
    return f'<div class="summary">{opening}{_paragraphs(rest)}</div>'


def details(findings: Findings) -> str:
    table = findings.answer.table
    shown = "" if table is None else table_html(table.to_numpy().tolist(), table.columns)
    return shown + _paragraphs([findings.answer.method])


def doubts(findings: Findings, reader: Reader) -> str:
    if not findings.doubts:
        return "" if findings.answer.refusal else "<h2>Doubts</h2><p>The checks raise none.</p>"
    items = "".join(
        f"<li>{plain_html(doubt.finding)}<br>"
        f"<b>What to do:</b> {plain_html(cure_for(doubt, reader))}</li>"
        for doubt in findings.doubts
    )
    return f"<h2>Doubts</h2><ol>{items}</ol>"


def reading(findings: Findings) -> str:
    series = findings.series
    span = f"{counted(series.size, 'value')}, of which {series.isna().sum():,} are missing"
    if isinstance(series.index, pd.DatetimeIndex) and not series.index.hasnans:
        span += f", from {series.index.min().date()} to {series.index.max().date()}"
    span += (
        f"; the least is {written_out(series.min(), 6)}, the most {written_out(series.max(), 6)}"
    )
    account = series.attrs.get("reading", {})
    facts = {**account, "settings": findings.settings_text, "the series": span}
    return table_html([pair for pair in facts.items() if pair[1]])


def process(fitted: Process, told: Iterable[str], tested: bool, with_intervals: bool) -> str:
    if (result := fitted.fit.value) is None:
        return _paragraphs([f"It cannot be fitted. {fitted.fit.why_not}"])
    parts = [f"<p><b>{plain_html(fitted.judgement())}</b></p>"] if tested else []
    if faults := fitted.faults(tested):
        parts.append(f"<ul>{''.join(f'<li>{plain_html(fault)}</li>' for fault in faults)}</ul>")
    rows = [[symbol, value, meaning] for symbol, value, meaning in estimate_rows(result)]
    slow_parts: list[Attempt] = [fitted.verdict] if tested else []
    slow_parts += [fitted.intervals] if with_intervals else []
    header, notes = ["", "estimate", "meaning"], fitted.notes(set(told), *slow_parts)
    if with_intervals and (bounds := fitted.intervals.value) is not None:
        header.insert(2, "95% interval")
        for row, (lower, upper) in zip(rows, bounds.to_numpy(), strict=True):
            row.insert(2, f"{rounded(lower)} to {rounded(upper)}")
    elif with_intervals and fitted.intervals.refusal:
        notes.append(f"There are no intervals. {fitted.intervals.why_not}")
    fit = (
        f"The fit is a TARGP in its {result.variant} variant, for the "
        f"{counted(result.gpd.excesses.size, result.step)} above {rounded(result.threshold, 4)}."
    )
    table = table_html(rows, header).replace("σ_u", "σ<sub>u</sub>")
    return "".join([*parts, _paragraphs([fit]), table, _paragraphs(notes)])


def bearing(findings: Findings) -> str:
    """What the verdict means for the answer."""
    if findings.answer.refusal or findings.process.fit.refusal:
        return ""
    if findings.answer.rows.get("reserve_method") == "dynamic":
        return _paragraphs(["The reserve above rests on this fit."])
    reasons = {
        "levels": "They rest on the highest peaks alone, which were checked on their own.",
        "reserve": "It learns as it goes, and its backtest judges it.",
    }
    subject = "The levels above do" if findings.question == "levels" else "The reserve above does"
    return _paragraphs([f"{subject} not depend on this verdict. {reasons[findings.question]}"])


def table_html(rows: Iterable[Iterable[object]], header: Iterable[object] = ()) -> str:
    def line(cells: Iterable[object], tag: str) -> str:
        inner = "".join(f"<{tag}><bdi>{plain_html(cell)}</bdi></{tag}>" for cell in cells)
        return inner and f"<tr>{inner}</tr>"

    return f"<table>{line(header, 'th')}{''.join(line(row, 'td') for row in rows)}</table>"


def _paragraphs(texts: Iterable[str]) -> str:
    return "".join(f"<p>{plain_html(text)}</p>" for text in texts if text)
