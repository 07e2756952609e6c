"""Sixteen clients send mixed requests at once, to an earlier release and to this checkout in turns.

Each has an empty Neo4j of its own, and first meets as many requests to warm up. Every answer must
equal that of the quiet service.
"""

import random
import tempfile
import threading
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from itertools import product
from pathlib import Path

import httpx
import numpy as np
import psutil
from _release import ROOT, checkouts, parser, service_of
from _service import ok, scale_free_file, upload
from _timing import print_table, timed

CLIENTS, ROUNDS = 16, 4
VARYING = ("id", "created_at", "browser_url", "version", "name")
STAKES = {"source_gain": 1, "source_cost": 100, "admin_gain": 50, "admin_cost": 1}
SMALL_NETWORK = "".join(f"{node} {node * 7 % 500}\n" for node in range(1, 500))


def asking(method, path, **options):
    return lambda send: [send(method, path, **options)]


def stored_plan(path, body):
    def job(send):
        made = send("POST", path, json=body)
        address = f"/plans/{made['id']}"
        return [made, send("GET", address), send("DELETE", address)]

    return job


def passing_network(send):
    name = f"passing-{threading.get_ident()}"
    made = send("POST", "/networks", data={"name": name}, files={"file": SMALL_NETWORK})
    return [made, send("DELETE", f"/networks/{name}")]


def catalogue(api):
    """Each job's kind, weight in the mix, and requests."""
    jobs = [("health", 80, asking("GET", "/health")), ("load, delete", 16, passing_network)]
    for name, time, sources in (("power-grid", 14, 7), ("facebook", 6, 1)):
        base = f"/networks/{name}"
        for source in random.Random(0).sample(
            range(ok(api.post(f"/datasets/{name}"))["nodes"]), sources
        ):
            spread = {"source": source, "observation_time": time}
            plan = spread | {"safety_margin": 1}
            outbreak = {"source": source, "max_infected": 300}
            infected = ok(api.post(f"{base}/simulate", json=outbreak))["infected"]
            tree = {"source": source, "depth": 2}
            jobs += [
                ("describe", 12, asking("GET", base)),
                ("tree", 12, asking("GET", f"{base}/tree", params=tree)),
                ("unsaved plan", 20, asking("POST", f"{base}/plans", json=plan | {"save": False})),
                ("store, read, delete a plan", 5, stored_plan(f"{base}/plans", plan)),
                ("locate", 20, asking("POST", f"{base}/locate", json={"infected": infected})),
                ("simulate", 5, asking("POST", f"{base}/simulate", json=outbreak)),
                ("game", 3, asking("POST", f"{base}/game", json=spread | STAKES)),
            ]
    return jobs


def perform(client, job):
    """What does not vary in the job's answers, and the seconds of each request."""
    seconds = []

    def send(method, path, **options):
        took, response = timed(lambda: client.request(method, path, **options))
        seconds.append(took)
        return response.raise_for_status().json() if response.content else {}

    answers = job(send)
    return [{k: v for k, v in answer.items() if k not in VARYING} for answer in answers], seconds


def crowd(server, jobs, expected, requests):
    """The seconds by kind, the faults, and the service's memory in MB as the requests went by."""
    seconds, faults, memory = defaultdict(list), [], []
    process = psutil.Process(server.process.pid)

    def client(seed):
        draw = random.Random(seed)
        with httpx.Client(base_url=server.url, timeout=120, trust_env=False) as http:
            while len(memory) < requests and len(faults) < requests:
                (index,) = draw.choices(range(len(jobs)), [weight for _, weight, _ in jobs])
                kind, _, job = jobs[index]
                try:
                    answers, took = perform(http, job)
                except httpx.HTTPError as error:
                    faults.append(f"{kind}: {error}")
                    continue
                if answers != expected[index]:
                    faults.append(f"{kind}: a wrong answer")
                seconds[kind] += took
                memory.extend([process.memory_info().rss / 1e6] * len(took))

    with ThreadPoolExecutor(CLIENTS) as pool:
        list(pool.map(client, range(CLIENTS)))
    return seconds, faults, memory


def milliseconds(seconds):
    return [f"{1000 * s:,.0f}" for s in np.percentile(seconds, [50, 99])]


def health_during(server, work):
    with httpx.Client(base_url=server.url, trust_env=False) as http, ThreadPoolExecutor() as pool:
        running, seconds = pool.submit(work), []
        while not running.done():
            seconds.append(timed(lambda: ok(http.get("/health")))[0])
            threading.Event().wait(0.05)
        ok(running.result())
    return seconds


class Load:
    """The rounds of requests that one service has met."""

    def __init__(self, server, requests):
        self.server, self.jobs = server, catalogue(server.client)
        self.expected = [perform(server.client, job)[0] for *_, job in self.jobs]
        crowd(server, self.jobs, self.expected, requests)  # Java compiles as it goes.
        self.seconds, self.faults, self.memory = defaultdict(list), [], []
        self.took = self.cpu = 0

    def add_round(self, requests):
        process = psutil.Process(self.server.process.pid)
        before = sum(process.cpu_times()[:2])
        took, (seconds, faults, memory) = timed(
            lambda: crowd(self.server, self.jobs, self.expected, requests)
        )
        self.took += took
        self.cpu += sum(process.cpu_times()[:2]) - before
        self.faults += faults
        self.memory += memory
        for kind, times in seconds.items():
            self.seconds[kind] += times
            self.seconds["**all**"] += times

    def figures(self):
        first, *_, last = (np.median(part) for part in np.array_split(self.memory, 5))
        faults = [f"{count} times {fault}" for fault, count in Counter(self.faults).items()]
        return {
            "Requests a second": f"{len(self.memory) / self.took:.0f}",
            "The service's CPU for a request (ms)": f"{1000 * self.cpu / len(self.memory):.1f}",
            "Errors and wrong answers": ", ".join(faults) or "none",
            "Memory in the first and last fifth (MB)": f"{first:.0f}, {last:.0f}",
        }


def compare(release, requests):
    with checkouts(release) as folders, ExitStack() as stack:
        loads = {
            title: Load(stack.enter_context(service_of(folder)), requests)
            for title, folder in folders.items()
        }
        for _, load in product(range(ROUNDS), loads.values()):
            load.add_round(requests // ROUNDS)
    latencies = {title: load.seconds for title, load in loads.items()}
    figures = {title: load.figures() for title, load in loads.items()}
    print_table(
        ["", *figures],
        [[name, *(run[name] for run in figures.values())] for name in figures["Now"]],
    )
    print_table(
        ["Request (ms)", *(f"{title}: {x}" for title in latencies for x in ("median", "99%"))],
        [
            [kind, *(ms for run in latencies.values() for ms in milliseconds(run[kind]))]
            for kind in sorted(latencies["Now"])
        ],
    )


def health_beside_long_work():
    search = {"source": 0, "safety_margin": 1, "observation_time": 5, "strategy": "optimal"}
    search |= {"time_budget": 10, "save": False}
    with service_of(ROOT) as server, tempfile.TemporaryDirectory() as folder:
        api, content = server.client, scale_free_file(Path(folder), 1_000_000).read_bytes()
        works = {
            "a load of a million edges": lambda: upload(api, "million", content),
            "an optimal plan on them": lambda: api.post("/networks/million/plans", json=search),
        }
        rows = [[title, *milliseconds(health_during(server, w))] for title, w in works.items()]
    print_table(["/health during", "Median (ms)", "99% (ms)"], rows)


if __name__ == "__main__":
    arguments = parser(__doc__)
    arguments.add_argument("--requests", type=int, default=4_000)
    arguments.add_argument("--health", action="store_true", help="Time /health beside long work.")
    options = arguments.parse_args()
    if options.health:
        health_beside_long_work()
    else:
        compare(options.release, options.requests)
