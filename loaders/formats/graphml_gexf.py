"""GraphML, XGMML and GEXF of any version.

Namespaces are ignored, since real files spell them in many ways.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from hideseek.errors import InvalidInputError
from loaders.edges import ORDERED, Draft, counted, quoted
from loaders.formats.xml_text import XmlStream
from loaders.tables import EdgeAttributes

_ROOTS = {"graphml": "graphml", "gexf": "gexf", "graph": "graphml"}  # the last is XGMML
_LABELS = ("label", "name", "nodelabel", "shared name", "title", "id")  # the best first
_DIRECTIONS = dict.fromkeys(("true", "1", "directed"), True) | dict.fromkeys(
    ("false", "0", "undirected", "mutual"), False
)
_NOT_DATA = frozenset({"id", "source", "target", "directed", "type", "networkx_key"})
_CONTAINERS = frozenset({"attvalues", "graph", "nodes", "edges", "node", "edge"})
_MOST_VALUES = 1000
_MOST_PIECES = 10_000


@dataclass(slots=True)
class _Item:
    """A node with its id, or an edge with its two. `depth` is that of its element."""

    holder: str
    ids: tuple[str, ...]
    depth: int
    directed: bool | None = None
    values: dict[str, str] = field(default_factory=dict)

    def note(self, name: str, value: str) -> None:
        if not self.values.get(name) and len(self.values) < _MOST_VALUES:
            self.values[name] = value


class XmlReader(XmlStream):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self.draft, self.annotations = draft, EdgeAttributes(draft)
        self.format = ""
        self.path: list[str] = []
        self.tags: dict[str, str] = {}  # without their prefixes
        self.items: list[_Item] = []  # yEd's groups hold further nodes and edges
        self.keys: dict[tuple[str, str], str] = {}  # names, by what they are for and their id
        self.holder = self.key = ""  # what the latest key is for, and its name
        self.edge_defaults: dict[str, str] = {}
        self.directions: list[bool | None] = []  # of the graphs that are open
        self.graphs = self.hyperedges = 0
        self.is_dynamic = self.is_ordered = False
        self.readers: list[tuple[int, Callable[[str], None]]] = []  # of open elements' text
        self.text: list[str] = []

    def read(self, text: str) -> str:
        """Returns the format."""
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self.parser.CharacterDataHandler = self._characters
        self.feed(text, self.draft.progress)
        self.annotations.finish()
        for count, warning in (
            (self.is_dynamic, "Dropped the times at which nodes and edges exist."),
            (self.graphs > 1, f"Read the first of {self.graphs:,} graphs in the file."),
            (self.hyperedges, f"Dropped {counted(self.hyperedges, 'hyperedge')}."),
        ):
            if count:
                self.draft.warnings.append(warning)
        self.draft.warn_of_undeclared()
        return self.format

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self.unheard = 0
        tag = self.tags.get(name) or self.tags.setdefault(name, name.rpartition(":")[2].lower())
        if not self.path:
            if tag not in _ROOTS:
                kind = "a web page" if tag == "html" else f"XML that begins with {quoted(tag)}"
                raise InvalidInputError(
                    f"The file is {kind}, not GraphML or GEXF. Export the network itself."
                )
            self.format = _ROOTS[tag]
        parent = self.path[-1] if self.path else ""
        self.path.append(tag)
        if len(self.path) > self.draft.limits.nesting:
            self.draft.limits.check("nesting", len(self.path), "The file")
        get = attributes.get
        if tag == "graph":
            self.graphs += not self.directions
            said = get("edgedefault") or get("defaultedgetype") or get("directed", "")
            usual = False if self.format == "gexf" else None
            outer = self.directions[-1] if self.directions else usual
            self.directions.append(_DIRECTIONS.get(said.lower(), outer))
            self.is_dynamic |= get("mode") == "dynamic"
        elif self.graphs > 1:
            return
        elif tag == "data" and self.items and self.items[-1].depth == len(self.path) - 1:
            item = self.items[-1]
            self._read_text(partial(item.note, self._key_name(item.holder, get("key", ""))))
        elif tag == "edge" and parent in ("graph", "edges"):
            directed = self.directions[-1] if self.directions else None
            if said := get("directed") or get("type", ""):
                directed = _DIRECTIONS.get(said.lower(), directed)
            ends = self._needed(attributes, "source"), self._needed(attributes, "target")
            self._open(_Item(tag, ends, len(self.path), directed), attributes)
        elif tag == "node" and parent in ("graph", "nodes"):
            self._open(_Item(tag, (self._needed(attributes, "id"),), len(self.path)), attributes)
        elif tag == "hyperedge":
            self.hyperedges += 1
        elif self.items:
            self._inside(self.items[-1], tag, attributes)
        else:
            self._about_graph(tag, parent, attributes)

    def _open(self, item: _Item, attributes: dict[str, str]) -> None:
        self.items.append(item)
        if len(attributes) > len(item.ids):
            for name, value in attributes.items():
                if (name := name.lower()) not in _NOT_DATA:
                    item.note(name, value)

    def _inside(self, item: _Item, tag: str, attributes: dict[str, str]) -> None:
        get, is_child = attributes.get, len(self.path) == item.depth + 1
        holder = item.holder
        if tag == "attvalue":
            item.note(self._key_name(holder, get("for") or get("id", "")), get("value", ""))
        elif tag == "att" and is_child:
            item.note(get("name", tag).lower(), get("value", ""))
        elif tag in ("nodelabel", "label.text") and holder == "node":
            self._read_text(partial(item.note, "nodelabel"))
        elif is_child and tag not in _CONTAINERS:  # such as GEXF's colours and positions
            item.note(tag, "")

    def _about_graph(self, tag: str, parent: str, attributes: dict[str, str]) -> None:
        get = attributes.get
        if tag == "attributes":
            self.holder = get("class", "node")
        elif tag in ("key", "attribute"):
            self.holder = get("for", "all") if tag == "key" else self.holder or "node"
            name = get("attr.name") or get("title") or get("yfiles.type") or get("id", "")
            self.key = self.keys[self.holder, get("id", "")] = name.lower()
            self.check_names(len(self.keys))
        elif tag == "default" and parent in ("key", "attribute") and self.holder in ("edge", "all"):
            if self.draft.weight_among([self.key]) is not None:
                self._read_text(partial(self.edge_defaults.__setitem__, self.key))
        elif tag == "keywords":
            self._read_text(lambda text: self._note_order(ORDERED in text))
        elif tag == "data" and self._key_name("graph", get("key", "")) == ORDERED:
            self._read_text(lambda text: self._note_order(text.strip() == "true"))

    def _note_order(self, is_ordered: bool) -> None:
        self.is_ordered = is_ordered

    def _key_name(self, holder: str, key: str) -> str:
        keys = self.keys
        return keys.get((holder, key)) or keys.get(("all", key)) or key.lower()

    def _read_text(self, reader: Callable[[str], None]) -> None:
        self.readers.append((len(self.path), reader))
        self.text = []

    def _characters(self, text: str) -> None:
        self.unheard = 0
        if self.readers and len(self.text) < _MOST_PIECES:
            self.text.append(text)

    def _end(self, name: str) -> None:
        depth = len(self.path)
        if self.readers and self.readers[-1][0] == depth:
            self.readers.pop()[1]("".join(self.text))
            self.text = []
        if self.path.pop() == "graph":
            self.directions.pop()
        elif self.items and self.items[-1].depth == depth:
            item = self.items.pop()
            (self._add_node if item.holder == "node" else self._add_edge)(item)

    def _add_node(self, item: _Item) -> None:
        node, values = item.ids[0], item.values
        labels = [text for kind in _LABELS if (text := values.get(kind, "").strip())]
        label = next((label for label in labels if label != node), node if labels else None)
        self.draft.node(node, label)
        # igraph gives each node its number as an attribute "id".
        kept = ("", node, label)
        self.draft.ignore(
            "node",
            [
                k
                for k, v in values.items()
                if k != "id" and (k not in _LABELS or v.strip() not in kept)
            ],
        )

    def _add_edge(self, item: _Item) -> None:
        weight = None
        if values := self.edge_defaults | item.values if self.edge_defaults else item.values:
            values.pop("id", None)
            values.pop("networkx_key", None)
            self.annotations.take(item.ids[0], item.ids[1], values)
            weight = self.draft.weight_of(values)
        directed = None if self.is_ordered and not item.directed else item.directed
        self.draft.edge(item.ids[0], item.ids[1], weight, directed)

    def _needed(self, attributes: dict[str, str], name: str) -> str:
        value = attributes.get(name) or _in_any_case(attributes, name)
        if not (value := value.strip()):
            raise InvalidInputError(
                f"The {self.path[-1]} on line {self.parser.CurrentLineNumber} has no {name}. "
                "Give it one."
            )
        return value


def _in_any_case(attributes: dict[str, str], name: str) -> str:
    return next((value for key, value in attributes.items() if key.lower() == name), "")
