"""A static server on loopback. JupyterLite does not start from a file:// address."""

import os
import sys
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

# Browsers insist on these types, and Windows may have registered others.
_TYPES = {".js": "text/javascript", ".mjs": "text/javascript", ".wasm": "application/wasm"}


class _Handler(SimpleHTTPRequestHandler):
    extensions_map = SimpleHTTPRequestHandler.extensions_map | _TYPES

    def log_message(self, format: str, *args: Any) -> None:
        """A single page asks for hundreds of files."""


class _Server(ThreadingHTTPServer):
    request_queue_size = 100  # likewise
    allow_reuse_address = os.name != "nt"  # there it would take a port that is in use


def server_for(folder: Path, port: int) -> ThreadingHTTPServer:
    return _Server(("127.0.0.1", port), partial(_Handler, directory=str(folder)))


def serve(folder: Path, port: int) -> None:
    try:
        server = server_for(folder, port)
    except (OSError, OverflowError) as error:
        sys.exit(f"Cannot serve on port {port} ({error}). Name another, as in --serve 8001.")
    print(f"Open http://127.0.0.1:{server.server_port}/ in a browser. Ctrl-C ends.", flush=True)
    with server, suppress(KeyboardInterrupt):
        server.serve_forever()
