"""Settings for the whole test run, the notebooks' kernels included."""

import os

import pytest

os.environ["ARGP_OFFLINE"] = "1"
os.environ["TQDM_DISABLE"] = "1"
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # each core has a worker already
# The run starts dozens of Pythons, and uv has compiled nothing: each would do it all again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

from nbval.plugin import IPyNbFile

from tools.lessons import ROOT, lacks_real_data, read_lesson
from tools.published import PUBLISHED

SOURCES = {ROOT / "notebooks" / path.name: path for path in PUBLISHED.lessons}
CHECKS = (
    "the_site_draws_the_settings_that_the_text_asks_for",
    "solutions_pass_and_wrong_answers_do_not",
    "every_setting_gives_a_fresh_picture",
    "all_controls_at_their_ends_give_a_first_frame",
)
WITHOUT_SLOW = "not slow"
LONG_TIMEOUT = 1500  # seconds; the first test of the website waits for its build
# A warning fails a lesson, as it does a test; also where outputs are not compared.
STRICT = """\
import warnings
for category in (UserWarning, FutureWarning, RuntimeWarning):
    warnings.simplefilter("error", category)
warnings.filterwarnings("error", category=DeprecationWarning, module="argp_lib|__main__")
warnings.filterwarnings("ignore", category=DeprecationWarning, module="matplotlib|pyparsing")
warnings.filterwarnings("ignore", "Proactor event loop does not implement add_r", RuntimeWarning)
del warnings, category
"""


class Lesson(IPyNbFile):
    """nbval gets each lesson as it is published, and none of a reader's own work."""

    @property
    def fspath(self):  # the file that nbval reads
        return type(super().fspath)(SOURCES.get(self.path, self.path))

    def collect(self):
        if self.path not in SOURCES:
            pytest.skip(f"{self.path.name} is a reader's own work")
        yield from super().collect()
        if "al.explorers." in self.fspath.read_text("utf-8"):
            yield from (KernelCheck.from_parent(self, name=name) for name in CHECKS)

    def setup(self):
        super().setup()
        self.run(STRICT)

    def run(self, code):
        reply = self.kernel.kc.execute_interactive(
            code, store_history=False, stop_on_error=False, timeout=300, output_hook=lambda _: None
        )["content"]
        if reply["status"] != "ok":
            pytest.fail("\n".join(reply["traceback"]), pytrace=False)


class KernelCheck(pytest.Item):
    """A function of tests/in_lesson.py."""

    def runtest(self):
        self.parent.run(
            f"import sys; sys.path += {[str(ROOT), str(ROOT / 'tests')]!r}; import in_lesson\n"
            f"in_lesson.{self.name}({str(self.parent.fspath)!r}, globals())"
        )

    def reportinfo(self):
        return self.path, 0, self.nodeid


def pytest_configure(config):
    is_named = config.args_source is pytest.Config.ArgsSource.ARGS
    if not (is_named or config.option.markexpr or config.option.keyword):
        config.option.markexpr = WITHOUT_SLOW


@pytest.hookimpl(wrapper=True)
def pytest_collect_file(file_path, parent):
    collectors = yield
    if file_path.suffix == ".ipynb" and file_path.is_relative_to(ROOT / "notebooks"):
        return [Lesson.from_parent(parent, path=file_path)]
    return collectors


def pytest_itemcollected(item):
    is_long = item.get_closest_marker("slow") or item.path.is_relative_to(ROOT / "tests/browser")
    if is_long and item.config.getoption("timeout") is None:
        item.add_marker(pytest.mark.timeout(LONG_TIMEOUT))


def pytest_collection_modifyitems(items):
    """A lesson on a stand-in cannot match its stored outputs: it only has to run."""
    for path in {item.path for item in items if item.path.suffix == ".ipynb"}:
        if lacks_real_data(read_lesson(SOURCES.get(path, path))):
            for item in items:
                if item.path == path and not isinstance(item, KernelCheck):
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
    if terminalreporter.config.option.markexpr == WITHOUT_SLOW:
        terminalreporter.write_line("The long studies were left out: -m slow runs them.")
    for names, fate in [
        (PUBLISHED.from_git, "Saved by a reader, so tested as committed"),
        (PUBLISHED.left_out, "Deleted, or saved with no git repository to ask, so not tested"),
    ]:
        if names:
            terminalreporter.write_line(f"{fate}: {', '.join(names)}.")
