"""Wall time and peak memory of whole jobs, each in a fresh kernel. Linux only."""

import tempfile
import time
import zipfile
from pathlib import Path

from tools.lessons import code_cells, read_lesson
from tools.published import PUBLISHED

from .kernel import evaluate
from .report import print_table

# ru_maxrss would count the memory of the process that started the kernel.
PEAK_KB = "int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
NOW_KB = PEAK_KB.replace("VmHWM", "VmRSS")


def write_monthly_file(path: Path, funds: int) -> float:
    """A zip of made-up numbers in CVM's layout. Returns its unpacked size in MB."""
    header = "TP;CNPJ_FUNDO;DT_COMPTC;VL_TOTAL;VL_QUOTA;VL_PATRIM_LIQ;CAPTC_DIA;RESG_DIA;NR_COTST"
    rows = [
        f"FI;{fund // 1000:02}.{fund % 1000:03}.591/0001-91;2023-10-{day:02};{fund * 977}.15;"
        f"27.{fund * day:012};{fund * 971}.41;0.00;{fund * day}.50;{day}"
        for fund in range(funds)
        for day in range(1, 23)
    ]
    text = "\n".join([header, *rows])
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("month.csv", text)
    return len(text) / 1e6


def footprint() -> bool:
    jobs = {path.stem: code_cells(read_lesson(path)) for path in PUBLISHED.lessons}
    start = "import argp_lib as al"
    jobs["importing the library"] = [start]
    jobs["a TARGP of 10⁷ steps"] = [start, "al.datasets.paper_model().simulate(10**7)"]
    rows, met = [], True
    with tempfile.TemporaryDirectory() as folder:
        for funds in (2900, 29_000):
            path = Path(folder, f"{funds}.zip")
            name = f"one fund out of a zip, {write_monthly_file(path, funds):.0f} MB unpacked"
            where = {"CNPJ_FUNDO": "01.500.591/0001-91"}
            jobs[name] = [start, f"al.read_series({str(path)!r}, 'RESG_DIA', {where=})"]
        for name, cells in jobs.items():
            began = time.perf_counter()
            megabytes = evaluate(cells, PEAK_KB) * 1024 / 1e6
            seconds = time.perf_counter() - began
            met &= seconds <= 30 and megabytes < 600
            rows.append([name, f"{seconds:.0f} s", f"{megabytes:.0f} MB"])
    print_table(["job", "time (target ≤ 30 s)", "peak memory (target < 600 MB)"], rows)
    return met


def reruns() -> bool:
    """The growth of a kernel for each further run of an explorer's cell, from run 30 to run 60.

    Jupyter keeps every explorer that a cell has shown. Only the two newest workbenches keep their
    files open.
    """
    start = "import gc, argp_lib as al; twin = {'twin': al.datasets.paper_twin(rng=0)}"
    rows, met = [], True
    for call in ("tour()", "goodness_of_fit(twin)", "adaptive_reserve(twin)", "own_data()"):
        thirty = [f"al.explorers.{call}"] * 30
        cells = [start, *thirty, f"gc.collect(); before = {NOW_KB}", *thirty, "gc.collect()"]
        megabytes = evaluate(cells, f"{NOW_KB} - before") * 1024 / 1e6 / 30
        met &= megabytes < 1
        rows.append([f"`{call.partition('(')[0]}`", f"{megabytes:.2f} MB"])
    print_table(["explorer", "growth for each run (target < 1 MB)"], rows)
    return met
