"""`hideseek.arena`: its scores are those of `plan` and `locate`, with the user's functions too."""

import re
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import hideseek as hs
from hideseek.arenas import Infection
from hideseek.arenas.rate_bounds import too_early
from hideseek.errors import HideseekWarning, InvalidInputError, UserFunctionError
from hideseek.estimators import methods
from tests.hideseek.small_networks import as_graph

GRAPH = nx.connected_watts_strogatz_graph(60, 4, 0.1, seed=1)


def arena(strategies, estimators, graph=GRAPH, time=4, **options):
    return hs.arena(graph, strategies, estimators, time, **{"runs": 6, "progress": False} | options)


def flooding(graph, source, observation_time, rng):
    return nx.single_source_shortest_path_length(graph, source)


def dawdling(graph, source, observation_time, rng):
    slowness = 1 + rng.random()
    return {node: hops * slowness for node, hops in flooding(graph, source, 0, rng).items()}


def closest(graph, evidence):
    hops = [nx.single_source_shortest_path_length(graph, case) for case in evidence["infected"]]
    return {node: -max(each[node] for each in hops) for node in graph}


@pytest.mark.filterwarnings("ignore::hideseek.errors.HideseekWarning")
def test_the_matches_are_those_of_plan_and_locate():
    plans = {
        "flood": {"safety_margin": 0},
        "dis": {"safety_margin": 1},
        "crowd": {"strategy": "crowd", "crowd_size": 3},
    }
    played = arena(list(plans), ["jordan", "rumor", "informed"], crowd_size=3)
    assert len(played.matches) == 6 * 3 * 3
    for row in played.matches:
        plan = hs.plan(GRAPH, row.source, observation_time=4, **plans[row.strategy])
        assert row.infected == plan.infected_count
        if row.estimator == "informed":
            assert row.coverage == 1 or row.strategy != "dis"
            continue
        found = hs.locate(GRAPH, plan=plan, estimator=row.estimator, compare=row.estimator, top=60)
        (estimate,), scores = found.estimates, {r.id: r.score for r in found.ranking}
        turns = [n for n, score in enumerate(scores.values()) if score == scores[row.source]]
        assert (row.first, row.hop_error) == (estimate.detection_probability, estimate.hop_error)
        assert row.top5 == pytest.approx(np.mean(np.array(turns) < 5))
        assert row.coverage is None

    by_pair = played.to_frame(table="matches").groupby(["strategy", "estimator"], sort=False)
    frame = played.to_frame()
    for name in ("infected", "first", "top5", "hop_error", "coverage"):
        np.testing.assert_allclose(frame[name], by_pair[name].mean())
        np.testing.assert_allclose(frame[f"{name}_se"], by_pair[name].sem())
    assert played.to_frame("polars").shape == frame.shape


def test_functions_that_do_what_ours_do_score_the_same_on_the_callers_own_nodes():
    grid = nx.grid_2d_graph(7, 7)
    played = arena(["flood", flooding], ["jordan", closest], grid, 3)
    frame = played.to_frame()
    assert list(frame["strategy"]) == ["flood", "flood", "flooding", "flooding"]
    assert list(frame["estimator"]) == ["jordan", "closest"] * 2
    assert len(frame.drop(columns=["strategy", "estimator"]).drop_duplicates()) == 1
    assert hs.Arena.model_validate_json(played.model_dump_json()) == played


def test_a_seed_gives_the_same_runs_whoever_else_plays():
    both = arena(["si", dawdling], ["jordan", "earliest"], time=2, monitors=1, seed=5)
    alone = arena([dawdling], ["earliest"], time=2, monitors=1, seed=5)
    assert alone.matches == both.matches[3::4]
    assert alone.scores[0].first == 1
    assert arena([dawdling], ["earliest"], time=2, monitors=1, seed=6).matches != alone.matches


def test_every_estimator_that_can_use_times_gets_the_same_ones(monkeypatch):
    given, rank = {}, methods.rank

    def watching(estimator, seen, options):
        nodes, times, _ = seen.timed()
        given[estimator] = dict(zip(nodes.tolist(), times.tolist(), strict=True))
        return rank("jordan", seen, options)

    def mine(graph, evidence):
        given["mine"] = evidence["infected_at"]
        return closest(graph, evidence)

    monkeypatch.setattr(methods, "rank", watching)
    played = arena(["flood"], ["posterior", "arrival", "earliest", mine], runs=1, monitors=0.3)
    hops = flooding(GRAPH, played.matches[0].source, 4, None)
    first = min(hops[node] for node in given["mine"])
    assert 2 < len(given["mine"]) < played.matches[0].infected
    assert list(given.values()) == [{node: hops[node] - first for node in given["mine"]}] * 4


def test_runs_without_a_plan_or_an_answer_are_counted_and_said():
    with pytest.warns(HideseekWarning) as said:
        played = arena(["flood", "dis"], ["arrival"], safety_margin=3)
    flood, dis = played.scores
    assert "`dis` has no plan in 6 of 6 runs" in str(said[0].message)
    assert "`arrival` has no answer in 6 of 6 matches" in str(said[1].message)
    assert (dis.runs, dis.first) == (0, None)
    assert flood.first == pytest.approx(np.mean([1 / row.infected for row in played.matches]))
    assert "has no plan" in repr(played)
    words = [text.get_text() for text in played.plot(Figure().subplots()).texts]
    assert "dis: no plan" in words


def test_a_function_that_raises_is_named_with_its_run():
    calls = []

    def fragile(graph, evidence):
        calls.append(evidence)
        return {0: 1 / (3 - len(calls))}

    with pytest.raises(UserFunctionError, match=r"run 2, .*`flood`.*`fragile` raised Zero") as got:
        arena(["flood"], [fragile])
    assert isinstance(got.value.__cause__, ZeroDivisionError)


@pytest.mark.parametrize(
    ("times", "words"),
    [
        (lambda graph, source: None, "returned None"),
        (lambda graph, source: {source: 0, "nobody": 1}, "nobody"),
        (lambda graph, source: {source: float("nan")}, "no number"),
        (lambda graph, source: {source: 1}, "give the source the time 0"),
        (lambda graph, source: {(source + 1) % 60: 0}, "give the source the time 0"),
        (lambda graph, source: {source: 0, (source + 1) % 60: -1}, "breaks the rate bounds"),
        (lambda graph, source: {source: 0, (source + 1) % 60: 0.9}, "breaks the rate bounds"),
        (lambda graph, source: {source: 0, (source + 2) % 60: 3}, "breaks the rate bounds"),
    ],
)
def test_a_strategy_that_returns_nonsense_is_named(times, words):
    def odd(graph, source, observation_time, rng):
        return times(graph, source)

    with pytest.raises(UserFunctionError, match=f"run 0, .*The strategy `odd` .*{words}"):
        arena([odd], ["jordan"], nx.cycle_graph(60))


@pytest.mark.parametrize("seed", range(40))
def test_the_rate_bounds_are_checked_as_by_trying_every_path(seed):
    random = np.random.default_rng(seed)
    graph = nx.gnp_random_graph(8, 0.45, seed=seed)
    rates = random.choice([0.5, 1, 2], 1 + seed % 4).tolist()
    times = np.concatenate([[0], random.integers(1, 9, 7) / 2])

    def keeps_them(path):
        bounds = [*rates, *rates[-1:] * 8]
        hops = zip(pairwise(path), bounds, strict=False)
        return all(times[v] - times[u] >= 1 / bound for (u, v), bound in hops)

    early = [v for v in range(1, 8) if not any(map(keeps_them, nx.all_simple_paths(graph, 0, v)))]
    infection = Infection(np.arange(8, dtype=np.int32), times)
    assert too_early(as_graph(graph), 0, infection, rates).tolist() == early


@pytest.mark.parametrize("strategy", ["dis", "optimal", "adaptive"])
def test_our_own_plans_pass_as_functions_under_bounds_that_change_with_depth(strategy):
    asked = {"safety_margin": 1, "max_rates": [0.7, 3, 1.1]}

    def planned(graph, source, observation_time, rng):
        plan = hs.plan(graph, source, observation_time=observation_time, strategy=strategy, **asked)
        return dict(plan.to_networkx().nodes(data="infected_at"))

    assert arena([planned], ["jordan"], **asked).scores[0].runs == 6


@pytest.mark.parametrize(
    ("strategies", "estimators", "options", "words"),
    [
        ([], ["jordan"], {}, "`strategies` is empty"),
        (["dis"], [], {}, "`estimators` is empty"),
        (["dsi"], ["jordan"], {}, "strategies.*'dis'"),
        (["dis"], [None], {}, "estimators.*'jordan'"),
        (["dis"], ["jordan"], {"runs": 0}, "runs"),
        (["dis"], ["jordan"], {"time": -1}, "observation_time"),
    ],
)
def test_impossible_requests_are_refused(strategies, estimators, options, words):
    with pytest.raises(InvalidInputError, match=words):
        arena(strategies, estimators, **options)


def test_progress_is_shown_on_standard_error_unless_it_is_turned_off(capsys):
    hs.arena(GRAPH, "flood", "jordan", 2, 3)
    printed = capsys.readouterr()
    assert (printed.out, "3/3" in printed.err) == ("", True)
    arena(["flood"], ["jordan"])
    assert capsys.readouterr() == ("", "")


def test_the_manuals_example_compares_an_estimator_with_ours_and_saves_the_figure(tmp_path):
    manual = (Path(__file__).parents[3] / "docs/python.md").read_text()
    (example,) = (
        code for code in re.findall(r"```python\n(.*?)```", manual, re.S) if "arena" in code
    )
    done = subprocess.run(
        [sys.executable, "-c", example], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("closeness") == 3
    assert (tmp_path / "arena.png").read_bytes().startswith(b"\x89PNG")
