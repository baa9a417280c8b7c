"""A deck as a page for reveal.js."""

import re
from dataclasses import dataclass
from html import escape
from pathlib import Path
from string import Template, ascii_uppercase
from typing import Any
from urllib.parse import unquote

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from .. import cache
from ..drawing import Frames
from ..elements import Elements
from .deck import Deck, DeckError, Slide, at_slide
from .names import Names, lessons_named
from .saved import credits_of

_PAUSE = re.compile(r"^\. \. \. *$", re.MULTILINE)
_PAPER = (
    "The ARGP teaching kit, after <i>Generalized Pareto Processes and Liquidity</i> by Desmettre, "
    "de Kock, Ruckdeschel and Seifried."
)


def _tex(content: str, options: dict[str, Any]) -> str:
    return (r"\[{}\]" if options["display_mode"] else r"\({}\)").format(escape(content))


_SLIDE_TEXT = MarkdownIt("gfm-like", {"linkify": False})
# Without allow_space, "from $5 to $8" is no formula.
_SLIDE_TEXT.use(dollarmath_plugin, renderer=_tex, double_inline=True, allow_space=False)
_NOTES_TEXT = MarkdownIt()  # the speaker's window has no MathJax


@dataclass
class DeckPage:
    deck: Deck
    elements: Elements
    frames: dict[Path, dict[str, Frames]]

    def html(self) -> str:
        sections = []
        for index, slide in enumerate(self.deck.slides):
            with at_slide(self.deck.path, slide.line):
                sections.append(self._section(index))
        sections[0] = sections[0].replace("<footer>", f"<footer>{self._credits()}")
        return filled(
            "deck.html",
            title=escape(self.deck.slides[0].title),
            static=f"{self.elements.up}_static",
            sections="\n".join(sections),
        )

    def _section(self, index: int) -> str:
        slide, names = self.deck.slides[index], Names(self.elements, self.frames)
        kind, tag = ("plain", "h2") if index else ("opening", "h1")
        parts = [f"<{tag}>{_inline(names.fill(slide.title))}</{tag}>"]
        if index and (question := self.deck.slides[index - 1]).options:
            right = _option(question.right, names.fill(question.options[question.right]))
            kind, parts = "answer", [f'<p class="right">{right}</p>', *parts]
        first, *later = (self._blocks(names.fill(part)) for part in _PAUSE.split(slide.body))
        body = first + "".join(f'<div class="fragment">{part}</div>' for part in later)
        if slide.options:
            options = (_option(i, names.fill(words)) for i, words in enumerate(slide.options))
            body += f'<ul class="options">{"".join(f"<li>{html}</li>" for html in options)}</ul>'
            kind, parts = "question", ['<p class="call">Hands up</p>', *parts]
        parts += [f'<div class="body">{body}</div>', f"<footer>{names.footer}</footer>"]
        parts.append(self._notes(slide, sum(s.minutes for s in self.deck.slides[:index])))
        timing = round(60 * slide.minutes)
        return f'<section class="{kind}" data-timing="{timing}">{"".join(parts)}</section>'

    def _blocks(self, text: str) -> str:
        tokens = _SLIDE_TEXT.parse(text)
        for token in tokens:
            if token.type == "list_item_open" and token.info:  # a number: the steps of a derivation
                token.attrSet("class", "fragment")
            for part in token.children or []:
                if part.type == "image":
                    part.attrSet("src", self._own_picture(unquote(str(part.attrs["src"]))))
                elif part.type == "text" and "![" in part.content:
                    raise DeckError(
                        "write a picture with spaces in its name as ![words](<a b.png>)."
                    )
        html = _SLIDE_TEXT.renderer.render(tokens, _SLIDE_TEXT.options, {})
        return re.sub(r"<p>(<img [^>]*>)</p>", r'<div class="picture">\1</div>', html)

    def _own_picture(self, name: str) -> str:
        source = self.deck.path.parent / name
        if not source.is_file():
            raise DeckError(f"a picture must be a file beside the deck, and {name} is none.")
        content = source.read_bytes()
        address = f"pictures/{cache.key_of(content)}{source.suffix}"
        (self.elements.site / "pictures").mkdir(parents=True, exist_ok=True)
        (self.elements.site / address).write_bytes(content)
        return self.elements.up + address

    def _notes(self, slide: Slide, start: float) -> str:
        clock = f"{slide.minutes:g} min, from minute {start:g} of {self.deck.minutes:g}"
        notes = _NOTES_TEXT.render(Names(self.elements, self.frames).fill(slide.notes))
        return f'<aside class="notes"><p><b>{clock}</b></p>{notes}</aside>'

    def _credits(self) -> str:
        sources = {source for path in lessons_named(self.deck) for source in credits_of(path)}
        return _PAPER + "".join(f"<br>Real data: {escape(source)}." for source in sorted(sources))


def filled(template: str, **values: str) -> str:
    text = Path(__file__).with_name(template).read_text(encoding="utf-8")
    return Template(text).substitute(values)


def _inline(text: str) -> str:
    return _SLIDE_TEXT.renderInline(text)


def _option(position: int, words: str) -> str:
    return f'<b class="letter">{ascii_uppercase[position]}</b> <span>{_inline(words)}</span>'
