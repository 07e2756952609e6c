"""Each node's probability of being the source of a random outbreak. docs/seeking.md has the model.

It has four parts, and a new kind of evidence or of spreading should touch one of them:

- transmission: `hideseek.outbreaks.transmission`, which `simulate` shares, and `model.mixing`;
- `model.observation`: the likelihood of the evidence;
- `model.priors`, with their `model.scales`;
- `sampler`, which knows the others only through `model`.

`exact` solves a small model, and `answer` makes the ranking.
"""

from hideseek.estimators.posterior.answer import rank

__all__ = ["rank"]
