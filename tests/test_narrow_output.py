"""On Windows, output that goes to a file or a pipe is cp1252, which has no Greek letters."""

import os
import re
import subprocess
import sys

from tools.lessons import ROOT

MORE = """
import numpy as np
from benchmarks.report import print_table
print(result.gpd, al.check_fit(al.fit(np.sort(outflows)), runs=39, rng=0), [result])
print_table(["β, γ", "10⁶ ≤ 1"], [])
with al.course.show_warnings():
    al.fit(np.sort(outflows))
try:
    al.ARGP(0.7, 1, 0.5).autocorrelation()
except al.ArgpError as error:
    print(error)
print(al.fit(al.datasets.rain().rename("雨").pipe(lambda s: s.attrs.clear() or s)))
"""


def test_the_readme_example_and_all_that_the_library_prints():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    program = re.search(r"```python\n(.*?)```", readme, re.DOTALL)[1] + MORE
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    output = subprocess.check_output(
        [sys.executable, "-"], input=program.encode(), cwd=ROOT, env=environment
    ).decode("cp1252")
    assert re.search(r"\n  xi +0\.5\d\d  shape.*\n  sigma_u +", output)
    for text in ("excesses: xi = ", "| beta, gamma | 10^6 <= 1 |", "Warning: ", "xi >= 1/2"):
        assert text in output
    assert re.findall(r"\\u\w{4}", output) == ["\\u96e8"]
