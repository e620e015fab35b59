"""`construct serve`."""

import ipaddress
import os
import secrets
import socket
import sys
import webbrowser
from argparse import Namespace
from contextlib import suppress
from urllib.parse import urlsplit

import uvicorn

from construct.api.batch import cores
from construct.base.errors import InputError, quoted
from construct.base.extras import bring
from construct.cli.console import say
from construct.web.app import make_app
from construct.web.guard import Guard, origin_of
from construct.web.workers import Alone, Limits, Pool, Workers

LOOPBACK = "127.0.0.1"


def own_addresses() -> list[str]:
    """From this machine's interfaces, with those that a class is likeliest to reach first."""
    import ifaddr

    def unlikeliness(found: tuple[str, ipaddress.IPv4Address]) -> tuple[bool, ...]:
        name, address = found
        virtual = name.lower().startswith(("docker", "br-", "veth", "virbr", "vmnet", "vbox", "tun", "utun"))
        return virtual, address.is_link_local, not address.is_private

    every = ((each.nice_name, ip.ip) for each in ifaddr.get_adapters() for ip in each.ips)
    found = [(name, ipaddress.IPv4Address(ip)) for name, ip in every if isinstance(ip, str)]
    return [str(address) for _, address in sorted(found, key=unlikeliness) if not address.is_loopback]


def _host(arguments: Namespace) -> str:
    if not arguments.share:
        if arguments.host or arguments.behind:
            raise InputError("--host and --behind are for a shared page; add --share, or leave them out")
        return LOOPBACK
    host = arguments.host or (LOOPBACK if arguments.behind else next(iter(own_addresses()), None))
    if host is None:
        raise InputError("this machine is on no network; join one, or give --host")
    try:
        return str(ipaddress.ip_address(host))
    except ValueError:
        raise InputError(
            f"{quoted(host)} is no address; give one of this machine's, such as 192.168.1.20"
        ) from None


def _shared(host: str, port: int, behind: str | None) -> Guard:
    hosts = [*own_addresses(), LOOPBACK] if ipaddress.ip_address(host).is_unspecified else [host]
    origins = [origin_of(each, port) for each in hosts]
    if behind:
        parts = urlsplit(behind.lower())
        if parts.scheme not in ("http", "https") or not parts.netloc or parts.path.strip("/") or parts.query:
            raise InputError(f"--behind {quoted(behind)} is no site; write it as https://draw.example.edu")
        origins.insert(0, f"{parts.scheme}://{parts.netloc}")
    return Guard(tuple(origins), secrets.token_urlsafe(16))


def _announce(guard: Guard, *, browser: bool) -> None:
    link = f"{guard.origins[0]}/" + (f"?key={guard.key}" if guard.key else "")
    say(f"construct is at {link} (press Ctrl+C to stop)")
    if guard.key:
        import segno

        say("Anyone on this network who has that link can use it.")
        with suppress(UnicodeEncodeError):  # some consoles have no block characters
            segno.make(link).terminal(compact=True)
        sys.stdout.flush()
    # With no screen, the fallback would be a text browser that takes over the terminal.
    screen = sys.platform in ("win32", "darwin") or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))
    if screen and browser:
        webbrowser.open(link)


def run(arguments: Namespace) -> int:
    if not 0 <= arguments.port <= 65535:
        raise InputError(f"there is no port {arguments.port}; choose one from 1024 to 65535")
    host = _host(arguments)
    if arguments.share:  # now, since no student's request may start an installation
        bring("office")
        bring("photo")
    with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as listener:
        if os.name != "nt":  # on Windows this option would let two servers share a port
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            listener.bind((host, arguments.port))
            listener.listen(256)
        except OSError as error:
            advice = "choose another with --port" + (
                ", or another address with --host" if arguments.share else ""
            )
            raise InputError(
                f"port {arguments.port} is busy or not allowed ({error.strerror}); {advice}"
            ) from None
        port = listener.getsockname()[1]
        guard = _shared(host, port, arguments.behind) if arguments.share else Guard.local(port)
        workers: Workers = Pool(Limits(min(cores(), 16))) if arguments.share else Alone()
        _announce(guard, browser=not arguments.no_browser)
        # No request is logged, since the first from each browser has the key in it.
        settings = uvicorn.Config(
            make_app(guard, workers),
            log_level="warning",
            access_log=False,
            server_header=False,
            proxy_headers=False,
            ws="none",
        )
        uvicorn.Server(settings).run([listener])
    return 0
