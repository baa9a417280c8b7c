"""Text, code and outputs as HTML in which nothing runs, and which fetches nothing."""

import base64
import re
from collections.abc import Sequence
from typing import Any
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup, escape
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ..submission import Cell
from ._formulas import formula

_FORMATTER = HtmlFormatter(nowrap=True, style="friendly")
CODE_STYLE = "\n".join(_FORMATTER.get_token_style_defs(".code"))

# Not SVG, whose scripts run when the picture is opened by itself.
_PICTURES = {"image/png": b"\x89PNG", "image/jpeg": b"\xff\xd8\xff", "image/gif": b"GIF8"}
_TERMINAL_CODES = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]|[\x00-\x08\x0b\x0c\x0e-\x1f]")
_LONGEST_OUTPUT = 10_000  # characters


def markdown(text: str, attachments: Any = None) -> Markup:
    """HTML in it is shown as it was typed, and so are links."""
    return Markup(_MARKDOWN.render(text, {"attachments": attachments}))


def own_cell(cell: Cell) -> Markup:
    """With the outputs that the student saved. Those of the marking run may hold hidden tests."""
    if not cell.is_code:
        return Markup('<div class="words">{}</div>').format(markdown(cell.source, cell.attachments))
    code = Markup(highlight(cell.source, PythonLexer(), _FORMATTER))
    outputs = cell.outputs if isinstance(cell.outputs, list) else []
    return Markup('<pre class="code">{}</pre>').format(code) + Markup().join(map(_output, outputs))


def _output(output: Any) -> Markup:
    match output:
        case {"output_type": "stream", "text": text}:
            return _printed(_joined(text))
        case {"output_type": "error", "ename": str(name), "evalue": str(message)}:
            return _printed(f"{name}: {message}".removesuffix(": "))
        case {"data": dict(forms)}:
            if picture := _picture(forms, "A picture that this cell drew"):
                return picture
            if "text/markdown" in forms:
                words = markdown(_joined(forms["text/markdown"]))
                return Markup('<div class="words">{}</div>').format(words)
            plain = _printed(_joined(forms.get("text/plain")))
            if forms.keys() <= {"text/plain"}:
                return plain
            return plain + _aside("Only the plain text of this output is shown.")
    return _aside("An output here cannot be read.")


def _joined(text: Any) -> str:
    """A notebook stores a text whole, or as a list of lines."""
    lines = text if isinstance(text, list) else [text]
    return "".join(line for line in lines if isinstance(line, str))


def _printed(text: str) -> Markup:
    text = _TERMINAL_CODES.sub("", text).rstrip()
    shown = Markup('<pre class="printed">{}</pre>').format(text[:_LONGEST_OUTPUT])
    if len(text) > _LONGEST_OUTPUT:
        return shown + _aside("The rest of this long output is left out.")
    return shown if text else Markup()


def _aside(text: str) -> Markup:
    return Markup('<p class="aside">{}</p>').format(text)


def _picture(forms: Any, description: str) -> Markup | None:
    for kind, start in _PICTURES.items():
        try:
            content = base64.b64decode(_joined(forms[kind]))
        except (LookupError, TypeError, ValueError):
            continue
        if content.startswith(start):
            address = f"data:{kind};base64,{base64.b64encode(content).decode()}"
            return Markup('<img src="{}" alt="{}">').format(address, description)
    return None


def _image(_renderer: Any, tokens: Sequence[Token], index: int, _options: Any, env: Any) -> str:
    """Only a picture that was pasted into the cell; any other would have to be fetched."""
    token, attachments = tokens[index], env["attachments"]
    name = unquote(str(token.attrs["src"])).removeprefix("attachment:")
    forms = attachments.get(name) if isinstance(attachments, dict) else None
    return _picture(forms, token.content) or escape(f"[picture left out: {token.content}]")


_MARKDOWN = MarkdownIt("js-default", {"html": False}).disable(["link", "autolink", "reference"])
_MARKDOWN.add_render_rule("image", _image)
# Without their alignment, which is an inline style that the page's policy forbids.
_MARKDOWN.add_render_rule("th_open", lambda *_: "<th>")
_MARKDOWN.add_render_rule("td_open", lambda *_: "<td>")
_MARKDOWN.use(
    dollarmath_plugin,
    allow_labels=False,
    allow_space=False,  # "from $5 to $8" is no formula
    double_inline=True,
    renderer=lambda latex, options: formula(latex, is_displayed=options["display_mode"]),
)
