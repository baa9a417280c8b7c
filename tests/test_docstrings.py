"""Every public function, class and method names its parameters, and has an example that runs."""

import doctest
import inspect
import re
from functools import cached_property
from types import FunctionType

import matplotlib.pyplot as plt
import pytest

import argp_lib as al

MODULES = {
    "al": al,
    "al.datasets": al.datasets,
    "al.plots": al.plots,
    "al.explorers": al.explorers,
    "al.course": al.course,
}
RESULTS = (al.FitResult, al.GPDFit)  # users never construct these, so their fields are Attributes
NEED_REAL_DATA = (al.course.funds, al.course.rivers)

EXPORTED = {
    f"{prefix}.{name}": getattr(module, name)
    for prefix, module in MODULES.items()
    for name in module.__all__
    if callable(getattr(module, name))
}


def members(*kinds):
    """The public members of the exported classes. An inherited one comes once."""
    names = {}
    for owner, cls in EXPORTED.items():
        if inspect.isclass(cls):
            for name, member in inspect.getmembers_static(cls):
                if not name.startswith("_") and isinstance(member, kinds):
                    names.setdefault(member, f"{owner}.{name}")
    return {name: member for member, name in names.items()}


PUBLIC = EXPORTED | members(FunctionType)
PROPERTIES = members(property, cached_property)


def docstring(name):
    """Its own: `inspect.getdoc` would fall back on that of a base class."""
    return inspect.cleandoc(PUBLIC[name].__doc__ or "")


def section(name, title):
    """The text under a heading, up to the next one."""
    _, *parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", docstring(name), flags=re.MULTILINE)
    return dict(zip(parts[::2], parts[1::2], strict=True)).get(title, "")


def described(text):
    """The names in the entries of a section. An entry without a description does not count."""
    entries = re.findall(r"^(\S[^:\n]*).*\n +\S", text, flags=re.MULTILINE)
    return [name.strip(" *") for entry in entries for name in entry.split(",")]


def arguments(function):
    if inspect.isclass(function) and not inspect.isfunction(function.__init__):
        return []  # an error or a warning
    names = inspect.signature(function).parameters
    return [name for name in names if name != "self" and not name.startswith("_")]


@pytest.mark.parametrize("name", PUBLIC)
def test_the_arguments_are_described_and_nothing_else(name):
    title = "Attributes" if PUBLIC[name] in RESULTS else "Parameters"
    assert sorted(described(section(name, title))) == sorted(arguments(PUBLIC[name]))


@pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")  # from `plots.show`
@pytest.mark.parametrize("name", PUBLIC)
def test_the_example_runs(name, request):
    parser = doctest.DocTestParser()
    assert parser.get_examples(section(name, "Examples"))
    if PUBLIC[name] in NEED_REAL_DATA:
        request.getfixturevalue("real_data")
    request.addfinalizer(lambda: plt.close("all"))
    example, report = parser.get_doctest(docstring(name), {"al": al}, name, None, 0), []
    outcome = doctest.DocTestRunner(verbose=False).run(
        example, out=report.append, clear_globs=False
    )
    assert outcome.attempted and not outcome.failed, "".join(report)
    for value in example.globs.values():
        if isinstance(value, al.explorers.Explorer):  # it shows a fault, and does not raise it
            assert value.error is None


@pytest.mark.parametrize("name", PROPERTIES)
def test_a_property_has_a_docstring(name):
    assert PROPERTIES[name].__doc__
