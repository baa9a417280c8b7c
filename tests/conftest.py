import matplotlib
import pytest

import argp_lib as al

matplotlib.use("agg")
pytest.register_assert_rewrite("lab_page")


@pytest.fixture
def real_data():
    """Skip unless the funds and rivers are on this machine."""
    try:
        return [
            *map(al.datasets.fund, al.datasets.FUNDS),
            *map(al.datasets.river, al.datasets.RIVERS),
        ]
    except al.DataUnavailableError:
        pytest.skip("the real funds and rivers are not on this machine; see docs/data.md")
