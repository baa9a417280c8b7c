"""The browser's kernel runs this before the first cell."""


def _prepare() -> None:
    import matplotlib.font_manager  # noqa: F401  # in a cell, it would print a notice in red
    import tqdm
    from IPython import get_ipython

    import argp_lib.explorers  # noqa: F401  # slow, and the reader is waiting anyway

    tqdm.tqdm.monitor_interval = 0  # that needs a thread, and the browser has none
    get_ipython().Completer.use_jedi = False  # Tab completes without it, and it is slow to load


_prepare()
del _prepare
