"""The library reference: one page for each part of the library, filled in from the docstrings."""

import inspect
import re
from functools import cached_property
from typing import Any

import argp_lib as al

# By the folder or file of argp_lib that defines a name.
_TITLES = {
    "model": "Processes",
    "inference": "Fitting",
    "diagnostics": "Diagnostics",
    "reserves": "Reserves",
    "data": "Data",
    "reports": "Reports",
    "plots": "Plots",
    "explorers": "Explorers",
    "course": "Course",
    "_errors": "Errors and warnings",
}
_PROPERTIES = (property, cached_property)


def public_objects() -> dict[str, Any]:
    """By the name that follows `al.`"""
    modules = {"": al} | {f"{n}.": getattr(al, n) for n in ("datasets", *al._LAZY)}
    found = {
        prefix + name: getattr(module, name)
        for prefix, module in modules.items()
        for name in module.__all__
    }
    return {name: thing for name, thing in found.items() if callable(thing)}


def reference_pages() -> dict[str, str]:
    parts: dict[str, dict[str, Any]] = {part: {} for part in _TITLES}
    for name, thing in public_objects().items():
        parts[thing.__module__.split(".")[1]][name] = thing
    return {
        f"reference/{part.strip('_')}.rst": _page(_TITLES[part], objects)
        for part, objects in parts.items()
    }


def link_overview(overview: str) -> str:
    """Each name in the overview's table leads to its entry."""
    public = public_objects()

    def link_row(row: re.Match[str]) -> str:
        module = re.search(r"\| in `(\w+)`", row[0])
        prefix = f"{module[1]}." if module else ""
        text = row[0]
        for name in set(re.findall(r"`(\w+)`", text)):
            if prefix + name in public:
                text = text.replace(f"`{name}`", f"{{py:obj}}`~argp_lib.{prefix}{name}`")
        return text

    return re.sub(r"^\|.*", link_row, overview, flags=re.MULTILINE)


def _page(title: str, objects: dict[str, Any]) -> str:
    lines = [title, "=" * len(title), "", "The examples start with ``import argp_lib as al``.", ""]
    for module in (al.datasets, al.plots):
        if any(getattr(module, name) in objects.values() for name in module.__all__):
            lines += [inspect.getdoc(module) or "", ""]
    lines += [".. currentmodule:: argp_lib", "", ".. autosummary::", "   :signatures: none", ""]
    lines += [f"   {name}" for name in objects]
    shown: dict[Any, str] = {}
    for name, thing in objects.items():
        if not inspect.isclass(thing):
            lines += ["", f".. autofunction:: argp_lib.{name}"]
        elif issubclass(thing, Exception):
            lines += ["", f".. autoexception:: argp_lib.{name}"]
        else:
            lines += ["", *_class_entry(name, thing, shown)]
    return "\n".join([*lines, ""])


def _class_entry(name: str, cls: type, shown: dict[Any, str]) -> list[str]:
    """The processes share most methods. Each is described once, under the first that has it."""
    takes_private = any(argument.startswith("_") for argument in inspect.signature(cls).parameters)
    lines = [f".. autoclass:: argp_lib.{name}{'()' if takes_private else ''}", ""]
    shared = []
    for attribute, member in inspect.getmembers(cls):
        is_method = inspect.isfunction(member)
        if attribute.startswith("_") or not (is_method or isinstance(member, _PROPERTIES)):
            continue
        if member in shown:
            shared.append(f":py:obj:`~argp_lib.{shown[member]}`")
        else:
            shown[member] = f"{name}.{attribute}"
            lines += [f"   .. auto{'method' if is_method else 'property'}:: {attribute}", ""]
    return [*lines, f"   It also has {', '.join(shared)}."] if shared else lines
