"""A random delay, as the literature on a disease reports it."""

import json
from collections.abc import Mapping
from typing import Any

from pydantic import ConfigDict, field_validator, model_validator

from hideseek.interface.options import Options, Rate


class Delay(Options):
    """A gamma distribution, by its mean and standard deviation. As text: `12.8,2.7`."""

    model_config = ConfigDict(frozen=True)

    mean: Rate
    sd: Rate

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, given: Any) -> Any:
        """Commands and forms can only give text."""
        if isinstance(given, Mapping | cls):
            return given
        try:
            if given.lstrip().startswith("{"):
                return json.loads(given)
            mean, sd = map(float, given.split(","))
        except (AttributeError, TypeError, ValueError, RecursionError):
            example = "12.8,2.7" if isinstance(given, str) else '{"mean": 12.8, "sd": 2.7}'
            raise ValueError(f"Give a mean and a standard deviation, such as {example}") from None
        return {"mean": mean, "sd": sd}

    @field_validator("mean", "sd", mode="before")
    @classmethod
    def _positive(cls, given: Any) -> Any:
        if isinstance(given, int | float) and given <= 0:
            raise ValueError(
                f"A delay's mean and standard deviation must be above 0, not {given:g}"
            )
        return given

    @property
    def shape(self) -> float:
        return (self.mean / self.sd) ** 2

    @property
    def scale(self) -> float:
        return self.sd**2 / self.mean
