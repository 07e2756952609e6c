"""A whole experiment: do the runs that its folder lacks, then write each study's files."""

from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
from pydantic import BaseModel, Field

from hideseek import __version__
from hideseek.runtime import Progress, silent
from service.experiments.cluster import cluster_workers
from service.experiments.folder import Journal, claim, write_json
from service.experiments.measuring import Job, Measures, Part, measure
from service.experiments.networks import Network, watched
from service.experiments.settings import Settings, Study
from service.experiments.studies import tabulate
from service.experiments.summaries import CONFIDENCE, write_csv
from service.experiments.workers import Workers, all_cores, local_workers

_STAGES: dict[Part, str] = {
    "game": "Playing the game",
    "estimators": "Comparing the estimators",
    "arena": "Playing in the arena",
}


class StudyReport(BaseModel):
    """`summary` holds the rows of the study's summary.csv, and `game` of its game.csv."""

    files: list[str]
    summary: list[dict[str, Any]]
    game: list[dict[str, Any]] | None = Field(None, exclude_if=lambda rows: rows is None)


class Report(BaseModel):
    """Of the `runs` on all networks together, the folder held `resumed_runs` already."""

    folder: str
    settings: dict[str, Any]
    runs: int
    resumed_runs: int
    studies: dict[Study, StudyReport]


def run_experiment(
    networks: Sequence[Network],
    settings: Settings,
    folder: Path,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> Report:
    """Run on `workers` processes (by default one per core), or on a Dask `scheduler`'s cluster."""
    described = {
        "hideseek": __version__,
        **{name: value for name, value in asdict(settings).items() if value is not None},
        "confidence": CONFIDENCE,
        "networks": [network.describe() for network in networks],
    }
    # Networks take turns, so that the bar moves at an even pace.
    jobs = [
        Job(part, network, run)
        for part in dict.fromkeys(map(_part, settings.studies))
        for run in range(_run_count(settings, part))
        for network in range(len(networks))
    ]
    if settings.arena:
        progress("Placing monitors", 0, None)
        networks = [watched(network, settings) for network in networks]
    with claim(folder, described) as journal:
        missing = sum(job not in journal.runs for job in jobs)
        if missing:
            count = min(workers or all_cores(), missing)
            with local_workers(count) if scheduler is None else cluster_workers(scheduler) as pool:
                _do(jobs, networks, settings, pool, journal, progress)
        studies = {}
        for done, study in enumerate(settings.studies):
            progress("Writing tables and figures", done, len(settings.studies))
            studies[study] = _write(study, networks, settings, journal, folder / study, described)
    return Report(
        folder=str(folder),
        settings=described,
        runs=len(jobs),
        resumed_runs=len(jobs) - missing,
        studies=studies,
    )


def _part(study: Study) -> Part:
    return study if study == "estimators" or study == "arena" else "game"


def _run_count(settings: Settings, part: Part) -> int:
    if part == "arena" and settings.arena:
        return settings.arena.runs
    return settings.estimator_runs if part == "estimators" else settings.runs


def _do(
    jobs: Sequence[Job],
    networks: Sequence[Network],
    settings: Settings,
    pool: Workers,
    journal: Journal,
    progress: Progress,
) -> None:
    venues = [pool.share(network.venue) for network in networks]

    def submit(job: Job) -> Future[Measures]:
        return pool.executor.submit(measure, venues[job.network], settings, job)

    for part, stage in _STAGES.items():
        wanted = [job for job in jobs if job.part == part]
        missing = [job for job in wanted if job not in journal.runs]
        done = len(wanted) - len(missing)
        if missing:
            progress(stage, done, len(wanted))
        for job, measures in pool.finished(missing, submit):
            journal.add(job, measures)
            done += 1
            progress(stage, done, len(wanted))


def _write(
    study: Study,
    networks: Sequence[Network],
    settings: Settings,
    journal: Journal,
    folder: Path,
    described: dict[str, Any],
) -> StudyReport:
    from service.experiments.figures import draw

    part, tables = _part(study), []
    for place, network in enumerate(networks):
        runs = [journal.runs[Job(part, place, run)] for run in range(_run_count(settings, part))]
        stacked = {name: np.array([run[name] for run in runs]) for name in runs[0]}
        tables.append(tabulate(study, network, settings, stacked))
    summary = pl.concat(table.summary for table in tables)
    files = [folder / name for name in ("summary.csv", "runs.csv", "settings.json")]
    write_csv(files[0], summary)
    write_csv(files[1], pl.concat(table.runs for table in tables))
    write_json(files[2], {"study": study, **described})
    game = None
    if games := [table.game for table in tables if table.game is not None]:
        files.append(folder / "game.csv")
        write_csv(files[-1], pl.concat(games))
        game = pl.concat(games).to_dicts()
    files += draw(study, networks, summary, settings.seed, folder)
    return StudyReport(files=list(map(str, files)), summary=summary.to_dicts(), game=game)
