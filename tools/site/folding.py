"""Which cells of a lesson only draw, so that a page can fold their code."""

import ast
import re

from nbformat import NotebookNode

from ..lessons import explorer_name, plain_python


def only_draws(cells: list[NotebookNode], index: int) -> bool:
    """It prints nothing, and neither later code nor the prose beside it needs what it defines."""
    before, cell, after = cells[index - 1], cells[index], cells[index + 1 :]
    if explorer_name(cell.source) or "The next cell only draws" in before.source:
        return True
    defined, tree = _names(cell.source, ast.Store), ast.parse(plain_python(cell.source))
    called = {node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)}
    prose = " ".join(other.source for other in [before, *after[:1]] if other.cell_type != "code")
    quoted = re.findall(r"\w+", " ".join(re.findall(r"`([^`]+)`", prose)))
    if (defined | called) & {*quoted}:
        return False
    if not cell.outputs:
        return bool(tree.body) and all(map(_is_drawing_function, tree.body))
    later = [other.source for other in after if other.cell_type == "code"]
    only_pictures = all("image/png" in output.get("data", {}) for output in cell.outputs)
    return only_pictures and not _is_needed(defined, later)


def _is_drawing_function(statement: ast.stmt) -> bool:
    draws = re.search(r"al\.plots\.|\.(plot|set|set_title)\(", ast.unparse(statement))
    return isinstance(statement, ast.FunctionDef) and draws is not None


def _is_needed(names: set[str], later: list[str]) -> bool:
    for source in later:
        names = names - _names(source, ast.Store)
        if names & _names(source, ast.Load):
            return True
    return False


def _names(source: str, use: type) -> set[str]:
    names = set()
    for node in ast.walk(ast.parse(plain_python(source))):
        if isinstance(node, ast.Name) and isinstance(node.ctx, use):
            names.add(node.id)
        elif use is ast.Store and isinstance(node, ast.FunctionDef | ast.arg):
            names.add(node.name if isinstance(node, ast.FunctionDef) else node.arg)
    return names
