"""What the workbench hands to the reader: a table, and a report that needs no other file."""

import base64
from collections.abc import Iterable, Mapping
from itertools import count
from pathlib import Path

import pandas as pd

from ..._text import plain_html

_STYLE = (
    "body{font:15px/1.45 sans-serif;max-width:960px;margin:2em auto;padding:0 1em}"
    "img{max-width:100%}table{border-collapse:collapse;margin:.5em 0}"
    "td,th{padding:.2em .7em;text-align:right;border-bottom:1px solid #ddd}"
)


def results_csv(estimates: pd.DataFrame, facts: Mapping[str, object]) -> bytes:
    table = pd.concat([estimates, pd.Series(facts, dtype=object).to_frame("value")])
    # With a byte-order mark, Excel reads the file as UTF-8.
    return table.to_csv(index_label="quantity").encode("utf-8-sig")


def report_html(title: str, sections: Mapping[str, Iterable[str | bytes]]) -> bytes:
    """The parts of a section are PNGs, or HTML in which the file's text is escaped already."""
    body = [f"<h1>{plain_html(title)}</h1>"]
    for heading, parts in sections.items():
        body.append(f"<h2>{heading}</h2>")
        for part in parts:
            if not isinstance(part, str):
                part = f'<img alt="{heading}" src="{_address(part, "image/png")}">'
            body.append(part)
    head = f'<meta charset="utf-8"><title>ARGP report</title><style>{_STYLE}</style>'
    return f'<!DOCTYPE html>\n<html lang="en">{head}\n{"".join(body)}\n</html>\n'.encode()


def download_links(files: Mapping[str, bytes]) -> str:
    links = [
        f'<a download="{name}" href="{_address(content, "application/octet-stream")}" '
        f'style="text-decoration:underline;color:#0072B2">{name}</a>'
        for name, content in files.items()
    ]
    return f"Download {' and '.join(links)}."


def write_folder(parent: Path, files: Mapping[str, bytes]) -> Path:
    folder = next(path for n in count(1) if not (path := parent / f"argp_results_{n}").exists())
    folder.mkdir(parents=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return folder


def _address(content: bytes, kind: str) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"
