"""Plans over HTTP, warm: against the igraph script that they replace."""

import argparse
import os
import random
import re
import tempfile
from collections import defaultdict
from itertools import product
from pathlib import Path
from statistics import median
from time import sleep

import igraph
from _service import environment, ok, scale_free_file, service, serving, upload, write_edges
from _timing import print_table, timed

import loaders
from service.store.launcher import LocalServer
from tests.neo4j_server import ANY_PORTS

STAGES = ("network", "tree", "rates", "centers", "write", "answer")
NETWORKS = {"Power grid": ("power-grid", 14), "Facebook": ("facebook", 6)}
SOURCES, WARM_UP, ROUNDS = 10, 60, 5


def script(path, source, infected):
    """Read the file, build the tree, and take the infected nodes' eccentricities."""
    graph = igraph.Graph.Read_Edgelist(str(path), directed=False)
    graph.bfs(source)
    return graph.eccentricity(infected)


def plan(api, name, source, time, save):
    """The seconds until the parsed answer, the milliseconds by stage, and the plan."""
    body = {"source": source, "safety_margin": 1, "observation_time": time, "save": save}

    def ask():
        response = api.post(f"/networks/{name}/plans", json=body)
        return response, ok(response)

    seconds, (response, answer) = timed(ask)
    stages = dict(re.findall(r"(\w+);dur=([\d.]+)", response.headers["server-timing"]))
    return seconds, stages, answer


def measure(api, name, sources, time, save):
    """A run for each source. Stored plans are deleted again."""
    runs = []
    for source in sources:
        runs.append(plan(api, name, source, time, save))
        if save:
            api.delete(f"/plans/{runs[-1][2]['id']}").raise_for_status()
    return runs


def milliseconds(runs):
    return 1000 * median(run[0] for run in runs)


def load(api, name, path, time, count=SOURCES):
    """Store a network and warm up on it. Gives other sources than those of the warm-up."""
    nodes = ok(upload(api, name, path.read_bytes()))["nodes"]
    drawn = random.Random(0).sample(range(nodes), count + WARM_UP)
    for save in (False, True, False):
        measure(api, name, drawn[count:], time, save)
    return drawn[:count]


def script_runs(path, runs):
    """The script's runs on the infected nodes of these plans."""
    return [
        timed(lambda a=answer: script(path, int(a["source"]), infected_in(a)))
        for *_, answer in runs
    ]


def infected_in(answer):
    return [int(answer["source"]), *(int(edge["to"]) for edge in answer["edges"])]


def public_files(folder):
    data_dir = Path(os.environ["HIDESEEK_DATA_DIR"])
    return {
        name: write_edges(
            loaders.read_dataset(name, data_dir=data_dir, download=False), folder / name
        )
        for name, _ in NETWORKS.values()
    }


def compare(api, folder):
    files, runs, scripted = public_files(folder), defaultdict(list), defaultdict(list)
    sources = {name: load(api, name, files[name], time) for name, time in NETWORKS.values()}
    # All take turns, so that noise meets them alike.
    for _, (title, (name, time)) in product(range(ROUNDS), NETWORKS.items()):
        for save in (False, True):
            runs[title, save] += measure(api, name, sources[name], time, save)
        scripted[title] += script_runs(files[name], runs[title, False][:SOURCES])
    rows, stage_rows = [], []
    for title, (_, time) in NETWORKS.items():
        scripts = scripted[title]
        for save in (False, True):
            plans = runs[title, save]
            case = f"{title}, time {time}, {'stored' if save else 'unsaved'}"
            ours, theirs = milliseconds(plans), milliseconds(scripts)
            by_source = [
                milliseconds(scripts[i::SOURCES]) / milliseconds(plans[i::SOURCES])
                for i in range(SOURCES)
            ]
            rows.append(
                [
                    case,
                    *(f"{ms:,.1f}" for ms in (ours, theirs)),
                    f"{theirs / ours:.1f} ({min(by_source):.1f} to {max(by_source):.1f})",
                ]
            )
            stages = (f"{median(float(run[1].get(s, 0)) for run in plans):.1f}" for s in STAGES)
            size = median(run[2]["infected_count"] for run in plans)
            stage_rows.append([case, f"{size:,.0f}", *stages])
    times = ["hideseek (ms)", "igraph script (ms)"]
    print_table(["Case", *times, "Times as fast as the script (by source)"], rows)
    print_table(["Median ms", "Infected", *STAGES], stage_rows)


def growth(api, folder):
    files, rows = public_files(folder), []

    def row(title, runs, others):
        ours, other = milliseconds(runs), milliseconds(others)
        rows.append([title, f"{ours:,.0f}", f"{other:,.0f}", f"{ours / other:.2f}"])

    for title, (name, time) in NETWORKS.items():
        sources = load(api, name, files[name], time) * 2
        before = measure(api, name, sources, time, True)
        for source in random.Random(1).sample(range(4000), 200):
            plan(api, name, source, time, save=True)
        after = measure(api, name, sources, time, True)
        row(f"{title} with 200 plans stored, against none", after, before)
    chains = []
    for nodes in (20_000, 2_000):
        ok(upload(api, f"chain-{nodes}", ((node, node + 1) for node in range(nodes - 1))))
        chains.append(measure(api, f"chain-{nodes}", [0] * 15, nodes, True)[5:])
    row("A chain of 20,000 nodes, against 2,000", *chains)
    path = scale_free_file(folder, 1_000_000)
    runs = measure(api, "million", load(api, "million", path, 3, count=5), 3, True)
    row("A million edges at time 3, against Facebook", runs, before)
    print_table(["Stored plans", "hideseek (ms)", "Other (ms)", "Times as long"], rows)


def first_plans(idle_seconds):
    """The first stored plans after Neo4j and the service start, on a network stored before."""
    rows, (name, time) = [], NETWORKS["Power grid"]
    with tempfile.TemporaryDirectory() as folder:
        neo4j = LocalServer(Path(folder, "home"), heap="2g", page_cache="1g", ports=ANY_PORTS)
        with neo4j.use() as address, serving(environment(address)) as server:
            ok(upload(server.client, name, public_files(Path(folder))[name].read_bytes()))
            measure(server.client, name, [0], time, save=True)  # Fills the cache of compiled code.
        for idle in (0, idle_seconds):
            with neo4j.use() as address, serving(environment(address)) as server:
                sleep(idle)
                runs = measure(server.client, name, [1, 2], time, save=True)
            rows.append([idle, *(f"{run[0]:.2f}" for run in runs)])
    print_table(["Seconds after the start", "First stored plan (s)", "Second (s)"], rows)


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument(
        "--growth", action="store_true", help="Time large networks, and many stored plans."
    )
    arguments.add_argument(
        "--first", type=float, metavar="SECONDS", help="Time the first plan, at once and so late."
    )
    options = arguments.parse_args()
    if options.first is not None:
        first_plans(options.first)
    else:
        with service() as (_, server, scratch):
            (growth if options.growth else compare)(server.client, scratch)
