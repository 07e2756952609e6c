"""Edge tables with kinds and contact times."""

import numpy as np

from hideseek.network import ContactTimes, EdgeKinds, fold_edges
from loaders import EdgeTable

KINDS = ["home", "=ward, <b>", "école 1", "a\\b"]


def annotated_table(u, v, ordered, weights, kinds, times):
    """The last node has no edge."""
    pairs = fold_edges(u, v, weights, ordered).annotated(u, v, ordered, kinds=kinds, times=times)
    fields = {k: value for k, value in vars(pairs).items() if k not in ("loops", "repeats")}
    ids = [str(node) for node in range(max(*u, *v) + 2)]
    return EdgeTable(ids, directed=pairs.directions is not None, **fields)


def random_table(seed, ordered, weighted, kinds, times):
    """`times` is None, "numbers" or "dates". One pair has far more contacts than the others."""
    draw = np.random.default_rng(seed)
    u, v = draw.integers(0, 14, (2, 300))
    u[:90], v[:90] = 3, 2
    weights = draw.choice([0.1, 2.0], 300) if weighted else None
    starts = draw.uniform(-60_000, 9_000, 300)
    return annotated_table(
        u,
        v,
        ordered,
        weights,
        EdgeKinds.from_codes(KINDS, draw.integers(0, 4, 300)) if kinds else None,
        ContactTimes.checked(starts, starts + 500, times == "dates") if times else None,
    )


def assert_same(found, table):
    """The two have the same nodes, edges, direction, weights, kinds and contacts."""

    def parts(of):
        contacts = of.contacts
        names = ("ids", "sources", "targets", "directions", "weights", "reverse_weights")
        return (
            {name: getattr(of, name) for name in names}
            | (vars(of.kinds) if of.kinds else {})
            | (vars(contacts.times) if contacts else {})
            | ({"offsets": contacts.offsets, "backward": contacts.backward} if contacts else {})
        )

    assert parts(found).keys() == parts(table).keys()
    for name, value in parts(table).items():
        np.testing.assert_array_equal(parts(found)[name], value, name, strict=True)
