"""Plans over HTTP, warm, against the NetworkX script that a user would write instead."""

import os
import random
import re
import sys
from pathlib import Path
from statistics import median

import networkx as nx
from _service import ok, scale_free_file, service, upload, write_edges
from _timing import print_table, timed, verdict

import loaders

STAGES = ("network", "tree", "rates", "centers", "write", "answer")
WARM_UP = 30
stage_rows, target_rows = [], []


def script(path, source, time, infected):
    """The subgraph is copied, since center() is several times slower on a view."""
    graph = nx.read_edgelist(path)
    nx.bfs_tree(graph, source, depth_limit=time)
    return nx.center(graph.subgraph(infected).copy(), usebounds=True)


def plan(api, name, source, time, save):
    """The seconds until the parsed answer, the milliseconds by stage, and the plan."""
    body = {"source": source, "safety_margin": 1, "observation_time": time, "save": save}

    def ask():
        response = api.post(f"/networks/{name}/plans", json=body)
        return response, ok(response)

    seconds, (response, answer) = timed(ask)
    stages = dict(re.findall(r"(\w+);dur=([\d.]+)", response.headers["server-timing"]))
    return seconds, stages, answer


def measure(api, title, name, sources, time, save=True):
    """The median seconds of a plan, and the plans. Stored ones are deleted again."""
    runs = []
    for source in sources:
        runs.append(plan(api, name, source, time, save))
        if save:
            api.delete(f"/plans/{runs[-1][2]['id']}").raise_for_status()
    seconds = median(run[0] for run in runs)
    if title:
        stages = [f"{median(float(run[1].get(s, 0)) for run in runs):.1f}" for s in STAGES]
        size = median(run[2]["infected_count"] for run in runs)
        stage_rows.append([title, f"{size:,.0f}", *stages, f"{1000 * seconds:.1f}"])
    return seconds, [run[2] for run in runs]


def compare(title, ours, other, least=None, most=None):
    ratio = other / ours if least else ours / other
    target = f"{least}x as fast" if least else f"at most {most}x as long"
    met = ratio >= least if least else ratio <= most
    times = [f"{1000 * ours:,.1f}", f"{1000 * other:,.1f}"]
    target_rows.append([title, *times, f"{ratio:.1f}", target, verdict(met)])
    print(f"{title}: {ratio:.1f}", file=sys.stderr)


def against_script(api, title, name, path, time, targets, count=10):
    """Loads the file, times `count` seeded sources, and returns them."""
    nodes = ok(upload(api, name, path.read_bytes()))["nodes"]
    drawn = [str(node) for node in random.Random(0).sample(range(nodes), count + WARM_UP)]
    sources = drawn[:count]
    measure(api, None, name, drawn[count:], time)
    times = {}
    for save in targets:
        label = f"{title}, {'stored' if save else 'unsaved'}"
        times[label, save], plans = measure(api, label, name, sources, time, save)
    scripts = []
    for made in plans:
        infected = [made["source"], *(edge["to"] for edge in made["edges"])]
        seconds, centers = timed(lambda m=made, i=infected: script(path, m["source"], time, i))
        assert set(centers) == set(made["infected_centers"])
        scripts.append(seconds)
    for (label, save), seconds in times.items():
        compare(f"{label}, against the script", seconds, median(scripts), least=targets[save])
    return sources


def with_many_stored(api, title, name, sources, time):
    before, _ = measure(api, None, name, sources * 2, time)
    for source in random.Random(1).sample(range(4000), 200):
        plan(api, name, source, time, save=True)
    label = f"{title}, with 200 plans stored"
    compare(
        f"{label}, against none", measure(api, label, name, sources * 2, time)[0], before, most=2
    )


def chains(api):
    seconds = {}
    for nodes in (20_000, 2_000):
        name = f"chain-{nodes}"
        ok(upload(api, name, ((node, node + 1) for node in range(nodes - 1))))
        measure(api, None, name, ["0"] * 10, nodes)
        seconds[nodes], _ = measure(api, f"Chain of {nodes:,}, stored", name, ["0"] * 15, nodes)
    compare("Chain of 20,000, against 2,000", seconds[20_000], seconds[2_000], most=12)


def main():
    data_dir = Path(os.environ["HIDESEEK_DATA_DIR"])
    with service() as (_, server, folder):
        api = server.client
        for title, name, time, targets in (
            ("Power grid", "power-grid", 14, {False: 3, True: 1}),
            ("Facebook", "facebook", 6, {True: 20}),
        ):
            table = loaders.read_dataset(name, data_dir=data_dir, download=False)
            path = write_edges(table, folder / name)
            sources = against_script(api, title, name, path, time, targets)
            with_many_stored(api, title, name, sources, time)
        chains(api)
        path = scale_free_file(folder, 1_000_000)
        against_script(api, "A million edges", "million", path, 3, {True: 5}, count=5)
    print_table(["Case", "hideseek (ms)", "Other (ms)", "Ratio", "Target", ""], target_rows)
    print_table(["Median ms", "Infected", *STAGES, "in all"], stage_rows)


if __name__ == "__main__":
    main()
