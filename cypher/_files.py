"""Reads the query files."""

import re
from functools import cache
from importlib.resources import files


@cache
def query(name: str) -> str:
    """The text of `name`.cypher."""
    return files("cypher").joinpath(f"{name}.cypher").read_text(encoding="utf-8")


def bounded_query(name: str, hops: int) -> str:
    """The same, with its path bound set to `hops`: Cypher takes no parameter in that place."""
    return re.sub(r"\*0\.\.\d+\]", f"*0..{hops:d}]", query(name))
