"""The browser's bytecode. Any Python can stand in for 3.12, if it also reads what it wrote."""

import os
import subprocess
import sys
from zipfile import ZipFile

import pytest

from tools.site.bytecode import build

SOURCE = '''
def fail():
    """A docstring, with a ξ, that is long enough to be taken from the source when it loads."""
    raise ValueError("{word}")
'''
READER = """
import sys, sitecustomize, traceback
sys.path.insert(0, sys.argv[1])
import lesson
print(lesson.__file__ in sitecustomize.compiled, ascii(lesson.fail.__doc__))
try:
    lesson.fail()
except ValueError:
    traceback.print_exc(file=sys.stdout)
"""


@pytest.fixture
def wheel(tmp_path, monkeypatch):
    monkeypatch.setattr(build, "_CACHE", tmp_path / "cache")
    monkeypatch.setattr(build, "find_python", lambda: sys.executable)
    monkeypatch.setattr(build, "download_wheels", lambda *_: [])
    with ZipFile(tmp_path / "kit.whl", "w") as archive:
        archive.writestr("lesson.py", SOURCE.format(word="built"))
    return tmp_path / "kit.whl"


@pytest.mark.parametrize("word", ["built", "patched"])
def test_bytecode_serves_only_its_own_source_and_keeps_docstrings_and_lines(wheel, tmp_path, word):
    archive = build._for_kit(wheel)
    with ZipFile(archive) as members:
        assert not any(b"long enough" in members.read(name) for name in members.namelist())
    (tmp_path / "lesson.py").write_bytes(SOURCE.format(word=word).encode())
    environment = os.environ | {"PYTHONPATH": str(archive)}
    command = [sys.executable, "-c", READER, tmp_path]
    said = subprocess.check_output(command, env=environment, text=True)
    assert said.startswith(f"{word == 'patched'} 'A docstring, with a \\u03be, that is long enough")
    assert f'lesson.py", line 4, in fail\n    raise ValueError("{word}")' in said


def test_without_a_compiler_the_build_says_one_line_but_first_uses_its_cache(
    wheel, monkeypatch, capsys
):
    def no_network():
        raise subprocess.CalledProcessError(1, "pip", stderr="Retrying\nERROR: no route\n")

    monkeypatch.setattr(build, "_for_packages", lambda _: wheel)
    made = build.bytecode_archives([], wheel, None)
    monkeypatch.setattr(build, "find_python", no_network)
    assert build.bytecode_archives([], wheel, None) == made != []
    with ZipFile(wheel, "a") as archive:
        archive.writestr("more.py", "changed = True")
    assert build.bytecode_archives([], wheel, None) == []
    (line,) = capsys.readouterr().out.splitlines()
    assert "start more slowly" in line and "no route" in line
