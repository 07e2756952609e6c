"""The `hideseek` command, which `python -m hideseek` runs too."""

import sys
from importlib.machinery import PathFinder
from pathlib import Path

_PACKAGES = ("cypher", "loaders", "service")


def main() -> None:
    """Run the command in `sys.argv`, and exit."""
    sys.path.sort(key=_may_hide_our_modules)  # Worker processes inherit this order.
    from service.cli import main as run_command

    run_command()


def _may_hide_our_modules(entry: str) -> bool:
    """Whether this folder is the user's current one, or has a namesake of one of our packages.

    `python -m` and PYTHONPATH put such folders first, where a `service.py` would be taken for ours.
    """
    folder = Path(entry).resolve()
    if folder == Path(__file__).resolve().parent.parent:
        return False
    return folder == Path().resolve() or any(PathFinder.find_spec(n, [entry]) for n in _PACKAGES)


if __name__ == "__main__":
    main()
