"""Public networks by name."""

import hashlib
import io
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

from hideseek.errors import InvalidInputError, SetupError, TooLargeError
from hideseek.runtime import Progress, silent
from loaders.edges import EdgeTable, Limits, quoted
from loaders.files import Member, download_blocks, staged, unpack
from loaders.reading import read_network

_SILENCE_SECONDS = 5
_DOWNLOAD_SECONDS = 120
_LIMITS = Limits(upload_bytes=2**25, unpacked_bytes=2**26)


@dataclass(frozen=True)
class Dataset:
    """A published network, whose nodes are numbered from 0.

    `sha256` is that of `filename`, unpacked from `url`. `edges_sha256` is that of its edges as
    lines like "0 386", with the lower number first, in numerical order.
    """

    description: str
    credit: str
    nodes: int
    edges: int
    url: str
    filename: str
    sha256: str
    edges_sha256: str = ""


DATASETS: Mapping[str, Dataset] = MappingProxyType(
    {
        "power-grid": Dataset(
            description="The power grid of the western United States",
            credit="Watts and Strogatz, Nature 393 (1998); M. Newman's copy",
            nodes=4941,
            edges=6594,
            url="https://websites.umich.edu/~mejn/netdata/power.zip",
            filename="power.gml",
            sha256="f9b4aba8c2b5fd60e52afe745044cd83ed73eac6689e0e094fdd6446b5a0a816",
            edges_sha256="bd2fc00f6be180993b8162d89dcb2355c22e51a46136b6cef155e101aaeca4b4",
        ),
        "facebook": Dataset(
            description="Ten Facebook users' friends, and the friendships among them",
            credit="McAuley and Leskovec, NIPS 2012; SNAP",
            nodes=4039,
            edges=88234,
            url="https://snap.stanford.edu/data/facebook_combined.txt.gz",
            filename="facebook_combined.txt",
            sha256="f41c026ed8af3cc3359f1ca5573d0605fb09ae0eefa34544b820fd8c6e2ef296",
            edges_sha256="f41c026ed8af3cc3359f1ca5573d0605fb09ae0eefa34544b820fd8c6e2ef296",
        ),
    }
)


class _Copy(NamedTuple):
    """A file that holds a dataset, and the dataset as read from it."""

    data: bytes
    table: EdgeTable


class _WrongCopyError(Exception):
    """Its message says what is wrong with a file, as a phrase that follows the file's name."""


def read_dataset(
    name: str, *, data_dir: Path | None = None, download: bool = True, progress: Progress = silent
) -> EdgeTable:
    """One of the `DATASETS`: from `data_dir`, else the user's cache, else its public address.

    A copy in `data_dir` is named after the dataset or its published file, with any ending. It may
    have any format and order, and its nodes may be numbered from 1, but it must have exactly the
    published edges. Raises `SetupError` where no such copy can be had.
    """
    from platformdirs import user_cache_path

    dataset = DATASETS.get(name)
    if dataset is None:
        raise InvalidInputError(
            f"There is no dataset {quoted(name)}. Choose from {', '.join(DATASETS)}."
        )
    faults = []
    for path in _candidates(Path(data_dir), name, dataset) if data_dir else ():
        try:
            return _local_copy(path, dataset, progress).table
        except _WrongCopyError as fault:
            faults.append(f"{path.name} in the data folder {fault}")
    cached = user_cache_path("hideseek") / "datasets" / dataset.filename
    with suppress(_WrongCopyError):
        return _local_copy(cached, dataset, progress).table
    try:
        if not download:
            raise SetupError("downloads are off")
        copy = _download(dataset, progress)
    except SetupError as error:
        raise SetupError(
            f"The dataset {name} cannot be had ({'; '.join([*faults, str(error)])}). Save "
            f"{dataset.url} in a folder, or any other copy of its {dataset.edges:,} edges under a "
            f"name like {name}.csv, and name that folder as `data_dir` in Python or else as "
            "HIDESEEK_DATA_DIR."
        ) from error
    _keep(cached, copy.data)
    return copy.table


def _candidates(folder: Path, name: str, dataset: Dataset) -> Iterator[Path]:
    """The files that are named after the dataset, beginning with the publisher's own."""
    published = (dataset.filename, dataset.url.rpartition("/")[2])
    stems = {each.partition(".")[0] for each in (name, *published)}
    with suppress(OSError):
        for path in sorted(folder.iterdir(), key=lambda path: (path.name not in published, path)):
            if path.name.partition(".")[0].lower() in stems and path.is_file():
                yield path


def _local_copy(path: Path, dataset: Dataset, progress: Progress) -> _Copy:
    try:
        with path.open("rb") as file:
            packed = file.read(_LIMITS.upload_bytes + 1)
    except OSError as error:
        raise _WrongCopyError(f"cannot be read: {error.strerror}") from error
    if len(packed) > _LIMITS.upload_bytes:
        raise _WrongCopyError("is far too large")
    return _copy_in(packed, path.name, dataset, progress)


def _copy_in(packed: bytes, filename: str, dataset: Dataset, progress: Progress) -> _Copy:
    """The dataset, if `packed` is a copy of it or an archive that holds one."""
    fault = _WrongCopyError("is not a network that can be read")
    with suppress(InvalidInputError, TooLargeError):
        members = list(unpack(packed, filename, _LIMITS))
        for member in members:
            if hashlib.sha256(member.data).hexdigest() == dataset.sha256:
                return _Copy(member.data, _read(member, progress))
        for member in members:
            try:
                return _Copy(member.data, _as_published(_read(member, progress), dataset))
            except _WrongCopyError as error:
                fault = error
            except InvalidInputError:
                continue  # An archive may hold notes too.
    raise fault


def _read(member: Member, progress: Progress) -> EdgeTable:
    source = io.BytesIO(member.data)
    return read_network(source, filename=member.name, limits=_LIMITS, progress=progress)


def _as_published(table: EdgeTable, dataset: Dataset) -> EdgeTable:
    """The copy's edges under the published ids, without the weights or names that it may add."""
    if (table.node_count, table.edge_count) != (dataset.nodes, dataset.edges):
        raise _WrongCopyError(
            f"has {table.node_count:,} nodes and {table.edge_count:,} edges, "
            f"not {dataset.nodes:,} and {dataset.edges:,}"
        )
    pairs = zip(table.sources.tolist(), table.targets.tolist(), strict=True)
    lines = "".join(f"{source} {target}\n" for source, target in pairs)
    if hashlib.sha256(lines.encode()).hexdigest() != dataset.edges_sha256:
        raise _WrongCopyError("has other edges, or numbers its nodes in another order")
    ids = list(map(str, range(dataset.nodes)))
    renumbered = f"The nodes are numbered from 0, as published: the copy's {table.ids[0]} is 0."
    warnings = () if table.ids == ids else (renumbered,)
    return EdgeTable(ids, table.sources, table.targets, warnings=warnings, format=table.format)


def _download(dataset: Dataset, progress: Progress) -> _Copy:
    packed, end = bytearray(), time.monotonic() + _DOWNLOAD_SECONDS
    for block, total in download_blocks(dataset.url, _LIMITS.upload_bytes, _SILENCE_SECONDS):
        packed += block
        progress(f"Downloading {dataset.filename}", len(packed), total)
        if time.monotonic() > end:
            raise SetupError("the download does not end")
    try:
        return _copy_in(bytes(packed), dataset.url.rpartition("/")[2], dataset, progress)
    except _WrongCopyError as fault:
        raise SetupError(f"the download {fault}") from None


def _keep(path: Path, data: bytes) -> None:
    """Cache the file whole or not at all. A cache that cannot be written only costs time."""
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with staged(path) as partial:
            partial.write_bytes(data)
