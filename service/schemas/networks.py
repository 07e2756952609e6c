"""Networks, their nodes and their BFS trees."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field

from hideseek.interface import Options, Record, Seed
from hideseek.network import BfsTree
from service.schemas.common import NetworkName, Option, Words, examples

Settings = Annotated[list[Annotated[str, Field(max_length=2000)]] | None, Field(max_length=100)]
"""Texts of the form `name=value`, in which a comma is only a comma."""
_Integers = Annotated[list[int], Field(fail_fast=True)]


class ContactSummary(Record):
    count: int
    first: float | datetime
    """When the first contact begins: a number or a date, as the input had it."""
    last: float | datetime
    """When the last one ends."""


class Network(Record):
    name: str
    nodes: int
    edges: int
    """The pairs of nodes that are joined, in either direction."""
    directed: bool = False
    """Whether its input said that the edges have a direction."""
    weighted: bool = False
    kinds: dict[str, int] = {}
    """The kinds of its edges, and how many edges have each."""
    contacts: ContactSummary | None = None
    """Null unless it has its contacts' times."""
    warnings: list[str]
    """What was dropped or assumed when the network was read."""
    format: str
    """What it was read as."""
    version: str
    """Changes when the network is replaced. Its nodes in Neo4j carry it as `network_version`."""
    created_at: datetime


class LoadRequest(Options):
    replace: bool = False
    """Replace a network of that name, and delete its plans."""


class NetworkFileOptions(Options):
    """Each is needed only where the file does not tell it. A column is a name or a number."""

    format: Option = None
    """Needed only where the content and the file's name do not tell it."""
    columns: Option = None
    """The two columns with the ends of an edge, by number or name: `2,3` or `from,to`.

    `a+b` makes one id of two columns. With more than two, the first is joined to each of the rest.
    """
    where: Settings = None
    """Read only the rows with such a value: `ward=A`. Repeat it for more values or columns."""
    groups: Words = None
    """Columns of a line list, such as `household`. People with the same value are joined."""
    id_column: Option = None
    """With `groups`, the column of the people's ids."""
    time: Option = None
    """The column with each contact's time."""
    end: Option = None
    """The column with each contact's end."""
    duration: Option = None
    """The column with each contact's length."""
    date_format: Option = None
    """`dmy`, `mdy`, `ymd` or a pattern such as `%d.%m.%y`."""
    encoding: Option = None
    """Such as `cp1252`. Needed only where it cannot be told from the file."""
    missing: Words = None
    """Spellings that mean nobody at an end of an edge, or no group, such as `NA`."""
    merge_ids: bool = False
    """Take `2`, `2.0` and `2e+00`, or `@Bo` and `bo`, for one node."""
    weight: Option = None
    """The column or attribute with the weights, where it is not called weight or value."""
    weight_means: Literal["strength", "length"] = "strength"
    """A larger strength is faster. A length is stored as its inverse."""
    directed: bool | None = None
    """Whether the edges have a direction, where the file does not say or is wrong."""


class FileRequest(NetworkFileOptions, LoadRequest):
    name: NetworkName


class DatasetRequest(LoadRequest):
    model_config = examples({"name": "example", "replace": True})

    name: NetworkName | None = None
    """By default, the dataset's own."""


class GeneratorRequest(LoadRequest):
    model_config = examples(
        {"name": "example", "seed": 1, "parameters": {"nodes": 1000}, "replace": True}
    )

    name: NetworkName | None = None
    """By default, the generator's own."""
    seed: Seed = 0
    parameters: Annotated[
        dict[str, int | float | _Integers], Field(max_length=20, fail_fast=True)
    ] = {}
    """GET /generators lists them, with their defaults."""


class Dataset(Record):
    name: str
    description: str
    credit: str


class Generator(Record):
    kind: str
    description: str
    parameters: dict[str, int | float | list[int]]
    """Each parameter's default."""


class Node(Record):
    id: str
    label: str | None
    """The display name."""
    degree: int


class Tree(BfsTree[str]):
    network: str
