"""A search's tables and an outbreak's evidence as CSV."""

from hideseek.estimators import Table
from loaders.writers import Export, export_rows
from service.schemas import Location, Outbreak

_LABEL_COLUMNS = {"id": "label", "infector": "infector_label"}


def export_search(found: Location, table: Table = "ranking") -> Export:
    """Display names follow in columns of their own, where there are any."""
    if table == "ranking":
        return _export_ranking(found)
    names, rows = found._table(table)
    labelled = [name for name in _LABEL_COLUMNS if name in names and found.labels]
    cells = [
        [*(row[name] for name in names), *(found.labels.get(row[name]) for name in labelled)]
        for row in rows
    ]
    return export_rows([*names, *map(_LABEL_COLUMNS.__getitem__, labelled)], cells, table)


def _export_ranking(found: Location) -> Export:
    credible = None if found.credible_set is None else set(found.credible_set)
    header = ["rank", "id", "label", *(["probability", "credible"] if credible else ["score"])]
    rows = [
        [place, r.id, found.labels.get(r.id), r.score, *([r.id in credible] if credible else [])]
        for place, r in enumerate(found.ranking, 1)
    ]
    return export_rows(header, rows, "ranking")


def export_evidence(outbreak: Outbreak) -> Export:
    evidence = outbreak.evidence
    states = {
        "infected": evidence["infected"],
        "recovered": evidence["recovered"] or [],
        "healthy": evidence["healthy"],
    }
    times = evidence["infected_at"]
    time = "onset" if "onset_at" in outbreak.infections[0] else "infected_at"
    header = ["id", "status", time][: 3 if times else 2]
    rows = [
        [node, state, times.get(node)][: len(header)]
        for state, nodes in states.items()
        for node in nodes
    ]
    return export_rows(header, rows, "evidence")
