"""Finishing what other work has left: unpublished data, and a migration."""

from hideseek.runtime import Progress, silent
from service.store.connections import Row, Transaction
from service.store.database import FORMAT_VERSION, Database
from service.store.leases import Lease, new_token
from service.store.migration import migrate


def sweep(database: Database, progress: Progress = silent) -> None:
    """Remove what killed, cancelled or cut-off work left behind, and finish a migration."""
    owner = new_token()

    def claim(transaction: Transaction) -> Row | None:
        terms = {"owner": owner, "seconds": database.lease_seconds}
        return transaction.run("claim_expired_lease", spared=list(database.writing), **terms)

    state = database.ask("format_version")
    if state["expired"] or state["format_version"] != FORMAT_VERSION:
        while expired := database.write(claim):
            Lease(database, owner=owner, **expired).remove(progress)
        state = database.ask("format_version")
    if state["migrating"]:
        migrate(database, progress)
