"""The OpenAPI document: its examples run, and it declares every answer."""

import re
import subprocess
import sys

import pytest
import schemathesis

from tests.neo4j_server import throwaway_neo4j
from tests.serving import PATIENCE, environment, ok, serving, upload

pytestmark = pytest.mark.server

CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,"
    "response_schema_conformance,response_headers_conformance,unsupported_method"
)
# Most requests name a stored network, its nodes and its plan, so that they reach the mathematics.
CONFIG = """
[dictionaries.names]
values = ["{name}"]
[dictionaries.plans]
values = ["{plan}"]
[dictionaries.nodes]
values = ["0", "1", "7"]
[dictionaries.kinds]
values = {kinds}

[parameters]
"path.name" = {{ dictionary = "names", probability = 0.9 }}
"path.id" = {{ dictionary = "plans", probability = 0.9 }}
"path.kind" = {{ dictionary = "kinds", probability = 0.9 }}
"query.source" = {{ dictionary = "nodes", probability = 0.9 }}
"body.source" = {{ dictionary = "nodes", probability = 0.9 }}

# This service is given no datasets, and says so.
[[operations]]
include-name = "POST /datasets/{{dataset}}"
checks.not_a_server_error.expected-statuses = ["2xx", "4xx", "503"]
"""


@pytest.fixture(scope="module")
def own_env():
    """These tests delete whatever the examples name, so they share no server with others."""
    with throwaway_neo4j() as address:
        yield environment(address)


def body_examples(document, operation):
    content = operation.get("requestBody", {}).get("content", {})
    if "application/json" not in content:
        return [None]
    name = re.search(r"schemas/(\w+)", str(content["application/json"]))[1]
    return document["components"]["schemas"][name]["examples"]


@pytest.mark.usefixtures("data_dir")
def test_the_examples_run_as_they_stand_and_are_answered_as_declared(own_env):
    with serving(own_env, ("demo", "--serve")) as server:
        api = server.client
        document = ok(api.get("/openapi.json"))
        declared = schemathesis.openapi.from_dict(document)
        operations = [
            (method, path, operation)
            for path, methods in document["paths"].items()
            for method, operation in methods.items()
            if "multipart/form-data" not in str(operation.get("requestBody"))
        ]
        operations.sort(key=lambda row: (row[0] == "delete", "networks" in row[1]))
        for method, path, operation in operations:
            needed = [p for p in operation.get("parameters", ()) if p["required"] or "example" in p]
            values = {p["name"]: p["example"] for p in needed}
            query = {p["name"]: p["example"] for p in needed if p["in"] == "query"}
            for body in body_examples(document, operation):
                answer = api.request(method, path.format(**values), params=query, json=body)
                assert answer.is_success, f"{method} {path}: {answer.text}"
                declared[path][method].validate_response(answer)


def test_the_docs_need_no_other_host(api):
    page = api.get("/docs").text
    assets = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert len(assets) >= 2
    for asset in assets:
        assert asset.startswith("/")
        assert api.get(asset).status_code == 200


@pytest.mark.slow
def test_schemathesis_finds_no_500_and_no_undeclared_answer(own_env, name, tmp_path):
    limits = {"HIDESEEK_MAX_NODES": "300", "HIDESEEK_DATA_DIR": str(tmp_path)}
    with serving(own_env | limits) as server:
        api = server.client
        ok(upload(api, name, [(v, (v + step) % 12) for v in range(9) for step in (1, 3)]))
        body = {"source": 0, "safety_margin": 1, "observation_time": 3}
        plan = ok(api.post(f"/networks/{name}/plans", json=body))["id"]
        kinds = [generator["kind"] for generator in ok(api.get("/generators"))]
        (tmp_path / "schemathesis.toml").write_text(
            CONFIG.format(name=name, plan=plan, kinds=kinds)
        )
        for methods in ("--exclude-method", "--include-method"):
            command = [
                sys.executable,
                "-m",
                "schemathesis.cli",
                "run",
                f"{server.url}/openapi.json",
            ]
            command += [methods, "DELETE", "--checks", CHECKS, "--phases", "coverage,fuzzing"]
            command += ["--seed", "1", "--max-examples", "30", "--generation-database", "none"]
            command += ["--suppress-health-check", "all", "--request-timeout", f"{PATIENCE}"]
            done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
            assert done.returncode == 0, done.stdout + done.stderr
        assert f'/networks/{name}/game HTTP/1.1" 200' in server.log.read_text()
