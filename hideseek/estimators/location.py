"""A search's result, as users get it."""

from collections.abc import Iterator
from datetime import datetime
from typing import TYPE_CHECKING, Annotated, Any, Generic, Literal, get_args

from pydantic import Field, WithJsonSchema

from hideseek.errors import InvalidInputError
from hideseek.estimators.registry import ESTIMATORS
from hideseek.interface import (
    LABELS,
    Distance,
    FrameLibrary,
    Node,
    Record,
    Result,
    as_frame,
    node_list,
    node_name,
)
from hideseek.network import one_of

if TYPE_CHECKING:
    import networkx
    import pandas
    import polars
    from matplotlib.axes import Axes

Table = Literal["ranking", "infectors", "likely_infected", "timeline"]

_Time = float | str | None
"""A number, or an ISO date in UTC where the evidence has dates."""
_TIMES = ("reported_at", "infected_at", "contact_start", "contact_end")

# In the library it may also be the name of a user's function.
_Estimator = Annotated[str, WithJsonSchema({"type": "string", "enum": list(ESTIMATORS)})]


class Ranked(Record, Generic[Node]):
    """A candidate for the source. What its score means depends on the estimator."""

    id: Node
    score: float
    probability: float | None = Field(None, exclude_if=lambda value: value is None)
    """Of being a source. Left out where the estimator gives none."""


class NextTest(Record, Generic[Node]):
    """A node that is worth testing."""

    id: Node
    information: float
    """The bits that its result is expected to give about the source."""


class Estimate(Record, Generic[Node]):
    """How near an estimator came to the true source."""

    estimator: _Estimator
    centers: list[Node]
    hop_error: float | None
    """The mean hops from the true source to these centers. Null if no path leads there."""
    detection_probability: float
    """The chance that a center picked at random is the true source."""


class TrueSource(Record):
    """Where the chosen estimator puts the true source."""

    rank: int | None
    """1 plus the number of nodes with a better score. Null if the estimator does not rank it."""
    tied: int | None
    """How many other nodes have the same score."""
    probability: float | None
    """Null where the estimator gives none, like `credible`."""
    credible: bool | None
    """Whether it is in the credible set."""


class Interval(Record):
    """A parameter's median, and the ends of its 90% interval."""

    median: float
    low: float
    high: float


class Infector(Record, Generic[Node]):
    """Who may have infected a case. This is a lead, not proof about a person."""

    id: Node
    infector: Node | None
    """Null: nobody in the network, so the case is a source or came from outside."""
    probability: float
    contact_start: _Time = None
    """With `temporal`, the contact during which it probably happened."""
    contact_end: _Time = None


class LikelyCase(Record, Generic[Node]):
    """A node that is not listed as a case, and the probability that it was infected."""

    id: Node
    probability: float


class TimedCase(Record, Generic[Node]):
    """A listed case on the timeline."""

    id: Node
    reported_at: _Time
    """The time that the evidence gives, such as the onset."""
    infected_at: _Time
    """The median of its inferred time of infection."""


class Location(Result, Generic[Node]):
    """The answer of `locate`: the likely sources, best first, and what else the estimator infers.

    `to_frame()` gives its tables, `to_networkx()` who infected whom, and `plot()` a picture.
    """

    estimator: _Estimator
    distance: Distance
    radius: int
    observed_count: int
    observed: list[Node] | None
    """The nodes drawn, where `fraction` is below 1."""
    centers: list[Node]
    """All the nodes that tie for the estimator's first place. For several sources, one for each."""
    sources: int
    """How many sources the centers stand for."""
    infection_range: int
    """Hops from the first center to the farthest observed node. For several, from the nearest."""
    suspects: list[Node]
    """Nearest first."""
    suspect_hops: list[int]
    """Each suspect's distance from the nearest center."""
    ranking: list[Ranked[Node]]
    """Best first."""
    level: float | None
    credible_set: list[Node] | None
    """The fewest nodes that hold the source with the probability `level`, likeliest first."""
    assumed: dict[str, str] | None
    """For each part of the model, what was given or inferred."""
    parameters: dict[str, Interval] | None = None
    """The numbers behind `assumed`."""
    test_next: list[NextTest[Node]] | None
    """The nodes of unknown state whose result would say most."""
    infectors: list[Infector[Node]] | None = None
    """Each case's likely infectors: by case, and then likeliest first."""
    likely_infected: list[LikelyCase[Node]] | None = None
    """The nodes that may be cases though they are not listed, likeliest first."""
    timeline: list[TimedCase[Node]] | None = None
    """Beside `infectors`, the times of the listed cases, earliest first."""
    source: Node | None
    """The true source, where it is known."""
    true_source: TrueSource | None = None
    estimates: list[Estimate[Node]] | None
    """The result of each estimator in `compare`, where the true source is known."""
    labels: Annotated[dict[Node, str], LABELS]

    def facts(self) -> dict[str, object]:
        labels = self.labels
        facts: dict[str, object] = {
            "Observed": self.observed_count,
            f"Centers ({self.estimator})": node_list(self.centers, labels),
        }
        if self.credible_set is None:
            facts["Infection range"] = self.infection_range
            facts[f"Suspects (radius {self.radius})"] = node_list(self.suspects, labels)
        else:
            facts["Likeliest"] = self._chances([(r.id, r.score) for r in self.ranking])
            facts[f"Credible set ({100 * (self.level or 0):g}%)"] = node_list(
                self.credible_set, labels
            )
        if self.test_next:
            facts["Test next"] = node_list([test.id for test in self.test_next[:5]], labels)
        roots = [r for r in self.infectors or () if r.infector is None and r.probability > 0.5]
        if len(roots) > 1:
            facts["Probably from outside"] = node_list([row.id for row in roots], labels)
        if unlisted := [r for r in self.likely_infected or () if r.probability > 0.5]:
            facts["Probably infected too"] = self._chances(
                [(r.id, r.probability) for r in unlisted]
            )
        for part, words in (self.assumed or {}).items():
            name, _, kind = part.partition(":")
            facts[name.replace("_", " ").capitalize() + f" ({kind})" * bool(kind)] = words
        if self.source is not None:
            facts["True source"] = ", ".join([node_name(self.source, labels), *self._standing()])
        return facts

    def _chances(self, chances: list[tuple[Node, float]]) -> str:
        return ", ".join(f"{node_name(node, self.labels)} {p:.1%}" for node, p in chances[:5])

    def _standing(self) -> Iterator[str]:
        if (true := self.true_source) is None:
            return
        tie = f" (tied with {true.tied:,} more)" if true.tied else ""
        yield "not ranked" if true.rank is None else f"ranked {true.rank:,}{tie}"
        if true.probability is not None:
            yield f"at {true.probability:.1%}"
            yield f"{'inside' if true.credible else 'outside'} the credible set"

    def _table(self, table: Table = "ranking") -> tuple[list[str], list[Any]]:
        one_of("table", table, get_args(Table))
        if (rows := self[table]) is None:
            raise InvalidInputError(
                f"This answer has no `{table}`. Search with the estimator `posterior` for that."
            )
        if table == "ranking":
            return ["id", "score", "probability"][: 2 if self.credible_set is None else 3], rows
        if table == "infectors":
            has_contacts = any(row.contact_start is not None for row in rows)
            return list(Infector.model_fields)[: None if has_contacts else 3], rows
        return list((TimedCase if table == "timeline" else LikelyCase).model_fields), rows

    def to_frame(
        self, library: FrameLibrary = "pandas", *, table: Table = "ranking"
    ) -> "pandas.DataFrame | polars.DataFrame":
        """The ranking, or another of the answer's tables, as a pandas or a Polars frame."""
        names, rows = self._table(table)
        return as_frame(names, map(_with_dates, rows), library)

    def to_networkx(self) -> "networkx.DiGraph[Any]":
        """Who may have infected whom: an edge with its `probability` for each row of `infectors`.

        A listed case has its times, and `from_outside`, the probability that nobody in the network
        infected it. Any other node has `listed` false.
        """
        import networkx

        _, rows = self._table("infectors")
        graph: networkx.DiGraph[Any] = networkx.DiGraph()
        graph.add_nodes_from((r.infector for r in rows if r.infector is not None), listed=False)
        for case in self.timeline or ():
            graph.add_node(case.id, listed=True, from_outside=0.0, **_attributes(case))
        for row in rows:
            if row.infector is None:
                graph.add_node(row.id, from_outside=row.probability)
            else:
                graph.add_edge(row.infector, row.id, **_attributes(row))
        return graph

    def plot(
        self, ax: "Axes | None" = None, *, kind: Literal["network", "timeline"] = "network"
    ) -> "Axes":
        """Draw the cases, the centers, the suspects and, if known, the true source.

        The `"timeline"` has a row for each case, at its time and under its likeliest infector.
        """
        from hideseek.plots import draw_search, draw_timeline

        one_of("kind", kind, ["network", "timeline"])
        if kind == "timeline":
            cases = list(map(_with_dates, self._table("timeline")[1]))
            return draw_timeline(cases, self.infectors or [], self.labels, ax)
        network, cases, healthy = self._for_drawing()
        return draw_search(network, vars(self), cases, healthy, ax)


def _with_dates(row: Record) -> dict[str, Any]:
    return {
        name: datetime.fromisoformat(value) if name in _TIMES and isinstance(value, str) else value
        for name, value in vars(row).items()
    }


def _attributes(row: Record) -> dict[str, Any]:
    """Without None, which graph files cannot hold."""
    fields = vars(row).items()
    return {name: v for name, v in fields if v is not None and name not in ("id", "infector")}
