import gzip
import hashlib
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer

import networkx as nx
import pytest
import scipy.io

from hideseek.errors import InvalidInputError, SetupError
from loaders import DATASETS, datasets, read_dataset

CONTENT = b"1 2\n0 1\n"


@pytest.fixture
def server(monkeypatch, tmp_path):
    """A loopback server that publishes the dataset "toy", and an empty cache."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.server.requests += 1
            if self.server.is_silent:
                finished.wait(10)
                return
            self.send_response(self.server.status)
            self.end_headers()
            self.wfile.write(self.server.body)

        def log_message(self, *_):
            pass

    finished = threading.Event()
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.status, server.is_silent = 0, 200, False
        server.body = gzip.compress(CONTENT)
        toy = replace(
            DATASETS["facebook"],
            url=f"http://127.0.0.1:{server.server_port}/toy.txt.gz",
            filename="toy.txt",
            nodes=3,
            edges=2,
            edges_sha256=hashlib.sha256(b"0 1\n1 2\n").hexdigest(),
            sha256=hashlib.sha256(CONTENT).hexdigest(),
        )
        monkeypatch.setattr(datasets, "DATASETS", {"toy": toy})
        monkeypatch.setattr("platformdirs.user_cache_path", lambda name: tmp_path / "cache")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        finished.set()
        server.shutdown()


@pytest.mark.parametrize("name", DATASETS)
def test_published_sizes(name, data_dir):
    table = read_dataset(name, data_dir=data_dir, download=False)
    assert (table.node_count, table.edge_count) == (DATASETS[name].nodes, DATASETS[name].edges)
    assert table.warnings == ()


def test_a_download_is_cached_and_a_spoilt_cache_replaced(server, tmp_path):
    assert read_dataset("toy").edge_count == read_dataset("toy").edge_count == 2
    assert server.requests == 1
    (tmp_path / "cache" / "datasets" / "toy.txt").write_text("7 8")
    assert read_dataset("toy").ids == ["0", "1", "2"]
    assert server.requests == 2


def test_the_archive_in_the_data_folder_saves_the_download(server, tmp_path):
    (tmp_path / "toy.txt.gz").write_bytes(server.body)
    assert read_dataset("toy", data_dir=tmp_path).edge_count == 2
    assert server.requests == 0


@pytest.mark.parametrize(
    ("fault", "value", "cause"),
    [
        ("body", gzip.compress(b"7 8"), "not 3 and 2"),
        ("body", gzip.compress(CONTENT)[:-5], "not a network"),
        ("body", b"<html><body>No robots, please.</body></html>", "the download (is|has)"),
        ("status", 403, "403"),
        ("status", 404, "404"),
        ("is_silent", True, "cannot be reached"),
    ],
    ids=["other", "cut", "web page", "refused", "missing", "silent"],
)
def test_a_failed_download_is_one_line(server, tmp_path, monkeypatch, fault, value, cause):
    if fault == "is_silent":
        monkeypatch.setattr(datasets, "_SILENCE_SECONDS", 0.1)
    setattr(server, fault, value)
    with pytest.raises(SetupError, match=rf"\A.*{cause}.*toy.csv.*HIDESEEK_DATA_DIR.*\Z"):
        read_dataset("toy")
    assert not (tmp_path / "cache").exists()


def test_a_wrong_local_copy_is_named(server, tmp_path):
    (tmp_path / "toy.txt").write_text("0 1\n0 2\n")
    with pytest.raises(SetupError, match=r"toy\.txt in the data .* other edges.*downloads are off"):
        read_dataset("toy", data_dir=tmp_path, download=False)
    assert server.requests == 0


def test_a_download_in_another_form_is_used_and_cached(server):
    server.body = b"source,target,weight\r\n2,1,5\r\n1,0,7\r\n"
    for _ in range(2):
        table = read_dataset("toy")
        assert (table.sources.tolist(), table.targets.tolist()) == ([0, 1], [1, 2])
        assert table.weights is None
    assert server.requests == 1


def write_matrix_market(graph, path):
    scipy.io.mmwrite(path, nx.to_scipy_sparse_array(graph, sorted(graph)), symmetry="symmetric")


def write_both_ways_from_one(graph, path):
    lines = (f"{a + 1}\t{b + 1}\n" for a, b in graph.to_directed().edges)
    path.write_text("% sym unweighted\n" + "".join(sorted(lines)))


@pytest.mark.parametrize(
    ("filename", "write", "is_renumbered"),
    [
        ("power-grid.graphml", nx.write_graphml, False),
        ("Power.txt.gz", lambda graph, path: nx.write_edgelist(graph, path, data=False), False),
        ("power.mtx", write_matrix_market, True),
        ("power-grid.tsv", write_both_ways_from_one, True),
    ],
    ids=["graphml", "packed", "matrix market", "both ways"],
)
def test_any_copy_with_the_right_edges_will_do(data_dir, tmp_path, filename, write, is_renumbered):
    published = read_dataset("power-grid", data_dir=data_dir, download=False)
    write(nx.relabel_nodes(published.to_networkx(), int), tmp_path / filename)
    (tmp_path / "power.csv").write_text("Another,file\nof,mine\n")
    table = read_dataset("power-grid", data_dir=tmp_path, download=False)
    assert table.ids == published.ids
    assert set(table.to_networkx().edges) == set(published.to_networkx().edges)
    assert ["copy's 1 is 0" in warning for warning in table.warnings] == [True] * is_renumbered


@pytest.mark.parametrize("name", DATASETS)
def test_the_checksums_of_the_file_and_of_the_edges_agree(name, data_dir, tmp_path):
    published = (data_dir / DATASETS[name].filename).read_bytes()
    (tmp_path / name).write_bytes(published.replace(b"\n", b"\r\n"))
    assert read_dataset(name, data_dir=tmp_path, download=False).edge_count == DATASETS[name].edges


def test_an_unknown_name():
    with pytest.raises(InvalidInputError, match="power-grid, facebook"):
        read_dataset("../secret")
