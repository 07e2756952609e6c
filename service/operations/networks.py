"""Loading, listing, inspecting and deleting networks."""

from collections.abc import Callable
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

import loaders
from hideseek.errors import InvalidInputError, NameTakenError, NotFoundError
from hideseek.runtime import time_limit
from service import store
from service.operations.context import Service
from service.schemas import (
    Dataset,
    DatasetRequest,
    FileRequest,
    Generator,
    GeneratorRequest,
    Network,
    Node,
    Page,
)

if TYPE_CHECKING:
    from service.operations.snapshots import Snapshot


def load_file(
    service: Service, request: FileRequest, file: Path | BinaryIO, filename: str | None = None
) -> Network:
    def read() -> loaders.EdgeTable:
        return loaders.read_network(
            file,
            filename=filename,
            limits=service.settings.limits,
            progress=service.progress,
            **request.model_dump(include=set(FileRequest.model_fields) - {"name", "replace"}),
        )

    return _load(service, request.name, request.replace, read)


def load_dataset(service: Service, dataset: str, request: DatasetRequest) -> Network:
    if dataset not in loaders.DATASETS:
        raise NotFoundError(
            f"There is no dataset {dataset!r}. Choose from {', '.join(loaders.DATASETS)}."
        )

    def read() -> loaders.EdgeTable:
        return loaders.read_dataset(
            dataset,
            data_dir=service.settings.data_dir,
            download=service.settings.download_datasets,
            progress=service.progress,
        )

    return _load(service, request.name or dataset, request.replace, read)


def ensure_dataset(service: Service, dataset: str) -> Network:
    """The dataset under its own name, loaded if need be. Never replaces a network."""
    try:
        return load_dataset(service, dataset, DatasetRequest())
    except NameTakenError:
        network, published = describe_network(service, dataset), loaders.DATASETS[dataset]
    if (network.nodes, network.edges) != (published.nodes, published.edges):
        raise NameTakenError(
            f"The stored network {dataset!r} is not the dataset of that name. Delete it, or "
            f"replace it with `hideseek dataset {dataset} --replace`."
        )
    return network


def generate_network(service: Service, kind: str, request: GeneratorRequest) -> Network:
    if kind not in loaders.GENERATORS:
        raise NotFoundError(
            f"There is no generator {kind!r}. Choose from {', '.join(loaders.GENERATORS)}."
        )
    if taken := request.parameters.keys() & {"kind", "seed", "limits"}:
        raise InvalidInputError(
            f"{min(taken)!r} is not among the parameters of {kind}, which are "
            f"{', '.join(loaders.GENERATORS[kind].defaults)}."
        )

    def generate() -> loaders.EdgeTable:
        limits = service.settings.limits
        return loaders.generate(kind, seed=request.seed, limits=limits, **request.parameters)

    return _load(service, request.name or kind, request.replace, generate)


def list_datasets() -> list[Dataset]:
    return [
        Dataset(name=name, description=dataset.description, credit=dataset.credit)
        for name, dataset in loaders.DATASETS.items()
    ]


def list_generators() -> list[Generator]:
    return [
        Generator.model_validate(
            {"kind": kind, "description": generator.description, "parameters": generator.defaults}
        )
        for kind, generator in loaders.GENERATORS.items()
    ]


def list_networks(service: Service, offset: int, limit: int) -> Page[Network]:
    rows, total = store.list_networks(service.database, offset, limit)
    items = [_described(row) for row in rows]
    return Page[Network](items=items, total=total, offset=offset, limit=limit)


def describe_network(service: Service, name: str) -> Network:
    return _described(store.find_network(service.database, name))


def delete_network(service: Service, name: str) -> None:
    store.delete_network(service.database, name, service.progress)
    service.cache.forget(name)
    service.sweep()


def list_nodes(service: Service, name: str, search: str, offset: int, limit: int) -> Page[Node]:
    """The nodes whose id or display name holds `search`, in any letter case, in node order."""

    def find(network: "Snapshot") -> Page[Node]:
        ids, labels, wanted = network.nodes, network.labels, search.casefold()
        ranks: range | list[int] = range(len(ids))
        if wanted:
            ranks = [
                rank
                for rank in ranks
                if wanted in ids[rank].casefold()
                or (labels is not None and wanted in (labels[rank] or "").casefold())
            ]
        degrees = network.graph.indptr[1:] - network.graph.indptr[:-1]
        items = [
            Node(id=ids[rank], label=labels[rank] if labels else None, degree=int(degrees[rank]))
            for rank in islice(ranks, offset, offset + limit)
        ]
        return Page[Node](items=items, total=len(ranks), offset=offset, limit=limit)

    return service.on_network(name, find)


def _load(
    service: Service, name: str, replace: bool, read: Callable[[], "loaders.EdgeTable"]
) -> Network:
    if not replace:
        store.require_free_name(service.database, name)
    with time_limit(service.settings.compute_seconds):
        table = read()
    record = store.write_network(
        service.database, name, table, replace=replace, progress=service.progress
    )
    service.cache.forget(name)
    service.sweep()
    return _described(record)


def _described(record: store.Row) -> Network:
    kinds = dict(zip(record.get("kinds") or (), record.get("kind_edges") or (), strict=False))
    contacts = None
    if count := record.get("contacts"):
        contacts = {
            "count": count,
            "first": record["first_contact"],
            "last": record["last_contact"],
        }
    return Network.model_validate(record | {"kinds": kinds, "contacts": contacts})
