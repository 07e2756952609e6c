"""The estimators. Each is an entry here and a file of its name that offers `rank`."""

from typing import Literal, NamedTuple


class Entry(NamedTuple):
    """`uses` names the evidence and options that it reads. An answer warns of any others."""

    title: str
    summary: str
    uses: str


ESTIMATORS = {
    "jordan": Entry(
        "Jordan center", "The least greatest distance to a case.", "distance directed weighted"
    ),
    "rumor": Entry("Rumor centrality", "The most orders of infection.", "distance"),
    "distance": Entry(
        "Distance centrality",
        "The least sum of distances to the cases.",
        "distance directed weighted",
    ),
    "netsleuth": Entry(
        "NetSleuth", "The farthest from the uninfected, by an eigenvector.", "distance"
    ),
    "posterior": Entry(
        "Posterior",
        "Each node's probability, from all the evidence, if the spread is random.",
        "healthy recovered infected_at directed weighted reporting_rate model infection_rate "
        "recovery_rate observation_time sources level time_budget healthy_at observed_at prior "
        "sensitivity temporal incubation generation_time outside_rate mixing_rate",
    ),
    "arrival": Entry(
        "Arrival times",
        "The distances that best follow the cases' times.",
        "infected_at directed weighted",
    ),
    "earliest": Entry("Earliest case", "The case with the earliest time.", "infected_at"),
    "informed": Entry(
        "Informed",
        "The nodes from which a known strategy gives these cases and times.",
        "healthy infected_at strategy crowd_size observation_time max_rates level time_budget",
    ),
}

COMPARED: tuple["Estimator", ...] = ("jordan", "rumor", "distance", "netsleuth")
"""Those that are scored against a known source, unless others are asked for."""

Estimator = Literal[
    "jordan", "rumor", "distance", "netsleuth", "posterior", "arrival", "earliest", "informed"
]
"""The names above, written out so that editors can offer them."""


def uses(estimator: str, field: str) -> bool:
    return field in ESTIMATORS[estimator].uses.split()
