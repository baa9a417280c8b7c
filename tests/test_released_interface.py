"""A program written for a release keeps working: its names stay, and so do their arguments.

`released_interface.json` holds what has been released. At a release, write it again with
`PYTHONPATH=. python tests/test_released_interface.py`.
"""

import inspect
import json
import tomllib
from dataclasses import fields, is_dataclass
from pathlib import Path

import pytest

import argp_lib as al
from tools.launch import MODULES
from tools.lessons import ROOT

RECORD = Path(__file__).with_name("released_interface.json")
BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def arguments_of(thing):
    """[name, kind, default] for each argument; None for what is not called with a signature."""
    is_error = inspect.isclass(thing) and issubclass(thing, Exception)
    if is_error or not (inspect.isfunction(thing) or inspect.isclass(thing)):
        return None
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(thing).parameters.values()
    ]


def members_of(cls):
    names = {name for base in cls.__mro__ if "argp_lib" in base.__module__ for name in vars(base)}
    names |= {field.name for field in fields(cls)} if is_dataclass(cls) else set()
    return {name: getattr(cls, name, None) for name in names if not name.startswith("_")}


def current_interface():
    modules = {"al": al} | {
        f"al.{name}": getattr(al, name) for name in ("datasets", "plots", "explorers", "course")
    }
    things = {
        f"{prefix}.{name}": getattr(module, name)
        for prefix, module in modules.items()
        for name in module.__all__
    }
    model = al.datasets.paper_model()
    returned = {
        "trace()": model.trace(5, rng=0),
        "interarrival()": model.interarrival(),
        "step_probabilities()": model.step_probabilities(),
        "paper_estimates()": al.paper_estimates(model.simulate(500, rng=0)),
        "check_fit()": al.check_fit(al.fit(model.simulate(2000, rng=0)), runs=39, rng=0),
        "own_data()": al.explorers.own_data(),
    }
    classes = {name: thing for name, thing in things.items() if inspect.isclass(thing)}
    for owner, cls in (classes | {name: type(value) for name, value in returned.items()}).items():
        things |= {f"{owner}.{name}": member for name, member in members_of(cls).items()}
    workbench = vars(returned["own_data()"])
    things |= {f"own_data().{name}": None for name in workbench if not name.startswith("_")}
    things |= {f"run.py {command}": None for command in MODULES}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    things |= dict.fromkeys(project["scripts"])
    return {name: arguments_of(things[name]) for name in sorted(things)}


def breaks(released, current):
    """The ways in which a call that was valid could now fail, or mean something else."""
    found, now = [], {argument[0]: argument for argument in current}
    for position, (name, kind, default) in enumerate(released):
        if name not in now:
            found.append(f"{name} is gone")
        elif kind in BY_POSITION and current[position][:2] != [name, kind]:
            found.append(f"{name} has moved")
        elif default is not None and now[name][2] != default:
            found.append(f"{name} has another default")
    known = {argument[0] for argument in released}
    return found + [
        f"{name} is new and required"
        for name, kind, default in current
        if name not in known and default is None and not kind.startswith("VAR")
    ]


def test_every_released_name_takes_its_released_arguments():
    released, current = json.loads(RECORD.read_text(encoding="utf-8")), current_interface()
    assert sorted(set(released) - set(current)) == []
    faults = {name: breaks(released[name] or [], current[name] or []) for name in released}
    assert {name: found for name, found in faults.items() if found} == {}


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        (lambda data, level=0.9, *, train, extra=1: 0, []),
        (lambda data, level=0.9, *, train=5: 0, []),
        (lambda data, level=0.9: 0, ["train is gone"]),
        (lambda data, extra=1, level=0.9, *, train: 0, ["level has moved"]),
        (lambda data, level=0.5, *, train: 0, ["level has another default"]),
        (lambda data, level=0.9, *, train, extra: 0, ["extra is new and required"]),
    ],
)
def test_the_check_tells_a_break_from_an_addition(changed, expected):
    released = arguments_of(lambda data, level=0.9, *, train: 0)
    assert breaks(released, arguments_of(changed)) == expected


if __name__ == "__main__":
    rows = [f"{json.dumps(name)}: {json.dumps(row)}" for name, row in current_interface().items()]
    RECORD.write_text("{\n" + ",\n".join(rows) + "\n}\n", encoding="utf-8")
