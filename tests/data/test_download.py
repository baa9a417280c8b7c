import hashlib
import os
import socket
import subprocess
import sys
import tempfile
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

import argp_lib as al
from argp_lib.data import _download
from argp_lib.data._download import RemoteFile, locate, try_again

BODY = b"1,2,3\n" * 1000
SHA256 = hashlib.sha256(BODY).hexdigest()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        body = {"/good/a.csv": BODY, "/altered/a.csv": BODY[::-1], "/cut/a.csv": BODY[:99]}.get(
            self.path
        )
        if body is None:
            self.send_error(404)
            return
        self.send_response(200)
        self.send_header("Content-Length", str(len(BODY)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("ARGP_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.delenv("ARGP_DATA_DIR", raising=False)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return tmp_path / "cache"


@pytest.fixture
def server(cache, monkeypatch):
    """Downloads are allowed only in tests that hand `locate` a loopback address."""
    monkeypatch.setenv("ARGP_OFFLINE", "0")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        running.requests = []
        threading.Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        yield running
        running.shutdown()


def remote(port, folder):
    return RemoteFile(f"http://127.0.0.1:{port}/{folder}", "a.csv", SHA256)


def test_a_file_is_downloaded_once_and_again_if_the_cache_is_damaged(server, cache):
    file = remote(server.server_port, "good")
    assert locate(file).read_bytes() == locate(file).read_bytes() == BODY
    assert len(server.requests) == 1
    (cache / "a.csv").write_bytes(b"damaged")
    assert locate(file).read_bytes() == BODY


@pytest.mark.parametrize(
    ("folder", "cause"), [("altered", "SHA256"), ("cut", "Incomplete|SHA256"), ("gone", "404")]
)
def test_a_bad_download_leaves_nothing_behind(server, cache, folder, cause):
    with pytest.raises(al.DataUnavailableError, match=cause) as error:
        locate(remote(server.server_port, folder))
    assert str(cache) in str(error.value) and "ARGP_DATA_DIR" in str(error.value)
    assert not list(cache.glob("*"))


def test_a_silent_server_times_out(server, cache, monkeypatch):
    monkeypatch.setattr(_download, "_TIMEOUT_SECONDS", 0.3)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        started = time.monotonic()
        with pytest.raises(al.DataUnavailableError, match="timed out"):
            locate(remote(silent.getsockname()[1], "good"))
    assert time.monotonic() - started < 4 and not list(cache.glob("*"))


def test_offline_forbids_the_download(server, monkeypatch):
    monkeypatch.setenv("ARGP_OFFLINE", "1")
    with pytest.raises(al.DataUnavailableError, match="ARGP_OFFLINE"):
        locate(remote(server.server_port, "good"))
    assert not server.requests


def test_the_users_folder_comes_first_and_is_checked(server, tmp_path, monkeypatch):
    own = tmp_path / "own" / "deep" / "a.csv"
    own.parent.mkdir(parents=True)
    own.write_bytes(BODY)
    monkeypatch.setenv("ARGP_DATA_DIR", str(tmp_path / "own"))
    assert locate(remote(server.server_port, "good")) == own
    own.write_bytes(b"edited")
    with pytest.raises(al.DataUnavailableError, match="not the published file"):
        locate(remote(server.server_port, "good"))
    assert own.read_bytes() == b"edited" and not server.requests


def test_silence_is_announced_waited_for_once_and_remembered(server, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(_download, "_TIMEOUT_SECONDS", 0.3)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        file = remote(silent.getsockname()[1], "good")
        files = {name: file._replace(name=name) for name in al.datasets.FUNDS}
        monkeypatch.setattr(al.datasets, "FUND_FILES", files)
        for _ in range(2):
            assert all(fund.attrs["simulated"] for fund in al.course.funds().values())
        said = capsys.readouterr().out
        assert said.count("Downloading") == said.count("No answer") == 1

        program = f"from argp_lib.data._download import *; locate({file!r})"
        other_kernel = subprocess.run(
            [sys.executable, "-c", program],
            env=os.environ | {"TMPDIR": str(tmp_path)},
            capture_output=True,
            text=True,
        )
        assert "gave no answer" in other_kernel.stderr and other_kernel.stdout == ""
        assert locate(remote(server.server_port, "good")).read_bytes() == BODY

        for forget in (try_again, lambda file: os.utime(_download._silence_mark(file), (0, 0))):
            forget(file)
            with pytest.raises(al.DataUnavailableError, match="timed out"):
                locate(file._replace(name="b.csv"))


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_other_users_can_read_a_download_and_an_older_one(server, cache):
    for _ in range(2):
        assert locate(remote(server.server_port, "good")).stat().st_mode & 0o777 == 0o644
        (cache / "a.csv").chmod(0o600)


def test_an_unreadable_file_is_named_and_gives_way_to_the_stand_in(cache, tmp_path, monkeypatch):
    def refuse(path):  # file modes would not stop root
        raise PermissionError(13, "Permission denied", str(path))

    (tmp_path / al.datasets.FUND_FILES["multi_asset"].name).touch()
    monkeypatch.setenv("ARGP_DATA_DIR", str(tmp_path))
    monkeypatch.setattr(type(tmp_path), "read_bytes", refuse)
    with pytest.raises(al.DataUnavailableError, match=r"rds cannot be read \(Permission denied"):
        al.datasets.fund()
    assert al.datasets.fund(stand_in=True).attrs["simulated"]


@pytest.mark.parametrize("variable", ["ARGP_DATA_DIR", "ARGP_CACHE_DIR"])
@pytest.mark.parametrize("start", ["shell", "kit"])
def test_a_relative_folder_is_found_from_a_lesson(cache, tmp_path, monkeypatch, variable, start):
    for folder in ("notebooks", "data"):
        (tmp_path / folder).mkdir()
    (tmp_path / "data" / "a.csv").write_bytes(BODY)
    monkeypatch.setenv(variable, "data")
    monkeypatch.chdir(tmp_path / "notebooks")
    if start == "shell":
        monkeypatch.setenv("PWD", str(tmp_path))
    else:
        monkeypatch.setattr(_download, "_KIT", tmp_path)
    assert locate(remote(1, "good")) == tmp_path / "data" / "a.csv"


def test_a_folder_that_is_not_there_is_named(cache, monkeypatch):
    monkeypatch.setenv("ARGP_DATA_DIR", "dtaa")
    with pytest.raises(al.DataUnavailableError, match="dtaa, which is missing"):
        locate(remote(1, "good"))
