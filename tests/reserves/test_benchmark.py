"""The study behind `python run.py accuracy reserves`."""

import numpy as np
import pandas as pd
import pytest

from benchmarks.reserves import caviar, read_funds, scores


def test_caviar_recovers_a_quantile_of_its_own_form_from_earlier_days():
    draws, values, scales = np.random.default_rng(0).exponential(size=8000), [1.0], [1.0]
    for draw in draws:
        scales.append(0.1 + 0.7 * scales[-1] + 0.2 * values[-1])
        values.append(scales[-1] * draw)
    true = -np.log(0.05) * np.array(scales[6000:])
    assert np.mean(np.abs(caviar(np.array(values), 0.95, 6000, 1) / true - 1)) < 0.08


@pytest.mark.filterwarnings("ignore::argp_lib.IdentificationWarning")
def test_it_scores_any_folder_and_names_what_it_leaves_out(tmp_path, capsys):
    days = pd.bdate_range("2001-01-01", periods=1252, name="DT_COMPTC")
    fund = pd.Series(np.random.default_rng(0).exponential(size=1252), days, name="RESG_DIA")
    fund.to_csv(tmp_path / "long.csv")
    fund[:600].to_csv(tmp_path / "short.csv")
    (series,) = read_funds(tmp_path).values()
    assert "Left out short.csv" in capsys.readouterr().out
    assert set(scores(0.95, 1, series)["days"]) == {500}
