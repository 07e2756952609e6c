"""A random delay, as the literature on a disease reports it."""

import json
from typing import Any

from pydantic import ConfigDict, model_validator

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
        if not isinstance(given, str):
            return given
        try:
            if given.lstrip().startswith("{"):
                return json.loads(given)
            mean, sd = map(float, given.split(","))
        except (ValueError, RecursionError):
            raise ValueError("give a mean and a standard deviation, such as 12.8,2.7") from None
        return {"mean": mean, "sd": sd}

    @property
    def shape(self) -> float:
        return (self.mean / self.sd) ** 2

    @property
    def scale(self) -> float:
        return self.sd**2 / self.mean
