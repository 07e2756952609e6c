"""New installs work outside the checkout, with the pinned versions and with the lowest allowed."""

import json
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import networkx as nx
import pytest
from packaging.requirements import Requirement
from packaging.version import Version
from uv import find_uv_bin

from tests.serving import ok, serving, upload

pytestmark = pytest.mark.slow

ROOT = Path(__file__).resolve().parent.parent


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree, committed to a repository of its own."""
    folder = tmp_path_factory.mktemp("repository")
    for file in run("git", "ls-files", "-co", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / file).is_file():
            (folder / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / file, folder / file)
    git = ("git", "-c", "user.name=test", "-c", "user.email=test@localhost")
    for step in (("init",), ("add", "."), ("commit", "--no-gpg-sign", "-m", "All")):
        run(*git, *step, cwd=folder)
    return folder


def wheel(repository, folder):
    run(find_uv_bin(), "build", "--wheel", "--out-dir", folder, repository)
    return next(folder.glob("*.whl"))


def git_address(repository, _):
    return f"hideseek @ git+{repository.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_address])
def test_an_install_is_whole_and_runs_the_demo(source, repository, env, tmp_path):
    """The environment is new, so a dependency or a file that the package forgot is missing."""
    uv, scripts = find_uv_bin(), tmp_path / "venv" / "bin"
    run(uv, "venv", "--python", sys.executable, scripts.parent)
    pins = ("--constraint", ROOT / "constraints.txt")
    run(uv, "pip", "install", "--python", scripts / "python", *pins, source(repository, tmp_path))
    outside = {"env": env | {"PYTHONPATH": ""}, "cwd": tmp_path}

    for result in json.loads(run(scripts / "hideseek", "demo", "--json", **outside)):
        assert result["plan"]["infected_count"] > 100
        assert result["location"]["centers"] == result["plan"]["jordan_centers"]

    (installed,) = scripts.parent.glob("lib/*/site-packages")
    for package in ("cypher", "hideseek", "loaders", "service"):
        files = [
            f.relative_to(repository) for f in (repository / package).rglob("*") if f.is_file()
        ]
        assert [file for file in files if not (installed / file).exists()] == []
    run(scripts / "python", "-c", "import service.api, service.cli.experiment", **outside)
    check_the_library(scripts, outside)


def test_the_lowest_allowed_versions_run_the_service(repository, env, name, tmp_path):
    uv, scripts = find_uv_bin(), tmp_path / "venv" / "bin"
    run(uv, "venv", "--python", sys.executable, scripts.parent)
    target = ("--python", scripts / "python")
    lowest = ("--resolution", "lowest-direct", "--only-binary", ":all:")
    run(uv, "pip", "install", *target, *lowest, "-r", ROOT / "pyproject.toml")
    run(uv, "pip", "install", *target, "--no-deps", wheel(repository, tmp_path))
    installed = json.loads(run(uv, "pip", "list", *target, "--format", "json"))
    (pydantic,) = (Version(each["version"]) for each in installed if each["name"] == "pydantic")
    assert pydantic.release[:2] == least_allowed("pydantic").release[:2]

    outside = {"env": env | {"PYTHONPATH": ""}, "cwd": tmp_path}
    with serving(outside["env"], program=[scripts / "hideseek"]) as server:
        api, base = server.client, f"/networks/{name}"
        for page in ("/", "/docs", "/openapi.json", "/health"):
            assert api.get(page).status_code == 200
        ok(upload(api, name, nx.balanced_tree(2, 6).edges))
        spread = {"source": "1", "safety_margin": 1, "observation_time": 4}
        plan = ok(api.post(f"{base}/plans", json=spread))
        infected = [plan["source"], *(edge["to"] for edge in plan["edges"])]
        for estimator in ("jordan", "netsleuth", "posterior"):
            search = {"infected": infected, "estimator": estimator}
            assert ok(api.post(f"{base}/locate", json=search))["centers"] == plan["jordan_centers"]
        assert api.get(f"{base}/export", params={"format": "graphml"}).status_code == 200
        assert "Warning" not in server.log.read_text()
    assert "Usage" in run(scripts / "hideseek", "--help", **outside)
    assert name in run(scripts / "hideseek", "networks", "--json", "--limit", "1000", **outside)
    check_the_library(scripts, outside)


def least_allowed(package):
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    (bounds,) = (each.specifier for each in map(Requirement, listed) if each.name == package)
    return min(Version(bound.version) for bound in bounds)


def check_the_library(scripts, outside):
    script = """
import hideseek as hs
plan = hs.plan([(0, 1), (1, 2)], 0, 1, 2)
plan.plot().figure.savefig("plan.png")
print(len(plan.to_frame()), len(plan.to_frame("polars")))
"""
    assert run(scripts / "python", "-c", script, **outside).split() == ["2", "2"]
    assert (outside["cwd"] / "plan.png").stat().st_size > 1000
