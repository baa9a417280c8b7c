"""The real files below ARGP_DATA_DIR give their known answers."""

import os
import warnings
from pathlib import Path

import pandas as pd
import pytest
import rdata

from argp_lib import DataWarning, ReadError, read_series
from argp_lib.series._codes import find_codes


def real(pattern):
    folder = os.environ.get("ARGP_DATA_DIR")
    found = sorted(Path(folder).rglob(pattern)) if folder else []
    if not found:
        pytest.skip(f"{pattern} is not below ARGP_DATA_DIR")
    return found[0]


@pytest.mark.parametrize(
    ("cnpj", "days", "zeros"),
    [
        ("10.869.591.0001-91", 3497, 0.39),
        ("02.296.928.0001-90", 4714, 0.01),
        ("18.690.918.0001-75", 2506, 0.53),
        ("08.973.948.0001-35", 4026, 0.001),
        ("06.015.361.0001-98", 4343, 0.18),
        ("01.996.007.0001-78", 4716, 0.0),
    ],
)
def test_funds(cnpj, days, zeros):
    redemptions = read_series(real(f"{cnpj}.rds"), "RESG_DIA")
    assets = read_series(real(f"{cnpj}.rds"), "VL_PATRIM_LIQ")
    assert len(redemptions) == days
    assert (redemptions == 0).mean() == pytest.approx(zeros, abs=0.006)
    assert isinstance(assets.index, pd.DatetimeIndex)
    assert assets.index.equals(redemptions.index)


def test_tippecanoe():
    river = read_series(real("TippecanoeRiver_*.txt"))
    assert (len(river), river.isna().sum(), river.sum()) == (27926, 0, 25076627.0)


def test_wildcat():
    with pytest.warns(DataWarning, match="61 × empty, 2 × 'Eqp'"):
        river = read_series(real("WildcatCreek_*.txt"))
    assert (len(river), river.isna().sum()) == (24030, 63)
    assert river.sum() == pytest.approx(19693207.7, abs=0.01)


def test_one_fund_as_csv_agrees_with_its_rds():
    fund = read_series(real("cvm_one_fund.csv"), "RESG_DIA")
    assert (len(fund), (fund == 0).sum()) == (3497, 1371)
    assert fund.sum() == pytest.approx(524183406.78, abs=0.01)
    pd.testing.assert_series_equal(fund, read_series(real("10.869.591.0001-91.rds"), "RESG_DIA"))


def test_many_funds_with_a_filter():
    fund = read_series(real("cvm_many_funds.xlsx"), "RESGATE", where={"CNPJ_FUNDO": 8960978000107})
    assert len(fund) == 753
    assert fund.sum() == pytest.approx(1.901212e8, rel=1e-6)


def test_many_funds_without_a_filter():
    with pytest.raises(ReadError, match=r"repeated, such as 2022-01-03.*where=\{'CNPJ_FUNDO'"):
        read_series(real("cvm_many_funds.xlsx"), "RESGATE")


@pytest.mark.parametrize("folder", ["funds", "panel", "rivers", "records", "treasury"])
@pytest.mark.slow
def test_no_code_is_claimed_in_a_real_series(folder):
    for path in sorted(real(folder).iterdir()):
        for values in columns_of(path):
            assert find_codes(values.to_numpy(dtype=float)) == [], (path.name, values.name)


def columns_of(path):
    if path.suffix == ".gz" or path.parent.name == "treasury":
        return [pd.read_csv(path).iloc[:, 1]]
    with warnings.catch_warnings(action="ignore"):
        if path.suffix == ".rds":
            table = rdata.read_rds(path)
            return [table[name] for name in ("RESG_DIA", "CAPTC_DIA", "VL_PATRIM_LIQ")]
        return [read_series(path, missing=[])]
