"""What a table says of its edges besides their ends: weights, direction, times, kinds and names."""

import re

import polars as pl

from hideseek.runtime import check_deadline
from loaders.edges import CONTACT_END, CONTACT_START, EDGE_KIND, Draft
from loaders.tables.annotations import Annotations
from loaders.tables.cells import Sheet, is_whole
from loaders.tables.columns import Column
from loaders.tables.contact_times import TimeColumns
from loaders.tables.ends import Ends
from loaders.tables.escapes import GUARDED_FORMULA, unescaped
from loaders.tables.headers import Role, find_column, key_of
from loaders.tables.layout import Layout
from loaders.tables.selection import Where, cell_at, cells_of, chosen_column, place_of

_YESES = ("true", "yes", "t", "y", "1", "1.0")
NOES = ("false", "no", "f", "n", "0", "0.0")
_is_question = re.compile(
    "(is|are|has|have)?(edge|link(ed)?|connect(ed|ion)|adjacent|(in)?contact|interact(ed|ion)?)"
    "(exists?|present)?|exists?"
).fullmatch
_DIRECTIONS = {
    "type": {"directed": True, "undirected": False, "mutual": False},
    "directed": {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False},
}
_KEY = r"""['"]([^'"]{1,80})['"]\s*:"""
_is_timestamp = re.compile(r"[6-9]\d{8}|1\d{9}(\d{3})?(\.\d+)?").fullmatch


def _says_if_edge(column: Column) -> bool:
    if not _is_question("".join(column.words)) or column.counts_rows:
        return False
    return {value.lower() for value in column.values} <= {*_YESES, *NOES}


def _may_be_contacts(time: Column, first: Column, second: Column) -> bool:
    """Whether `t i j` fits: the times never fall, and the others are like numbers, never equal."""
    if len(time.cells) < 10 or not all(map(is_whole, (*first.cells, *second.cells))):
        return False
    if not time.has_numbers or any(map(str.__eq__, first.cells, second.cells)):
        return False
    times = pl.Series(time.cells).str.replace(",", ".").cast(pl.Float64, strict=False).drop_nulls()
    low, high = sorted(max(map(float, column.cells)) for column in (first, second))
    return high < 2 * low and times.is_sorted()


class EdgeData:
    """Gives the other columns their roles, and reads them from each block of rows."""

    def __init__(
        self,
        sheet: Sheet,
        layout: Layout,
        ends: Ends,
        where: Where,
        draft: Draft,
        times: TimeColumns | None,
    ) -> None:
        self.layout, self.ends, self.draft = layout, ends, draft
        names, used = layout.names, (*ends.source.indices, *ends.target.indices)
        self.others = [column for column in layout.columns if column.index not in used]
        self.has_attributes = not names and any(
            len(row.cells) > 2 and re.search(r"(^|\0)\{.*\}$", "\0".join(row.cells[2:50]))
            for row in layout.body[:50]
        )  # NetworkX's {'weight': 2}
        if self.has_attributes:
            self.others = []
        self.has_guards = ends.is_named and bool(names) and "'" in sheet.text
        self.times = times or self._exported_times()
        for index in self.times.indices if self.times else ():
            self._take(index)
        self.kind = self._take(names.index(EDGE_KIND) if EDGE_KIND in names else None)
        self.annotations = Annotations(draft, self.times, is_asked=times is not None)
        self.weight = self._take(self._weight_column())
        self.escaped = self._take(find_column(names, "escaped"))
        self.labels = [self._take(self._label_column(end)) for end in (ends.source, ends.target)]
        self.direction = self._direction()
        self.answers = self._take(next((c.index for c in self.others if _says_if_edge(c)), None))
        self.others = [column for column in self.others if column not in where]
        self.node_key = self.node_label = None
        if (
            ends.source.name or ""
        ).lower() == "_start":  # Neo4j's export, whose first rows are the nodes
            self.node_key = self._take(find_column(names, "id"))
            self.node_label = self._take(find_column(names, "name", "label", "title"))
        if re.match(r"%\s*asym\b|#\s*Directed\b", kind := "".join(sheet.comments[:1])):
            draft.says_directed = True
        elif re.match(r"%\s*(sym|bip)\b|#\s*Undirected\b", kind):
            draft.says_directed = False
        elif ends.is_directed or self.node_key is not None:
            draft.says_directed = True

    def _take(self, index: int | None) -> int | None:
        """A column has one role."""
        if index not in [column.index for column in self.others]:
            return None
        self.others = [column for column in self.others if column.index != index]
        return index

    def _exported_times(self) -> TimeColumns | None:
        named = {column.name: column for column in self.others}
        if CONTACT_START in named and CONTACT_END in named:
            return TimeColumns(named[CONTACT_START], named[CONTACT_END])
        return None

    def _weight_column(self) -> int | None:
        layout, asked = self.layout, self.draft.options.weight
        if asked and is_whole(asked):
            return chosen_column("weight", asked, layout.names, layout.body).index
        if layout.names:
            found = self.draft.weight_among(layout.names)
            if found is None and asked:
                return place_of(asked, layout.names)
            return (
                find_column(layout.names, "weight", "edgeweight", "w") if found is None else found
            )
        ends = {*self.ends.source.indices, *self.ends.target.indices}
        third = next((column for column in self.others if column.index == 2), None)
        if asked or not third or ends != {0, 1} or not third.has_numbers:
            return None
        return None if all(map(_is_timestamp, third.values)) else 2

    def _label_column(self, end: Column) -> int | None:
        """The column with the display names of an end, as `source_label` is for `source`."""
        stem = key_of(end.name or "").removesuffix("id")
        return find_column(self.layout.names, stem + "label", stem + "name") if stem else None

    def _direction(self) -> pl.Expr | None:
        for column in self.others:
            meanings = _DIRECTIONS.get("".join(column.words[-1:]), {})
            if any(value.lower() in meanings for value in column.values):
                self._take(column.index)
                said = cell_at(column.index).str.to_lowercase()
                return said.replace_strict(meanings, default=None, return_dtype=pl.Boolean)
        return None

    def of(self, frame: pl.DataFrame) -> pl.DataFrame:
        """`line`, `source` and `target` of each row, and what else the table says of its edge."""
        texts = {"source": pl.col("source"), "target": pl.col("target")}
        for end, label in zip(list(texts), self.labels, strict=True):
            if label is not None:
                texts[f"{end}_label"] = cell_at(label)
        if self.kind is not None:
            texts["kind"] = cell_at(self.kind)
        if self.has_guards:
            texts = {name: text.str.replace(GUARDED_FORMULA, "$1") for name, text in texts.items()}
        data = {} if self.direction is None else {"type": self.direction}
        if self.times:
            data["start"] = cells_of(self.times.time)
            if column := self.times.end or self.times.duration:
                data["end"] = cells_of(column)
        if self.weight is not None:
            data["weight"] = cell_at(self.weight)
        elif self.has_attributes and (weight := self._weight_attribute(frame)) is not None:
            data["weight"] = weight
        if self.escaped is not None:
            is_escaped = cell_at(self.escaped).str.to_lowercase() == "true"
            for name, text in texts.items():
                plain = pl.when(is_escaped).then(text).map_elements(unescaped, pl.String)
                texts[name] = pl.coalesce(plain, text)
        frame = frame.select("line", **texts, **data)
        for end in ("source", "target"):
            if f"{end}_label" in texts:
                self._name(frame.select(end, f"{end}_label"))
        return frame.drop("source_label", "target_label", strict=False)

    def _weight_attribute(self, frame: pl.DataFrame) -> pl.Expr | None:
        text = pl.col("cells").list.get(2, null_on_oob=True).fill_null("")
        if frame.select((pl.col("cells").list.len() > 3).any()).item():  # cut at its commas
            text = pl.col("cells").list.slice(2).list.join(",")
        wanted = pl.escape_regex(self.draft.options.weight or "weight")
        texts = frame.select(text).to_series()
        texts = pl.concat([texts.head(200), texts.filter(texts.str.contains(wanted)).head(1)])
        names = list(dict.fromkeys(re.findall(_KEY, " ".join(texts.str.head(2000)))))
        name = self.draft.weight_of(dict(zip(names, names, strict=True)))
        if name is None:
            return None
        value = rf"""['"]{pl.escape_regex(name)}['"]\s*:\s*(?:np\.\w+\()?['"]?([^,}}'")]*)"""
        return text.str.extract(value)

    def declare(self, rows: pl.DataFrame) -> None:
        """Rows that stand for nodes."""
        if self.node_key is not None:
            label = pl.lit("") if self.node_label is None else cell_at(self.node_label)
            self._name(rows.select(node=cell_at(self.node_key), label=label))

    def _name(self, names: pl.DataFrame) -> None:
        check_deadline()
        for node, label in names.unique(names.columns[0], keep="first").iter_rows():
            if node and (label or self.node_key is not None):
                self.draft.name(node, label)

    def warn(self, is_chosen: bool) -> None:
        """Say which columns were used, wherever others could have been."""
        source, target, warn = self.ends.source, self.ends.target, self.draft.warnings.append
        others = [
            column
            for column in self.others
            if (column.name or any(column.cells))
            and not (column.role is Role.ROW and not column.name)
        ]
        is_odd = target.role is Role.STATUS and not self.ends.is_named  # as in a file of cases
        if source is target:
            warn(f"Each cell of column {source} was read as an edge.")
        elif not is_chosen and (
            others or is_odd or (self.weight is not None and not self.layout.names)
        ):
            weights = "" if self.weight is None else f", and weights from {self._weights}"
            advice = " Set `columns` to use another two." * (
                bool(others) and not self.ends.is_named
            )
            warn(f"Edges were read from columns {source} and {target}{weights}.{advice}")
        clocks = (c for c in others if c.has_dates or (c.role is Role.TIME and c.has_numbers))
        clock = next(clocks, None)
        is_guessed = not (is_chosen or self.layout.names or self.draft.options.weight)
        if is_guessed and self.weight and _may_be_contacts(source, target, self._weights):
            clock = clock or source
        if clock and not self.times and not self.ends.optional:
            warn(f"If column {clock} says when they met, set `time` to {clock.reference}.")
        self.draft.ignore("edge", [column.title for column in others])

    @property
    def _weights(self) -> Column:
        return self.layout.columns[self.weight or 0]
