"""How JupyterLab is started. run.py reads this file too, so it uses the standard library only."""

from pathlib import Path


def lab_arguments(folder: Path, options: list[str]) -> list[str]:
    """`folder` holds notebooks/ and docs/. The reader's `options` win."""
    defaults = {
        "--ip": "127.0.0.1",
        "--ServerApp.root_dir": str(folder),
        "--LabApp.default_url": "/lab/tree/notebooks/00_start_here.ipynb",
        # The upload button sends a file as one message, and by default those end at 10 MiB.
        "--ServerApp.tornado_settings": '{"websocket_max_message_size":262144000}',
    }
    # JupyterLab refuses an option that is given twice.
    given = {option.split("=")[0] for option in options}
    return [f"{name}={value}" for name, value in defaults.items() if name not in given] + options
