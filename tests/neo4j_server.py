"""A throwaway Neo4j for tests and benchmarks. It ignores NEO4J_URI and HIDESEEK_HOME."""

import secrets
import tempfile
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path

from service.store.launcher import Address, LocalServer
from service.store.launcher.settings import common_settings

IMAGE = "neo4j:5.26.29"
ANY_PORTS = (0, 0)


class ShortLivedServer(LocalServer):
    """Java's optimizing compiler and its concurrent collector do not pay off within a test run."""

    def _java_options(self):
        plain = ["-XX:TieredStopAtLevel=1", "-XX:-UseG1GC", "-XX:+UseSerialGC", "-Xmn128m"]
        return [*super()._java_options(), *plain]


@contextmanager
def throwaway_neo4j(*, heap="2g", page_cache="1g", local=ShortLivedServer):
    """Give the Address of an empty server: a container if Docker answers, else a `local` one."""
    server = _in_container if _docker_answers() else partial(_in_temporary_home, local)
    with server(heap, page_cache) as address:
        yield address


def image_variable(setting):
    """The variable from which Neo4j's image takes a setting."""
    return "NEO4J_" + setting.replace("_", "__").replace(".", "_")


def _docker_answers():
    import docker

    try:
        with closing(docker.from_env(timeout=5)) as client:
            return client.info()["OSType"] == "linux"
    except (docker.errors.DockerException, OSError):
        return False


@contextmanager
def _in_temporary_home(local, heap, page_cache):
    with tempfile.TemporaryDirectory(prefix="hideseek-neo4j-") as home:
        server = local(Path(home), heap=heap, page_cache=page_cache, ports=ANY_PORTS)
        with server.use() as address:
            yield address


@contextmanager
def _in_container(heap, page_cache):
    from testcontainers.community.neo4j import Neo4jContainer

    password = secrets.token_hex(16)
    container = Neo4jContainer(IMAGE, username="neo4j", password=password)
    container.with_exposed_ports(7474)
    settings = common_settings(bolt_port="*") | {  # Docker picks the port later.
        "server.memory.heap.max_size": heap,
        "server.memory.pagecache.size": page_cache,
    }
    for setting, value in settings.items():
        container.with_env(image_variable(setting), value)
    with container:
        host = container.get_container_host_ip().replace("localhost", "127.0.0.1")
        yield Address(
            uri=f"bolt://{host}:{container.get_exposed_port(7687)}",
            username="neo4j",
            password=password,
            browser_url=f"http://{host}:{container.get_exposed_port(7474)}/browser/",
        )
