"""The rows of a statement that are no payments: balances, turnover and totals."""

import re
from typing import Any

import numpy as np
import pandas as pd

from ._account import Account
from ._cells import fold
from ._table import Table

_BALANCE = "(balance|saldo|solde|kontostand)"
_DATED = r"( as of| as at| at| on| per| em| au| am)?[\W\d]*"
_SURE = (
    rf"((opening|closing|starting|beginning|ending|previous|alter|neuer|ancien|nouveau) {_BALANCE}"
    rf"|{_BALANCE} (anterior|ini[ct]ial|final|do dia|precedent|[bc]/?[fd]|forward)"
    rf"|(balance )?(brought|carried) forward|(anfangs|end|schluss)saldo){_DATED}"
)
_SURE_OR_SUM = rf"{_SURE}|((debit|credit) )?(turnover|(sub)?totals?( debits| credits)?)\W*"
_POSSIBLE = rf"{_SURE_OR_SUM}|(.* )?balance{_DATED}|(saldo|solde|kontostand)\b.*"


def text_columns(table: Table, value: int, is_summed: bool) -> list[int]:
    """Those that may call a row a balance. Of the balances themselves, each row is data."""
    others = table.sample.drop(columns=[value, *table.where])
    found = [
        i for i, cells in others.items() if len(_matching(cells, ".*" if is_summed else _POSSIBLE))
    ]
    return [] if re.search(_BALANCE, fold(table.names[value])) else found


def payments(amounts: pd.Series, texts: pd.DataFrame, is_summed: bool, account: Account) -> Any:
    """If the rows are to be added up, without those that are surely balances. Others are named."""
    cells = texts[amounts != 0].stack().droplevel(1)
    if is_sure := is_summed and len(_matching(cells, _SURE)) > 0:
        out = _matching(cells, _SURE_OR_SUM)
        cause = f"{out.index.nunique()} row(s) hold a balance or a total, and are left out:"
        account.doubt("balances left out", cause, f"{out.unique()[:4].tolist()}.")
        amounts = amounts.drop(out.index)
    paid = amounts[amounts.abs() > 0]
    rows = _matching(cells[cells.index.isin(paid.index)], _POSSIBLE).index.unique().tolist()
    if rows := rows or (is_summed and not is_sure and (_adding_up(paid) or _adding_up(paid[::-1]))):
        cause = (
            f"Row(s) {sorted(rows)[:5]}, such as {texts.loc[rows[0]].tolist()}, count as payments."
        )
        account.doubt("balances", cause, cure="If they are balances or totals, delete them.")
    return amounts


def _matching(cells: pd.Series, pattern: str) -> pd.Series:
    texts = [text for text in cells.unique() if re.search(r"[^\W\d]{4}", str(text))]
    return cells[cells.isin([text for text in texts if re.fullmatch(pattern, fold(text))])]


def _adding_up(amounts: pd.Series) -> list[int]:
    """In any language, the last rows are the sum of the others, with or without the first."""
    values = amounts.to_numpy()
    for end in range(max(3, len(values) - 3), len(values)):
        opening, paid = values[0], values[1:end].sum()
        found = [values[end], values[end : end + 2].sum()]  # a turnover for each direction
        is_sum = np.isclose(np.c_[found], [paid, opening + paid, opening - paid], rtol=1e-9).any()
        if is_sum and float(f"{paid:.2g}") != round(paid, 2):  # round sums agree by chance
            return amounts.index[[*range(end, len(values)), 0]].tolist()
    return []
