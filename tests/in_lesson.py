"""What nbval cannot see: the folded solutions, and the explorers away from their defaults.

`conftest.py` runs these checks in each lesson's kernel, after its last cell, so that no lesson
has to be run twice.
"""

import gc
import io
import re
from contextlib import redirect_stdout
from pathlib import Path

import ipywidgets as widgets
from drawn import forget_earlier_frames

import argp_lib as al
from tools.lessons import code_cells, is_solution, read_lesson, solution_code


def solutions_pass_and_wrong_answers_do_not(path, lesson_variables):
    cells = read_lesson(Path(path)).cells
    solved = [i for i, cell in enumerate(cells) if is_solution(cell)]
    assert 2 <= len(solved) <= 4
    for position in solved:
        question, check, solution = cells[position - 2 : position + 1]
        number = re.match(r"### Exercise ([\d.]+):", question.source)[1]
        assert "<summary>Hint" in question.source and f'check("{number}", answer)' in check.source
        variables = {**lesson_variables, "answer": None}
        exec(solution_code(solution), variables)
        with redirect_stdout(io.StringIO()) as printed:
            for factor in (1, 1.15, 0.85):
                al.course.check(number, factor * variables["answer"])
        right, *wrong = printed.getvalue().splitlines()
        assert right == f"Exercise {number}: correct.", right
        assert all("is not it" in line for line in wrong), wrong


def every_setting_gives_a_fresh_picture(path, _variables):
    for name, explorer in explorers_of(path).items():
        assert explorer.error is None and "No answer" not in explorer.caption, name
        for control in explorer.controls.values():
            trait, values = settings(control)
            default, first_picture = getattr(control, trait), explorer.picture
            for value in [value for value in values if value != default]:
                before = explorer.picture
                setattr(control, trait, value)
                where = f"{name}: {control.description} = {control.value}: {explorer.caption}"
                assert explorer.error is None, where
                assert explorer.picture != before, where
                assert not re.search(r"encountered in|\bnan\b", explorer.caption), where
            setattr(control, trait, default)
            assert explorer.picture == first_picture, f"{name} keeps traces of earlier frames"


def all_controls_at_their_ends_give_a_first_frame(path, _variables):
    for name, explorer in explorers_of(path).items():
        for end in (0, -1):
            for control in explorer.controls.values():
                trait, values = settings(control)
                setattr(control, trait, values[end])
                assert explorer.error is None, f"{name}: {explorer.caption}"
                assert "encountered in" not in explorer.caption, f"{name}: {explorer.caption}"
            moved = explorer.picture, explorer.caption
            forget_earlier_frames()
            explorer.redraw()
            assert (explorer.picture, explorer.caption) == moved, name


def explorers_of(path):
    """Those alive in this kernel: one for each cell that calls for one."""
    alive = [thing for thing in gc.get_objects() if issubclass(type(thing), al.explorers.Explorer)]
    found = {one._draw.__qualname__.split(".")[0]: one for one in alive if one.controls}
    called = sum("al.explorers." in source for source in code_cells(read_lesson(Path(path))))
    assert len(found) == called > 0, list(found)
    return found


def settings(control):
    if isinstance(control, widgets.Checkbox):
        return "value", [False, True]
    if isinstance(control, widgets.FloatSlider | widgets.IntSlider):
        return "value", [control.min, control.max]
    return "index", range(len(control.options))
