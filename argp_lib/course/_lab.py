"""How JupyterLab is started. run.py reads this file too, so it uses the standard library only."""

import ast
import sys
from pathlib import Path
from urllib.parse import quote

_FIRST_LESSON = "notebooks/00_start_here.ipynb"
# The upload button sends a file as one message, and by default those end at 10 MiB.
_LARGE_MESSAGES = {"websocket_max_message_size": 250 * 2**20}

_IP, _ROOT = "--ip", "--ServerApp.root_dir"
_URL, _TORNADO = "--LabApp.default_url", "--ServerApp.tornado_settings"
# JupyterLab refuses a setting that comes twice, or else follows just one of its spellings.
_SPELLINGS = {
    f"{owner}{name}": option
    for owner in ("", "ServerApp.", "LabApp.", "NotebookApp.")
    for name, option in [
        ("ip", _IP),
        ("root_dir", _ROOT),
        ("notebook_dir", _ROOT),
        ("default_url", _URL),
        ("tornado_settings", _TORNADO),
    ]
}
_SPELLINGS |= dict.fromkeys(["notebook-dir", "notebook-di", "notebook-d"], _ROOT)
_SPELLINGS |= dict.fromkeys(["ContentsManager.root_dir", "FileContentsManager.root_dir"], _ROOT)


def lab_arguments(folder: Path, options: list[str]) -> list[str]:
    """`folder` holds notebooks/ and docs/. The reader's `options` win, and of those the last."""
    given, others = _sort_out(options)
    root = _find_root(given[_ROOT][-1], folder) if _ROOT in given else folder
    settings = {
        _IP: given.get(_IP, ["127.0.0.1"])[-1],
        _ROOT: root,
        _URL: given[_URL][-1] if _URL in given else _first_page(root, folder),
        _TORNADO: _tornado_settings(given.get(_TORNADO, [])),
    }
    return [f"{option}={value}" for option, value in settings.items()] + others


def _sort_out(options: list[str]) -> tuple[dict[str, list[str]], list[str]]:
    """The values for each option that the kit sets too, and all other words."""
    given: dict[str, list[str]] = {}
    others: list[str] = []
    words = iter(options)
    for word in words:
        name, equals, value = word.partition("=")
        if not word.startswith("-"):
            # JupyterLab takes a folder that is no option's value for its root.
            if Path(word).is_dir() and not (others and _may_take_a_folder(others[-1])):
                given.setdefault(_ROOT, []).append(word)
            else:
                others.append(word)
        elif option := _SPELLINGS.get(name.lstrip("-")):
            if not equals and (value := next(words, "-")).startswith("-"):
                sys.exit(f"{name} needs a value: write {name}=VALUE.")
            given.setdefault(option, []).append(value)
        else:
            others.append(word)
    return given, others


def _may_take_a_folder(word: str) -> bool:
    return word.startswith("-") and "=" not in word and ("." in word or word.endswith("-dir"))


def _find_root(name: str, folder: Path) -> Path:
    """In full, because run.py starts JupyterLab in another folder than the reader's."""
    path = Path(name).expanduser()
    for root in (path, folder / path):
        if root.is_dir():
            return root.resolve()
    sys.exit(f"JupyterLab cannot start in {path.resolve()}: there is no such folder.")


def _first_page(root: Path, folder: Path) -> str:
    lesson = folder / _FIRST_LESSON
    if lesson.is_relative_to(root):
        path = lesson.relative_to(root)
        if not any(part.startswith(".") for part in path.parts):  # JupyterLab hides those
            return f"/lab/tree/{quote(path.as_posix())}"
    if (root / _FIRST_LESSON).is_file():  # another copy of the lessons
        return f"/lab/tree/{_FIRST_LESSON}"
    print(f"From {root}, JupyterLab cannot reach the first lesson, {lesson}.", flush=True)
    return "/lab"


def _tornado_settings(values: list[str]) -> dict[str, object]:
    settings: dict[str, object] = dict(_LARGE_MESSAGES)
    for value in values:
        try:
            if value.lstrip().startswith("{"):
                settings.update(ast.literal_eval(value))
            else:
                key, text = value.split("=", 1)
                settings[key] = text
        except (SyntaxError, TypeError, ValueError):
            sys.exit(f"{_TORNADO} takes key=value or a Python dictionary, not {value}")
    return settings
