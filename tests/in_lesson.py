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
import numpy as np
from asked import check_drawn_ahead
from drawn import forget_earlier_frames

import argp_lib as al
from argp_lib.course._judge_number import possible_values
from tools.lessons import (
    code_cells,
    explorer_name,
    lacks_real_data_for,
    read_lesson,
    solution_code,
    solutions_of,
)


def solutions_pass_and_wrong_answers_do_not(path, lesson_variables):
    code = "\n".join(code_cells(read_lesson(Path(path))))
    checked = dict(re.findall(r'al\.course\.check\("([\d.]+)", (\w+)\)', code))
    solutions = solutions_of(Path(path))
    assert checked and set(checked) <= set(solutions)
    for number, solution in solutions.items():
        variables = {**lesson_variables, "answer": None}
        exec(solution_code(solution), variables)
        if number not in checked:
            continue
        answer = variables[checked[number]]
        assert reply(number, answer).startswith(f"Exercise {number}: correct"), reply(
            number, answer
        )
        for factor in (1.15, 0.85):
            assert "is not it" in reply(number, scaled(answer, factor)), number
        if callable(answer):
            continue
        real, stated = re.search(r"\*\*Answer(, with the real data)?: (.+?)\*\*", solution).groups()
        if not (real and lacks_real_data_for(code + solution)):
            roundings = [float(f"{answer:.{digits}g}") for digits in range(1, 5)]
            assert np.isclose(possible_values(stated)[0], roundings).any(), (number, answer)
            assert reply(number, stated) == f"Exercise {number}: correct.", number


def reply(number, answer):
    with redirect_stdout(io.StringIO()) as printed:
        al.course.check(number, answer)
    return printed.getvalue().strip()


def scaled(answer, factor):
    if callable(answer):
        return lambda *arguments: factor * np.asarray(answer(*arguments))
    return factor * answer


def the_site_draws_the_settings_that_the_text_asks_for(path, _variables):
    names = filter(None, map(explorer_name, code_cells(read_lesson(Path(path)))))
    # In the order of their cells, in which ipywidgets (8 or 7) has registered them.
    made = list(getattr(widgets.widget, "_instances", None) or widgets.Widget.widgets)
    explorers = sorted(explorers_of(path).values(), key=lambda e: made.index(e.widget.model_id))
    for name, explorer in zip(names, explorers, strict=True):
        check_drawn_ahead(Path(path), name, explorer)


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
    found = {f"{one._draw.__qualname__}{list(one.controls)}": one for one in alive if one.controls}
    called = sum("al.explorers." in source for source in code_cells(read_lesson(Path(path))))
    assert len(found) == called > 0, list(found)
    return found


def settings(control):
    if isinstance(control, widgets.Checkbox):
        return "value", [False, True]
    if isinstance(control, widgets.FloatSlider | widgets.IntSlider):
        return "value", [control.min, control.max]
    return "index", range(len(control.options))
