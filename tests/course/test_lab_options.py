"""The reader's options for JupyterLab beside the kit's own, as Jupyter's server reads them."""

import pytest
from jupyter_server.serverapp import ServerApp
from jupyterlab.labapp import LabApp

from argp_lib.course._lab import lab_arguments

FIRST = "notebooks/00_start_here.ipynb"
# Its other way to write a dictionary makes a string of every number.
pytestmark = pytest.mark.filterwarnings("ignore:.* for dict-traits:DeprecationWarning")


@pytest.fixture
def read(tmp_path, monkeypatch):
    """Returns the server and the page that it opens."""
    for name in ("my course", "copy", ".hidden"):
        (tmp_path / name / "notebooks").mkdir(parents=True)
        (tmp_path / name / FIRST).touch()
    (tmp_path / "other").mkdir()
    monkeypatch.chdir(tmp_path)

    def read(*options, folder="my course"):
        server = ServerApp()
        server.aliases.update(LabApp.aliases)
        server.parse_command_line(lab_arguments(tmp_path / folder, list(options)))
        return server, server.config.LabApp.default_url

    return read


@pytest.mark.parametrize(
    "options",
    [
        "--notebook-dir=other",
        "--notebook-dir other",
        "--notebook-d=other",
        "--ServerApp.root_dir other",
        "--ServerApp.notebook_dir=other",
        "--NotebookApp.notebook_dir=other",
        "--LabApp.root_dir=other",
        "--FileContentsManager.root_dir=other",
        "--notebook-dir=copy --ServerApp.root_dir=other",
        "--no-browser other",
        "--port 9999 other",
    ],
)
def test_another_root_wins_and_no_missing_lesson_is_opened(read, options, tmp_path, capsys):
    server, page = read(*options.split())
    assert (server.root_dir, page) == (str(tmp_path / "other"), "/lab")
    assert "cannot reach the first lesson" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("options", "page"),
    [
        ([], f"/lab/tree/{FIRST}"),
        (["--app-dir", "other"], f"/lab/tree/{FIRST}"),
        (["--notebook-dir=."], f"/lab/tree/my%20course/{FIRST}"),
        (["--notebook-dir=notebooks"], "/lab/tree/00_start_here.ipynb"),
        (["--notebook-dir=copy"], f"/lab/tree/{FIRST}"),
        (["--ServerApp.default_url=/doc"], "/doc"),
        (["--notebook-dir=other", "--LabApp.default_url", "/doc"], "/doc"),
    ],
)
def test_the_first_lesson_opens_unless_another_page_is_asked_for(read, options, page, capsys):
    assert read(*options)[1] == page
    assert capsys.readouterr().out == ""


def test_a_lesson_in_a_hidden_folder_is_out_of_reach(read):
    assert read("--notebook-dir=.", folder=".hidden")[1] == "/lab"


@pytest.mark.parametrize(
    "options", ["--ip 127.0.0.2", "--ServerApp.ip=127.0.0.2", "--NotebookApp.ip=127.0.0.2"]
)
def test_another_address_wins(read, options):
    assert read(*options.split())[0].ip == "127.0.0.2"


@pytest.mark.parametrize("value", ["{'cookie_name': 'mine'}", "cookie_name=mine"])
def test_further_settings_for_tornado_keep_large_uploads_possible(read, value):
    server, _ = read(f"--ServerApp.tornado_settings={value}")
    assert server.tornado_settings == {
        "websocket_max_message_size": 262144000,
        "cookie_name": "mine",
    }


def test_the_readers_limit_on_uploads_wins(read):
    server, _ = read("--LabApp.tornado_settings", '{"websocket_max_message_size": 9}')
    assert server.tornado_settings == {"websocket_max_message_size": 9}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--notebook-dir", "--notebook-dir needs a value"),
        ("--ip --no-browser", "--ip needs a value"),
        ("--notebook-dir=typo", "typo: there is no such folder"),
        ("--ServerApp.tornado_settings={", "takes key=value or a Python dictionary"),
        ("--ServerApp.tornado_settings=gzip", "takes key=value or a Python dictionary"),
    ],
)
def test_a_bad_option_is_named(read, options, cause):
    with pytest.raises(SystemExit, match=cause):
        read(*options.split())
