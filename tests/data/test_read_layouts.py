"""Whole files: those in files/, whose numbers are made up, and random ones."""

import ast
import json
import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from random_files import random_file

from argp_lib import DataWarning, ReadError, read_series

FILES = Path(__file__).parent / "files"
CASES = json.loads((FILES / "expected.json").read_text(encoding="utf-8"))


def read_and_listen(source, **arguments):
    """The series or None, and all that the reader said."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DataWarning)
        try:
            series = read_series(source, **arguments)
        except ReadError as error:
            return None, str(error)
    return series, " ".join(str(warning.message) for warning in caught)


@pytest.mark.parametrize("case", CASES, ids=lambda case: " ".join([case["file"], *case["kwargs"]]))
def test_the_layouts_of_real_publishers(case):
    series, said = read_and_listen(FILES / case["file"], **case["kwargs"])
    if "or_says" in case and case["or_says"] in said:
        return
    assert [text for text in case.get("says", []) if text not in said] == []
    assert not (case.get("quiet") and said)
    if "values" in case:
        np.testing.assert_array_equal(series, np.array(case["values"], dtype=float))
    if "dates" in case:
        assert list(series.index) == list(map(pd.Timestamp, case["dates"]))
    if "sum" in case:
        assert (series.size, series.sum()) == (case["size"], pytest.approx(case["sum"]))


@pytest.mark.parametrize("first_seed", range(0, 400, 100))
@pytest.mark.slow
def test_random_files_come_back_exactly_if_the_advice_is_followed(first_seed):
    followed = []
    for seed in range(first_seed, first_seed + 100):
        source, arguments, written = random_file(seed)
        series, said = read_and_listen(source, **arguments)
        for advice in (r"pass (skip)=(\d+)", r"a code, pass (missing)=(\[.*?\])"):
            if found := re.search(advice, said):
                arguments[found[1]] = ast.literal_eval(found[2])
                series, said = read_and_listen(source, **arguments)
                followed.append(found[1])
        if series is None:
            assert "dayfirst=" in said, (seed, said)
            followed.append("dayfirst")
        else:
            np.testing.assert_array_equal(series, written, err_msg=f"{seed=}")
            assert list(series.index) == list(written.index), seed
            assert written.hasnans == (series.attrs["reading"]["missing"] != "none"), seed
            assert not written.hasnans or "missing" in arguments or "missing (NaN)" in said, seed
    assert followed.count("dayfirst") <= 5 and {"skip", "missing"} <= set(followed)
