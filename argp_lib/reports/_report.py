"""`report`: the answer first."""

from functools import cached_property
from pathlib import Path

from numpy.typing import ArrayLike

from .._errors import ArgpError
from .._text import printable
from ..reserves._events import Events
from . import _page
from ._analysis import Analysis, Asked
from ._files import claim_folder, csv_bytes, results_table, write_files
from ._findings import Findings, Reader


def report(
    data: ArrayLike,
    question: str = "levels",
    *,
    per_year: float | None = None,
    threshold: float | None = None,
    level: float = 0.99,
    horizon: int = 1,
    assets: ArrayLike | None = None,
    inflows: ArrayLike | None = None,
    events: Events | None = None,
) -> "Report":
    """Answer one question about a series, and say how far to trust the answer.

    A summary in plain words comes first. Then come a picture, the doubts, how the file was read,
    and whether the paper's process describes the series. Doubts give no warnings here, and a part
    that cannot be computed says why.

    Parameters
    ----------
    data
        A list, an array or a Series, oldest first, such as `read_series` gives.
    question
        "levels" for "how high, how often?", or "reserve" for "how much cash?".
    per_year, threshold
        For "levels": as in `return_levels`. The process is fitted above that threshold, or else
        above 0, or to the top tenth if that fails.
    level, horizon, assets, inflows, events
        For "reserve": as in `reserve`.

    Returns
    -------
    Report
        A notebook shows it whole. It has:

        - `summary`: plain text, of at most 120 words.
        - `html`: the whole report, as a page that needs no other file.
        - `save(folder)`: writes report.html, results.csv and figures.png, and returns their folder.
          It overwrites nothing: with no `folder`, or in one that has them, it makes argp_results_N.

    Notes
    -----
    For "levels", the backtest takes the 2, 5 or 10-year level of the first half, and counts the
    later years that topped it. It passes if that count is in the middle 95% of its predictive law.
    If the peaks drift, the summary adds the level of the second half alone.

    For "reserve", the backtest forecasts the second half, at most 2000 steps, and passes if
    `rate_p` is at least 0.05. The range is the reserve times the least and the greatest factor with
    which the past reserves would have passed.

    In the pictures, signs that Matplotlib's font lacks are drawn as […].

    Examples
    --------
    >>> report = al.report(al.datasets.rain(), question="levels", per_year=365.25)
    >>> print(report.summary)  # doctest: +ELLIPSIS
    About once in 100 years the series tops 105 mm (95% range: 81.2 to 174); ...
    """
    given = {"assets": assets, "inflows": inflows, "events": events}
    known = {name: value for name, value in given.items() if value is not None}
    asked = Asked(question, per_year, threshold, level, horizon)
    return Report(Analysis(data, known, settings={}).findings_for(asked))


class Report:
    """What `report` returns. All but the summary is computed when it is first needed."""

    def __init__(self, findings: Findings) -> None:
        self._layout = Layout(findings, "code")

    @property
    def summary(self) -> str:
        return self._layout.findings.summary

    @property
    def html(self) -> str:
        return self._layout.html

    def save(self, folder: str | Path | None = None) -> Path:
        files = self._layout.files
        try:
            return write_files(
                claim_folder(None if folder is None else Path(folder).expanduser()), files
            )
        except OSError as error:
            raise ArgpError(f"The report cannot be saved ({error}). Name another folder.") from None

    def __repr__(self) -> str:
        return printable(self.summary)

    def _repr_html_(self) -> str:
        return self._layout.body


class Layout:
    """Findings as a page and as files, with cures in the words of one kind of reader."""

    def __init__(self, findings: Findings, reader: Reader) -> None:
        self.findings, self._reader = findings, reader

    @cached_property
    def _pictures(self) -> dict[str, bytes]:
        from ._figures import pictures_of  # only now, since it loads Matplotlib

        return pictures_of(self.findings)

    @property
    def body(self) -> str:
        return _page.whole(self.findings, self._pictures, self._reader)

    @property
    def html(self) -> str:
        return _page.document(self.findings, self.body)

    @property
    def files(self) -> dict[str, bytes]:
        from ..plots._pictures import png, stacked

        return {
            "results.csv": csv_bytes(results_table(self.findings, self._reader)),
            "report.html": self.html.encode(errors="replace"),
            "figures.png": png(stacked(*self._pictures.values()), compression=6),
        }
