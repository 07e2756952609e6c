"""A throwaway Neo4j with a hideseek process on it, and edge lists to load there."""

import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

import loaders
from service.store.launcher import LocalServer
from tests.neo4j_server import throwaway_neo4j
from tests.serving import COMMAND, admin_driver, environment, local_environment, ok, serving, upload

__all__ = ["COMMAND", "admin_driver", "environment", "local_environment", "ok", "serving", "upload"]


@contextmanager
def service():
    """Gives Neo4j's address, the hideseek server and a scratch folder."""
    with (
        throwaway_neo4j(local=LocalServer) as address,
        serving(environment(address)) as server,
        tempfile.TemporaryDirectory() as folder,
    ):
        yield address, server, Path(folder)


def write_edges(table, path):
    """Write a network whose ids are its ranks as an edge list, in shuffled order."""
    order = np.random.default_rng(0).permutation(table.edge_count)
    np.savetxt(path, np.column_stack([table.sources, table.targets])[order], "%d")
    return path


def scale_free_file(folder, edges):
    table = loaders.generate("scale-free", nodes=edges // 5 + 5, attach=5, seed=1)
    return write_edges(table, folder / f"scale-free-{edges}.txt")
