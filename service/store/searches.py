"""Searches in Neo4j.

A search is a summary node, a RANKS edge to each node that it names, a MAY_HAVE_INFECTED edge for
each likely transmission, the answer and a drawing.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from service.store.connections import Row, Transaction
from service.store.database import Database
from service.store.records import edited
from service.store.results import Results, in_runs
from service.store.search_drawings import Infectors, draw_search

_SEARCHES = Results(
    "search", "searches", frozenset(("id", "network", "network_version", "estimator", "created_at"))
)


@dataclass(frozen=True, eq=False)
class SearchNodes:
    """The nodes that a search names, as ranks.

    `ranking` is best first, and `scores` and `probabilities` run beside it. The other three may
    hold nodes that are not in it. Each of `infectors` is a case, its infector or -1 for nobody in
    the network, and the probability of that.
    """

    ranking: NDArray[Any]
    scores: NDArray[Any]
    probabilities: NDArray[Any] | None
    centers: NDArray[Any]
    suspects: NDArray[Any]
    credible: NDArray[Any]
    infectors: Sequence[tuple[int, int, float]] = ()

    def columns(self) -> dict[str, list[Any]]:
        """An entry for each node: the ranking, then the rest. A list that ends early says null."""
        ranking = np.asarray(self.ranking, np.int64)
        groups = {"center": self.centers, "suspect": self.suspects, "credible": self.credible}
        marked = np.concatenate([np.asarray(group, np.int64) for group in groups.values()])
        ranks = np.concatenate([ranking, np.setdiff1d(marked, ranking)])
        chances = np.empty(0) if self.probabilities is None else self.probabilities
        return {
            "ranks": ranks.tolist(),
            "places": list(range(1, len(ranking) + 1)),
            "scores": np.asarray(self.scores, np.float64).tolist(),
            "probabilities": np.asarray(chances, np.float64).tolist(),
            **{name: np.isin(ranks, group).tolist() for name, group in groups.items()},
        }

    def likeliest_infectors(self) -> Infectors:
        likeliest: Infectors = {}
        for case, infector, probability in self.infectors:
            if case not in likeliest or probability > likeliest[case][1]:
                likeliest[case] = infector, probability
        return likeliest


def write_search(
    database: Database, network: Row, summary: Row, nodes: SearchNodes, answer: str
) -> None:
    """Store a search. `summary` is flat, and `answer` is any text, to be given back as it is."""
    columns = nodes.columns()
    summary = summary | {"network_version": network["version"]}
    draft = {"id": summary["id"], "version": network["version"]}

    ranked, transmissions = len(columns["ranks"]), [row for row in nodes.infectors if row[1] >= 0]

    def create(transaction: Transaction, query: str, count: int, values: Row) -> None:
        if transaction.row(query, **draft, **values)["created"] != count:
            raise edited(network["name"])

    def write_edges(transaction: Transaction, part: slice) -> None:
        """The RANKS edges come first, and the transmissions after them."""
        first, stop, _ = part.indices(ranked + len(transmissions))
        if first < ranked:
            batch = {name: column[part] for name, column in columns.items()}
            runs, ends = in_runs(np.array(batch.pop("ranks"), np.int64))
            batch |= runs | {"ends": ends.tolist()}
            create(transaction, "create_search_edges", len(ends), batch)
        if rows := transmissions[max(first - ranked, 0) : max(stop - ranked, 0)]:
            cases, infectors, probabilities = map(list, zip(*rows, strict=True))
            runs, ends = in_runs(np.array([infectors, cases], np.int64))
            runs |= {"infectors": ends[0].tolist(), "cases": ends[1].tolist()}
            runs["probabilities"] = probabilities
            create(transaction, "create_transmissions", len(rows), runs)

    def publish(transaction: Transaction) -> None:
        draw_search(transaction, summary, columns, nodes.likeliest_infectors())
        transaction.run("publish_search", **draft, properties=summary, answer=answer)

    count = ranked + len(transmissions)
    _SEARCHES.write(database, network, summary["id"], count, write_edges, publish)


def find_search(database: Database, search_id: str) -> Row:
    return _SEARCHES.find(database, search_id)


def read_search(database: Database, search_id: str) -> tuple[Row, str]:
    """A search's summary and answer."""
    answer = database.ask("read_search_answer", id=search_id)["answer"]
    summary = find_search(database, search_id)  # Still published, so whole during the read.
    if not isinstance(answer, str):
        raise edited(search_id, "search")
    return summary, answer


def list_searches(database: Database, name: str, offset: int, limit: int) -> tuple[list[Row], int]:
    return _SEARCHES.page(database, name, offset, limit)


def delete_search(database: Database, search_id: str) -> None:
    _SEARCHES.delete(database, search_id)
