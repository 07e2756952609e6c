"""A run's network and source, with the plans and centers that its studies share."""

from typing import cast

import numpy as np

from hideseek.network import Floats, Nodes, bfs_tree, jordan_centers
from hideseek.outbreaks import simulate
from hideseek.strategies import Schedule, Strategy, plans_by_margin
from service.experiments.networks import Venue
from service.experiments.settings import ON_NETWORK

# A search cut short by the clock would give other numbers on a busier machine.
_UNHURRIED = 1e9


class Run:
    """Its random numbers depend on the seed and its number alone."""

    def __init__(self, venue: Venue, seed: int, number: int, *, estimating: bool) -> None:
        seeds = np.random.SeedSequence(seed, spawn_key=[number]).generate_state(4, np.uint64)
        drawing, self.planning, self.observing, self.spreading = map(int, seeds)
        self.venue = venue
        self.last_margin = venue.estimator_margin if estimating else venue.margins[-1]
        # Random spreading outruns the time, and NetSleuth looks at healthy neighbours.
        self.graph, self.source = venue.draw(drawing, roomy=estimating)
        self.tree = bfs_tree(self.graph, self.source, venue.time)
        self.from_source = self.graph.distances(self.source)
        self._plans: dict[str, dict[int, Schedule]] = {}
        self._infections: dict[str, dict[int, Nodes]] = {}
        self._centers: dict[bytes, Nodes] = {}

    def plans(self, strategy: str) -> dict[int, Schedule]:
        """The plan for each margin that has one."""
        if strategy not in self._plans:
            plans = plans_by_margin(
                self.graph,
                self.source,
                time=self.venue.time,
                strategy=cast(Strategy, strategy.removesuffix(ON_NETWORK)),
                adaptive_on="network" if strategy.endswith(ON_NETWORK) else "tree",
                seed=self.planning,
                time_budget=_UNHURRIED,
                tree_of=lambda *_: self.tree,
                max_margin=self.last_margin,
            )
            self._plans[strategy] = {margin: plan for margin, plan in enumerate(plans) if plan}
        return self._plans[strategy]

    def infections(self, strategy: str) -> dict[int, Nodes]:
        """The ascending infected nodes of those plans."""
        if strategy not in self._infections:
            plans = self.plans(strategy).items()
            self._infections[strategy] = {margin: np.sort(plan.infected) for margin, plan in plans}
        return self._infections[strategy]

    def outbreak(self) -> tuple[Nodes, Floats] | None:
        """The nodes and times of random spreading (SI) to the size of DIS, if that has a plan."""
        if (planned := self.infections("dis").get(self.last_margin)) is None:
            return None
        spread = simulate(self.graph, self.source, seed=self.spreading, max_infected=len(planned))
        return spread.nodes, spread.infected_at

    def centers(self, infected: Nodes) -> Nodes:
        key = infected.tobytes()
        if key not in self._centers:
            self._centers[key] = jordan_centers(self.graph, infected).nodes
        return self._centers[key]
