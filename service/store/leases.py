"""Writes and removals too large for one transaction.

Data that is not published (a load under way, a replaced network, a deleted plan) has a lease.
Its owner renews the lease in every batch, and a batch whose lease has passed to another owner is
rolled back. So anyone may remove the data of an expired lease, and nobody loses work in progress.
"""

import logging
import secrets
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from hideseek.errors import HideseekError, TimeLimitError
from hideseek.runtime import Cancelled, Progress, silent
from service.store import batches
from service.store.batches import fitting
from service.store.connections import Row, Transaction
from service.store.database import Database
from service.store.removal import Kind, Removal

_Result = TypeVar("_Result")
_log = logging.getLogger("hideseek")


class _LeaseLostError(TimeLimitError):
    """The lease has ended, or another process has taken it over."""


def new_token() -> str:
    return secrets.token_hex(8)


@dataclass(frozen=True)
class Lease:
    """The right to write or remove the network version, plan or search named by `token`."""

    database: Database
    kind: Kind
    token: str
    nodes: int = 0
    owner: str = field(default_factory=new_token)

    def begin(self, transaction: Transaction) -> None:
        transaction.run("begin_lease", kind=self.kind, nodes=self.nodes, **self._terms())

    @contextmanager
    def staging(self, progress: Progress = silent) -> Iterator[None]:
        """Take the lease for a block that ends with `end`; remove what was written if it fails."""
        self.database.writing.add(self.token)
        try:
            self.database.write(self.begin)
            with self._removed_on_failure(progress):
                yield
        finally:
            self.database.writing.discard(self.token)

    @contextmanager
    def _removed_on_failure(self, progress: Progress) -> Iterator[None]:
        try:
            yield
        except Cancelled:
            raise  # There is no time to tidy up. A sweep will.
        except BaseException:
            self.remove(progress)
            raise

    def write(
        self,
        work: Callable[[Transaction], _Result],
        is_last: Callable[[_Result], bool] = lambda _: False,
    ) -> _Result:
        """Run one batch, if the lease still holds. The last one ends it."""

        def fenced(transaction: Transaction) -> _Result:
            stale_at = time.monotonic() + self.database.lease_seconds / 100
            self._renew(transaction)
            result = work(transaction)
            if is_last(result):
                transaction.run("end_lease", token=self.token)
            elif time.monotonic() > stale_at:
                self._renew(transaction)  # A slow batch must not commit a lease that is over.
            return result

        return self.database.write(fenced)

    def end(self, work: Callable[[Transaction], _Result]) -> _Result:
        """Run `work` and end the lease, in one transaction."""
        return self.write(work, lambda _: True)

    def run(self, name: str, /, **parameters: Any) -> Row:
        """Run one query file as a batch."""
        return self.write(lambda transaction: transaction.row(name, **parameters))

    def remove(self, progress: Progress = silent) -> None:
        """Remove the data. If that fails, the lease expires and a sweep finishes the job."""
        rest, size = Removal.of(self.kind, self.token, self.nodes), batches.BATCH

        def batch(room: int) -> Removal:
            return self.write(partial(rest.advanced, room), lambda after: not after.steps)

        try:
            while rest.steps:
                size, rest = fitting(size, batch)
                if self.kind == "network":
                    progress(*rest.stage(), self.nodes)
        except _LeaseLostError:
            pass  # Published after all, or in other hands.
        except HideseekError as error:
            _log.warning("Unpublished data is left for a later sweep: %s", error)

    def _renew(self, transaction: Transaction) -> None:
        if transaction.run("renew_lease", **self._terms()) is None:
            raise _LeaseLostError(
                "This write stalled for longer than HIDESEEK_LEASE_SECONDS and was cleared away. "
                "Nothing was stored. Try again."
            )

    def _terms(self) -> Row:
        return {"token": self.token, "owner": self.owner, "seconds": self.database.lease_seconds}
