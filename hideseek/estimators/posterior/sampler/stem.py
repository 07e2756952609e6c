"""The moves that put a node before the source, or take the source away, along one arc.

The earlier of the two is the root, and the later is its heir. Without the arc, the root is either
infected later, or spared along with its side branch. With contacts, the heir also moves within a
random window of time: into one of its contacts with the root, or else to anywhere.
"""

import math

from hideseek.estimators.posterior.model import (
    DIRECT,
    IMPOSSIBLE,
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
from hideseek.estimators.posterior.sampler.sources import draw_fate, first_event_rate, log_fate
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
    """A neighbour becomes the source, a little earlier, and infects the old one."""
    heir, chain = state.counts.sources[0], scratch.chain
    own, handed_on = state.nodes[heir], state.parameters.start
    if not model.nodes[heir].in_degree:
        return
    if has_contacts(model.transmission):
        entry, handed_on, odds = _draw_contact(model, state, scratch, heir)
    else:
        entry, odds = _draw_arc(model, state, chain, heir), math.log(model.nodes[heir].in_degree)
    arc = model.arcs[entry]
    root = arc.neighbour + 0
    if handed_on >= min(own.recovery, state.parameters.end):
        return
    if not is_worth_trying(chain, model.nodes[root].degree):
        return
    fate = SPARED if state.nodes[root].infection == NEVER else PLACED
    rate = _lead_rate(model, state, chain, root, fate, arc.kinds + 0, arc.incoming + 0.0)
    start = _draw_start(model, state, chain, root, handed_on, rate)
    if start >= handed_on:
        return
    odds += log_fate(model, root) - _log_start(model, state, root, handed_on, rate, start)

    if fate == SPARED:
        odds += _add_side_branch(model, state, scratch, root, heir, start, handed_on)
        accepted = settle(model, state, scratch, odds)
        chain.tried[STEM] += 1
        chain.accepted[STEM] += accepted
    else:
        _, recovery, route, rising = propose(model, state, scratch, root, AS_SOURCE, start)
        if rising == -math.inf:
            return
        is_moved = has_contacts(model.transmission)
        if is_moved and _first_heir(model, state, root, heir)[1] < handed_on:
            return
        step(model, state, scratch, root, start, recovery, route)
        step_start(model, state, scratch, start)
        accepted = settle_with(
            model, state, scratch, heir, handed_on, own.recovery, DIRECT, odds + rising
        )
    if accepted:
        state.counts.sources[0] = root


@kernel(inline=True)
def _add_side_branch(
    model: Model,
    state: State,
    scratch: Scratch,
    root: int,
    heir: int,
    start: float,
    handed_on: float,
) -> float:
    """Make the steps. Returns their Hastings ratio, or `-inf` where `cut` could not undo them."""
    recovery = state.nodes[heir].recovery
    step(model, state, scratch, heir, handed_on, recovery, SOURCE)
    if scratch.chain.pending < IMPOSSIBLE / 2:
        return -math.inf
    step_start(model, state, scratch, start)
    size = draw_side_branch(model, state, scratch, root, handed_on)
    if not size or find_side_branch(model, state, scratch, root, heir) != size:
        return -math.inf
    step(model, state, scratch, heir, handed_on, recovery, DIRECT)
    heirs = _any_heir(model, state, scratch.chain, root)[1]
    return -log_side_branch(model, state, scratch, size, handed_on) - math.log(heirs)


@kernel(allocates=False)
def cut(model: Model, state: State, scratch: Scratch) -> None:
    """The reverse of `grow`: a node that the source could have infected takes its place."""
    root, start, chain = state.counts.sources[0], state.parameters.start, scratch.chain
    if not is_worth_trying(chain, model.nodes[root].degree):
        return
    fate, heirs, size = draw_fate(model, chain, root), 1, 0
    if fate == SPARED:
        entry, heirs = _any_heir(model, state, chain, root)
    else:
        entry = _first_heir(model, state, root, root)[0]
    if entry < 0:
        return
    arc = model.arcs[entry]
    heir = arc.neighbour + 0
    handed_on, odds = state.nodes[heir].infection, math.log(heirs) - log_fate(model, root)
    if fate == SPARED:
        size = find_side_branch(model, state, scratch, root, heir)
        chain.tried[STEM] += 1
        if not size:
            return
        odds += log_side_branch(model, state, scratch, size, handed_on)
    rate = _lead_rate(model, state, chain, root, fate, arc.kinds + 0, arc.outgoing + 0.0)
    odds += _log_start(model, state, root, handed_on, rate, start)
    if has_contacts(model.transmission):
        start, chosen = _leave_contact(model, state, scratch, heir, entry)
    else:
        start, chosen = handed_on, -math.log(model.nodes[heir].in_degree)
    odds += chosen
    if odds == -math.inf or start >= min(state.nodes[heir].recovery, state.parameters.end):
        return

    step(model, state, scratch, heir, start, state.nodes[heir].recovery, SOURCE)
    step_start(model, state, scratch, start)
    if fate == SPARED:
        for place in range(size - 1, -1, -1):
            step(model, state, scratch, scratch.found[place] + 0, NEVER, NEVER, DIRECT)
        accepted = settle(model, state, scratch, odds)
        chain.accepted[STEM] += accepted
    else:
        time, recovery, route, falling = propose(model, state, scratch, root, PLACED, NEVER)
        accepted = settle_with(model, state, scratch, root, time, recovery, route, odds + falling)
    if accepted:
        state.counts.sources[0] = heir


@kernel(allocates=False)
def _first_heir(model: Model, state: State, root: int, but: int) -> tuple[int, float]:
    """The arc to the first to be infected of the nodes that the root leads to, or -1; and when."""
    facts, chosen, first = model.nodes[root], -1, NEVER
    for entry in range(facts.first_arc, facts.first_arc + facts.degree):
        arc = model.arcs[entry]
        if state.nodes[arc.neighbour].infection < first and arc.outgoing and arc.neighbour != but:
            chosen, first = entry, state.nodes[arc.neighbour].infection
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
def _draw_contact(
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
    return facts.first_arc + offset, time, math.log(total / (width * level))


@kernel(inline=True)
def _leave_contact(
    model: Model, state: State, scratch: Scratch, heir: int, entry: int
) -> tuple[float, float]:
    """The reverse: any moment in a window, and the Hastings ratio. `entry` is the root's arc."""
    arc, time = model.arcs[entry], state.nodes[heir].infection
    level = arc.outgoing * contact_level(model.transmission.contacts, arc.outgoing_contacts, time)
    since, width, total = _window(model, state, scratch, heir)
    odds = math.log(width * level / total) if level else -math.inf
    return since + width * uniform(scratch.chain), odds


@kernel(allocates=False)
def _window(model: Model, state: State, scratch: Scratch, heir: int) -> tuple[float, float, float]:
    """A random one around the heir's infection: its start, its width, and the contact within it.

    The running sum of that over the heir's arcs is left in `scratch.sums`.
    """
    chain, facts, contacts = scratch.chain, model.nodes[heir], model.transmission.contacts
    width = model.priors.duration_in_time / 2 * 0.01 ** uniform(chain)
    if not math.isnan(model.evidence[heir].date):
        error = dated_infection(model.incubation, state.parameters, model.evidence[heir])[1]
        width = error * (1 + 3 * uniform(chain))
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
def _lead_rate(
    model: Model, state: State, chain: Chain, root: int, fate: int, kinds: int, strength: float
) -> float:
    """That of the root's first event. A side branch allows for any up to that of this arc alone."""
    rate = first_event_rate(model, state, root)
    if fate == SPARED:
        rate *= (edge_rate(state.parameters, kinds) * strength / rate) ** uniform(chain)
    return rate


@kernel(inline=True)
def _starts_by_date(model: Model, root: int) -> bool:
    return has_contacts(model.transmission) and not math.isnan(model.evidence[root].date)


@kernel(inline=True)
def _draw_start(
    model: Model, state: State, chain: Chain, root: int, handed_on: float, rate: float
) -> float:
    generation_time = model.transmission.generation_time
    if _starts_by_date(model, root):
        return draw_near_date(model, state, chain, root)
    if generation_time.average:
        share = uniform(chain) * generation_time.cumulative[-1]
        return handed_on - own_delay(generation_time, share)
    return handed_on + math.log(uniform(chain)) / rate


@kernel(inline=True)
def _log_start(
    model: Model, state: State, root: int, handed_on: float, rate: float, start: float
) -> float:
    generation_time, lead = model.transmission.generation_time, handed_on - start
    if _starts_by_date(model, root):
        return math.log(density_near_date(model, state, root, start))
    if generation_time.average:
        return math.log(delay_density(generation_time, lead) * (lead < generation_time.length))
    return math.log(rate) - rate * lead
