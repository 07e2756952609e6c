"""The keeper: a small detached process that runs a home's Neo4j for as long as it is wanted.

It belongs to no user, so the server survives the command that started it, and is stopped even
if every user is killed. Users may leave a pin that holds until the server has been idle a while.
"""

import json
import math
import signal
import sys
import threading
import time
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from service.store import Database, prepare_queries
from service.store.launcher import data, quick_start
from service.store.launcher.home import POLL_SECONDS, START_FAILED, Home, State, write_private
from service.store.launcher.jvm import Jvm, stop_orphan
from service.store.launcher.settings import HOST, choose_ports, is_free, neo4j_conf

_PORT_ATTEMPTS = 4
_IDLE_POLL_SECONDS = 0.1
_LOOK_SECONDS = 2
_LONGEST_PAUSE_SECONDS = 30
_PREPARING_SECONDS = 60


class _Dismissed(Exception):
    """The server is no longer wanted."""


class _StartFailed(Exception):
    """The message is the cause."""


class _PortTaken(_StartFailed):
    pass


class Keeper:
    def __init__(
        self,
        home: Home,
        java: str,
        options: list[str],
        page_cache: str,
        ports: list[int],
        class_list: str | None,
    ) -> None:
        self._home = home
        self._java = java
        self._options = options
        self._class_list = class_list
        if class_list:
            self._options = [
                *options,
                f"-XX:DumpLoadedClassList={home.loaded_classes.relative_to(home.root)}",
            ]
        self._page_cache = page_cache
        self._preferred_ports = ports
        self._state = State()
        self._jvm: Jvm | None = None
        self._signalled = False
        self._next_look = 0.0

    def run(self) -> int:
        home = self._home
        for name in (signal.SIGINT, signal.SIGTERM):
            signal.signal(name, self._on_signal)
        lock = FileLock(home.keeper_lock, blocking=False)
        with home.control():
            try:
                lock.acquire()
            except Timeout:
                return 0
            home.pin.unlink(missing_ok=True)
            home.stop_request.unlink(missing_ok=True)
            self._state = replace(home.read_state(), phase="starting")
            home.write_state(self._state)
        error = ""
        try:
            stop_orphan(home, self._state.pid)
            self._start_on_free_ports()
            self._keep_alive()
        except _Dismissed:
            pass
        except (_StartFailed, OSError) as cause:
            error = str(cause)
        finally:
            if self._jvm:
                self._jvm.stop()
            data.discard_unfinished(home)
        if self._class_list:
            quick_start.keep_class_list(home.loaded_classes, Path(self._class_list))
        if home.run.exists():
            self._announce(phase="stopped", pid=0, error=error)
        lock.release()
        return START_FAILED if error else 0

    def _start_on_free_ports(self) -> None:
        """Start. Neo4j binds seconds after the ports are chosen, so it may lose one."""
        bolt, http = self._preferred_ports
        for attempts_left in reversed(range(_PORT_ATTEMPTS)):
            ports = choose_ports([self._state.bolt_port, bolt], [self._state.http_port, http])
            self._announce(bolt_port=ports[0], http_port=ports[1])
            try:
                return self._start()
            except _PortTaken:
                if not attempts_left:
                    raise
        return None

    def _keep_alive(self) -> None:
        """Restart on the same ports whenever the server dies: its users know no others."""
        failures = 0
        while True:
            is_prepared = False
            while self._jvm and self._jvm.is_alive():
                if not is_prepared and self._home.pin.exists():  # It will serve later commands.
                    threading.Thread(target=self._prepare_queries, daemon=True).start()
                    is_prepared = True
                self._pause(_IDLE_POLL_SECONDS)
            try:
                self._start()
                failures = 0
            except _StartFailed as cause:
                self._announce(phase="failed", pid=0, error=str(cause))
                self._pause(min(2**failures, _LONGEST_PAUSE_SECONDS))
                failures += 1

    def _prepare_queries(self) -> None:
        database = Database(
            f"bolt://{HOST}:{self._state.bolt_port}",
            (data.USERNAME, data.read_password(self._home)),
            "neo4j",
            query_seconds=_PREPARING_SECONDS,
            lease_seconds=_PREPARING_SECONDS,
        )
        with closing(database):
            prepare_queries(database)

    def _start(self) -> None:
        self._pause(0)
        home, ports = self._home, (self._state.bolt_port, self._state.http_port)
        for port in ports:
            if not is_free(port):
                raise _PortTaken(f"another program has taken its port {port}")
        data.prepare(home)
        write_private(home.conf / "neo4j.conf", neo4j_conf(*ports, self._page_cache))
        self._jvm = jvm = Jvm(home, self._java, self._options)
        self._announce(phase="starting", pid=jvm.pid)
        # No time limit: recovery takes as long as it takes, and the users are told about it.
        while not jvm.has_started():
            if not jvm.is_alive():
                raise (_PortTaken if jvm.lost_its_port() else _StartFailed)(jvm.failure())
            if self._state.phase == "starting" and jvm.is_recovering():
                self._announce(phase="recovering")
            self._pause(POLL_SECONDS)
        if cause := jvm.database_failure():
            jvm.stop()
            raise _StartFailed(cause)
        data.mark_finished(home)
        self._announce(phase="ready", error="")

    def _pause(self, seconds: float) -> None:
        """Sleep, but raise _Dismissed as soon as the server should stop."""
        home, end = self._home, time.monotonic() + seconds
        while True:
            if not home.run.exists():  # The home was deleted.
                raise _Dismissed
            with home.control():
                self._unpin_if_idle()
                if self._signalled or home.stop_request.exists() or not home.is_wanted():
                    # Under the same lock, so that nobody joins a server that is about to go.
                    self._state = replace(self._state, phase="stopping")
                    with suppress(OSError):
                        home.write_state(self._state)
                    raise _Dismissed
            time.sleep(min(seconds, _IDLE_POLL_SECONDS))
            if time.monotonic() >= end:
                return

    def _unpin_if_idle(self) -> None:
        """Whoever is connected uses the server: a command, Browser, or a script of the user's."""
        home, seconds = self._home, self._home.idle_seconds()
        if seconds is None or seconds == math.inf:
            return
        idle = abs(time.time() - home.pin.stat().st_mtime)  # The clock may have been set back.
        if idle < seconds and time.monotonic() < self._next_look:
            return
        self._next_look = time.monotonic() + _LOOK_SECONDS
        if home.has_users() or (self._jvm and self._jvm.has_clients()):
            home.pin.touch()
        elif idle >= seconds:
            home.pin.unlink()

    def _announce(self, **changes: Any) -> None:
        self._state = replace(self._state, **changes)
        with self._home.control():
            self._home.write_state(self._state)

    def _on_signal(self, number: int, frame: object) -> None:
        self._signalled = True


if __name__ == "__main__":
    sys.exit(Keeper(Home(Path(sys.argv[1])), **json.loads(sys.argv[2])).run())
