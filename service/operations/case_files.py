"""Files of cases as evidence, and searches in them."""

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import BinaryIO

import loaders
from hideseek.errors import InvalidInputError
from hideseek.estimators import locate_source, uses
from hideseek.interface import in_prose, quoted
from hideseek.network import NamedGraph
from service.schemas import (
    CaseFile,
    CaseFileOptions,
    LocateOptions,
    LocateRequest,
    Location,
    Reading,
)


def read_case_file(
    network: NamedGraph,
    file: Path | BinaryIO,
    filename: str | None,
    how: CaseFileOptions,
    limits: loaders.Limits,
    groups: Sequence[str] = (),
) -> CaseFile:
    """`groups` are the columns that made the network, if that came from this very file."""
    options = how.model_dump(include=set(CaseFileOptions.model_fields))
    cases = loaders.read_cases(
        file, filename=filename, limits=limits, known=network.knows, other_columns=groups, **options
    )
    return CaseFile.model_construct(
        infected=cases.infected,
        recovered=cases.recovered or None,
        healthy=cases.healthy,
        infected_at=_as_json(cases.infected_at),
        healthy_at=_as_json(cases.healthy_at),
        reading=_reading(cases),
        warnings=list(cases.warnings),
    )


def _as_json(times: Mapping[str, float | date]) -> dict[str, float | str]:
    return {node: t.isoformat() if isinstance(t, date) else t for node, t in times.items()}


def read_for_search(
    network: NamedGraph,
    file: Path | BinaryIO,
    filename: str | None,
    how: CaseFileOptions,
    limits: loaders.Limits,
    options: LocateOptions,
    groups: Sequence[str] = (),
) -> CaseFile:
    """Times that cannot be read stop only a search that would use them."""
    estimators = [options.estimator, *(options.compare if options.source is not None else ())]
    try:
        return read_case_file(network, file, filename, how, limits, groups)
    except InvalidInputError as error:
        if (
            how.time_column
            or how.dated_negatives
            or any(uses(name, "infected_at") for name in estimators)
        ):
            raise
        doubt = f"The times were left out. {error}"
    if not isinstance(file, Path):
        file.seek(0)
    timeless = how.model_copy(update={"time_column": "none"})
    cases = read_case_file(network, file, filename, timeless, limits, groups)
    cases.warnings.append(doubt)
    return cases


def as_request(cases: CaseFile, options: LocateOptions) -> LocateRequest:
    """The options' `recovered`, `healthy` and `healthy_at` add to the file's."""
    fields = {name: getattr(options, name) for name in LocateOptions.model_fields}
    fields |= {"infected": cases.infected, "infected_at": cases.infected_at}
    for state in ("recovered", "healthy"):
        if cases[state] is not None:
            fields[state] = [*cases[state], *(fields[state] or ())]
    if cases.healthy_at:
        fields["healthy_at"] = cases.healthy_at | (fields.get("healthy_at") or {})
    return LocateRequest.model_construct(**fields)


def search(network: NamedGraph, request: LocateRequest, cases: CaseFile | None = None) -> Location:
    """The answer to a request that lists its cases. If they came from a file, it says how."""
    found = locate_source(network, request.evidence(), request, request.source)
    if cases is None:
        return Location.extending(found)
    warnings = [*cases.warnings, *found.warnings]
    return Location.extending(found, reading=cases.reading, warnings=warnings)


def _reading(cases: "loaders.Cases") -> Reading:
    columns = {
        "ids": [cases.id_column],
        "states": cases.status_columns,
        "times": [cases.time_column],
    }
    used = [
        f"{role} from the column{'s' * (len(names) > 1)} {quoted(names)}"
        for role, names in columns.items()
        if any(names)
    ]
    states = ("infected", "recovered", "healthy", "unknown")
    counts = {state: len(getattr(cases, state)) for state in states}
    found = [f"{count:,} {state}" for state, count in counts.items() if count]
    found += [f"{len(cases.healthy_at):,} with a dated negative test"] * bool(cases.healthy_at)
    summary = f"{in_prose(found or ['No nodes'])}, with {in_prose(used or ['ids from a list'])}."
    if cases.status_column is None and cases.infected and not cases.healthy:
        summary += " No status is given, so everyone listed counts as a case."
    return Reading(
        id_column=cases.id_column,
        status_column=cases.status_column,
        status_columns=list(cases.status_columns),
        time_column=cases.time_column,
        timed=len(cases.infected_at),
        dated_negatives=len(cases.healthy_at),
        summary=summary,
        **counts,
    )
