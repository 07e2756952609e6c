"""From each strategy's verdicts on the candidates to their probabilities."""

from dataclasses import replace

import numpy as np

from hideseek.errors import InvalidInputError
from hideseek.estimators import Observation, Ranking, SearchOptions, by_probability
from hideseek.estimators.informed import crowd, dis, dis_times, optimal, relay
from hideseek.estimators.informed.lookalikes import weigh_lookalikes
from hideseek.estimators.informed.scene import FITS, RULED_OUT, TIES, UNDECIDED, UNKNOWN, Scene
from hideseek.estimators.informed.timing import Timing
from hideseek.interface import in_prose, text
from hideseek.network import Floats, Nodes
from hideseek.runtime import budget_clock, claim_memory
from hideseek.strategies import STRATEGIES, Clock, share

_JUDGES = {"dis": dis.judge, "optimal": optimal.judge, "crowd": crowd.judge, "relay": relay.judge}
_HOLDING_BACK = {"dis": dis_times.fit_times, "relay": relay.fit_times}
"""The other strategies spread at full speed."""
_BYTES_PER_NODE = 300
_SWAMPING = 100  # Beside fits of so much weight, that of the lookalikes is not worth finding.

# The chance of the cases, by verdict. Nine sources in ten are taken to break ties as hideseek
# does, and the tenth to toss a coin. An undecided candidate is as likely to fit as not.
_WEIGHTS = np.zeros(FITS + 1)
_WEIGHTS[[UNDECIDED, TIES, FITS]] = 0.5, 0.05, 0.95


def rank(seen: Observation, options: SearchOptions) -> Ranking:
    """A few searches rule out most cases. Each that is left costs a plan."""
    stop, strategies = budget_clock() + options.time_budget, _strategies(options)
    claim_memory(_BYTES_PER_NODE * seen.graph.node_count, "this search")
    scene = _scene(seen, options)
    if not scene.connected:
        raise _no_plan("They are not connected", options)
    weights, undecided = _weigh(scene, strategies, stop)
    others = np.zeros_like(weights)
    if not (options.strategy or options.crowd_size) and weights.sum() < _SWAMPING:
        others = weigh_lookalikes(scene, stop)

    if not weights.any():
        named = in_prose([f"`{strategy}`" for strategy in strategies], "or")
        when = "" if scene.hops is None else f" within {scene.hops:,} hops"
        cause = f"From no node are they a largest {named} plan{when}"
        if scene.timing is not None:
            cause += f", with these times at {_rates(options)}"
        if others.any():
            cause += ". They could be a `crowd` or `relay` plan: to try those, give `crowd_size`"
        elif scene.timing is not None and options.crowd_size is None:
            ranking = rank(replace(seen, times=None), options.model_copy(update=_rest(stop)))
            warning = (
                f"No plan that fits the cases fits their times at {_rates(options)}, so this "
                "answer does not use `infected_at`, and may be wrong. Check `max_rates`, which is "
                "in hops for a unit of those times."
            )
            return replace(ranking, warnings=(warning, *ranking.warnings))
        raise _no_plan(cause, options)

    probabilities = (weights + others) / (weights + others).sum()
    return replace(
        by_probability(seen.cases, probabilities, options.top, options.level),
        warnings=tuple(_warnings(seen, options, undecided, probabilities[weights == 0].sum())),
        suspects=seen.cases[weights > 0],
        assumed=_assumed(scene, options, strategies, others.sum() / (weights + others).sum()),
    )


def _strategies(options: SearchOptions) -> list[str]:
    if options.strategy is None:
        return [name for name in _JUDGES if options.crowd_size or STRATEGIES[name].by_margin]
    if STRATEGIES[options.strategy].by_margin != (options.crowd_size is None):
        needs = "takes no" if options.crowd_size else "needs"
        raise InvalidInputError(f"The strategy `{options.strategy}` {needs} `crowd_size`.")
    return [options.strategy]


def _scene(seen: Observation, options: SearchOptions) -> Scene:
    clock, time, timing = Clock(options.max_rates or [1.0]), options.observation_time, None
    if seen.times is not None and (~np.isnan(seen.times)).sum() > 1:
        timing = Timing(seen.times, seen.widths(), clock)
    return Scene(seen.graph, seen.cases, time, clock, options.crowd_size or 1, timing)


def _rest(stop: float) -> dict[str, float]:
    return {"time_budget": max(stop - budget_clock(), 0)}


def _weigh(scene: Scene, strategies: list[str], stop: float) -> tuple[Floats, int]:
    """Each case's weight as the source, and how many are undecided."""
    weights, undecided = np.zeros(len(scene.cases)), np.zeros(len(scene.cases), bool)
    for done, strategy in enumerate(strategies):
        until = share(stop, len(strategies) - done)
        verdicts, fits = verdicts_on(scene, strategy, until), np.ones(len(scene.cases))
        if strategy not in _HOLDING_BACK:
            fits = scene.full_speed_fits(until)
        elif scene.timing is not None and (fitting := verdicts >= TIES).any():
            fits[fitting] = _HOLDING_BACK[strategy](scene, scene.timing, fitting, until)[fitting]
        verdicts[np.isnan(fits) & (verdicts != RULED_OUT)] = UNDECIDED
        weights += _WEIGHTS[verdicts] * np.nan_to_num(fits, nan=1)
        undecided |= verdicts == UNDECIDED
    return weights, int(undecided.sum())


def verdicts_on(scene: Scene, strategy: str, stop: float) -> Nodes:
    """Whether the cases are the strategy's plan from each case that the times leave possible."""
    possible = scene.may_be_first
    if strategy not in _HOLDING_BACK:
        possible = possible & (scene.full_speed_fits(stop) != 0)
    verdicts = np.where(possible, UNDECIDED, RULED_OUT).astype(np.int32)
    if STRATEGIES[strategy].by_margin and possible.any():
        # A flood is the plan of both these strategies at margin 0.
        floods = scene.floods(stop)
        verdicts[possible & (floods >= 0)] = FITS
        if (floods == UNKNOWN).any():
            return verdicts
    if (verdicts == UNDECIDED).any():
        _JUDGES[strategy](scene, verdicts, stop)
    return verdicts


def _warnings(seen: Observation, options: SearchOptions, undecided: int, rest: float) -> list[str]:
    """`rest` is the probability of the cases that are no suspects."""
    warnings = []
    if undecided:
        warnings.append(
            f"The time budget ran out with {undecided:,} of the cases undecided. They stay "
            "suspects, so the probabilities are rough. Raise `time_budget`."
        )
    if rest > 1 - options.level:
        warnings.append(
            f"The suspects may fit by chance: a `crowd` or `relay` plan could give these cases "
            f"too, so {rest:.0%} of the probability goes to other nodes. Give `strategy` or "
            "`crowd_size` to settle it."
        )
    if options.fraction < 1:
        warnings.append("The estimator `informed` takes the sample for all the infected nodes.")
    if options.max_rates and options.observation_time is None and seen.times is None:
        warnings.append(
            "Without `observation_time` or `infected_at`, `max_rates` says nothing, and is not "
            "used."
        )
    return warnings


def _assumed(
    scene: Scene, options: SearchOptions, strategies: list[str], lookalikes: float
) -> dict[str, str]:
    by_margin = [name for name in strategies if STRATEGIES[name].by_margin]
    by_crowd = [name for name in strategies if name not in by_margin]
    plans = [f"a largest plan of {' or '.join(by_margin)}, with any margin"] if by_margin else []
    if by_crowd:
        plans.append(f"a {' or '.join(by_crowd)} plan, with crowds of {scene.crowd_size:,}")
    if lookalikes >= 0.005:
        plans.append(f"a crowd or relay plan of unknown size ({lookalikes:.0%})")
    assumed = {
        "strategy": "; or ".join(plans),
        "observation_time": "unknown, so the least that each node would need"
        if scene.time is None
        else f"{text(scene.time)} (given), which is {text(scene.clock.budget(scene.time))} hops "
        f"at {_rates(options)}",
        "reporting": "every infected node is listed",
    }
    if scene.timing is not None:
        assumed["times"] = f"those of the plan at {_rates(options)}, from an unknown start"
    return assumed


def _rates(options: SearchOptions) -> str:
    return "the given rates" if options.max_rates else "rate 1"


def _no_plan(cause: str, options: SearchOptions) -> InvalidInputError:
    given = [f"`{name}`" for name in options.changed(["strategy", "observation_time"])]
    return InvalidInputError(
        f"The infected nodes do not look like a largest plan. {cause}. For an ordinary outbreak, "
        "or if some cases are missing, use the estimator `posterior`."
        + (f" Or leave out {' and '.join(given)}." if given else "")
    )
