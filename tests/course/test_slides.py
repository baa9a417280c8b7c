"""The decks as texts, and the format in which a lecturer writes them."""

import re
from unittest.mock import Mock

import pytest
from bs4 import BeautifulSoup
from PIL import Image

import argp_lib as al
from tools.lessons import ROOT
from tools.site.elements import Elements
from tools.site.slides.deck import DeckError, all_decks, read_deck
from tools.site.slides.names import Names, lessons_named
from tools.site.slides.page import DeckPage
from tools.site.slides.saved import lesson_path

PLAN = re.findall(
    r"^\| (\d+) \| ([\d, ]+) \|.*\| \d+ \|$",
    (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8"),
    re.MULTILINE,
)


def sections(tmp_path, text):
    (tmp_path / "mine.md").write_text(text, encoding="utf-8")
    elements = Elements(tmp_path / "out", "", for_phones=False)
    page = DeckPage(read_deck(tmp_path / "mine.md"), elements, {}).html()
    return BeautifulSoup(page, "html.parser").select("section")


def own_words(slide):
    text = " ".join([slide.title, slide.body, *slide.options])
    return re.sub(r"\[\[.*?\]\]|\$\$.*?\$\$|\$.*?\$", "", text, flags=re.DOTALL)


def test_each_week_of_the_term_has_a_deck():
    assert len(PLAN) == 14
    assert {f"week{week:0>2}.md" for week, _ in PLAN} <= {path.name for path in all_decks()}


@pytest.mark.parametrize(("week", "lessons"), PLAN)
def test_a_deck_is_written_for_a_room(week, lessons, tmp_path):
    deck = read_deck(ROOT / "slides" / f"week{week:0>2}.md")
    page = DeckPage(deck, Elements(tmp_path, "", for_phones=False), {}).html()
    assert page.count("<section") == len(deck.slides) and "[[" not in page
    shown = {int(path.name[:2]) for path in lessons_named(deck)}
    assert shown >= set(map(int, lessons.split(","))) and lessons_named(deck, "explorer")
    assert 70 <= deck.minutes <= 80
    assert sum(len(slide.options) >= 3 for slide in deck.slides) >= 2
    assert any(re.search(r"^3\. ", slide.body, re.MULTILINE) for slide in deck.slides)
    for slide in deck.slides:
        assert slide.notes and slide.minutes, slide.title
        assert len(re.findall(r"[A-Za-z][\w'-]*", own_words(slide))) <= 55, slide.title
        # A typed decimal is the mark of a copied result. Levels and a file's code are settings.
        assert set(re.findall(r"\d+\.\d+%?", own_words(slide))) <= {"99.9%", "999.9"}, slide.title
        assert "![" not in slide.body


def test_the_example_of_the_manual_does_what_it_says(tmp_path):
    manual = (ROOT / "docs" / "slides.md").read_text(encoding="utf-8")
    example = re.search(r"```markdown\n(.*?)```", manual, re.DOTALL)[1]
    _, explorer, steps, question, answer = sections(tmp_path, example)
    assert (tmp_path / "out" / explorer.img["src"]).is_file()
    assert explorer["data-timing"] == "240" and "Set γ to 1." in explorer.aside.text
    assert [part.name for part in steps.select(".fragment")] == ["li", "li", "div"]
    assert r"\(\sigma + \xi u\)" in steps.text
    assert [item.text for item in question.select("li")] == ["A A wrong option", "B The right one"]
    assert answer.select_one(".right").text == "B The right one"
    rain = al.datasets.rain()
    fit = al.fit_gpd(rain[rain > 30] - 30)
    level = 30 + fit.sigma / fit.xi * ((36500 * (rain > 30).mean()) ** fit.xi - 1)
    assert f"is {level:.1f} mm" in answer.text
    for name in re.findall(r"^\| `(\[\[.*\]\])`", manual, re.MULTILINE):
        assert "From lesson" in sections(tmp_path, f"# Title\n\n## Slide\n\n{name}")[1].footer.text


def test_a_table_keeps_the_named_columns_with_their_own_values(tmp_path):
    def rows(name):
        table = sections(tmp_path, f"# Title\n[[output {name}]]")[0].tbody
        return [[cell.text for cell in row.select("th, td")] for row in table.select("tr")]

    assert rows("17 level-32: loss") == [[row[0], *row[4:]] for row in rows("17 level-32")]
    # Here a label spans three rows.
    assert rows("20 l20-08: breaches") == [row[:-1] for row in rows("20 l20-08")]


@pytest.mark.parametrize("are_missing", [False, True])
def test_a_slide_says_when_its_explorer_shows_stand_ins(monkeypatch, are_missing):
    monkeypatch.setattr("tools.lessons._available", lambda kind: not are_missing)
    frames = {lesson_path("18"): {"counted_and_expected": Mock()}}
    moving, saved = (Names(Mock(), frames) for _ in range(2))
    moving.fill("[[explorer 18 counted_and_expected]]")
    saved.fill("[[figure 18 l18-04]]")
    assert ("simulated stand-in" in moving.footer) == are_missing
    assert saved.footer == "From lesson 18"


def test_code_and_a_picture_of_ones_own(tmp_path):
    Image.new("RGB", (4, 3)).save(tmp_path / "my photo.png")
    text = "\ufeff# Title\n```\n# no heading\n```\nNotes cost $5 or $10\n"
    text += "## Photo\n![a dam](<my photo.png>)"
    code, photo = sections(tmp_path, text)
    assert "# no heading" in code.pre.text and code.p.text == "Notes cost $5 or $10"
    copy = tmp_path / "out" / photo.select_one(".picture img")["src"]
    assert copy.read_bytes() == (tmp_path / "my photo.png").read_bytes()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[figure 3 cell-99]]", r"lesson 3 has no figure 'cell-99'.*\[\[figure 3 cell-12\]\]"),
        ("[[figure 77 cell-03]]", "there is no lesson 77"),
        ("[[figur 3 cell-03]]", "cannot read"),
        ("[[figure 3 cell-03]", "cannot read"),
        ("[[figure 3 cell-03: left]]", "takes nothing after"),
        ("[[number 2 cell-17: # mm]]", "fits 3 places"),
        ("[[number 2 cell-17: # inches]]", "fits 0 places"),
        ("[[number 2 cell-17]]", "needs one #"),
        ("[[output 17 level-20: middle]]", "no column 'middle'. It has: level; lower; upper"),
        ("[[output 8 cell-22: jackknife]]", "no line holds 'jackknife'"),
        ("- [x] one\n- [x] two\n## Answer", "exactly one option"),
        ("- [ ] one\n- [ ] two\n## Answer", "exactly one option"),
        ("Notes (3 minutes): not for the room", "notes begin with"),
        ("**Note:** not for the room", "notes begin with"),
        ("![a dam](my photo.png)", "spaces in its name"),
        ("![gone](gone.png)", "gone.png is none"),
    ],
)
def test_a_fault_is_named_with_its_slide(tmp_path, text, message):
    with pytest.raises(DeckError, match=f"(?s)mine.md, the slide at line 3: .*{message}"):
        sections(tmp_path, f"# Title\n\n## Slide\n\n{text}")


@pytest.mark.parametrize(
    ("text", "message"),
    [("", "must begin"), ("Lost words\n\n# Title", "must begin"), ("# A\n- [x] b", "ends on a")],
)
def test_a_deck_needs_a_title_and_its_last_answer(tmp_path, text, message):
    with pytest.raises(DeckError, match=message):
        sections(tmp_path, text)
