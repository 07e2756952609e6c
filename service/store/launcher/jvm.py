"""One run of Neo4j's Java process."""

import ctypes
import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import psutil

from service.store.launcher.home import Home, write_private

_MAIN_CLASS = "org.neo4j.server.CommunityEntryPoint"
_OPTIONS = (
    "-XX:+UseG1GC",
    # Less inlining than by default: compiling otherwise takes a third of a young server's time.
    "-XX:MaxInlineLevel=9",
    "-XX:FreqInlineSize=100",
    "-XX:InlineSmallCode=1000",
    # Most of Neo4j runs once a query, and would otherwise be interpreted for hundreds of them.
    "-XX:Tier0InvokeNotifyFreqLog=4",
    "-XX:Tier3InvocationThreshold=20",
    "-XX:Tier3MinInvocationThreshold=10",
    "-XX:Tier3CompileThreshold=200",
    "-XX:Tier3DelayOn=1000",
    "-XX:-UsePerfData",
    "-XX:+ExitOnOutOfMemoryError",  # A restart recovers; a server that limps on may not.
    "-Dfile.encoding=UTF-8",
    "-Djava.awt.headless=true",
    "-Djava.net.preferIPv4Stack=true",
    "-Dio.netty.tryReflectionSetAccessible=true",
    "-Dlog4j2.disable.jmx=true",
    "--add-opens=java.base/java.nio=ALL-UNNAMED",
    "--add-opens=java.base/java.io=ALL-UNNAMED",
    "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
)
_PR_SET_PDEATHSIG = 1
_LONGEST_CAUSE = 500

# A clean stop writes a checkpoint, which can take long. A start can be cut at any point.
_STOP_SECONDS = 300


def environment() -> dict[str, str]:
    """This process's variables, less its secrets and whatever is meant for another Java."""
    unwanted = ("NEO4J_", "HIDESEEK_", "JAVA_", "_JAVA_", "JDK_JAVA_", "CLASSPATH")
    return {name: value for name, value in os.environ.items() if not name.startswith(unwanted)}


def class_path_option(jars: Sequence[Path], file: Path) -> str:
    """Pass the class path in `file`: it is too long for a Windows command line."""
    quoted = os.pathsep.join(map(str, jars)).replace("\\", "\\\\").replace('"', '\\"')
    write_private(file, f'-cp "{quoted}"\n', encoding="locale")
    return f"@{file}"


class Jvm:
    """Starts Neo4j, and learns from its logs how it fares. Only the keeper makes one."""

    def __init__(self, home: Home, java: str, options: Sequence[str]) -> None:
        self._home = home
        self._debug_offset = home.debug_log.stat().st_size if home.debug_log.exists() else 0
        if home.console_log.exists():
            with suppress(OSError):
                home.console_log.replace(home.console_log.with_name("console.previous.log"))
        command = [java, *_OPTIONS, *options, _MAIN_CLASS, _home_argument(home)]
        with home.console_log.open("wb") as log:
            self._process = subprocess.Popen(
                [*command, f"--config-dir={home.conf}", "--console-mode"],
                cwd=home.root,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
                preexec_fn=_end_with_parent if sys.platform == "linux" else None,
            )
        self.pid = self._process.pid

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def has_started(self) -> bool:
        return any(line.endswith(" Started.") for line in self._console())

    def has_clients(self) -> bool:
        try:
            sockets = psutil.Process(self.pid).net_connections("tcp")
        except psutil.Error:
            return False
        ports = {each.laddr.port for each in sockets if each.status == psutil.CONN_LISTEN}
        return any(
            each.status == psutil.CONN_ESTABLISHED and each.laddr.port in ports for each in sockets
        )

    def is_recovering(self) -> bool:
        return "Recovery required" in self._debug()

    def lost_its_port(self) -> bool:
        return any("already in use" in line for line in self._console())

    def failure(self) -> str:
        """Why it ended, in its own words."""
        console = self._console()
        unlogged = [line for line in console if line[:1].isalpha()]
        errors = [line.partition(" ERROR ")[2] for line in console if " ERROR " in line]
        cause = _root_cause(console) or " ".join((errors or unlogged)[:2])[:_LONGEST_CAUSE]
        return f"Java ended with code {self._process.returncode}: {cause or 'no output'}"

    def database_failure(self) -> str | None:
        """Why the database is shut, if it is: Neo4j reports a good start even then."""
        _, failed, rest = self._debug().partition("Exception occurred while starting the database")
        if not failed:
            return None
        lines = rest.splitlines()[1:]
        cause = _root_cause(lines) or "".join(lines[:1])[:_LONGEST_CAUSE]
        return f"the data in {self._home.data} cannot be opened: {cause}"

    def stop(self) -> None:
        if self.is_alive() and self.has_started():
            if sys.platform == "win32":
                os.kill(0, signal.CTRL_C_EVENT)  # Reaches only the keeper's own hidden console.
            else:
                self._process.terminate()
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(_STOP_SECONDS)
        self._process.kill()
        self._process.wait()

    def _console(self) -> list[str]:
        return self._home.console_log.read_text(encoding="utf-8", errors="replace").splitlines()

    def _debug(self) -> str:
        """What this run has added to debug.log."""
        try:
            with self._home.debug_log.open("rb") as log:
                log.seek(self._debug_offset)
                return log.read().decode(errors="replace")
        except FileNotFoundError:
            return ""


def exists(pid: int) -> bool:
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def stop_orphan(home: Home, pid: int) -> bool:
    """Stop the server that a killed keeper left, if `pid` is still this home's Neo4j."""
    if pid <= 0:
        return False
    try:
        process = psutil.Process(pid)
        if not {_MAIN_CLASS, _home_argument(home)} <= set(process.cmdline()):
            return False
    except psutil.Error:
        return False
    with suppress(psutil.NoSuchProcess):
        process.terminate()
        if not _ends_within(process, _STOP_SECONDS):
            process.kill()
            _ends_within(process, _STOP_SECONDS)
    return True


def _ends_within(process: psutil.Process, seconds: int) -> bool:
    for _ in range(seconds * 10):
        with suppress(psutil.TimeoutExpired):
            process.wait(0.1)
            return True
        # In a container there may be nobody to reap an orphan.
        if process.status() == psutil.STATUS_ZOMBIE and process.num_threads() <= 1:
            return True
    return False


def _root_cause(log: Sequence[str]) -> str:
    causes = [line for line in log if line.startswith("Caused by: ")]
    return causes[-1].removeprefix("Caused by: ")[:_LONGEST_CAUSE] if causes else ""


def _home_argument(home: Home) -> str:
    return f"--home-dir={home.root}"


def _end_with_parent() -> None:
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)
