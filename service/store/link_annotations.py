"""Kinds and contact times as properties of LINK, and what a network's record says of them."""

from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hideseek.errors import TooLargeError
from hideseek.interface import quoted
from hideseek.network import (
    ContactTimes,
    EdgeKinds,
    PairContacts,
    from_unix_milliseconds,
    to_datetime,
    to_unix_milliseconds,
)
from loaders import EdgeTable
from service.store.connections import Row

RECORD_FIELDS = ("kinds", "kind_edges", "contacts", "first_contact", "last_contact")
CONTACTS_PER_EDGE = 4
"""So many contacts weigh on a transaction as much as one edge does."""
MAX_PAIR_CONTACTS = 1_000_000
"""A pair's contacts are one property, which no batch can split."""


def describe_annotations(table: EdgeTable) -> Row:
    """The `RECORD_FIELDS`. A None stores nothing, and clears what a replaced network had."""
    record: Row = dict.fromkeys(RECORD_FIELDS)
    if table.kinds is not None:
        counts = table.kinds.counts()
        record |= {"kinds": list(counts), "kind_edges": list(counts.values())}
    if (contacts := table.contacts) is not None:
        first, last = map(to_datetime if contacts.times.dated else float, contacts.span)
        record |= {"contacts": len(contacts), "first_contact": first, "last_contact": last}
    return record


def annotation_arrays(table: EdgeTable) -> list[NDArray[Any] | None]:
    """The numbers that a checksum covers."""
    arrays: list[NDArray[Any] | None] = [None if table.kinds is None else table.kinds.masks]
    if (contacts := table.contacts) is not None:
        arrays += contacts.offsets, contacts.times.starts, contacts.times.ends, contacts.backward
    return arrays


def require_storable(table: EdgeTable) -> None:
    if table.contacts is None:
        return
    counts = np.diff(table.contacts.offsets)
    if counts[pair := counts.argmax()] > MAX_PAIR_CONTACTS:
        ends = [table.ids[table.sources[pair]], table.ids[table.targets[pair]]]
        raise TooLargeError(
            f"The nodes {quoted(ends)} have {counts[pair]:,} contacts, and a stored pair can have "
            f"{MAX_PAIR_CONTACTS:,}. Join contacts that follow each other into longer ones."
        )


def link_parameters(table: EdgeTable, part: slice) -> Row:
    """What `create_links` takes for the kinds and contacts of some pairs."""
    values: Row = {name: [] for name in ("kind_sets", "kinds", "offsets", "starts", "ends")}
    values |= {"reversed": [], "dated": False}
    if table.kinds is not None:
        masks, places = np.unique(table.kinds.masks[part], return_inverse=True)
        values["kind_sets"] = list(map(list, EdgeKinds(table.kinds.names, masks).listed()))
        values["kinds"] = places.tolist()
    if table.contacts is not None:
        contacts = table.contacts.of_pairs(part)
        times = contacts.times
        for name, column in (("starts", times.starts), ("ends", times.ends)):
            values[name] = (to_unix_milliseconds(column) if times.dated else column).tolist()
        values |= {"offsets": contacts.offsets.tolist(), "dated": times.dated}
        if contacts.backward is not None:
            values["reversed"] = contacts.backward.tolist()
    return values


class AnnotationReader:
    """Gathers what `read_network_part` gives for each LINK, in the order of reading.

    A property that was edited raises TypeError or ValueError, or else fails the checksum.
    """

    def __init__(self, network: Row) -> None:
        self._kinds: list[str] = network.get("kinds") or []
        self._has_contacts = bool(network.get("contacts"))
        self.dated = self._has_contacts and not isinstance(network["first_contact"], float)
        self._parts: dict[str, list[NDArray[Any]]] = {}

    def __bool__(self) -> bool:
        return bool(self._kinds) or self._has_contacts

    def add(self, links: list[list[Any]]) -> None:
        """Each of `links` is a LINK's kinds, starts, ends and reversals."""
        if not links:
            return
        kinds, starts, ends, reversals = zip(*links, strict=True)
        columns: dict[str, NDArray[Any]] = {}
        if self._kinds:
            sets = list(map(tuple, kinds))
            masks = {s: sum(1 << bit for bit in map(self._kinds.index, s)) for s in set(sets)}
            columns["masks"] = np.array([masks[s] for s in sets], np.uint16)
        if self._has_contacts:
            counts = list(map(len, starts))
            flags = (found or [False] * n for found, n in zip(reversals, counts, strict=True))
            columns["counts"] = np.array(counts, np.int64)
            columns["starts"] = np.fromiter(chain.from_iterable(starts), np.float64)
            columns["ends"] = np.fromiter(chain.from_iterable(ends), np.float64)
            columns["reversed"] = np.fromiter(chain.from_iterable(flags), np.bool_)
            if not len(columns["starts"]) == len(columns["ends"]) == len(columns["reversed"]):
                raise ValueError("The lists of a LINK differ in length.")
        for name, column in columns.items():
            self._parts.setdefault(name, []).append(column)

    def kinds(self, order: NDArray[Any]) -> EdgeKinds | None:
        """`order` lists the LINKs by their pairs."""
        return EdgeKinds(tuple(self._kinds), self._take("masks")[order]) if self._kinds else None

    def contacts(self, order: NDArray[Any], back: NDArray[np.bool_] | None) -> PairContacts | None:
        """`back` says which pairs' LINKs point to the lower rank, in a network with direction."""
        if not self._has_contacts:
            return None
        counts = self._take("counts")
        firsts, counts = (counts.cumsum() - counts)[order], counts[order]
        offsets = np.concatenate([[0], counts.cumsum()])
        rows = np.arange(offsets[-1]) + np.repeat(firsts - offsets[:-1], counts)
        starts, ends = self._take("starts")[rows], self._take("ends")[rows]
        if self.dated:
            starts, ends = from_unix_milliseconds(starts), from_unix_milliseconds(ends)
        backward = None if back is None else self._take("reversed")[rows] | np.repeat(back, counts)
        return PairContacts(offsets, ContactTimes(starts, ends, self.dated), backward)

    def _take(self, name: str) -> NDArray[Any]:
        return np.concatenate(self._parts.pop(name, []))
