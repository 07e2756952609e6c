"""Every error that hideseek raises on purpose. A message names the cause and the way out."""

__all__ = [
    "DatabaseUnavailableError",
    "DisconnectedError",
    "FormatVersionError",
    "HideseekError",
    "HideseekWarning",
    "ImpossiblePlanError",
    "InvalidInputError",
    "NameTakenError",
    "NotFoundError",
    "OverloadedError",
    "SetupError",
    "TimeLimitError",
    "TooLargeError",
    "UserFunctionError",
]


class HideseekError(Exception):
    """The base class. The message is safe to show to whoever made the request."""


class HideseekWarning(UserWarning):
    """Something was left unused, skipped or cut short. A result's `warnings` says the same."""


class InvalidInputError(HideseekError):
    """A file or a request cannot be used as it is."""


class ImpossiblePlanError(InvalidInputError):
    """The strategy has no plan with that margin or crowd, or none that reaches that threshold.

    Where they are known, `largest_margin` is the largest margin that has a plan, and
    `possible_crowd_size` is a smaller crowd that has one.
    """

    def __init__(
        self,
        message: str,
        largest_margin: int | None = None,
        *,
        possible_crowd_size: int | None = None,
    ) -> None:
        super().__init__(message)
        self.largest_margin = largest_margin
        self.possible_crowd_size = possible_crowd_size


class DisconnectedError(InvalidInputError):
    """No single source explains the infected nodes.

    They lie in `pieces` separate pieces, and `nodes` holds the ranks of two in different ones.
    """

    def __init__(self, message: str, pieces: int = 2, nodes: tuple[int, ...] = ()) -> None:
        super().__init__(message)
        self.pieces = pieces
        self.nodes = nodes


class UserFunctionError(InvalidInputError):
    """A function given as an estimator or a strategy raised, or returned what cannot be used.

    What it raised is the `__cause__`.
    """


class TooLargeError(HideseekError):
    """An input is past a configured limit."""


class NotFoundError(HideseekError):
    """No network or plan has that name."""


class NameTakenError(HideseekError):
    """A network has that name already."""


class TimeLimitError(HideseekError):
    """A query or a computation ran past its time limit."""


class OverloadedError(HideseekError):
    """The service has as much work as it takes on. The same request may succeed later."""


class DatabaseUnavailableError(HideseekError):
    """Neo4j does not answer, or does not let this service in."""


class FormatVersionError(HideseekError):
    """The database was written by a newer release, and is left untouched."""


class SetupError(HideseekError):
    """Something that hideseek needs could not be configured, downloaded or started."""
