"""Serving the API and the page."""

import errno
import os
import socket
import threading
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext, suppress
from types import FrameType
from typing import TYPE_CHECKING, Annotated

import typer

from hideseek.errors import DatabaseUnavailableError, SetupError
from service.cli.output import print_facts, say, warn
from service.cli.session import progress, session

if TYPE_CHECKING:
    from service.operations import Service

LOOPBACK = "127.0.0.1"
USUAL_PORT = 8000
_LAST_SECONDS = 1.2
_compiler = ThreadPoolExecutor(1, "compiler")

Port = Annotated[
    int | None,
    typer.Option(
        min=0, max=65535, help=f"By default {USUAL_PORT}, or a free one if that is taken."
    ),
]


def serve(
    port: Port = None,
    host: Annotated[
        str, typer.Option(help="Beyond loopback, set HIDESEEK_API_KEY or HIDESEEK_ALLOW_NO_KEY.")
    ] = LOOPBACK,
) -> None:
    """Serve the API and the page until Ctrl-C.

    Example: hideseek serve --port 8000
    """
    with listen(host, port) as listener:
        compile_meanwhile()
        with session() as service:
            try:
                service.check_health()
            except DatabaseUnavailableError as error:
                warn(f"Warning: {error} Until then, requests get 503.")
            serve_on(listener, service)


def compile_meanwhile() -> None:
    """Get the compiled loops ready while Neo4j starts, so that the first plan need not wait."""
    from service.operations import warm_up

    _compiler.submit(warm_up)


def listen(host: str, port: int | None) -> socket.socket:
    """Take the port before anything slow starts, so that a refusal comes at once."""
    from service.api import is_loopback
    from service.settings import read_settings

    settings = read_settings()
    try:
        family, *_, address = socket.getaddrinfo(host or None, 0, flags=socket.AI_PASSIVE)[0]
        ip = str(address[0])
        if not (is_loopback(ip) or settings.api_key or settings.allow_no_key):
            raise SetupError(
                f"Listening on {host} would let other machines read and delete every network. "
                "Set HIDESEEK_API_KEY, or HIDESEEK_ALLOW_NO_KEY=true if that is what you want."
            )
        if port is None:
            with suppress(OSError):
                return socket.create_server((ip, USUAL_PORT), family=family)
        return socket.create_server((ip, port or 0), family=family)
    except (OSError, UnicodeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise SetupError(f"Port {port} is taken. Choose another with --port.") from None
        raise SetupError(f"Cannot listen on {host}: {error}.") from None


def serve_on(
    listener: socket.socket, service: "Service", examples: Mapping[str, str] | None = None
) -> None:
    import uvicorn

    from service.api import build_app
    from service.operations import warm_up_posterior

    stopping = threading.Event()

    class Server(uvicorn.Server):
        def handle_exit(self, sig: int, frame: FrameType | None) -> None:
            if not stopping.is_set():
                stopping.set()
                _exit_within(_LAST_SECONDS)
            super().handle_exit(sig, frame)

    app = build_app(service.settings, nullcontext(service), examples, stopping)
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": LOOPBACK, "::": "[::1]"}.get(host, f"[{host}]" if ":" in host else host)
    progress.clear()
    print_addresses(service, f"http://{host}:{port}")
    say("Serving until Ctrl-C.")
    config = uvicorn.Config(app, ws="none", server_header=False, timeout_graceful_shutdown=1)
    _compiler.submit(warm_up_posterior)
    progress.muted = True  # Requests run side by side, and the log has their lines.
    try:
        with suppress(KeyboardInterrupt):
            Server(config).run([listener])
    finally:
        progress.muted = False


def _exit_within(seconds: float) -> None:
    """End the process even if a thread is still inside a query, a compiler or a compiled loop.

    Nothing is lost: Neo4j rolls back what was not committed, and a sweep clears the rest.
    """
    timer = threading.Timer(seconds, os._exit, [0])
    timer.daemon = True
    timer.start()


def print_addresses(service: "Service", base: str) -> None:
    print_facts(
        {
            "Page": f"{base}/",
            "API docs": f"{base}/docs",
            "Neo4j Browser": service.browser.url(),
            "Its password is in": service.password_file,
        }
    )
