"""New times for one node, drawn to suit the rest of the history, with their Hastings ratio.

A node is spared, or is a source, or else is placed in one of three ways:

- `_WINDOW`: between its first possible infector and the first node that only it can have infected,
  with an exponential tilt. Under SI on a tree, that is its exact conditional distribution.
- `_HAZARD`: in proportion to the hazard on it, which finds the contacts and the generation time.
- `_DATE`: around its date. With contacts, that is by the hazard within a window around the date.

Nothing in a `Room` depends on the node's own times, so it serves a move and its reverse alike.
"""

import math

from hideseek.estimators.posterior.model import (
    BY_MIXING,
    DIRECT,
    MIXING,
    NOBODY,
    OUTSIDE,
    RECOVERED,
    RECOVERY,
    SOURCE,
    STILL_ILL,
    Model,
    State,
    dated_infection,
    edge_rate,
    hazard_on,
    infection_rate,
)
from hideseek.estimators.posterior.sampler.scratch import Chain, Room, Scratch, symmetric, uniform
from hideseek.outbreaks import (
    NEVER,
    exposure,
    has_contacts,
    infectiousness,
    is_constant,
    time_of_exposure,
)
from hideseek.runtime import codes, kernel

PLACED, EARLIER, LATER, AS_SOURCE, SPARED, SAME_TIME = codes(6)
"""What is to become of the node. `EARLIER` places it before a horizon, and `LATER` undoes that.
With `SAME_TIME`, only its recovery is drawn."""
_WINDOW, _HAZARD, _DATE = codes(3)


@kernel(allocates=False)
def propose(
    model: Model, state: State, scratch: Scratch, node: int, fate: int, moment: float
) -> tuple[float, float, int, float]:
    """Its infection, recovery and route, and the log Hastings ratio, which is `-inf` for none.

    `moment` is when a source is infected, or else the horizon.
    """
    own, chain, room = state.nodes[node], scratch.chain, scratch.room
    _find_room(model, state, room, node)
    way = _HAZARD if fate in (EARLIER, LATER) else _choose_way(model, state, chain, node)
    if way == _DATE and has_contacts(model.transmission):
        middle, error = dated_infection(model.incubation, state.parameters, model.evidence[node])
        way, reach = _HAZARD, error * (1 + 2.5 * uniform(chain))
        room.earliest = max(room.earliest, middle - reach)
        room.latest = min(room.latest, middle + reach)
    latest = room.latest

    infection, recovery, route, odds = NEVER, NEVER, DIRECT, 0.0
    if fate == AS_SOURCE:
        infection, route = moment, SOURCE
    elif fate == SAME_TIME:
        infection, route = own.infection, own.route
    elif fate != SPARED:
        room.latest = min(latest, moment) if fate == EARLIER else latest
        if room.earliest >= room.latest:
            return infection, recovery, route, -math.inf
        if way == _HAZARD:
            _add_up_hazards(model, state, scratch, node)
        infection, hazard = _draw_time(model, state, scratch, node, way), 0.0
        if not room.earliest < infection < room.latest:
            return infection, recovery, route, -math.inf
        if way == _HAZARD or state.parameters.rates[MIXING] > 0:
            hazard = hazard_on(model, state, node, infection, NOBODY)[0]
        if uniform(chain) < _mixing_share(state, room, hazard):
            route = BY_MIXING
        odds -= _log_placed(model, state, room, node, way, infection, route, hazard)
    if own.infection < NEVER and own.route != SOURCE and fate != SAME_TIME:
        room.latest = min(latest, moment) if fate == LATER else latest
        if way == _HAZARD and fate != PLACED:
            _add_up_hazards(model, state, scratch, node)
        odds += _log_placed(model, state, room, node, way, own.infection, own.route, own.hazard)

    outcome = model.evidence[node].outcome
    if state.parameters.rates[RECOVERY] > 0 and outcome != STILL_ILL:
        if infection < NEVER:
            recovery = _draw_recovery(state, chain, room, outcome == RECOVERED, infection)
            odds -= _log_recovery(state, room, outcome == RECOVERED, infection, recovery)
        if own.infection < NEVER:
            odds += _log_recovery(state, room, outcome == RECOVERED, own.infection, own.recovery)
    return infection, recovery, route, odds if odds < math.inf else -math.inf


@kernel(inline=True)
def _find_room(model: Model, state: State, room: Room, node: int) -> None:
    own, facts, evidence = state.nodes[node], model.nodes[node], model.evidence[node]
    parameters, constant = state.parameters, is_constant(model.transmission)
    rates = parameters.rates
    earliest, latest, needed_until = NEVER, parameters.end, parameters.start
    to_spared = to_dependents = to_others = from_first = from_all = 0.0
    for entry in range(facts.first_arc, facts.stop_arc):
        arc = model.arcs[entry]
        other = state.nodes[arc.neighbour]
        rate = edge_rate(parameters, arc.kinds)
        if other.infection == NEVER:
            to_spared += rate * arc.outgoing
            continue
        if other.infectors < 2 and other.route == DIRECT and arc.outgoing and not rates[OUTSIDE]:
            term = infectiousness(
                model.transmission,
                constant,
                arc.outgoing_contacts,
                own.infection,
                own.recovery,
                other.infection,
            )
            if other.infectors == int(term > 0):
                to_dependents += rate * arc.outgoing
                latest = min(latest, other.infection)
                needed_until = max(needed_until, other.infection)
                continue
        to_others += rate * arc.outgoing
        from_all += rate * arc.incoming
        if arc.incoming and other.infection < earliest:
            earliest, from_first = other.infection, rate * arc.incoming
    state.counts.work += 16 + (facts.stop_arc - facts.first_arc) // 2

    room.background = rates[OUTSIDE] + rates[MIXING] * _usual_infectiousness(model)
    room.earliest = parameters.start if room.background else earliest
    if model.observation.sensitivity == 1:
        room.earliest = max(room.earliest, evidence.negative_at)
    room.latest, room.needed_until, room.slope = latest, needed_until, 0.0
    to_all = to_spared + to_dependents + to_others
    if constant:
        while_ill = rates[RECOVERY] + to_spared + to_dependents
        if evidence.outcome == RECOVERED and not to_dependents:
            while_ill = 0.0
        room.slope = max(while_ill - from_all, min(while_ill + to_others - from_first, 0.0))
    if rates[RECOVERY] > 0:
        risky = 0.5 * to_spared / to_all if to_all else 0.0
        spreading = infection_rate(model.priors, parameters) * facts.strength * risky
        room.illness_rate = rates[RECOVERY] + spreading


@kernel(inline=True)
def _usual_infectiousness(model: Model) -> float:
    """A guess at the sum over all the infected."""
    generation = model.transmission.generation_time.average
    return model.observation.case_count * (0.1 / generation if generation else 0.3)


@kernel(inline=True)
def _choose_way(model: Model, state: State, chain: Chain, node: int) -> int:
    if not math.isnan(model.evidence[node].date) and uniform(chain) < 0.7:
        return _DATE
    by_window, degree = 0.0 if has_contacts(model.transmission) else 0.1, model.nodes[node].degree
    if is_constant(model.transmission):
        by_window = (0.7 if state.parameters.rates[RECOVERY] > 0 else 1.0) * 5 / (5 + degree)
    return _WINDOW if uniform(chain) < by_window else _HAZARD


@kernel(allocates=False)
def _add_up_hazards(model: Model, state: State, scratch: Scratch, node: int) -> None:
    """The running sum of the hazards' integrals: the background's, and then each arc's."""
    facts, room, constant = model.nodes[node], scratch.room, is_constant(model.transmission)
    since = min(room.earliest, room.latest)
    total = scratch.sums[0] = room.background * (room.latest - since)
    for offset in range(facts.degree):
        arc = model.arcs[facts.first_arc + offset]
        other, contacts = state.nodes[arc.neighbour], arc.incoming_contacts
        then, until = other.infection, other.recovery
        given = exposure(model.transmission, constant, contacts, then, until, room.latest)
        given -= exposure(model.transmission, constant, contacts, then, until, since)
        total += edge_rate(state.parameters, arc.kinds) * arc.incoming * given
        scratch.sums[offset + 1] = total
    state.counts.work += 4 + facts.degree // 2
    room.total_hazard = total


@kernel(inline=True)
def _draw_time(model: Model, state: State, scratch: Scratch, node: int, way: int) -> float:
    chain, room = scratch.chain, scratch.room
    if way == _DATE:
        return draw_near_date(model, state, chain, node)
    if way == _WINDOW:
        width, steepness = room.latest - room.earliest, abs(room.slope)
        lag = uniform(chain) * width
        if steepness * width > 0.1:
            lag = -math.log1p(lag / width * math.expm1(-steepness * width)) / steepness
        return room.latest - lag if room.slope > 0 else room.earliest + lag
    drawn, offset = uniform(chain) * room.total_hazard, -1
    for place in range(model.nodes[node].degree):
        offset += scratch.sums[place] < drawn
    if offset < 0:
        width = room.latest - room.earliest
        return room.earliest + uniform(chain) * width if room.background else NEVER
    arc = model.arcs[model.nodes[node].first_arc + offset]
    other, contacts = state.nodes[arc.neighbour], arc.incoming_contacts
    constant, then = is_constant(model.transmission), other.infection
    whole = exposure(model.transmission, constant, contacts, then, other.recovery, room.latest)
    past = exposure(model.transmission, constant, contacts, then, other.recovery, room.earliest)
    amount = past + uniform(chain) * (whole - past)
    return time_of_exposure(model.transmission, contacts + 0, then, amount)


@kernel(inline=True)
def draw_near_date(model: Model, state: State, chain: Chain, node: int) -> float:
    """By Student's t with two degrees of freedom, whose tails reach a date that is far out."""
    middle, error = dated_infection(model.incubation, state.parameters, model.evidence[node])
    share = symmetric(chain)
    return middle + error * share / math.sqrt(1 - share**2)


@kernel(inline=True)
def density_near_date(model: Model, state: State, node: int, time: float) -> float:
    middle, error = dated_infection(model.incubation, state.parameters, model.evidence[node])
    spread = 1 + ((time - middle) / error) ** 2
    return 1 / (2 * error * spread * math.sqrt(spread))


@kernel(inline=True)
def _mixing_share(state: State, room: Room, hazard: float) -> float:
    if state.parameters.rates[MIXING] == 0:
        return 0.0
    return float((room.background - state.parameters.rates[OUTSIDE]) / (room.background + hazard))


@kernel(inline=True)
def _log_placed(
    model: Model,
    state: State,
    room: Room,
    node: int,
    way: int,
    time: float,
    route: int,
    hazard: float,
) -> float:
    """The log density with which a time and a route are drawn. `hazard` is that along the arcs."""
    if not room.earliest < time < room.latest:
        return -math.inf
    by_mixing, tilt = _mixing_share(state, room, hazard), 0.0
    density = by_mixing if route == BY_MIXING else 1 - by_mixing
    if way == _DATE:
        density *= density_near_date(model, state, node, time)
    elif way == _HAZARD:
        density *= (hazard + room.background) / room.total_hazard
    elif abs(room.slope) * (room.latest - room.earliest) > 0.1:
        density *= -abs(room.slope) / math.expm1(-abs(room.slope) * (room.latest - room.earliest))
        tilt = room.slope * (time - (room.latest if room.slope > 0 else room.earliest))
    else:
        density /= room.latest - room.earliest
    return math.log(density) + tilt


@kernel(inline=True)
def _illness(state: State, room: Room, recovers: bool, time: float) -> tuple[float, float, float]:
    """From when it may recover, and the weights of doing so by the end and of not."""
    since = max(time, room.needed_until)
    ends = -math.expm1(-room.illness_rate * (state.parameters.end - since))
    weight = ends * state.parameters.rates[RECOVERY] / room.illness_rate
    return since, weight + 1e-300, 0.0 if recovers else 1 - ends


@kernel(inline=True)
def _draw_recovery(state: State, chain: Chain, room: Room, recovers: bool, time: float) -> float:
    since, ends, lasts = _illness(state, room, recovers, time)
    drawn = uniform(chain) * (ends + lasts)
    if drawn >= ends:
        return NEVER
    share = min(drawn * room.illness_rate / state.parameters.rates[RECOVERY], 1 - 1e-16)
    return min(since - math.log1p(-share) / room.illness_rate, state.parameters.end)


@kernel(inline=True)
def _log_recovery(state: State, room: Room, recovers: bool, time: float, recovery: float) -> float:
    since, ends, lasts = _illness(state, room, recovers, time)
    if recovery < since:
        return -math.inf
    weight = (state.parameters.rates[RECOVERY] if recovery < NEVER else 1.0) / (ends + lasts)
    return math.log(weight) - room.illness_rate * (min(recovery, state.parameters.end) - since)
