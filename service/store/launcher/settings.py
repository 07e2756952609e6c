"""Neo4j's settings and its ports. docker-compose.yml repeats `common_settings`."""

import errno
import re
import socket
import sys
from collections.abc import Iterable

from hideseek.errors import SetupError

HOST = "127.0.0.1"
DEFAULT_PORTS = (7687, 7474)


def common_settings(bolt_port: int) -> dict[str, str]:
    """The settings that suit hideseek however Neo4j is run."""
    return {
        "server.https.enabled": "false",
        "server.http_enabled_modules": "BROWSER",
        "dbms.usage_report.enabled": "false",
        "client.allow_telemetry": "false",
        "server.bolt.telemetry.enabled": "false",
        "dbms.security.allow_csv_import_from_file_urls": "false",
        # Groups a node's relationships by type early, so that a walk over LINKs does not have
        # to step over the INFECTS of every stored plan.
        "db.relationship_grouping_threshold": "8",
        "db.tx_log.preallocate": "false",
        "db.tx_log.rotation.retention_policy": "keep_none",
        # Recovery after a crash replays everything since the last checkpoint.
        "db.checkpoint.interval.time": "30s",
        "browser.remote_content_hostname_whitelist": "localhost",
        # Keeps Browser from loading third-party scripts and sending error reports.
        "dbms.security.http_static_content_security_policy_header": (
            "default-src 'self'; script-src 'self'; img-src 'self' data:; "
            "style-src 'self' 'unsafe-inline'; font-src 'self' data:; object-src 'none'; "
            "base-uri 'none'; frame-ancestors 'none'; "
            f"connect-src 'self' ws://{HOST}:{bolt_port}"
        ),
    }


def neo4j_conf(bolt_port: int, http_port: int, page_cache: str) -> str:
    """The text of the local server's neo4j.conf."""
    settings = {
        "server.default_listen_address": HOST,
        "server.bolt.listen_address": f"{HOST}:{bolt_port}",
        "server.bolt.advertised_address": f"{HOST}:{bolt_port}",
        "server.http.listen_address": f"{HOST}:{http_port}",
        "server.http.advertised_address": f"{HOST}:{http_port}",
        "server.memory.pagecache.size": page_cache,
        # By default every stop idles for seconds, and a one-off command waits for the stop.
        "internal.dbms.bolt.netty_server_shutdown_quiet_period": "0",
        **common_settings(bolt_port),
    }
    lines = (f"{name}={value}\n" for name, value in settings.items())
    return "# Written by hideseek at every start: changes are lost.\n" + "".join(lines)


def checked_size(what: str, size: str) -> str:
    """A memory size in a form that both Java and Neo4j read."""
    match = re.fullmatch(r"([1-9][0-9]*) ?([kmg])(?:i?b)?", size.strip().lower())
    if not match:
        raise SetupError(
            f"Neo4j's {what} size cannot be {size!r}. "
            "Give a whole number and a unit, such as 512m or 4g."
        )
    return match[1] + match[2]


def choose_ports(bolt_choices: Iterable[int], http_choices: Iterable[int]) -> tuple[int, int]:
    """The first free port of each list, else any free one. Zeros in the lists are skipped."""
    bolt = _choose_port(bolt_choices, avoid=0)
    return bolt, _choose_port(http_choices, avoid=bolt)


def is_free(port: int) -> bool:
    """Find out by binding, never by connecting, so that the port's holder notices nothing."""
    # Outside Linux one may bind loopback beside a wildcard listener, and so steal its clients.
    hosts = [HOST] if sys.platform == "linux" else [HOST, "0.0.0.0", "::"]
    for host in hosts:
        try:
            with socket.socket(socket.AF_INET6 if host == "::" else socket.AF_INET) as probe:
                if sys.platform != "win32":  # Connections that linger after a stop do not count.
                    probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
                probe.bind((host, port))
        except OSError as error:
            if host == HOST or error.errno == errno.EADDRINUSE:
                return False
    return True


def _choose_port(choices: Iterable[int], avoid: int) -> int:
    for port in choices:
        if port not in (0, avoid) and is_free(port):
            return port
    while True:
        with socket.socket() as probe:
            probe.bind((HOST, 0))
            port = int(probe.getsockname()[1])
        if port != avoid:
            return port
