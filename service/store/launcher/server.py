"""The local server, as its users see it."""

import json
import math
import os
import subprocess
import sys
import threading
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from filelock import BaseFileLock
from platformdirs import user_cache_path

from hideseek.errors import SetupError
from hideseek.runtime import Progress, silent
from service.store.launcher import data as _data
from service.store.launcher import jvm
from service.store.launcher.home import POLL_SECONDS, START_FAILED, Home, State
from service.store.launcher.java import find_java
from service.store.launcher.settings import DEFAULT_PORTS, HOST, checked_size

_STAGES = {
    "recovering": "Neo4j is recovering from an unclean stop, which can take minutes",
    "stopping": "Waiting for Neo4j to stop before starting it again",
}


@dataclass(frozen=True)
class Address:
    """How to reach a Neo4j server."""

    uri: str
    username: str
    password: str = field(repr=False)
    browser_url: str


@dataclass(frozen=True)
class Status:
    """A running server. `pid` is its Java process; `ready` is false while it starts or stops.

    One that is not `pinned` stops when its users have left, or after `idle_seconds` without use.
    """

    address: Address
    pid: int
    pinned: bool
    ready: bool
    idle_seconds: float = 0


class LocalServer:
    """The Neo4j server whose data lies in `home`, shared by all processes that name that home.

    `heap`, `page_cache` and the preferred Bolt and HTTP `ports` (0 for any) count only for the
    process that starts it. Neo4j is downloaded into `cache`, by default in the user's cache
    folder, from the Maven `repository`, by default the central one. Failures raise SetupError.

    With `idle_seconds`, the server outlasts its users, and stops itself once nobody has used it
    or been connected to it for that long.
    """

    def __init__(
        self,
        home: Path,
        *,
        progress: Progress = silent,
        heap: str = "2g",
        page_cache: str = "1g",
        ports: tuple[int, int] = DEFAULT_PORTS,
        cache: Path | None = None,
        repository: str | None = None,
        idle_seconds: float = 0,
    ) -> None:
        self._home = Home(home.expanduser().resolve())
        self._progress = progress
        self._heap = checked_size("heap", heap)
        self._page_cache = checked_size("page cache", page_cache)
        self._ports = ports
        self._cache = (cache or user_cache_path("hideseek", appauthor=False) / "neo4j").resolve()
        self._repository = repository
        self._idle_seconds = idle_seconds
        self._keeper: subprocess.Popen[bytes] | None = None

    @property
    def password_file(self) -> Path:
        """The file that holds the password, from the first start on."""
        return self._home.password_file

    @contextmanager
    def use(self) -> Iterator[Address]:
        """Start the server or share it. The last to leave stops it, unless it is to stay up."""
        home = self._home
        with self._explained():
            home.create()
            user = home.new_user()
        try:
            with self._explained():
                with home.control():
                    user.acquire()
                address = self._await_ready()
                self._renew_idle_time()
            yield address
        finally:
            with self._explained():
                self._leave(user)
                self._await_stop_if_unwanted()

    def start(self) -> Address:
        """Start the server or share it, and pin it: it stays up until `stop()`."""
        with self.use() as address, self._explained(), self._home.control():
            self._home.pin.write_text("")
        return address

    def stop(self) -> bool:
        """Stop the server, even if it has users. Returns whether one was running."""
        home = self._home
        if not home.run.exists():
            return False
        with self._explained():
            with home.control():
                home.pin.unlink(missing_ok=True)
                running, state = home.has_keeper(), home.read_state()
                if running:
                    home.stop_request.touch()
            if not running:
                return jvm.stop_orphan(home, state.pid)
            while True:
                with home.control():
                    if not (home.has_keeper() and home.stop_request.exists()):
                        return True
                self._tick("Stopping Neo4j")

    def status(self) -> Status | None:
        """The running server, or None. Starts nothing."""
        home = self._home
        if not home.run.exists():
            return None
        with self._explained(), home.control():
            state = home.read_state()
            if not (home.has_keeper() and state.pid):
                return None
            ready = state.phase == "ready"
            idle = home.idle_seconds() or 0
            pinned = idle == math.inf
            return Status(self._address(state), state.pid, pinned, ready, 0 if pinned else idle)

    def _renew_idle_time(self) -> None:
        home = self._home
        with home.control():
            if self._idle_seconds and home.idle_seconds() != math.inf:
                home.pin.write_text(str(self._idle_seconds))

    def _leave(self, user: BaseFileLock) -> None:
        with suppress(OSError):
            os.utime(self._home.pin)
        user.release()

    def _await_ready(self) -> Address:
        home, keeper = self._home, None
        while True:
            exit_code = keeper.poll() if keeper else 0
            with home.control():
                running, state = home.has_keeper(), home.read_state()
                leaving = home.stop_request.exists()
            if running and state.phase == "ready" and not leaving and jvm.exists(state.pid):
                return self._address(state)
            if exit_code or (running and state.phase == "failed"):
                cause = f"its keeper process ended with code {exit_code}"
                if state.error and exit_code in (None, 0, START_FAILED):
                    cause = state.error
                raise SetupError(
                    f"The local Neo4j could not start: {cause.rstrip('.')}. Its logs are in "
                    f"{home.console_log.parent}. Set NEO4J_URI to use another server instead."
                )
            if not running and exit_code == 0:
                keeper = self._keeper = self._spawn_keeper()
            self._tick(_STAGES.get(state.phase if running else "", "Starting Neo4j"))

    def _await_stop_if_unwanted(self) -> None:
        home = self._home
        while home.run.exists():
            own_keeper_lives = self._keeper is not None and self._keeper.poll() is None
            with home.control():
                if home.is_wanted():
                    return
                running, state = own_keeper_lives or home.has_keeper(), home.read_state()
            if not running:
                jvm.stop_orphan(home, state.pid)
                return
            self._tick("Stopping Neo4j")

    def _spawn_keeper(self) -> "subprocess.Popen[bytes]":
        from service.store.launcher import jars as _jars
        from service.store.launcher import quick_start

        home, java, jars = self._home, find_java(), _jars.pinned_jars()
        _jars.fetch(jars, self._cache, self._repository, self._progress)
        files = [self._cache / jar.name for jar in jars]
        launch = quick_start.prepare(files, self._cache, self._progress)
        # Named after its content: a second command must not change it under a running keeper.
        name = f"classpath-{zlib.crc32(repr(launch.jars).encode()):08x}"
        class_path = jvm.class_path_option(launch.jars, home.run / name)
        orders = {
            "java": java.path,
            "options": [*self._java_options(), *launch.options, class_path],
            "page_cache": self._page_cache,
            "ports": self._ports,
            "class_list": launch.class_list,
        }
        module = f"{__package__}.keeper"
        # The keeper must find the same code as this process, installed or not.
        search_path = os.pathsep.join(os.path.abspath(entry) for entry in sys.path)  # noqa: PTH100
        with home.keeper_log.open("ab") as log:
            keeper = subprocess.Popen(
                [sys.executable, "-P", "-m", module, str(home.root), json.dumps(orders)],
                cwd=home.root,
                env=jvm.environment() | {"PYTHONPATH": search_path},
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                # Out of reach of this terminal's Ctrl-C: other commands may share the server.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        threading.Thread(target=keeper.wait, name="reap-neo4j-keeper", daemon=True).start()
        return keeper

    def _java_options(self) -> list[str]:
        return [f"-Xmx{self._heap}"]

    def _address(self, state: State) -> Address:
        return Address(
            uri=f"bolt://{HOST}:{state.bolt_port}",
            username=_data.USERNAME,
            password=_data.read_password(self._home),
            browser_url=f"http://{HOST}:{state.http_port}/browser/",
        )

    def _tick(self, stage: str) -> None:
        self._progress(stage, 0, None)
        time.sleep(POLL_SECONDS)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise SetupError(
                f"Cannot run the local Neo4j: {error}. It needs to write in {self._home.root} "
                f"(set HIDESEEK_HOME to move that) and in {self._cache}."
            ) from error
