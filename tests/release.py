"""Earlier releases, to run beside this checkout in one Python environment."""

import io
import subprocess
import tarfile
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
RELEASES = {1: "30463fa", 2: "eb598be"}
"""The commit that wrote each format version."""


@contextmanager
def running_release(format_version, env):
    """`env`, changed so that `python -m hideseek` runs the release of that format."""
    commit = RELEASES[format_version]
    try:
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    except (OSError, subprocess.CalledProcessError) as error:
        pytest.fail(f"Needs git and the commit {commit}: try `git fetch --unshallow`. {error}")
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        # Small networks do not repay compiling, but the second release's posterior needs it.
        numba = {"NUMBA_DISABLE_JIT": "1"} if format_version == 1 else {"NUMBA_OPT": "0"}
        yield env | numba | {"PYTHONPATH": folder, "PYTHONSAFEPATH": "1"}
