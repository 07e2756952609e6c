import csv
import json
import shutil
import socket
import sys
from dataclasses import replace
from xml.etree import ElementTree

import dask
import distributed
import networkx as nx
import pytest
from matplotlib import image

from hideseek.errors import InvalidInputError, NameTakenError, SetupError
from service.experiments import cluster as _cluster
from service.experiments.running import run_experiment
from service.experiments.settings import STUDIES, ArenaSettings, Settings
from tests.service.experiments.samples import contents, network_of, ragged

pytestmark = pytest.mark.server  # These start worker processes and Dask clusters.

NAME = '=$x^$ <b>&"网", %s'
NETWORK = replace(network_of(ragged(), NAME, time=6), ids=[f"@{n}" for n in range(76)])
SETTINGS = Settings(runs=12, estimator_runs=4, seed=5)
SIZES = replace(SETTINGS, studies=("infection-size",))


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    """A folder with all five studies, and the calls of the progress bar that made it."""
    folder, calls = tmp_path_factory.mktemp("finished"), []
    run_experiment([NETWORK], SETTINGS, folder, workers=1, progress=lambda *c: calls.append(c))
    return folder, calls


@pytest.fixture
def folder(finished, tmp_path):
    return shutil.copytree(finished[0], tmp_path / "copy")


def read(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def same_sizes(one, other):
    names = ("infection-size/runs.csv", "infection-size/summary.csv")
    return all((one / name).read_bytes() == (other / name).read_bytes() for name in names)


@pytest.mark.parametrize("study", STUDIES)
def test_a_study_has_tables_settings_and_figures_in_which_text_stays_text(finished, study):
    folder = finished[0] / study
    summary, runs = read(folder / "summary.csv"), read(folder / "runs.csv")
    count = 4 if study == "estimators" else 12
    assert len(runs) == count * len(summary)
    assert {row["runs"] for row in summary} == {str(count)}
    assert sum(int(row["no_plan"]) for row in summary) == sum(int(row["no_plan"]) for row in runs)
    assert {row["network"] for row in summary + runs} == {f"'{NAME}"}
    assert all(row["source"].startswith("'@") for row in runs)

    settings = json.loads((folder / "settings.json").read_bytes())
    assert (settings["study"], settings["seed"]) == (study, 5)
    assert (settings["networks"][0]["name"], settings["networks"][0]["time"]) == (NAME, 6)

    drawings = list(folder.glob("*.svg"))
    assert len(drawings) == (2 if study == "partial-observation" else 1)
    for drawing in drawings:
        assert NAME in ElementTree.parse(drawing).getroot().itertext()
        assert image.imread(drawing.with_suffix(".png")).std() > 0.05


def test_progress_counts_every_run(finished):
    assert finished[1][:18] == [
        *(("Playing the game", done, 12) for done in range(13)),
        *(("Comparing the estimators", done, 4) for done in range(5)),
    ]


def test_more_workers_resume_from_a_torn_journal_to_the_same_files(finished, folder):
    lines = (folder / "journal.jsonl").read_bytes().splitlines(keepends=True)
    (folder / "journal.jsonl").write_bytes(b"".join([*lines[:3], b"\0\0\xff\n", lines[3][:40]]))
    for study in STUDIES:
        shutil.rmtree(folder / study)
    report = run_experiment([NETWORK], SETTINGS, folder, workers=3)
    assert (report.resumed_runs, report.runs) == (3, 16)
    assert contents(folder) == contents(finished[0])
    assert set(lines) <= set((folder / "journal.jsonl").read_bytes().splitlines(keepends=True))


def rewired():
    graph = ragged()
    graph.remove_edge(60, 61)
    graph.add_edge(60, 62)
    return replace(network_of(graph, NAME, time=6), ids=NETWORK.ids)


@pytest.mark.parametrize(
    ("network", "settings", "words"),
    [
        (NETWORK, replace(SETTINGS, seed=6), "seed: 5 there, 6 now"),
        (NETWORK, replace(SETTINGS, runs=13), "runs: 12 there, 13 now"),
        (NETWORK, SIZES, "studies: "),
        (network_of(ragged(), NAME, time=4), SETTINGS, "time of .*: 6 there, 4 now"),
        (network_of(ragged(), "other", time=6), SETTINGS, "networks: "),
        (rewired(), SETTINGS, "has other nodes or edges"),
    ],
)
def test_another_experiment_is_refused_and_nothing_is_lost(folder, network, settings, words):
    before = contents(folder), (folder / "journal.jsonl").read_bytes()
    with pytest.raises(NameTakenError, match=f"{words}.*--output"):
        run_experiment([network], settings, folder)
    assert (contents(folder), (folder / "journal.jsonl").read_bytes()) == before


@pytest.mark.parametrize("content", ["mine", "[1]", '{"networks": [{"name": 1}]}'])
@pytest.mark.parametrize("name", ["experiment.json", "journal.jsonl", "estimators"])
def test_somebody_elses_files_are_left_alone(tmp_path, name, content):
    (tmp_path / name).write_text(content)
    with pytest.raises(NameTakenError, match="Nothing was changed"):
        run_experiment([NETWORK], SETTINGS, tmp_path)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, content)]


def test_a_folder_that_cannot_be_made_is_explained(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InvalidInputError, match="Cannot write"):
        run_experiment([NETWORK], SETTINGS, tmp_path / "file" / "below")


@pytest.mark.filterwarnings("error")
def test_one_run_on_one_edge_is_drawn_without_intervals(tmp_path):
    settings = Settings(runs=1, estimator_runs=1, observed_percents=(50.0,))
    report = run_experiment([network_of(nx.path_graph(2))], settings, tmp_path, workers=1)
    flood, hidden = report.studies["infection-size"].summary[:2]
    assert (flood["infected"], flood["infected_low"], flood["no_plan"]) == (2, None, 0)
    assert (hidden["infected"], hidden["no_plan"]) == (None, 1)


@pytest.fixture
def cluster():
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    ) as cluster:
        yield cluster


def test_a_dask_cluster_gives_the_same_numbers(finished, cluster, tmp_path):
    run_experiment([NETWORK], SIZES, tmp_path, scheduler=cluster.scheduler_address)
    assert same_sizes(tmp_path, finished[0])
    assert sum(worker.state.executed_count for worker in cluster.workers.values()) >= 12


def test_the_arena_runs_on_a_dask_cluster(cluster, tmp_path):
    arena = ArenaSettings(estimators=("jordan", "informed"), runs=4, time_budget=600)
    settings = Settings(studies=("arena",), arena=arena)
    run_experiment([NETWORK], settings, tmp_path / "here", workers=1)
    run_experiment([NETWORK], settings, tmp_path / "there", scheduler=cluster.scheduler_address)
    for table in ("runs.csv", "game.csv"):
        here, there = (tmp_path / side / "arena" / table for side in ("here", "there"))
        assert here.read_bytes() == there.read_bytes()
    assert sum(worker.state.executed_count for worker in cluster.workers.values()) >= 4


def test_runs_outlive_their_cluster(cluster, tmp_path):
    def close_cluster(stage, done, total):
        if done == 3:
            cluster.close()

    with pytest.raises(SetupError, match=r"went away.*repeat the command"):
        run_experiment(
            [NETWORK],
            replace(SIZES, runs=500),
            tmp_path,
            scheduler=cluster.scheduler_address,
            progress=close_cluster,
        )
    assert len((tmp_path / "journal.jsonl").read_bytes().splitlines()) >= 3


def test_workers_of_another_release_are_refused(cluster, tmp_path, monkeypatch):
    monkeypatch.setattr(_cluster, "__version__", "99")
    with pytest.raises(SetupError, match="Install hideseek 99"):
        run_experiment([NETWORK], SIZES, tmp_path, scheduler=cluster.scheduler_address)


def test_a_scheduler_that_does_not_answer_is_explained(tmp_path):
    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "0.3s"}):
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(SetupError, match="No Dask scheduler answers"):
            run_experiment([NETWORK], SIZES, tmp_path, scheduler=address)


def test_a_malformed_address_is_explained(tmp_path):
    with pytest.raises(InvalidInputError, match="takes an address"):
        run_experiment([NETWORK], SIZES, tmp_path, scheduler="tcp://127.0.0.1:port")


def test_missing_dask_names_the_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(SetupError, match=r"hideseek\[dask\]"):
        run_experiment([NETWORK], SIZES, tmp_path, scheduler="unused")
