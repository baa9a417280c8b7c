"""The frames of all explorers: those in the cache, and the rest drawn on all cores."""

import os
import time
from concurrent.futures import ProcessPoolExecutor, as_completed
from multiprocessing import get_context
from pathlib import Path

from ..lessons import code_cells, explorer_name, plain_python, read_lesson
from . import cache
from .drawing import Frames, draw_lesson, read_frames

_MOST_WORKERS = 8  # each takes a few hundred MB


def frames_of(lessons: list[Path], data_key: str) -> dict[Path, dict[str, Frames]]:
    """By the lesson, and then by the name of the explorer."""
    folders = {lesson: _folders(lesson, data_key) for lesson in lessons}
    work = {
        lesson: {name: folder for name, folder in own.items() if not _is_complete(name, folder)}
        for lesson, own in folders.items()
    }
    if work := {lesson: own for lesson, own in work.items() if own}:
        _draw_all(work)
    return {
        lesson: {name: found for name in own if (found := read_frames(name, own[name]))}
        for lesson, own in folders.items()
    }


def _folders(lesson: Path, data_key: str) -> dict[str, Path]:
    """An explorer depends on the code up to its cell, and not on any prose."""
    tools = [cache.file_key(Path(__file__).with_name(f)) for f in ("drawing.py", "notches.py")]
    sources = list(map(plain_python, code_cells(read_lesson(lesson))))
    names = list(map(explorer_name, sources))
    code, folders = "", {}
    for source, name in zip(sources, names, strict=True):
        if "al.course.check(" in source:
            continue
        if name and names.count(name) == 1:  # two of one name cannot be told apart
            keys = cache.code_key(code + source), cache.library_key(code + source)
            key = cache.key_of(*tools, *keys, data_key)
            folders[name] = cache.entry(f"{lesson.stem}-{name}", key)
        if not source.startswith("al.explorers."):  # a bare explorer leaves nothing for later ones
            code += source + "\n"
    return folders


def _is_complete(name: str, folder: Path) -> bool:
    frames = read_frames(name, folder)
    return frames is not None and not frames.missing


def _draw_all(work: dict[Path, dict[str, Path]]) -> None:
    print("Drawing the explorers' frames. Later builds draw only what has changed.", flush=True)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("TQDM_DISABLE", "1")
    start, workers = time.monotonic(), min(os.cpu_count() or 1, _MOST_WORKERS)
    # A new process for each lesson, as each has a kernel of its own.
    pool = ProcessPoolExecutor(workers, get_context("spawn"), max_tasks_per_child=1)
    try:
        jobs = {pool.submit(draw_lesson, lesson, own): lesson for lesson, own in work.items()}
        for done, job in enumerate(as_completed(jobs), start=1):
            progress = f"{done} of {len(jobs)} lessons, {time.monotonic() - start:.0f} s"
            print(f"  {jobs[job].stem}: {job.result()} frames ({progress})", flush=True)
    finally:
        pool.shutdown(cancel_futures=True)
