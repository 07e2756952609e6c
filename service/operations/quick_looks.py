"""Answers on a network's file, by the library alone: nothing here needs Neo4j."""

from datetime import UTC, datetime
from pathlib import Path
from typing import BinaryIO, TypeVar

import loaders
from hideseek import outbreaks, strategies
from hideseek.errors import InvalidInputError
from hideseek.interface import Result
from hideseek.network import NamedGraph
from service.operations.case_files import as_request, read_for_search, search
from service.operations.monitors import monitors_on
from service.schemas import (
    CaseFileOptions,
    LocateOptions,
    LocateRequest,
    Location,
    Monitors,
    MonitorsRequest,
    NetworkFileOptions,
    Outbreak,
    OutbreakRequest,
    Plan,
    PlanRequest,
)

_Answer = TypeVar("_Answer", bound=Result)


class QuickLook:
    """Its methods are the operations of those names. Nothing is stored.

    `warnings` says how the files were read. An answer repeats them, but a refusal cannot.
    """

    def __init__(
        self, file: Path, limits: loaders.Limits, how: NetworkFileOptions | None = None
    ) -> None:
        options = how.model_dump(include=set(NetworkFileOptions.model_fields)) if how else {}
        self._table, self._limits = loaders.read_network(file, limits=limits, **options), limits
        self._file, self._groups = file, options.get("groups") or ()
        self.warnings = list(self._table.warnings)
        self._network = NamedGraph(self._table.ids, self._table, self._table.labels, file.name)

    @property
    def network(self) -> NamedGraph:
        return self._network

    def create_plan(self, request: PlanRequest) -> Plan:
        summary, edges = strategies.compute_plan(self._network, request.source, request)
        plan = strategies.whole_plan(self._network, summary, edges, request.edge_limit)
        return self._told(Plan.extending(plan, created_at=datetime.now(UTC)))

    def locate(self, request: LocateRequest) -> Location:
        _require_nothing_stored(request.save or request.plan is not None)
        return self._told(search(self._network, request))

    def locate_in_file(
        self, options: LocateOptions, how: CaseFileOptions, file: Path | BinaryIO
    ) -> Location:
        _require_nothing_stored(options.save)
        is_line_list = isinstance(file, Path) and file.samefile(self._file)
        groups = self._groups if is_line_list else ()
        cases = read_for_search(self._network, file, None, how, self._limits, options, groups)
        self.warnings += cases.warnings
        return self._told(search(self._network, as_request(cases, options), cases))

    def simulate_outbreak(self, request: OutbreakRequest) -> Outbreak:
        outbreak = outbreaks.run_outbreak(self._network, request.source, request)
        return self._told(Outbreak.extending(outbreak))

    def place_monitors(self, request: MonitorsRequest) -> Monitors:
        return self._told(monitors_on(self._network, request))

    def _told(self, answer: _Answer) -> _Answer:
        """No load has shown how the file was read, so the answer does."""
        return answer.extending(answer, warnings=[*self._table.warnings, *answer.warnings])


def _require_nothing_stored(stored: bool) -> None:
    if stored:
        raise InvalidInputError(
            "--save and --plan need a stored network. `hideseek load` it first."
        )
