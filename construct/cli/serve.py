"""`construct serve`."""

import os
import socket
import webbrowser
from argparse import Namespace

import uvicorn

from construct.base.errors import InputError
from construct.cli.console import say
from construct.web.app import make_app

HOST = "127.0.0.1"


def run(arguments: Namespace) -> int:
    if not 0 <= arguments.port <= 65535:
        raise InputError(f"there is no port {arguments.port}; choose one from 1024 to 65535")
    with socket.socket() as listener:
        if os.name != "nt":  # on Windows this option would let two servers share a port
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            listener.bind((HOST, arguments.port))
            listener.listen()
        except OSError as error:
            raise InputError(
                f"port {arguments.port} is busy or not allowed ({error.strerror}); choose another with --port"
            ) from None
        port = listener.getsockname()[1]
        say(f"construct is at http://{HOST}:{port}/ (press Ctrl+C to stop)")
        # With no screen, the fallback would be a text browser that takes over the terminal.
        screen = (
            os.name == "nt"
            or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))
            or os.uname().sysname == "Darwin"
        )
        if screen and not arguments.no_browser:
            webbrowser.open(f"http://{HOST}:{port}/")
        uvicorn.Server(uvicorn.Config(make_app(port), log_level="warning", server_header=False)).run(
            [listener]
        )
    return 0
