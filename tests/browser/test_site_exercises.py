"""Numbers checked on a page, against the library's own check."""

import re

from in_lesson import reply
from playwright.sync_api import expect

from argp_lib.course._answers import NUMBERS
from argp_lib.course._judge_number import SLIPS
from tools.lessons import lacks_real_data, read_lesson, solutions_of
from tools.published import PUBLISHED

ASK = """(box, answers) => answers.map((answer) => {
    box.querySelector("input").value = answer;
    box.querySelector("button").click();
    return box.querySelector("p").textContent;
})"""


def attempts(right):
    near = [right * factor for factor in (1, 1.004, 0.994, 1.011, 0.97, 1.06, 0.89, 1.5)]
    slips = [100 * right, right / 100, -right, 1 / right, 1 - right, right - 0.5, 0]
    texts = [f"{number:.6g}" for number in near + slips] + [f"{right:.{n}g}" for n in (1, 2, 3)]
    english = f"{right:,.4f}"
    german = english.translate(str.maketrans(",.", ".,"))
    forms = [f"{100 * right:.5g} %", f"{round(1000 * right)}/1000", f" +{right:.4e}", "1,500"]
    return [*texts, english, german, *forms, "−.5", "1/0", "abc", "1.2.3", "0x10", "1 2"]


def kind_of(verdict):
    if "single number" in verdict:
        return "no number"
    return verdict.partition("is not it. ")[2] or re.search("orrect", verdict)[0]


def test_each_number_is_judged_as_in_a_running_lesson(site, visitor, monkeypatch):
    kinds = set()
    for path in PUBLISHED.lessons:
        page = (site.folder / "notebooks" / f"{path.stem}.html").read_text(encoding="utf-8")
        boxes = re.findall("<argp-exercise .*?</argp-exercise>", page)
        if not lacks_real_data(read_lesson(path)):
            assert len(boxes) == len(set(solutions_of(path)) & set(NUMBERS)), path.name
        if path == PUBLISHED.lessons[0]:
            visitor.goto(f"{site.url}notebooks/{path.stem}.html")
        visitor.locator("article").evaluate("(e, boxes) => e.innerHTML = boxes", "".join(boxes))
        for box in visitor.locator("argp-exercise").all():
            name = box.get_attribute("data-exercise")
            right = float(NUMBERS[name].compute())
            monkeypatch.setitem(NUMBERS, name, NUMBERS[name]._replace(compute=lambda r=right: r))
            for answer, said in zip(
                attempts(right), box.evaluate(ASK, attempts(right)), strict=True
            ):
                assert kind_of(said) == kind_of(reply(name, answer)), (name, answer)
                kinds.add(kind_of(said))
    assert kinds == {*SLIPS.values(), "no number", "orrect"}


def test_an_answer_is_typed_and_entered(site, visitor):
    visitor.goto(f"{site.url}notebooks/02_generalized_pareto.html")
    name = next(name for name, number in NUMBERS.items() if number.yes_or_no)
    field = visitor.get_by_label(f"Your answer to {name}")
    said = visitor.locator(f"[data-exercise='{name}']").get_by_role("status")
    for words, is_right in [
        ("Yes", NUMBERS[name].yes_or_no()),
        ("no", not NUMBERS[name].yes_or_no()),
    ]:
        field.fill(words)
        expect(said).to_be_empty()
        field.press("Enter")
        expect(said).to_contain_text("Correct." if is_right else "is not it.")
