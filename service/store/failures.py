"""What the driver's errors mean: which are worth another try, and how to put the rest in words."""

import ssl
from dataclasses import dataclass

from neo4j import exceptions

from hideseek.errors import (
    DatabaseUnavailableError,
    HideseekError,
    OverloadedError,
    SetupError,
    TimeLimitError,
)

Failure = exceptions.Neo4jError | exceptions.DriverError
FAILURES = (exceptions.Neo4jError, exceptions.DriverError)
OLDEST_NEO4J = "5.7"


class OutOfMemoryError(OverloadedError):
    """A transaction needed more memory than Neo4j gives it. A smaller one may fit."""


@dataclass(frozen=True)
class Knobs:
    """What the user sets to reach a server, as messages name it."""

    uri: str = "NEO4J_URI"
    username: str = "NEO4J_USERNAME"
    password: str = "NEO4J_PASSWORD"
    database: str = "NEO4J_DATABASE"


def code_of(error: BaseException) -> str:
    return (error.code or "") if isinstance(error, exceptions.Neo4jError) else ""


def is_conflict(error: Failure) -> bool:
    """Whether another transaction got in the way, so that the same work can succeed now."""
    return code_of(error).endswith(
        ("DeadlockDetected", "EntityNotFound", "Outdated", "EquivalentSchemaRuleAlreadyExists")
    )


def may_pass(error: Failure) -> bool:
    """Whether the same work may succeed in a moment. The driver also says so of the last two."""
    return error.is_retryable() and "Memory" not in code_of(error) and not _tls_error(error)


def explain(
    error: Failure, uri: str, database: str | None, seconds: float | None, knobs: Knobs
) -> HideseekError | None:
    """The error to show, or None where the fault lies with the query."""
    code, server = code_of(error), f"Neo4j at {uri}"
    kind = code.rpartition(".")[2]
    if isinstance(tls := _tls_error(error), ssl.SSLCertVerificationError):
        return SetupError(
            f"The certificate of {server} is not trusted: {tls.verify_message.rstrip('.')}. Name "
            "your authority's certificate in SSL_CERT_FILE, or accept any certificate with +ssc "
            f"in place of +s in {knobs.uri}."
        )
    if tls is not None:
        return SetupError(
            f"{server} refused the encryption ({tls.reason})." + _without_tls(uri, knobs)
        )
    if isinstance(error, exceptions.ConfigurationError):
        # The driver's options are fixed, so this says that the server's protocol is too old for
        # them. Turning notifications off takes Bolt 5.2, which came with Neo4j 5.7.
        return SetupError(
            f"{server} is too old: hideseek needs Neo4j {OLDEST_NEO4J} or later. Upgrade it, or "
            f"change {knobs.uri}."
        )
    if kind == "Forbidden":
        return DatabaseUnavailableError(
            f"{server} does not let this user do that: {_words(error)} A user who may only read "
            f"can ask for whatever stores nothing. For more, change {knobs.username}."
        )
    if ".Security." in code:
        return DatabaseUnavailableError(
            f"{server} refused access ({kind}). Check {knobs.username} and {knobs.password}."
            + _on_aura(uri, "user")
        )
    if kind == "DatabaseNotFound":
        return DatabaseUnavailableError(
            f"{server} has no database {database!r}. Check {knobs.database}, or leave it out for "
            "the user's home database." + _on_aura(uri, "database")
        )
    if "ReadOnly" in kind or kind == "NotALeader":
        return DatabaseUnavailableError(
            f"{server} takes no writes ({kind}), so nothing was stored. The database is read-only "
            f"or full, or this is a cluster and {knobs.uri} must begin with neo4j, not bolt."
        )
    if kind == "TransactionHookFailed":
        return SetupError(
            f"{server} turned this write down, so nothing was stored: {_words(error)} The usual "
            "causes are a trigger, and an Aura tier's limit on nodes and relationships."
        )
    if "TransactionTimedOut" in kind and seconds is not None:
        return TimeLimitError(
            f"A Neo4j query was stopped; its limit is {seconds:g} s. "
            "Ask for less, or raise HIDESEEK_QUERY_SECONDS."
        )
    if kind in ("Terminated", "LockClientStopped") or "TransactionTimedOut" in kind:
        return DatabaseUnavailableError(
            f"{server} stopped the query ({kind}), and stored nothing of it. An administrator "
            "ended it, a time limit passed, or the server is shutting down. Try again."
        )
    if "Memory" in kind:
        return OutOfMemoryError(
            "Neo4j ran out of memory. Try again, ask for less, or give it a larger heap "
            "(HIDESEEK_HEAP, for the local server)."
        )
    if kind == "ConstraintValidationFailed":
        return SetupError(
            "A constraint that is not hideseek's refuses this write, so nothing was stored. "
            "Look in SHOW CONSTRAINTS for one on Node, Network, Plan or Search, or give hideseek "
            "a database of its own."
        )
    if is_conflict(error):
        return OverloadedError("Other writes kept getting in the way. Try again.")
    if isinstance(error, exceptions.IncompleteCommit):
        return DatabaseUnavailableError(
            f"{server} went away while confirming a write, which is stored whole or not at all. "
            "Check which before you try again."
        )
    if not code.startswith("Neo.ClientError") or error.is_retryable():
        return DatabaseUnavailableError(
            f"{server} is not available ({code or type(error).__name__}). "
            "Check that it runs, then try again." + _without_tls(uri, knobs) * (not code)
        )
    return None


def _tls_error(error: BaseException | None) -> ssl.SSLError | None:
    """The refused handshake that the driver has wrapped, if any. A cut connection is none."""
    if isinstance(error, BaseExceptionGroup):  # One for each server asked for a routing table.
        return next(filter(None, map(_tls_error, error.exceptions)), None)
    if isinstance(error, ssl.SSLError) and error.errno == ssl.SSL_ERROR_SSL:
        return error
    return None if error is None else _tls_error(error.__cause__)


def _words(error: Failure) -> str:
    return f"{(error.message or '').strip().rstrip('.')[:300]}."


def _without_tls(uri: str, knobs: Knobs) -> str:
    """Such a server just hangs up, like one that is going down."""
    if "+s" not in uri or ".neo4j.io" in uri:
        return ""
    return f" If it has no TLS, leave the +s or +ssc out of {knobs.uri}."


def _on_aura(uri: str, what: str) -> str:
    if ".neo4j.io" not in uri:
        return ""
    return f" On Aura the {what} can be the instance's id, not neo4j: see its credentials file."
