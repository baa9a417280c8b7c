"""The command `argp-report`."""

import json
import re
import shlex
import subprocess
import sys

import messy_files
import pandas as pd
import pytest

import argp_lib as al
from argp_lib.reports.__main__ import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    return lambda line: (main(shlex.split(line)), *capsys.readouterr())


def test_a_gauge_needs_only_the_printed_advice(run, tmp_path):
    content, flow = messy_files.gauge(years=10)
    (tmp_path / "g.csv").write_bytes(content)
    code, out, err = run("g.csv --question levels --column Nullpunkt")
    assert (code, out) == (1, "") and "5: date;Stand" in err and not list(tmp_path.glob("argp*"))
    skip = re.search(r"--skip \d+", err)[0]
    code, out, err = run(f"g.csv --question levels {skip} --column 'Abfluss (m3/s)' --out here")
    level = al.return_levels(flow, [20, 50])["level"]
    table = pd.read_csv(tmp_path / "here" / "results.csv", index_col=0)["value"]
    assert code == 0 and float(table["level_50_years"]) == pytest.approx(level[50])
    assert table["summary"] in " ".join(out.split()) and " m3/s (95% range" in table["summary"]
    assert '--missing "[]"' in out and "writing the report" in err and pd.isna(table["reserve"])


def test_several_files_give_a_row_each_and_a_bad_one_stops_nothing(run, tmp_path):
    content, paid = messy_files.ledger(days=330)
    (tmp_path / "=a.csv").write_bytes(content)
    (tmp_path / "b.csv").write_bytes(b"\x00\x01")
    options = "--column amount --repeated sum --absent zero --outflows-are negative --horizon 2"
    code, out, err = run(f"b.csv absent.csv =a.csv --question reserve {options} --json")
    assert code == 1 and "[3/3] =a.csv" in err
    bad, absent, good = json.loads(out, parse_constant=pytest.fail)
    assert bad["error"] and "Cannot open" in absent["error"] and good["error"] is None
    assert good["results"]["reserve"]["value"] == pytest.approx(al.reserve(paid, horizon=2))
    assert good["results"]["sign"]["value"] == -1
    table = pd.read_csv(tmp_path / "argp_results_1" / "table.csv")
    assert table["file"].tolist() == ["b.csv", "absent.csv", "'=a.csv"]
    assert table["error"].notna().tolist() == [True, True, False]
    assert (tmp_path / "argp_results_1" / table["report"][2] / "report.html").is_file()

    code, out, _ = run("b.csv absent.csv --question levels --missing -1;-2")
    assert out.count("no answer") == 2 and (tmp_path / "argp_results_2" / "table.csv").is_file()


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ("--question reserve --level 99", "level"),
        ("--question reserve --horizon x", "--horizon"),
        ("--question levels --assets x", '"reserve"'),
        ("--question levels --where x", "--where"),
        ("--question levels --since soon", "--since"),
        ("--question reserve --assets x --daily sum", "--assets"),
        ("--question levels --out a.csv", "--out"),
    ],
)
def test_a_refusal_is_a_message_and_an_exit_code(run, tmp_path, options, named):
    (tmp_path / "a.csv").write_text("date,x\n2020-01-01,1\n2020-01-02,2\n")
    code, _, err = run(f"a.csv {options}")
    assert code == 1 and named in err and "fault" not in err


def test_with_no_answer_it_still_writes_the_rest_and_loads_no_jupyter(tmp_path):
    (tmp_path / "a.csv").write_text("x\n1\n5\n2\n")
    program = (
        "import sys; from argp_lib.reports.__main__ import main; code = main();"
        "assert not {'IPython', 'ipywidgets', 'matplotlib.pyplot'} & set(sys.modules); exit(code)"
    )
    command = [sys.executable, "-c", program, "a.csv", "--question", "levels"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1 and "Traceback" not in done.stderr
    assert "Pass --per-year 365.25" in done.stdout
    assert (tmp_path / "argp_results_1" / "report.html").is_file()
