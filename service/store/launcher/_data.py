"""The data folder's first start, and the password."""

import hashlib
import secrets
import shutil

from service.store.launcher._home import Home, write_private

USERNAME = "neo4j"

_UNFINISHED = "unfinished-first-start"
_HASH_ROUNDS = 1024


def prepare(home: Home) -> None:
    """Make the data folder and the password, where they are missing."""
    discard_if_unfinished(home)
    if not home.data.exists():
        home.data.mkdir(mode=0o700)
        (home.data / _UNFINISHED).touch()
    if not read_password(home):
        # The system database holds the old password and no graph data. Neo4j makes it anew.
        for folder in ("databases", "transactions"):
            shutil.rmtree(home.data / folder / "system", ignore_errors=True)
        write_private(home.password_file, secrets.token_hex(16) + "\n")
    (home.data / "dbms").mkdir(exist_ok=True)
    write_private(home.data / "dbms" / "auth.ini", _initial_user(read_password(home)))


def mark_finished(home: Home) -> None:
    """Call before anyone is let in: from here on the data is never discarded."""
    (home.data / _UNFINISHED).unlink(missing_ok=True)


def discard_if_unfinished(home: Home) -> None:
    """Remove the empty, perhaps half-made stores of a first start that was cut short."""
    if (home.data / _UNFINISHED).exists():
        for folder in ("databases", "transactions"):
            shutil.rmtree(home.data / folder, ignore_errors=True)


def read_password(home: Home) -> str:
    """The password, or the empty string if there is none."""
    try:
        return home.password_file.read_text(encoding="utf-8").strip()
    except FileNotFoundError:
        return ""


def _initial_user(password: str) -> str:
    """What `neo4j-admin dbms set-initial-password` writes.

    That tool costs another JVM start, and takes the password on its command line.
    """
    salt = secrets.token_bytes(32)
    digest = salt + password.encode()
    for _ in range(_HASH_ROUNDS):
        digest = hashlib.sha256(digest).digest()
    return f"{USERNAME}:SHA-256,{digest.hex()},{salt.hex()},{_HASH_ROUNDS}:\n"
