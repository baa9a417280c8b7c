"""A Python without the compiled libraries, like the one in a browser."""

import lzma
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
import rdata

from argp_lib import ReadError, read_series


@pytest.mark.parametrize("name", ["from_1900.xls", "from_1900.ods"])
def test_an_old_workbook_gets_a_message_with_the_cure(name, monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    monkeypatch.setattr(sys, "platform", "emscripten")
    with pytest.raises(ReadError, match=r"the browser does not have\. Save the file as xlsx"):
        read_series(Path(__file__).with_name("files") / name)


def test_without_lzma_only_xz_is_refused(tmp_path):
    rdata.write_rds(tmp_path / "flows.rds", pd.DataFrame({"flow": [1.0, 2.0]}))
    (tmp_path / "flows.xz").write_bytes(lzma.compress(b"flow\n1\n2\n"))
    program = (
        "import sys; sys.modules.pop('lzma', None); sys.modules['_lzma'] = None\n"
        "import argp_lib as al\n"
        "print(al.read_series('flows.rds').tolist()); al.read_series('flows.xz')"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.stdout == "[1.0, 2.0]\n"
    assert "ReadError: Reading the packed file flows.xz needs _lzma" in done.stderr
