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
    rf"|(balance )?(brought|carried) forward|(anfangs|begin|start|end|eind|schluss)saldo){_DATED}"
)
_SURE_OR_SUM = rf"{_SURE}|((debit|credit) )?(turnover|(sub)?totals?( debits| credits)?)\W*"
_ROOTS = "saldo|solde|kontostand|ubertrag|(anfangs|end)bestand|zustatek|остаток|繰越|余额"
_POSSIBLE = rf"{_SURE_OR_SUM}|(.* )?(bal|balance|total){_DATED}|.*({_ROOTS}).*"


def text_columns(table: Table, value: int, is_summed: bool) -> list[int]:
    """Those that may call a row a balance. Of the balances themselves, each row is data."""
    others = table.sample.drop(columns=[value, *table.where])
    found = [i for i in others if len(_matching(others[i], ".*" if is_summed else _POSSIBLE))]
    return [] if re.search(_BALANCE, fold(table.names[value])) else found


def payments(amounts: pd.Series, texts: pd.DataFrame, is_summed: bool, account: Account) -> Any:
    """If the rows are to be added up, without those that are surely balances. Others are named."""
    cells = texts.loc[amounts != 0, texts.nunique() > 1].stack().droplevel(1)
    payees = _matching(cells, f"(?!({_POSSIBLE}|debit|credit)$).*")  # beside one, it is a memo
    out, paid = _matching(cells.drop(payees.index), _SURE_OR_SUM), amounts[amounts.abs() > 0]
    rows = _matching(cells[cells.index.isin(paid.index)], _POSSIBLE).index.tolist()
    rows += (_adding_up(paid) or _adding_up(paid[::-1])) if is_summed and len(cells) else []
    if is_summed and len(_matching(out, _SURE)) and not amounts.index.isin(out.index).all():
        cause = f"{out.index.nunique()} row(s) hold a balance or a total, and are left out:"
        account.doubt("balances left out", cause, f"{out.unique()[:4].tolist()}.")
        amounts = amounts.drop(out.index)
    if rows := [row for row in dict.fromkeys(rows) if row in amounts.index]:
        found = f"Row(s) {sorted(rows)[:5]}, such as {texts.loc[rows[0]].tolist()},"
        account.doubt("balances", found, "count as payments.", "If they are balances, delete them.")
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
