"""How each test failed, in fixed words.

Students' code can read the hidden tests as they run, and put them into what it prints or raises.
So no text from the marking run is passed on, but the name of one of Python's own errors.
"""

import builtins

from nbformat import NotebookNode

from .sources import cell_name, errors_of, is_test

_ERRORS_OF_PYTHON = {name for name in dir(builtins) if name.endswith("Error")}
_BY_ERROR = {
    "NotRun": "Python crashed or hung, here or further up, so this test could not run.",
    "CellTimeoutError": "Your code ran for too long, and was stopped.",
    "NotImplementedError": (
        "Your code reached a line `raise NotImplementedError()`, here or in an earlier question."
    ),
    "NameError": (
        "A name was not defined (`NameError`). Check its spelling, and that the cell which should "
        "set it runs to its end."
    ),
}
# By the messages of the checks in each assignment's cell `setup`, which students see.
_BY_CHECK = {
    "Do this one without al.": "Your function uses `al`, which the rules do not allow here.",
    "Give one number.": "Your answer is not one finite number.",
}


def failures(notebook: NotebookNode) -> dict[str, str]:
    """A sentence in Markdown for each test that failed, after the notebook has run."""
    found = {}
    in_answer: list[NotebookNode] = []
    for cell in notebook.cells:
        if is_test(cell):
            if errors := errors_of(cell):
                found[cell_name(cell)] = _in_words(errors, in_answer)
        elif cell_name(cell):  # only the source's cells have names, so the next question begins
            in_answer = []
        else:
            in_answer += errors_of(cell)
    return found


def _in_words(in_test: list[NotebookNode], in_answer: list[NotebookNode]) -> str:
    # An answer that stops early defines no name, and the test's NameError only follows from that.
    errors = in_answer if in_answer and in_test[0].ename == "NameError" else in_test
    names = [error.ename for error in errors]
    name = "CellTimeoutError" if "CellTimeoutError" in names else names[0]
    if name in _BY_ERROR:
        return _BY_ERROR[name]
    error = f"an error (`{name}`)" if name in _ERRORS_OF_PYTHON else "an error"
    if errors is in_answer:
        return f"Your code raised {error}."
    if name == "AssertionError":
        return _BY_CHECK.get(errors[0].evalue, "Your answer gave another result than expected.")
    return f"Your code raised {error} in the test, or gave a result of the wrong kind."
