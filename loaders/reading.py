"""Reading networks and cases from files."""

import logging
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, TypeAlias

from hideseek.errors import HideseekError, InvalidInputError, TooLargeError
from hideseek.runtime import Progress, silent
from loaders.cases import CaseOptions, Cases
from loaders.edges import DEFAULT_LIMITS, EdgeOptions, EdgeTable, Limits, WeightMeans, quoted
from loaders.files import Member, open_members
from loaders.formats import format_named
from loaders.network_files import NetworkReader, preview_file
from loaders.network_frames import read_frame
from loaders.tables import Frame, Preview, TableOptions, about_frame, checked_format, is_frame

if TYPE_CHECKING:
    import pandas
    import polars

Source: TypeAlias = "str | Path | BinaryIO | pandas.DataFrame | polars.DataFrame"
Conditions = str | Sequence[str] | Mapping[Any, Any] | None

_log = logging.getLogger("hideseek.loaders")


def read_network(
    source: Source,
    *,
    filename: str | None = None,
    format: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    where: Conditions = None,
    groups: str | Sequence[str | int] | None = None,
    id_column: str | int | None = None,
    time: str | int | None = None,
    end: str | int | None = None,
    duration: str | int | None = None,
    date_format: str | None = None,
    encoding: str | None = None,
    missing: Sequence[str] | None = None,
    merge_ids: bool = False,
    weight: str | None = None,
    weight_means: WeightMeans = "strength",
    directed: bool | None = None,
    limits: Limits = DEFAULT_LIMITS,
    progress: Progress = silent,
) -> EdgeTable:
    """The network in a file, which may be packed. Whatever is dropped or guessed is a warning.

    A pandas or Polars table is read as the same table in a file is.

    The content decides the format, unless `format` names one of `FORMATS`; `filename` is only a
    hint. `columns` picks the two columns of a table, as "2,3" (from 1) or "from,to"; "a+b" makes
    one id of two, and with more than two the first is joined to each of the others. `where` keeps
    only rows such as "ward=A". `encoding` is for text without a byte-order mark.

    `groups` names columns of a table with a row for each person, whose id is in `id_column`: those
    with the same value are joined, by an edge whose kind is the column's name. `time` names the
    column with each contact's time, and `end` or `duration` how long it lasts. `date_format` is as
    for `read_cases`.

    `missing` lists spellings that mean nobody at an end of an edge, or no group: "class=0" is for
    that column of groups alone. `merge_ids` takes `2` and `2.0`, or `@Bo` and `bo`, for one node.
    `weight` names the column or attribute with the weights, which are strengths or lengths as
    `weight_means` says. `directed` overrules what the file says.

    Raises `InvalidInputError`, which is an `AmbiguousTableError` for a table, or `TooLargeError`.

    >>> from io import BytesIO
    >>> read_network(BytesIO(b"from;to\\nNA;007\\n007;7")).ids
    ['7', '007', 'NA']
    """
    frame = Frame(source) if is_frame(source) else None
    if frame:
        columns, where, groups, id_column, time, end, duration, weight = map(
            frame.reference, (columns, where, groups, id_column, time, end, duration, weight)
        )
    options = EdgeOptions(weight, weight_means, directed, merge_ids)
    table = TableOptions(
        _ends(columns),
        _texts(missing),
        _conditions(where),
        _listed(groups),
        _given(id_column),
        _given(time),
        _given(end),
        _given(duration),
        checked_format(_given(date_format)),
    )
    reader = NetworkReader(format_named(format), _given(encoding), table, options, limits, progress)
    with _clear_errors(source):
        if frame:
            return read_frame(frame, reader)
        progress("Reading the file", 0, None)
        draft, found = reader.read(_members(source, filename, limits))
        return draft.finish(found)


def read_cases(
    source: Source,
    *,
    filename: str | None = None,
    encoding: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
    known: Callable[[str], bool] | None = None,
    id_column: str | None = None,
    status_column: str | Sequence[str | int] | None = None,
    infected_values: Sequence[str] | None = None,
    healthy_values: Sequence[str] | None = None,
    where: Conditions = None,
    time_column: str | None = None,
    date_format: str | None = None,
    dated_negatives: bool = False,
    other_columns: str | Sequence[str | int] | None = None,
) -> Cases:
    """The infected, recovered and healthy nodes in a file or a frame, with any times.

    `known` says whether a text is a node of the network, which settles headers, separators and
    the column of ids. An id that it does not know is returned like the others, for the caller to
    refuse. A column is given by its name or its number from 1, and "a+b" joins two; "none" turns
    the status or the time off. Of several status columns, any may say that a node was infected.
    `infected_values` and `healthy_values` are the statuses that mean so. `where` keeps only rows
    such as "target=N1". `date_format` is "dmy", "mdy", "ymd" or a pattern such as "%d/%m/%Y".
    `dated_negatives` takes a negative test to hold only until its time: see `Cases.healthy_at`.
    `other_columns` have another use, as a network's `groups` do, and are not looked at.

    Raises `InvalidInputError`, which is an `AmbiguousTableError` for a table, or `TooLargeError`.

    >>> from io import BytesIO
    >>> cases = read_cases(BytesIO(b"id,result\\nann,negative\\nbo,positive\\ncy,pending"))
    >>> cases.infected, cases.healthy, cases.unknown
    (['bo'], ['ann'], ['cy'])
    """
    from loaders.cases import find_cases

    options = CaseOptions(
        _given(id_column),
        tuple(filter(None, _texts(status_column))),
        _texts(infected_values),
        _texts(healthy_values),
        _conditions(where),
        _given(time_column),
        _given(date_format),
        dated_negatives,
        other_columns=_listed(other_columns),
    )
    with _clear_errors(source):
        members = _members(source, filename, limits)
        cases = find_cases(members, _given(encoding), limits, known, options).cases()
    if is_frame(source):
        return replace(cases, warnings=tuple(map(about_frame, cases.warnings)))
    return cases


def read_node_list(
    source: Source,
    *,
    filename: str | None = None,
    encoding: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
    known: Callable[[str], bool] | None = None,
    id_column: str | None = None,
    status_column: str | Sequence[str | int] | None = None,
    infected_values: Sequence[str] | None = None,
    healthy_values: Sequence[str] | None = None,
    where: Conditions = None,
) -> list[str]:
    """The nodes that `read_cases` finds infected or recovered, each once, in the file's order.

    >>> from io import BytesIO
    >>> read_node_list(BytesIO(b"Node\\nAnn Lee\\n007\\n"))
    ['Ann Lee', '007']
    """
    from loaders.cases import find_cases

    options = CaseOptions(
        _given(id_column),
        tuple(filter(None, _texts(status_column))),
        _texts(infected_values),
        _texts(healthy_values),
        _conditions(where),
        wants_times=False,
    )
    with _clear_errors(source):
        members = _members(source, filename, limits)
        return find_cases(members, _given(encoding), limits, known, options).ever_infected()


def preview(
    source: Source,
    *,
    filename: str | None = None,
    encoding: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Preview:
    """The header and first rows of the table in a file, with the first values of each column.

    >>> from io import BytesIO
    >>> preview(BytesIO(b"id;ward\\nann;A\\nbo;A")).values
    [['ann', 'bo'], ['A']]
    """
    with _clear_errors(source):
        return preview_file(_members(source, filename, limits), _given(encoding), limits)


def _members(source: Any, filename: str | None, limits: Limits) -> list[Member]:
    if is_frame(source):
        return [Frame(source).member()]
    return open_members(Path(source) if isinstance(source, str) else source, filename, limits)


def _given(option: str | int | None) -> str | None:
    """A form sends an empty text for an option that is left out."""
    return None if option is None else str(option).strip() or None


def _texts(values: Sequence[object] | float | None) -> tuple[str, ...]:
    """One text alone is one value, not a list of letters."""
    listed = [values] if isinstance(values, str | int | float) else () if values is None else values
    return tuple(str(value).strip() for value in listed)


def _listed(columns: str | Sequence[str | int] | None) -> tuple[str, ...]:
    return tuple(filter(None, _texts(columns.split(",") if isinstance(columns, str) else columns)))


def _ends(columns: str | Sequence[str | int] | None) -> tuple[str, ...]:
    given = columns
    if isinstance(columns, str):
        columns = columns.split("," if "," in columns else None)
    wanted = tuple(str(column).strip() for column in columns or ())
    if len(wanted) == 1 or not all(wanted):
        raise InvalidInputError(
            f"`columns` is {quoted(given)}, but must be two column numbers or names, "
            "such as 2,3 or from,to."
        )
    return wanted


def _conditions(where: Conditions) -> tuple[str, ...]:
    """A mapping gives each column its value, or a list of values."""
    if isinstance(where, Mapping):
        listed = {k: v if isinstance(v, list | tuple | set) else [v] for k, v in where.items()}
        return tuple(f"{column}={value}" for column, values in listed.items() for value in values)
    return tuple(filter(None, _texts(where)))


@contextmanager
def _clear_errors(source: Source) -> Iterator[None]:
    try:
        yield
    except HideseekError as error:
        if is_frame(source):
            error.args = (about_frame(str(error)),)
        raise
    except RecursionError as error:
        raise TooLargeError("The file is nested too deeply to read. Export it flat.") from error
    except MemoryError as error:
        raise TooLargeError("The file does not fit in memory. Load a part of it.") from error
    except (ArithmeticError, LookupError, TypeError, ValueError) as error:
        _log.exception("A parser failed on a file")
        raise InvalidInputError(
            "The file cannot be read. Check that it is whole, or name its `format`."
        ) from error
