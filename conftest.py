"""Settings for the whole test run, the notebooks' kernels included."""

import os

import pytest

os.environ["ARGP_OFFLINE"] = "1"
os.environ["TQDM_DISABLE"] = "1"

from tools.lessons import lacks_real_data, read_lesson


def pytest_collection_modifyitems(items):
    """A lesson on a stand-in cannot match its stored outputs: it only has to run."""
    for path in {item.path for item in items if item.path.suffix == ".ipynb"}:
        if lacks_real_data(read_lesson(path)):
            for item in items:
                if item.path == path:
                    item.options["check"] = False
                    item.user_properties.append(("stand_in", path.stem))


@pytest.hookimpl(trylast=True)
def pytest_terminal_summary(terminalreporter):
    reports = [r for kind in ("passed", "failed") for r in terminalreporter.stats.get(kind, [])]
    lessons = {r.nodeid.split("::")[0] for r in reports if ".ipynb::" in r.nodeid}
    stand_ins = {name for r in reports for key, name in r.user_properties if key == "stand_in"}
    if lessons:
        terminalreporter.write_line(
            f"Lessons run on their own data, outputs compared: {len(lessons) - len(stand_ins)}. "
            f"On simulated stand-ins, execution only: {', '.join(sorted(stand_ins)) or 'none'}."
        )
