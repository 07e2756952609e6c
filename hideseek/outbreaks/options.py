"""What can be asked of a random outbreak, beside its source."""

from typing import Self

from pydantic import model_validator

from hideseek.interface import Amount, Delay, Model, Options, PositiveCount, Rate, Seed, Share


class _Model(Options):
    heading = "The model"

    model: Model = "si"
    """Susceptible-infected, the same with recovery, or independent cascade."""
    infection_rate: Rate = 1.0
    """Per edge, in `si` and `sir`."""
    recovery_rate: Rate = 0.5
    """In `sir`."""
    probability: Share = 0.1
    """That an edge passes the infection on, in `ic`."""
    max_time: Amount | None = None
    """Stop so long after the start."""
    max_infected: PositiveCount | None = None
    """Stop once so many nodes are infected."""
    seed: Seed = 0


class _Network(Options):
    heading = "The network"

    directed: bool = False
    """Spread only along the edges' direction."""
    weighted: bool = False
    """An edge's rate is `infection_rate` times its weight. In `ic`, it gets that many chances."""
    kind_rates: dict[str, Rate] | None = None
    """Rates for kinds of edge, in place of `infection_rate`. An edge then has its kinds' sum."""
    temporal: bool = False
    """Spread only during contacts. `infection_rate` is then for a unit of time in contact."""
    start_after: Amount = 0.0
    """With `temporal`, the time from the first contact to the outbreak's start."""


class _RealOutbreaks(Options):
    heading = "The model, for real outbreaks"

    generation_time: Delay | None = None
    """In `si`, a case's infectiousness over the time since its infection. It adds up to 1."""
    incubation: Delay | None = None
    """The delay from infection to onset. `evidence` then has the onsets that came by the end."""
    outside_rate: Amount = 0.0
    """Of infection from outside the network, for each node."""
    mixing_rate: Amount = 0.0
    """Of infection between any two nodes, for contacts that the network lacks."""


class _Evidence(Options):
    heading = "Evidence"

    reporting_rate: Share = 1.0
    """For `evidence`: the chance that a case is listed."""
    timing_rate: Share = 0.0
    """For `evidence`: the chance that a listed case has its time."""
    testing_rate: Share = 1.0
    """For `evidence`: the chance that a healthy contact of a listed case is listed as healthy."""


class OutbreakOptions(_Model, _Network, _RealOutbreaks, _Evidence):
    @model_validator(mode="after")
    def _fit_the_model(self) -> Self:
        if self.generation_time is not None and self.model != "si":
            raise ValueError(
                f"`generation_time` says how long a case is infectious, and so does the model "
                f"`{self.model}`. Leave one of them out"
            )
        in_time = ("kind_rates", "outside_rate", "mixing_rate", "temporal")
        for field in in_time if self.model == "ic" else ():
            if getattr(self, field):
                raise ValueError(f"The model `ic` runs in rounds, so it cannot take `{field}`")
        if self.start_after and not self.temporal:
            raise ValueError(
                "`start_after` is counted from the first contact, so it needs `temporal`"
            )
        return self
