"""The moves that put a node before a source, or take a source away, along one arc.

The earlier of the two is the root, and the later is its heir. Without the arc, the root is either
infected later, or spared along with its side branch. Where the start is free to move, it makes room
for the root, and otherwise the heir does. With contacts, the heir moves in any case, within a
random window of time: into one of its contacts with the root, or out of it.
"""

import math

from hideseek.estimators.posterior.model import (
    DIRECT,
    SOURCE,
    Model,
    State,
    dated_infection,
    edge_rate,
)
from hideseek.estimators.posterior.sampler.placement import (
    AS_SOURCE,
    PLACED,
    SPARED,
    density_near_date,
    draw_near_date,
    propose,
)
from hideseek.estimators.posterior.sampler.scratch import (
    STEM,
    Chain,
    Scratch,
    is_worth_trying,
    uniform,
)
from hideseek.estimators.posterior.sampler.side_branches import (
    draw_side_branch,
    find_side_branch,
    log_side_branch,
)
from hideseek.estimators.posterior.sampler.sources import (
    draw_fate,
    first_event_rate,
    is_start_free,
    log_fate,
    may_start,
)
from hideseek.estimators.posterior.sampler.steps import settle, settle_with, step, step_start
from hideseek.outbreaks import (
    NEVER,
    contact_integral,
    contact_level,
    delay_density,
    has_contacts,
    infectiousness,
    own_delay,
    time_of_contact,
)
from hideseek.runtime import kernel


@kernel(allocates=False)
def grow(model: Model, state: State, scratch: Scratch) -> None:
    """A neighbour becomes a source, and infects the old one."""
    chain, place = scratch.chain, int(uniform(scratch.chain) * state.counts.source_count)
    heir, start = state.counts.sources[place], state.parameters.start
    if not model.nodes[heir].in_degree:
        return
    if has_contacts(model.transmission):
        entry, handed_on, odds = _enter_contact(model, state, scratch, heir)
    else:
        entry, handed_on = _draw_arc(model, state, chain, heir), start
        odds = math.log(model.nodes[heir].in_degree)
    arc = model.arcs[entry]
    root, recovery = arc.neighbour + 0, state.nodes[heir].recovery
    if state.nodes[root].route == SOURCE or not is_worth_trying(chain, model.nodes[root].degree):
        return
    fate = SPARED if state.nodes[root].infection == NEVER else PLACED
    if _has_own_lead(model, state):
        along = edge_rate(state.parameters, arc.kinds) * arc.incoming
        rate = _lead_rate(model, state, chain, root, heir, fate, along)
        lead = _draw_lead(model, state, chain, root, handed_on, rate)
        odds -= _log_lead(model, state, root, handed_on, rate, lead)
        if is_start_free(model, state):
            start = handed_on - lead
        else:
            handed_on = start + lead
    if not start < handed_on < min(recovery, state.parameters.end):
        return
    if not may_start(state, start, root):
        return

    odds += log_fate(model, root)
    if fate == SPARED:
        step(model, state, scratch, heir, handed_on, recovery, DIRECT)
        step_start(model, state, scratch, start)
        odds += _add_side_branch(model, state, scratch, root, heir)
        accepted = settle(model, state, scratch, odds)
        chain.tried[STEM] += 1
        chain.accepted[STEM] += accepted
    else:
        _, until, route, rising = propose(model, state, scratch, root, AS_SOURCE, start)
        if rising == -math.inf or _first_heir(model, state, root)[1] < handed_on:
            return
        step(model, state, scratch, root, start, until, route)
        step_start(model, state, scratch, start)
        odds += rising
        accepted = settle_with(model, state, scratch, heir, handed_on, recovery, DIRECT, odds)
    if accepted:
        state.counts.sources[place] = root


@kernel(inline=True)
def _add_side_branch(model: Model, state: State, scratch: Scratch, root: int, heir: int) -> float:
    """Make the steps. Returns their Hastings ratio, or `-inf` where `cut` could not undo them."""
    handed_on, earlier = state.nodes[heir].infection, state.counts.infected
    size = draw_side_branch(model, state, scratch, root, handed_on)
    if not size or find_side_branch(model, state, scratch, root, heir) != size:
        return -math.inf
    for place in range(size):
        if state.nodes[scratch.found[place]].infected_place < earlier:
            return -math.inf
    heirs = _any_heir(model, state, scratch.chain, root)[1]
    return -log_side_branch(model, state, scratch, size, handed_on) - math.log(heirs)


@kernel(allocates=False)
def cut(model: Model, state: State, scratch: Scratch) -> None:
    """The reverse of `grow`: a node that a source could have infected takes its place."""
    chain, place = scratch.chain, int(uniform(scratch.chain) * state.counts.source_count)
    root, start = state.counts.sources[place], state.parameters.start
    if not is_worth_trying(chain, model.nodes[root].degree):
        return
    fate, heirs, size = draw_fate(model, chain, root), 1, 0
    if fate == SPARED:
        entry, heirs = _any_heir(model, state, chain, root)
    else:
        entry = _first_heir(model, state, root)[0]
    if entry < 0 or state.nodes[model.arcs[entry].neighbour].route != DIRECT:
        return
    arc = model.arcs[entry]
    heir = arc.neighbour + 0
    handed_on, recovery = state.nodes[heir].infection, state.nodes[heir].recovery
    odds = math.log(heirs) - log_fate(model, root)
    if fate == SPARED:
        size = find_side_branch(model, state, scratch, root, heir)
        chain.tried[STEM] += 1
        if not size:
            return
        odds += log_side_branch(model, state, scratch, size, handed_on)
    if _has_own_lead(model, state):
        along = edge_rate(state.parameters, arc.kinds) * arc.outgoing
        rate = _lead_rate(model, state, chain, root, heir, fate, along)
        odds += _log_lead(model, state, root, handed_on, rate, handed_on - start)
    if has_contacts(model.transmission):
        start, chosen = _leave_contact(model, state, scratch, heir, entry)
    else:
        start = handed_on if is_start_free(model, state) else start
        chosen = -math.log(model.nodes[heir].in_degree)
    odds += chosen
    if odds == -math.inf or start >= recovery:
        return

    step(model, state, scratch, heir, start, recovery, SOURCE)
    for index in range(size - 1, -1, -1):
        step(model, state, scratch, scratch.found[index] + 0, NEVER, NEVER, DIRECT)
    if not may_start(state, start, heir):
        settle(model, state, scratch, -math.inf)
        return
    step_start(model, state, scratch, start)
    if fate == SPARED:
        accepted = settle(model, state, scratch, odds)
        chain.accepted[STEM] += accepted
    else:
        time, until, route, falling = propose(model, state, scratch, root, PLACED, NEVER)
        accepted = settle_with(model, state, scratch, root, time, until, route, odds + falling)
    if accepted:
        state.counts.sources[place] = heir


@kernel(allocates=False)
def _first_heir(model: Model, state: State, root: int) -> tuple[int, float]:
    """The root's arc to its first infected neighbour that is no source, or -1; and when."""
    facts, chosen, first = model.nodes[root], -1, NEVER
    for entry in range(facts.first_arc, facts.first_arc + facts.degree):
        other = state.nodes[model.arcs[entry].neighbour]
        if other.infection < first and other.route != SOURCE and model.arcs[entry].outgoing:
            chosen, first = entry, other.infection
    state.counts.work += facts.degree // 2
    return chosen, first


@kernel(allocates=False)
def _any_heir(model: Model, state: State, chain: Chain, root: int) -> tuple[int, int]:
    """One of the arcs along which the root could have infected somebody, or -1; and how many."""
    facts, own, chosen, count = model.nodes[root], state.nodes[root], -1, 0
    for entry in range(facts.first_arc, facts.first_arc + facts.degree):
        arc = model.arcs[entry]
        then = state.nodes[arc.neighbour].infection
        if arc.outgoing and infectiousness(
            model.transmission, False, arc.outgoing_contacts, own.infection, own.recovery, then
        ):
            count += 1
            chosen = entry if uniform(chain) * count < 1 else chosen
    state.counts.work += facts.degree // 2
    return chosen, max(count, 1)


@kernel(inline=True)
def _draw_arc(model: Model, state: State, chain: Chain, heir: int) -> int:
    """Evenly, among those along which it can be infected."""
    facts = model.nodes[heir]
    while True:
        entry = facts.first_arc + int(uniform(chain) * facts.degree)
        if model.arcs[entry].incoming:
            return entry
        state.counts.work += 1


@kernel(inline=True)
def _enter_contact(
    model: Model, state: State, scratch: Scratch, heir: int
) -> tuple[int, float, float]:
    """An arc and a moment, evenly over the heir's contacts in a window, and the Hastings ratio."""
    facts, contacts = model.nodes[heir], model.transmission.contacts
    since, width, total = _window(model, state, scratch, heir)
    if total <= 0:
        return facts.first_arc, NEVER, 0.0
    drawn, offset = uniform(scratch.chain) * total, 0
    while scratch.sums[offset + 1] < drawn:
        offset += 1
    arc = model.arcs[facts.first_arc + offset]
    amount = (drawn - scratch.sums[offset]) / arc.incoming
    time = time_of_contact(contacts, arc.incoming_contacts + 0, since, amount)
    level = arc.incoming * contact_level(contacts, arc.incoming_contacts, time)
    return (
        facts.first_arc + offset,
        time,
        math.log(total / (level * (width if is_start_free(model, state) else 1))),
    )


@kernel(inline=True)
def _leave_contact(
    model: Model, state: State, scratch: Scratch, heir: int, entry: int
) -> tuple[float, float]:
    """The reverse: the heir's time as a source, and the Hastings ratio. `entry` is the root's."""
    arc, time = model.arcs[entry], state.nodes[heir].infection
    level = arc.outgoing * contact_level(model.transmission.contacts, arc.outgoing_contacts, time)
    since, width, total = _window(model, state, scratch, heir)
    odds = math.log(level / total) if level and time < since + width else -math.inf
    if not is_start_free(model, state):
        return since, odds
    return since + width * uniform(scratch.chain), odds + math.log(width)


@kernel(allocates=False)
def _window(model: Model, state: State, scratch: Scratch, heir: int) -> tuple[float, float, float]:
    """Its beginning, its random width, and the heir's time in contact within it.

    It begins at the start if that is fixed, and otherwise lies around the heir's infection. The
    running sum over the heir's arcs is left in `scratch.sums`.
    """
    chain, facts, contacts = scratch.chain, model.nodes[heir], model.transmission.contacts
    width = model.priors.duration_in_time / 2 * 0.01 ** uniform(chain)
    if is_start_free(model, state) and not math.isnan(model.evidence[heir].date):
        error = dated_infection(model.incubation, state.parameters, model.evidence[heir])[1]
        width = error * (1 + 3 * uniform(chain))
    since = state.parameters.start
    if is_start_free(model, state):
        since = state.nodes[heir].infection - width * uniform(chain)
    total = scratch.sums[0] = 0.0
    for offset in range(facts.degree):
        arc = model.arcs[facts.first_arc + offset]
        within = contact_integral(contacts, arc.incoming_contacts, since + width)
        total += arc.incoming * (within - contact_integral(contacts, arc.incoming_contacts, since))
        scratch.sums[offset + 1] = total
    state.counts.work += 4 + facts.degree
    return since, width, total


@kernel(inline=True)
def _has_own_lead(model: Model, state: State) -> bool:
    """The lead is the time from the root to the heir. A contact and a fixed start settle it."""
    return is_start_free(model, state) or not has_contacts(model.transmission)


@kernel(inline=True)
def _lead_rate(
    model: Model, state: State, chain: Chain, root: int, heir: int, fate: int, along: float
) -> float:
    """That of the first event of the node that moves. The arc's own rate is `along`.

    A root that may have a side branch can have waited for this arc alone.
    """
    if not is_start_free(model, state):
        return first_event_rate(model, state, heir) + along
    rate = first_event_rate(model, state, root)
    return rate * (along / rate) ** uniform(chain) if fate == SPARED else rate


@kernel(inline=True)
def _starts_by_date(model: Model, root: int) -> bool:
    return has_contacts(model.transmission) and not math.isnan(model.evidence[root].date)


@kernel(inline=True)
def _draw_lead(
    model: Model, state: State, chain: Chain, root: int, handed_on: float, rate: float
) -> float:
    generation_time = model.transmission.generation_time
    if _starts_by_date(model, root):
        return handed_on - draw_near_date(model, state, chain, root)
    if generation_time.average:
        return own_delay(generation_time, uniform(chain) * generation_time.cumulative[-1])
    return -math.log(uniform(chain)) / rate


@kernel(inline=True)
def _log_lead(
    model: Model, state: State, root: int, handed_on: float, rate: float, lead: float
) -> float:
    generation_time = model.transmission.generation_time
    if _starts_by_date(model, root):
        return math.log(density_near_date(model, state, root, handed_on - lead))
    if generation_time.average:
        return math.log(delay_density(generation_time, lead) * (lead < generation_time.length))
    return math.log(rate) - rate * lead
