"""A whole outbreak from named sources, and the evidence that it leaves."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from hideseek.errors import InvalidInputError
from hideseek.interface import in_prose, quoted
from hideseek.network import ROW_BYTES, Contacts, Floats, NamedGraph, Strengths, to_datetime
from hideseek.outbreaks.options import OutbreakOptions
from hideseek.outbreaks.outbreak_result import Evidence, Infection, Outbreak
from hideseek.outbreaks.spreading import Spread, simulate
from hideseek.runtime import claim_memory

_PARAMETERS = {
    "si": ["infection_rate"],
    "sir": ["infection_rate", "recovery_rate"],
    "ic": ["probability"],
}


def run_outbreak(network: NamedGraph, source: Any, options: OutbreakOptions) -> Outbreak[Any]:
    """`source` is a node, or a list of them."""
    named = source if isinstance(source, list) else [source]
    sources = list(dict.fromkeys(network.rank(node) for node in named))
    if not 0 < len(sources) <= (options.max_infected or len(sources)):
        raise InvalidInputError("Give at least one source, and no more than `max_infected`.")
    read = ["model", "seed", "max_infected", "generation_time", "outside_rate", "mixing_rate"]
    contacts, start, max_time = _contacts(network, options)
    spread = simulate(
        network.graph,
        sources,
        strengths=_strengths(network, options),
        contacts=contacts,
        start=start,
        max_time=max_time,
        **{name: getattr(options, name) for name in read + _PARAMETERS[options.model]},
    )
    claim_memory(ROW_BYTES * len(spread.nodes), "listing this outbreak")
    onsets = None
    if (incubation := options.incubation) is not None:
        random = np.random.default_rng([options.seed, 2])
        delays = random.gamma(incubation.shape, incubation.scale, len(spread.nodes))
        onsets = spread.infected_at + delays
        if not spread.was_stopped:
            spread = spread._replace(end=max(spread.end, float(onsets.max())))

    def on_the_clock(time: float) -> float | str:
        is_dated = contacts is not None and contacts.dated
        return to_datetime(start + time).isoformat() if is_dated else start + time

    infected = network.named(spread.nodes)
    return Outbreak.of(
        network,
        network=network.name,
        warnings=_warnings(network, options),
        source=infected[0],
        sources=infected[: len(sources)] if len(sources) > 1 else None,
        model=options.model,
        seed=options.seed,
        observation_time=spread.end,
        started_at=None if contacts is None else on_the_clock(0),
        infected_count=len(infected),
        infected=infected,
        infections=_infections(network, spread, onsets),
        evidence=_evidence(network, spread, onsets, options, on_the_clock),
        labels=network.labels_of(spread.nodes),
    )


def _contacts(
    network: NamedGraph, options: OutbreakOptions
) -> tuple[Contacts | None, float, float | None]:
    """Those to be used, the start on their clock, and how long the outbreak may run."""
    if not options.temporal:
        return None, 0.0, options.max_time
    contacts = network.required_contacts(options.directed)
    first, last = contacts.span
    if options.start_after >= last - first:
        raise InvalidInputError(
            f"`start_after` is {options.start_after:g}, but the contacts span {last - first:g}."
        )
    start = first + options.start_after
    return contacts, start, last - start if options.max_time is None else options.max_time


def _strengths(network: NamedGraph, options: OutbreakOptions) -> Strengths | None:
    """The kinds' rates become factors of `infection_rate`."""
    strengths, kinds = network.strengths(options.directed, options.weighted), network.kinds
    if not options.kind_rates:
        return strengths
    unknown = sorted(set(options.kind_rates) - set(kinds.names if kinds else ()))
    if kinds is None or unknown:
        known = f"the kinds {quoted(kinds.names)}" if kinds else "no kinds. Load it with `groups`"
        raise InvalidInputError(
            f"`kind_rates` names {quoted(unknown)}, but the edges have {known}."
        )
    rates = [options.kind_rates.get(name, options.infection_rate) for name in kinds.names]
    factors = np.zeros(len(kinds.masks))
    for bit, rate in enumerate(rates):
        factors += (kinds.masks >> bit & 1) * (rate / options.infection_rate)
    if strengths is None:
        return Strengths(network.graph, factors, factors)
    return Strengths(network.graph, factors * strengths.outgoing, factors * strengths.incoming)


def _warnings(network: NamedGraph, options: OutbreakOptions) -> list[str]:
    warnings = network.usage_warnings(
        options.directed, options.weighted, lambda flags: f"To use that, set {flags}."
    )
    if network.edges.contacts is not None and not options.temporal:
        warnings.append(
            "This outbreak does not use the times of the network's contacts. To use them, set "
            "`temporal`."
        )
    all_parameters = {name for names in _PARAMETERS.values() for name in names}
    for name in sorted(options.model_fields_set & all_parameters - set(_PARAMETERS[options.model])):
        models = in_prose([f"`{model}`" for model, names in _PARAMETERS.items() if name in names])
        warnings.append(f"The model `{options.model}` ignores `{name}`, which is for {models}.")
    return warnings


def _infections(network: NamedGraph, spread: Spread, onsets: Floats | None) -> list[Infection[Any]]:
    infections: list[Infection[Any]] = [
        {
            "id": node,
            "infected_by": None if by < 0 else network.nodes[by],
            "infected_at": time,
            "recovered_at": None if math.isnan(recovered) else recovered,
        }
        for node, by, time, recovered in zip(
            network.named(spread.nodes),
            spread.infected_by.tolist(),
            spread.infected_at.tolist(),
            spread.recovered_at.tolist(),
            strict=True,
        )
    ]
    for infection, onset in zip(
        infections, [] if onsets is None else onsets.tolist(), strict=False
    ):
        infection["onset_at"] = onset
    return infections


def _evidence(
    network: NamedGraph,
    spread: Spread,
    onsets: Floats | None,
    options: OutbreakOptions,
    on_the_clock: Callable[[float], Any],
) -> Evidence[Any]:
    """At least one case is listed: an outbreak that nobody sees is not investigated."""
    random = np.random.default_rng([options.seed, 1])
    listing, timing = random.random((2, len(spread.nodes)))
    times = spread.infected_at if onsets is None else onsets
    is_to_come = times > spread.end
    listing, timing = listing + is_to_come, timing + is_to_come
    order = np.argsort(spread.nodes)
    listed = order[(listing[order] < options.reporting_rate) | (order == listing.argmin())]
    timed = listed[timing[listed] < options.timing_rate]
    is_contact = network.graph.distances(spread.nodes[listed], 1) == 1
    is_contact[spread.nodes] = False
    contacts = np.flatnonzero(is_contact)
    ill = np.isnan(spread.recovered_at[listed])
    recovered = network.named(spread.nodes[listed[~ill]])
    reported = map(on_the_clock, times[timed].tolist())
    evidence: Evidence[Any] = {
        "infected": network.named(spread.nodes[listed[ill]]),
        "recovered": recovered if options.model == "sir" else None,
        "healthy": network.named(contacts[random.random(len(contacts)) < options.testing_rate]),
        "infected_at": dict(zip(network.named(spread.nodes[timed]), reported, strict=True)),
    }
    if options.temporal or (onsets is not None and len(timed)):
        evidence["observed_at"] = on_the_clock(spread.end)
    return evidence
