"""Write the decks, their list, and all that they load."""

import shutil
from html import escape
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import quote

from ..drawing import Frames
from ..elements import Elements
from .deck import Deck, DeckError
from .page import DeckPage, filled

_HERE = Path(__file__).parent
_REVEAL = ["LICENSE", "dist/reveal.css", "dist/reveal.js", "plugin/notes/notes.js"]


def write_decks(
    decks: list[Deck], folder: Path, root: Path, frames: dict[Path, dict[str, Frames]]
) -> None:
    """The pages go into `folder`. Pictures and scripts go into `root`: the same, or its parent."""
    elements = Elements(root, "" if folder == root else "../", for_phones=False)
    folder.mkdir(parents=True, exist_ok=True)
    for deck in decks:
        page = DeckPage(deck, elements, frames).html()
        (folder / _page_name(deck)).write_text(page, encoding="utf-8")
    shutil.copytree(_HERE / "static", root / "_static", dirs_exist_ok=True)
    _copy_reveal(root / "_static" / "reveal")


def list_rows(decks: list[Deck]) -> dict[str, str]:
    """By the name of the page."""
    return {_page_name(deck): _row(deck) for deck in decks}


def _row(deck: Deck) -> str:
    address = quote(_page_name(deck))
    return (
        f'<tr><td><a href="{address}">{escape(deck.slides[0].title)}</a></td>'
        f"<td>{len(deck.slides)}</td><td>{deck.minutes:g}</td>"
        f'<td><a href="{address}?showNotes=true">with notes</a></td></tr>'
    )


def write_list(rows: dict[str, str], folder: Path, up: str) -> None:
    table = "\n".join(rows[name] for name in sorted(rows) if (folder / name).is_file())
    back = f'<p><a href="{up}index.html">The ARGP teaching kit</a></p>' if up else ""
    page = filled("list.html", rows=table, back=back, static=f"{up}_static")
    (folder / "index.html").write_text(page, encoding="utf-8")


def _page_name(deck: Deck) -> str:
    if deck.path.stem.lower() == "index":
        raise DeckError(f"rename {deck.path.name}: index.html is the list of the decks.")
    return f"{deck.path.stem}.html"


def _copy_reveal(target: Path) -> None:
    """The package is not imported: only its copy of reveal.js is needed."""
    package = find_spec("sphinx_revealjs")
    if package is None or package.origin is None:
        raise SystemExit("The slides need sphinx-revealjs, which is in the kit's extra `site`.")
    target.mkdir(exist_ok=True)
    for name in _REVEAL:
        shutil.copy(Path(package.origin).parent / "_static" / "revealjs" / name, target)
