"""When an arc is open to an infection, as a step function that kernels can read and integrate."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from hideseek.network import Contacts, Floats, ranges
from hideseek.runtime import Struct, Structs, check_deadline, claim_memory, kernel


class Contact(Struct):
    """An arc's contacts are consecutive rows, in order of time. An arc names its first row."""

    start: float
    end: float
    level: float
    """The function's value: 1, unless the arc stands for several edges."""
    before: float
    """The integral of all the earlier rows. Only differences within one arc mean anything."""
    stop: int
    """The row after the arc's last."""


def contact_table(
    contacts: Contacts, entries: NDArray[Any], arcs: NDArray[Any], levels: Floats, origin: float
) -> tuple[Structs[Contact], NDArray[np.int64]]:
    """The table, with times counted from `origin`, and the first row of each arc.

    Each of the graph's `entries` adds its contacts, times its level, to one of the `arcs`, which
    are numbered from 0 without gaps. An arc with no contacts gets row 0, which holds none.
    """
    counts = (contacts.last - contacts.first)[entries]
    claim_memory(200 * int(counts.sum()), "sorting the contacts")
    rows = ranges(contacts.first[entries], counts)
    times = np.column_stack([contacts.starts[rows], contacts.ends[rows]]).ravel() - origin
    owners = np.repeat(arcs, 2 * counts)
    check_deadline()
    # Complex numbers sort by their real parts first, and a stable sort is quick on sorted runs.
    order = np.argsort(owners + 1j * times, kind="stable")
    check_deadline()
    signs = 1 - 2 * (order & 1)
    times, owners = times[order], owners[order]
    heights = np.cumsum(signs * np.repeat(levels, 2 * counts)[order])
    steps = np.flatnonzero((np.cumsum(signs)[:-1] > 0) & (np.diff(times) > 0))
    bounds = 1 + np.searchsorted(owners[steps], np.arange(arcs.max(initial=-1) + 2))

    table = Contact.table(len(steps) + 1)
    filled = table[1:]
    filled["start"], filled["end"] = times[steps], times[steps + 1]
    filled["level"], filled["stop"] = heights[steps].clip(0), bounds[owners[steps] + 1]
    table["before"][1:] = np.cumsum(table["level"] * (table["end"] - table["start"]))[:-1]
    return table, np.where(np.diff(bounds) > 0, bounds[:-1], 0)


@kernel(inline=True)
def contact_after(contacts: Structs[Contact], first: int, time: float) -> int:
    """The arc's first contact that ends after `time`, or the row after its last."""
    low, high = first + 0, contacts[first].stop
    if contacts[max(high - 1, 0)].end <= time:
        return high
    count = high - low
    while count > 1:  # Without a branch on the comparison, which no processor could predict.
        half = count >> 1
        low += half * (contacts[low + half - 1].end <= time)
        count -= half
    return low


@kernel(inline=True)
def contact_level(contacts: Structs[Contact], first: int, time: float) -> float:
    row = contact_after(contacts, first, time)
    is_open = row < contacts[first].stop and contacts[row].start <= time
    return contacts[row].level if is_open else 0.0


@kernel(inline=True)
def contact_integral(contacts: Structs[Contact], first: int, time: float) -> float:
    """The arc's time in contact before `time`, plus a constant."""
    if not first:
        return 0.0
    contact = contacts[min(contact_after(contacts, first, time), contacts[first].stop - 1)]
    return contact.before + contact.level * max(min(time, contact.end) - contact.start, 0.0)


@kernel(allocates=False)
def time_of_contact(contacts: Structs[Contact], first: int, since: float, amount: float) -> float:
    """When the arc has had this `amount` of contact after `since`. It may be infinite."""
    row, stop = contact_after(contacts, first, since), contacts[first].stop
    if row >= stop:
        return np.inf
    wanted, count = contact_integral(contacts, first, since) + amount, stop - row
    while count > 1:
        half = count >> 1
        row += half * (contacts[row + half].before <= wanted)
        count -= half
    time = contacts[row].start + (wanted - contacts[row].before) / contacts[row].level
    return time if time < contacts[row].end else np.inf
