"""How much input is taken."""

from dataclasses import dataclass, field

from hideseek.errors import TooLargeError

_UNITS = {
    "upload_bytes": "bytes",
    "unpacked_bytes": "bytes when unpacked",
    "nodes": "nodes",
    "edges": "edges",
    "contacts": "contacts",
    "id_length": "characters",
    "nesting": "levels of nesting",
}
_LARGEST_RANK = 2**31 - 1


@dataclass(frozen=True)
class Limits:
    """The most that is read or generated. `edges` counts a file's rows, repeats included.

    A program that takes the limits from variables names their `variable_prefix`, for the advice.
    """

    upload_bytes: int = 2 * 2**30
    unpacked_bytes: int = 2 * 2**30
    nodes: int = 20_000_000
    edges: int = 100_000_000
    id_length: int = 1_000
    nesting: int = 100
    contacts: int = 10_000_000
    variable_prefix: str | None = field(default=None, kw_only=True, compare=False, repr=False)

    def check(self, name: str, amount: float, subject: str = "The network") -> None:
        """Raise `TooLargeError` if `amount` is past the limit called `name`."""
        limit = min(self.nodes, _LARGEST_RANK) if name == "nodes" else getattr(self, name)
        if amount > limit:
            way = f"pass `limits=Limits({name}=...)`"
            if self.variable_prefix:
                way = f"raise {self.variable_prefix}{name.upper()}"
            raise TooLargeError(
                f"{subject} has more than {limit:,} {_UNITS[name]}. To allow more, {way}."
            )


DEFAULT_LIMITS = Limits()
