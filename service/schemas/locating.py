"""The administrator's tools: locating a source, and outbreaks to try that on."""

from datetime import datetime
from typing import Annotated, Any

from pydantic import Field, StrictFloat, StrictStr

from hideseek import estimators, outbreaks
from hideseek.interface import LABELS, Options, Record
from service.schemas.cases import Reading
from service.schemas.common import NodeName, Nodes, examples

_Time = StrictFloat | StrictStr
_Times = Annotated[dict[str, _Time | None], Field(fail_fast=True)]


class LocateOptions(estimators.SearchOptions):
    """All of a search but its cases, which may come from a file."""

    heading = "Evidence"

    recovered: Nodes | None = None
    """They count as having been infected. If given, the `infected` have not recovered."""
    healthy: Nodes | None = None
    """They were never infected."""
    healthy_at: _Times | None = None
    """The time of a node's last negative test. It may have been infected since."""
    observed_at: _Time | None = None
    """When the evidence ends, on the clock of `infected_at` and of the contacts."""
    prior: Annotated[dict[str, StrictFloat], Field(fail_fast=True)] | None = None
    """How likely a node is beforehand to be the source, relative to 1 for the others."""
    source: NodeName | None = None
    """The true source, if known: the answer then says how far each estimator lands from it."""
    note: Annotated[str, Field(max_length=5000)] | None = None
    """Where the evidence came from, in words. A stored search keeps it in its `request`."""
    save: bool = False
    """Store the search in Neo4j."""


class LocateRequest(LocateOptions):
    model_config = examples(
        {"infected": ["0", "1", "2", "3"], "radius": 2},
        {"infected": ["0", "386", "395"], "healthy": ["451"], "estimator": "posterior"},
    )
    heading = "Evidence"

    infected: Nodes | None = None
    """Give this or `plan`."""
    infected_at: _Times | None = None
    """A number or an ISO date, for any of the infected. The outbreak's start is unknown."""
    plan: Annotated[str, Field(max_length=100)] | None = None
    """A stored plan's id. Its nodes are the infected ones, and its source is the true one."""

    def evidence(self) -> "estimators.Evidence":
        given = estimators.Evidence(*(getattr(self, name) for name in estimators.EVIDENCE_FIELDS))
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

    source: NodeName | Annotated[Nodes, Field(min_length=1)]
    """A node, or a list of nodes that begin together."""


class Outbreak(outbreaks.Outbreak[str]):
    network: str
