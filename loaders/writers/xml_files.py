"""GraphML and GEXF, written piece by piece."""

import re
from collections.abc import Iterator
from xml.sax.saxutils import escape, quoteattr

from hideseek.errors import InvalidInputError
from loaders.edges import ORDERED
from loaders.writers.drawing import Drawing, Record, plain

_TYPES: dict[type, str] = {float: "double", bool: "boolean", str: "string"}
_ENTITIES = {'"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def check_xml(drawing: Drawing) -> None:
    if text := next(filter(_NOT_XML.search, drawing.texts()), None):
        raise InvalidInputError(
            f"XML cannot hold the control character in {text!r}. Export CSV or JSON."
        )


def write_graphml(drawing: Drawing) -> Iterator[str]:
    def data(kind: str, columns: dict[str, type], values: Record) -> str:
        pairs = zip(columns, values, strict=True)
        return "".join(f'<data key="{kind}_{c}">{_text(value)}</data>' for c, value in pairs)

    graph_columns: dict[str, type] = {ORDERED: bool} if drawing.ordered else {}
    kinds = {"graph": graph_columns, "node": drawing.node_columns, "edge": drawing.edge_columns}
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield '<key id="label" for="node" attr.name="label" attr.type="string"/>\n'
    for kind, columns in kinds.items():
        for column, type_ in columns.items():
            yield (
                f'<key id="{kind}_{column}" for="{kind}" attr.name="{column}" '
                f'attr.type="{_TYPES[type_]}"/>\n'
            )
    about = data("graph", graph_columns, [True] * len(graph_columns))
    yield f'<graph edgedefault="{_direction(drawing)}">{about}\n'
    for node, *values in drawing.nodes():
        label = drawing.labels.get(node)
        named = "" if label is None else f'<data key="label">{escape(label)}</data>'
        inner = named + data("node", drawing.node_columns, values)
        yield f"<node id={quoteattr(node)}>{inner}</node>\n"
    for source, target, *values in drawing.edges():
        inner = data("edge", drawing.edge_columns, values)
        yield f"<edge source={quoteattr(source)} target={quoteattr(target)}>{inner}</edge>\n"
    yield "</graph>\n</graphml>\n"


def write_gexf(drawing: Drawing) -> Iterator[str]:
    def data(values: dict[str, object]) -> str:
        inner = "".join(f'<attvalue for="{c}" value="{_text(v)}"/>' for c, v in values.items())
        return inner and f"<attvalues>{inner}</attvalues>"

    # The format has a place of its own for weights.
    edge_columns = {name: kind for name, kind in drawing.edge_columns.items() if name != "weight"}
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n'
    if drawing.ordered:
        yield f"<meta><keywords>{ORDERED}</keywords></meta>\n"
    yield f'<graph defaultedgetype="{_direction(drawing)}" mode="static">\n'
    for kind, columns in (("node", drawing.node_columns), ("edge", edge_columns)):
        if columns:
            yield f'<attributes class="{kind}" mode="static">\n'
            for column, type_ in columns.items():
                yield f'<attribute id="{column}" title="{column}" type="{_TYPES[type_]}"/>\n'
            yield "</attributes>\n"
    yield "<nodes>\n"
    for node, *values in drawing.nodes():
        names = f"id={quoteattr(node)} label={quoteattr(drawing.labels.get(node) or node)}"
        yield f"<node {names}>{data(dict(zip(drawing.node_columns, values, strict=True)))}</node>\n"
    yield "</nodes>\n<edges>\n"
    for number, (source, target, *values) in enumerate(drawing.edges()):
        others = dict(zip(drawing.edge_columns, values, strict=True))
        ends = f'id="{number}" source={quoteattr(source)} target={quoteattr(target)}'
        weight = f' weight="{others.pop("weight")}"' if "weight" in others else ""
        yield f"<edge {ends}{weight}>{data(others)}</edge>\n"
    yield "</edges>\n</graph>\n</gexf>\n"


def _text(value: object) -> str:
    """For an element or an attribute, in which a parser would turn white space into spaces."""
    return escape(value, _ENTITIES) if isinstance(value, str) else plain(value)


def _direction(drawing: Drawing) -> str:
    return "directed" if drawing.directed else "undirected"
