"""Sixteen clients send mixed requests at once.

The service has an empty Neo4j of its own, and first meets as many requests to warm up. Every answer
must equal that of the quiet service.
"""

import argparse
import random
import threading
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor

import httpx
import numpy as np
import psutil
from _service import ok, scale_free_file, service, upload
from _timing import print_table, timed

CLIENTS = 16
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


def mixed_requests(requests):
    with service() as (_, server, _):
        jobs = catalogue(server.client)
        expected = [perform(server.client, job)[0] for *_, job in jobs]
        crowd(server, jobs, expected, requests)  # Java compiles as it goes.
        process = psutil.Process(server.process.pid)
        before = sum(process.cpu_times()[:2])
        took, (seconds, faults, memory) = timed(lambda: crowd(server, jobs, expected, requests))
        cpu = sum(process.cpu_times()[:2]) - before
    first, *_, last = (np.median(part) for part in np.array_split(memory, 5))
    counted = [f"{count} times {fault}" for fault, count in Counter(faults).items()]
    figures = {
        "Requests a second": f"{len(memory) / took:.0f}",
        "The service's CPU for a request (ms)": f"{1000 * cpu / len(memory):.1f}",
        "Errors and wrong answers": ", ".join(counted) or "none",
        "Memory in the first and last fifth (MB)": f"{first:.0f}, {last:.0f}",
    }
    print_table(["Measure", "Figure"], figures.items())
    seconds["**all**"] = [each for times in seconds.values() for each in times]
    print_table(
        ["Request (ms)", "Median", "99th percentile"],
        [[kind, *milliseconds(seconds[kind])] for kind in sorted(seconds)],
    )


def health_beside_long_work():
    search = {"source": 0, "safety_margin": 1, "observation_time": 5, "strategy": "optimal"}
    search |= {"time_budget": 10, "save": False}
    with service() as (_, server, folder):
        api, content = server.client, scale_free_file(folder, 1_000_000).read_bytes()
        works = {
            "a load of a million edges": lambda: upload(api, "million", content),
            "an optimal plan on them": lambda: api.post("/networks/million/plans", json=search),
        }
        rows = [[title, *milliseconds(health_during(server, w))] for title, w in works.items()]
    print_table(["/health during", "Median (ms)", "99% (ms)"], rows)


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--requests", type=int, default=4_000)
    arguments.add_argument("--health", action="store_true", help="Time /health beside long work.")
    options = arguments.parse_args()
    if options.health:
        health_beside_long_work()
    else:
        mixed_requests(options.requests)
