"""The manual's examples run, its links lead somewhere, and it names the whole public interface."""

import re

import matplotlib.pyplot as plt
import pytest

import argp_lib as al
from tools.lessons import ROOT
from tools.published import PUBLISHED

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(name):
    return (ROOT / name).read_text(encoding="utf-8")


def run_example(name):
    variables = {}
    exec(re.search(r"```python\n(.*?)```", text_of(name), re.DOTALL)[1], variables)
    return variables


def test_the_readme_example_recovers_its_model():
    example = run_example("README.md")
    model, result = example["model"], example["result"]
    century = al.return_levels(example["rain"], per_year=365.25).loc[100, "level"]
    assert f"100 years: {century:.0f} mm" in text_of("README.md")
    assert result.variant == model.variant
    assert result.beta == pytest.approx(model.beta, abs=4 * 0.02)


def test_the_example_of_reports_runs():
    assert "100 years" in run_example("docs/reports.md")["report"].summary


def test_the_example_of_reserves_runs_and_agrees_with_itself():
    example = run_example("docs/reserves.md")
    plt.close("all")
    assert 0.5 < example["sized"] / example["plain"] < 2 and example["dynamic"] > 2000


def test_the_example_of_a_check_runs():
    example = run_example("docs/checks.md")
    plt.close("all")
    assert len(example["verdict"].table) == 6


def test_the_example_of_return_levels_is_in_the_unit_of_the_data():
    example = run_example("docs/levels.md")
    plt.close("all")
    days_above = (example["rain"] > example["levels"].loc[2, "level"]).sum()
    assert days_above == pytest.approx(24, rel=0.25)  # in 48 years


def test_the_example_of_an_explorer_draws():
    draw = run_example("docs/contributing.md")["draw"]
    controls = {"beta": al.explorers.slider("β", 0, 0.95, 0.05, 0.8)}
    assert al.explorers.Explorer(draw, controls, random=True).caption.endswith("is 0.20.")


def anchors_of(path):
    headings = re.findall(r"^#+ (.+)", text_of(path).lower(), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\(([^:#)]*)#?([\w-]*)\)", text_of(page)):
        path = page.parent / target if target else page
        assert path.exists() or path.name in PUBLISHED.left_out
        assert not anchor or anchor in anchors_of(path)


def test_the_links_in_lessons_that_readers_have_saved_still_work():
    for name in ("data", "files", "notation", "references", "reports", "reserves"):
        assert ROOT / "docs" / f"{name}.md" in PAGES
    assert {"return-levels", "a-hidden-level"} <= set(anchors_of("docs/measurements.md"))


def test_the_manual_stays_short():
    """Details belong in docstrings, constants in the code, and long tables in a study's output."""
    assert sum(len(text_of(page).split()) for page in PAGES[1:]) <= 15_000


def test_the_readme_lists_every_lesson_and_page():
    assert all(path.name in text_of("README.md") for path in [*PUBLISHED.lessons, *PAGES[1:]])


def test_the_reference_names_everything_public():
    names = [*al.__all__, *al.plots.__all__, *al.datasets.__all__, *al.course.__all__]
    assert [name for name in names if f"`{name}" not in text_of("docs/library.md")] == []
