"""What nbval cannot see: the folded solutions, and the explorers away from their defaults."""

import re
from types import SimpleNamespace

import ipywidgets as widgets
import matplotlib.pyplot as plt
import pytest
from drawn import forget_earlier_frames

import argp_lib as al
from tools.lessons import is_solution, read_lesson, run_in_process, solution_code
from tools.published import PUBLISHED

pytestmark = pytest.mark.filterwarnings("error::FutureWarning", "error::UserWarning")


@pytest.fixture(scope="module", params=PUBLISHED.lessons, ids=lambda path: path.stem)
def lesson(request):
    notebook = read_lesson(request.param)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plt, "show", plt.close)
        variables, explorers = run_in_process(notebook)
    return SimpleNamespace(cells=notebook.cells, variables=variables, explorers=explorers)


def test_each_solution_passes_its_self_check_and_a_wrong_answer_does_not(lesson, capsys):
    solved = [i for i, cell in enumerate(lesson.cells) if is_solution(cell)]
    assert 2 <= len(solved) <= 4
    for position in solved:
        question, check, solution = lesson.cells[position - 2 : position + 1]
        number = re.match(r"### Exercise ([\d.]+):", question.source)[1]
        assert "<summary>Hint" in question.source and f'check("{number}", answer)' in check.source
        variables = {**lesson.variables, "answer": None}
        exec(solution_code(solution), variables)
        capsys.readouterr()
        for factor in (1, 1.15, 0.85):
            al.course.check(number, factor * variables["answer"])
        right, *wrong = capsys.readouterr().out.splitlines()
        assert right == f"Exercise {number}: correct."
        assert all("is not it" in line for line in wrong)


def settings(control):
    if isinstance(control, widgets.Checkbox):
        return "value", [False, True]
    if isinstance(control, widgets.FloatSlider | widgets.IntSlider):
        return "value", [control.min, control.max]
    return "index", range(len(control.options))


def test_every_setting_of_every_control_gives_a_fresh_picture(lesson):
    assert lesson.explorers
    for name, explorer in lesson.explorers.items():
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


def test_with_all_controls_at_their_ends_the_picture_is_that_of_a_first_frame(lesson):
    for name, explorer in lesson.explorers.items():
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
