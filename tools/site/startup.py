"""The browser's kernel runs this before the first cell."""


def _prepare() -> None:
    import matplotlib.font_manager  # noqa: F401  # in a cell, it would print a notice in red
    import tqdm

    import argp_lib.explorers  # noqa: F401  # slow, and the reader is waiting anyway

    tqdm.tqdm.monitor_interval = 0  # that needs a thread, and the browser has none


_prepare()
del _prepare
