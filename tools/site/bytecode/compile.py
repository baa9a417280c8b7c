"""Python 3.12 runs this as `compile.py TARGET ARCHIVE...`, with names of modules as its input."""

import marshal
import sys
import sysconfig
import warnings
import zipfile
from collections.abc import Iterator
from importlib.util import source_hash
from pathlib import Path
from types import CodeType

LONG = 60  # bytes; a shorter text is cheaper to repeat than to point to


def find_source(module: str, roots: list[zipfile.Path | Path]) -> bytes | None:
    stem = module.replace(".", "/")
    places = (root / name for root in roots for name in (f"{stem}/__init__.py", f"{stem}.py"))
    return next((place.read_bytes() for place in places if place.exists()), None)


def long_texts(code: CodeType) -> Iterator[bytes]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from long_texts(constant)
        elif isinstance(constant, str) and len(constant) >= LONG:
            yield constant.encode(errors="surrogatepass")


def pieces(source: bytes) -> list[tuple[bytes, int, int]]:
    """The bytecode, as pieces of it that are each followed by a stretch of the source.

    A third of it would be docstrings, which the browser gets with the source anyway.
    """
    code = compile(source, "", "exec", dont_inherit=True, optimize=0)
    whole, done, found = marshal.dumps(code), 0, []
    for text in dict.fromkeys(long_texts(code)):
        here, there = whole.find(text, done), source.find(text)
        if here >= 0 and there >= 0:
            found.append((whole[done:here], there, there + len(text)))
            done = here + len(text)
    return [*found, (whole[done:], 0, 0)]


def main(target: str, *archives: str) -> None:
    warnings.simplefilter("ignore")
    roots: list[zipfile.Path | Path] = [zipfile.Path(archive) for archive in archives]
    roots.append(Path(sysconfig.get_path("stdlib")))
    sources = {find_source(module, roots) for module in sys.stdin.read().split()}
    members = {source_hash(one).hex(): marshal.dumps(pieces(one)) for one in sources if one}
    members["sitecustomize.py"] = Path(__file__).with_name("hook.py").read_bytes()
    with zipfile.ZipFile(target, "w") as archive:
        for name, content in sorted(members.items()):
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, compresslevel=9)


if __name__ == "__main__":
    main(*sys.argv[1:])
