"""LaTeX as MathML, which a browser draws without a script."""

import re
from html import escape, unescape
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element

# Those for layout. LaTeX can also set links and styles.
_ATTRIBUTES = {
    *("display", "displaystyle", "scriptlevel", "mathvariant", "accent", "linethickness"),
    *("stretchy", "fence", "form", "minsize", "maxsize", "movablelimits", "lspace", "rspace"),
}
_MACRO = re.compile(r"\\(def|let|(re)?new[a-z]+|Declare[A-Za-z]+)(?![A-Za-z])")
_FUNCTIONS = {"ln", "log", "exp", "sin", "cos", "tan"}
_GAP = re.compile(r"0\.\d+em|[12]em")


def formula(latex: str, *, is_displayed: bool) -> str:
    """What cannot be converted is shown as it was typed."""
    as_typed = f"<code>{escape(latex)}</code>"
    if _MACRO.search(latex):  # a few nested ones can fill the memory
        return as_typed
    try:
        math = convert_to_element(latex, display="block" if is_displayed else "inline")
        for element in math.iter():
            _tidy(element)
        return tostring(math, encoding="unicode", short_empty_elements=False)
    except Exception:  # the converter's errors share no class, and Python's own are among them
        return as_typed


def _tidy(element: Element) -> None:
    """The converter's own output leaves tags in `\\text{...}` as they are; `tostring` does not."""
    element.text = unescape(element.text or "")
    element.attrib = {
        name: value
        for name, value in element.attrib.items()
        if name in _ATTRIBUTES or (name == "width" and _GAP.fullmatch(value))
    }
    if element.tag == "mi" and element.text in _FUNCTIONS:  # or ln λ would run together
        element.tag, element.attrib = "mo", {"lspace": "0.1em", "rspace": "0.17em"}
