import csv
import json
from dataclasses import replace
from itertools import product
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest

import hideseek
from hideseek.errors import InvalidInputError
from hideseek.estimators import ESTIMATORS
from hideseek.strategies import STRATEGIES
from service.cli.experiment_report import print_report
from service.experiments.arena_game import search, solve_arena
from service.experiments.networks import Stakes, generated_network
from service.experiments.running import run_experiment
from service.experiments.settings import ArenaSettings, Overrides, Settings
from tests.service.experiments.samples import network_of, ragged, tables_of

GRAPH = nx.connected_watts_strogatz_graph(120, 4, 0.05, seed=1)
NETWORK = network_of(GRAPH, time=8)
ARENA = ArenaSettings(
    crowd_sizes=(4,),
    estimators=("jordan", "arrival", "informed"),
    runs=6,
    time_budget=600,
    monitors=(0.1,),
)
SETTINGS = Settings(studies=("arena",), runs=6, arena=ARENA)


def test_by_default_all_that_the_registries_hold_play():
    assert {*STRATEGIES} <= {*ArenaSettings().strategies}
    assert ArenaSettings().estimators == tuple(ESTIMATORS)


def test_the_matches_are_those_of_the_library():
    runs, summary, _ = tables_of("arena", NETWORK, SETTINGS)
    plans = {
        "flood": {"crowd_size": 1, "strategy": "crowd"},
        "optimal": {"safety_margin": 2, "strategy": "optimal"},
        "crowd-4": {"crowd_size": 4, "strategy": "crowd"},
        "relay-4": {"crowd_size": 4, "strategy": "relay"},
    }
    assert {*runs.filter(saw_times=1)["estimator"]} == {"arrival", "informed"}
    assert {*runs.filter(saw_times=1)["monitors"]} == {"10%"}
    for row in runs.filter(monitors="none").iter_rows(named=True):
        if row["spreading"] not in plans or row["estimator"] == "arrival":
            continue
        source = int(row["source"])
        infected = hideseek.plan(
            GRAPH, source, observation_time=8, **plans[row["spreading"]]
        ).infected
        assert row["infected"] == len(infected)
        if row["estimator"] == "jordan":
            found = hideseek.locate(GRAPH, infected, radius=120)
            places = dict(zip(found.suspects, found.suspect_hops, strict=True))
        else:
            told = {k: v for k, v in plans[row["spreading"]].items() if k != "safety_margin"}
            found = hideseek.locate(
                GRAPH, infected, estimator="informed", observation_time=8, top=120, **told
            )
            places = dict.fromkeys(infected, 0) | {r.id: -r.score for r in found.ranking}
        turns = [n for n, place in enumerate(sorted(places.values()), 1) if place == places[source]]
        assert row["suspects"] == np.mean(turns)
        assert row["detected"] == (source in found.centers) / len(found.centers)

    case = {"spreading": "dis", "monitors": "none", "estimator": "jordan"}
    suspects = runs.filter(**case)["suspects"]
    assert summary.filter(**case)["suspects_se"][0] == pytest.approx(suspects.std() / 6**0.5, 1e-5)


def test_a_search_stops_at_the_source_or_when_it_no_longer_pays():
    for ahead, tied, most in product(range(4), range(1, 4), range(8)):
        turns = np.arange(ahead + 1, ahead + tied + 1)
        expected = (turns <= most).mean(), np.minimum(turns, most).mean()
        assert search(np.array(ahead), np.array(tied), most) == pytest.approx(expected)


def test_the_game_mixes_where_each_estimator_finds_one_plan():
    """The last row is random spreading, which may not play."""
    settings = ArenaSettings(("dis",), (), ("jordan", "informed"), monitors=(), monitor_costs=(1,))
    ahead = np.array([[[[0, 9]], [[9, 0]], [[9, 9]]]], float)
    infected = np.broadcast_to(np.reshape([20.0, 15, 99], (3, 1, 1)), ahead.shape)
    matches = {"infected": infected, "ahead": ahead, "tied": 1 + 0 * ahead}
    matches["monitor_count"] = 0 * ahead
    game = solve_arena(matches, Stakes((1, 10), (2,), 0, 0), settings)
    assert game.filter(source_cost=1)["choice"].to_list() == ["flood", "jordan"]
    mixed = dict(game.filter(source_cost=10).select("choice", "probability").rows())
    assert mixed == pytest.approx({"flood": 0.5, "dis": 0.5, "jordan": 0.75, "informed": 0.25})

    for name, values in matches.items():
        matches[name] = np.where(np.arange(3)[:, None, None] == 1, np.nan, values)
    game = solve_arena(matches, Stakes((10,), (2,), 0, 0), settings)
    assert set(game.filter(player="source")["utility"]) == {10}


def test_the_administrator_pays_for_each_monitor():
    """Ten monitors catch a flood at once and never a relay, and no monitors catch nothing."""
    settings = ArenaSettings(
        ("relay",), (4,), ("informed",), monitors=(10,), monitor_costs=(0.2, 1)
    )
    ahead = np.reshape([[9.0, 0], [9, 9], [0, 0]], (1, 3, 2, 1))
    matches = {
        "infected": 0 * ahead + np.reshape([20, 15, 99], (3, 1, 1)),
        "monitor_count": 0 * ahead + np.reshape([0, 10], (2, 1)),
        "ahead": ahead,
        "tied": 1 + 0 * ahead,
    }
    game = solve_arena(matches, Stakes((20,), (5,), 0, 0), settings)
    dear, cheap = (game.filter(monitor_cost=price) for price in (1, 0.2))
    assert dear.select("monitors", "choice", "utility").rows() == [
        (None, "flood", 20),
        ("none", "informed", -5),
    ]
    # Watching a flood is worth 9 and costs 2. Hiding costs 5 and saves 20 if watched.
    assert cheap["monitors"].to_list() == [None, None, "none", "10 placed"]
    assert cheap["probability"].to_list() == pytest.approx([2 / 9, 7 / 9, 3 / 4, 1 / 4])


def test_monitors_are_drawn_placed_or_listed():
    arena = replace(ARENA, strategies=(), monitors=(1, 5), monitor_nodes=("7", "70"))
    runs, _, _ = tables_of("arena", NETWORK, replace(SETTINGS, arena=arena))
    counts = dict(runs.select("monitors", "monitor_count").unique().rows())
    assert counts == {"none": 0, "100%": 120, "5 placed": 5, "listed": 2}
    assert {*runs.filter(monitors="100%", spreading="flood", estimator="informed")["detected"]} == {
        1
    }


@pytest.mark.parametrize(
    ("network", "asked", "words"),
    [
        (NETWORK, {"monitors": (121,)}, "up to the network's 120 nodes"),
        (NETWORK, {"monitor_nodes": ("7", "x")}, "no node 'x'"),
        (generated_network("scale-free", Overrides()), {"monitors": (5,)}, "only shares"),
    ],
)
def test_monitors_that_a_network_cannot_have_are_refused_at_once(network, asked, words, tmp_path):
    with pytest.raises(InvalidInputError, match=words):
        run_experiment([network], replace(SETTINGS, arena=replace(ARENA, **asked)), tmp_path)
    assert not list(tmp_path.iterdir())


@pytest.mark.server
def test_the_study_is_written_drawn_and_printed(tmp_path, capsys):
    network = network_of(ragged(), "=a $b$", time=6)
    settings = replace(SETTINGS, arena=replace(ARENA, crowd_sizes=(4, 500)))
    report = run_experiment([network], settings, tmp_path, workers=1)
    with (tmp_path / "arena/game.csv").open(newline="") as file:
        game = list(csv.DictReader(file))
    assert len(game) == len(report.studies["arena"].game) >= 36
    assert json.loads((tmp_path / "experiment.json").read_text())["arena"]["runs"] == 6
    words = set(ElementTree.parse(tmp_path / "arena/arena.svg").getroot().itertext())
    assert {"=a $b$", "Crowd of 500", "Relay of 4", "Dandelion", "10%"} <= words
    print_report(report)
    printed = capsys.readouterr().out
    assert "- [6]" in printed
    assert "Monitor's cost" in printed
    assert "An equilibrium" in printed
