"""How an infection crosses an arc. `simulate` and the posterior share this one definition.

An infector that was infected at `infection` and recovers at `recovery` puts on its neighbour the
hazard

    rate * strength * infectiousness(t),   infectiousness(t) = g(t - infection) * c(t)

between those two times. `g` is the density of the generation time, and `c` is 1 while the two are
in contact. Each is 1 throughout where it is not given. The callers know the rate and the strength.
"""

import math
from typing import NamedTuple

from hideseek.outbreaks.contacts import (
    Contact,
    contact_after,
    contact_integral,
    contact_level,
    time_of_contact,
)
from hideseek.outbreaks.delays import DelayTable, delay_cumulative, delay_density, delay_quantile
from hideseek.runtime import Structs, kernel

NEVER = math.inf
"""The time of an infection or a recovery that does not happen."""


class Transmission(NamedTuple):
    generation_time: DelayTable
    contacts: Structs[Contact]
    """Empty where the contacts' times are not used."""


@kernel(inline=True)
def has_contacts(transmission: Transmission) -> bool:
    return len(transmission.contacts) > 0


@kernel(inline=True)
def is_constant(transmission: Transmission) -> bool:
    """Whether a case is equally infectious to all its neighbours throughout, as in SI and SIR."""
    return transmission.generation_time.average == 0 and not has_contacts(transmission)


@kernel(inline=True)
def own_infectiousness(
    generation_time: DelayTable, infection: float, recovery: float, time: float
) -> float:
    """Towards somebody with whom the infector is in contact."""
    if not infection < time < recovery:
        return 0.0
    return delay_density(generation_time, time - infection) if generation_time.average else 1.0


@kernel(inline=True)
def infectiousness(
    transmission: Transmission,
    constant: bool,
    contacts: int,
    infection: float,
    recovery: float,
    time: float,
) -> float:
    """On the arc whose first row of contacts is `contacts`.

    `constant` may be set where `is_constant` holds. A caller that gives it as a literal gets a loop
    without the other branches, which is twice as quick.
    """
    if constant:
        return 1.0 if (infection < time) & (time < recovery) else 0.0
    own = own_infectiousness(transmission.generation_time, infection, recovery, time)
    if own and has_contacts(transmission):
        return own * contact_level(transmission.contacts, contacts, time)
    return own


@kernel(inline=True)
def exposure(
    transmission: Transmission,
    constant: bool,
    contacts: int,
    infection: float,
    recovery: float,
    until: float,
) -> float:
    """The integral of `infectiousness` up to the finite time `until`."""
    until = min(until, recovery)
    if constant or until <= infection:
        return max(until - infection, 0.0)
    generation_time, table = transmission
    if not len(table):
        ill = until - infection
        return delay_cumulative(generation_time, ill) if generation_time.average else ill
    if generation_time.average:
        return _exposure_in_contacts(transmission, contacts, infection, until)
    whole = contact_integral(table, contacts, until)
    return max(whole - contact_integral(table, contacts, infection), 0.0)


@kernel(allocates=False)
def _exposure_in_contacts(
    transmission: Transmission, first: int, infection: float, until: float
) -> float:
    generation_time, contacts = transmission
    total = 0.0
    for row in range(contact_after(contacts, first, infection), contacts[first].stop):
        contact = contacts[row]
        if contact.start >= until:
            break
        whole = delay_cumulative(generation_time, min(contact.end, until) - infection)
        before = delay_cumulative(generation_time, contact.start - infection)
        total += contact.level * (whole - before)
    return total


@kernel(inline=True)
def own_delay(generation_time: DelayTable, amount: float) -> float:
    """The time after its infection in which a case gives `amount` to somebody always in contact."""
    return delay_quantile(generation_time, amount) if generation_time.average else amount


@kernel(allocates=False)
def time_of_exposure(
    transmission: Transmission, first: int, infection: float, amount: float
) -> float:
    """The inverse of `exposure` for an infector that does not recover. It may be `NEVER`."""
    generation_time, contacts = transmission
    if not len(contacts):
        return infection + own_delay(generation_time, amount)
    if not generation_time.average:
        return time_of_contact(contacts, first, infection, amount)
    for row in range(contact_after(contacts, first, infection), contacts[first].stop):
        contact = contacts[row]
        before = delay_cumulative(generation_time, contact.start - infection)
        whole = delay_cumulative(generation_time, contact.end - infection)
        within = contact.level * (whole - before)
        if amount < within:
            return infection + own_delay(generation_time, before + amount / contact.level)
        amount -= within
    return NEVER
