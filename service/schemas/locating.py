"""The administrator's tools: locating a source, and outbreaks to try that on."""

from datetime import datetime
from typing import Annotated, Any

from pydantic import Field, StrictFloat, StrictStr

from hideseek import estimators, outbreaks
from hideseek.interface import LABELS, Options, Record
from service.schemas.cases import Reading
from service.schemas.common import NodeName, Nodes, examples


class LocateOptions(estimators.SearchOptions):
    source: NodeName | None = None
    """The true source, if known: the answer then says how far each estimator lands from it."""
    recovered: Nodes | None = None
    """They count as having been infected. If given, the `infected` have not recovered."""
    healthy: Nodes | None = None
    """They were never infected."""
    save: bool = False
    """Store the search in Neo4j."""


class LocateRequest(LocateOptions):
    model_config = examples(
        {"infected": ["0", "1", "2", "3"], "radius": 2},
        {"infected": ["0", "386", "395"], "healthy": ["451"], "estimator": "posterior"},
    )

    infected: Nodes | None = None
    """Give this or `plan`."""
    infected_at: (
        Annotated[dict[str, StrictFloat | StrictStr | None], Field(fail_fast=True)] | None
    ) = None
    """A number or an ISO date, for any of the infected. The outbreak's start is unknown."""
    plan: Annotated[str, Field(max_length=100)] | None = None
    """A stored plan's id. Its nodes are the infected ones, and its source is the true one."""

    def evidence(self) -> "estimators.Evidence":
        given = estimators.Evidence(self.infected, self.recovered, self.healthy, self.infected_at)
        given.require_cases_or_plan(self.plan is not None, self.source is not None)
        return given


class Location(estimators.Location[str]):
    network: str
    reading: Reading | None = None
    """Where the cases came from a file."""
    id: str | None = None
    """Null for a search that was not saved, like the next three."""
    request: dict[str, Any] | None = None
    """The body of `locate` that repeats it."""
    created_at: datetime | None = None
    browser_url: str | None = None
    """Opens Neo4j Browser on this search alone."""


class SearchSummary(Record):
    id: str
    network: str
    estimator: str
    observed_count: int
    centers: list[str]
    created_at: datetime
    browser_url: str


class MapRequest(Options):
    model_config = examples({"groups": [["0"], ["386", "395"]]})

    groups: Annotated[list[Nodes], Field(min_length=1, max_length=20, fail_fast=True)]
    """Lists of nodes, the most important first, which paths lead to. Unknown ids are skipped."""


class NetworkMap(Record):
    network: str
    ids: list[str]
    """At most 5,000."""
    labels: Annotated[dict[str, str], LABELS]
    points: list[list[float]]
    """The x and y of each of `ids`."""
    edges: list[list[int]]
    """At most 15,000 pairs of places in `ids`."""
    aliases: dict[str, str]
    """The id of each display name that was given."""


class OutbreakRequest(outbreaks.OutbreakOptions):
    model_config = examples({"source": "0", "model": "si", "max_infected": 50, "seed": 1})

    source: NodeName


class Outbreak(outbreaks.Outbreak[str]):
    network: str
