import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data_dir():
    """The folder of public networks, which are not part of this repository."""
    folder = os.environ.get("HIDESEEK_DATA_DIR")
    if not folder:
        pytest.skip("needs the public networks: set HIDESEEK_DATA_DIR")
    return Path(folder).resolve()
