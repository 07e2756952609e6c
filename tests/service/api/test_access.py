"""Who gets an answer: the API key, other sites, and wider listening."""

import subprocess

import pytest
from fastapi.testclient import TestClient

from service.api import create_app
from tests.serving import COMMAND, PATIENCE, detail, ok, serving, upload

KEY = "a-key-for-tests"
PLAN = {"source": "a", "safety_margin": 0, "observation_time": 1}


@pytest.fixture(scope="module")
def keyed(env):
    with serving(env | {"HIDESEEK_API_KEY": KEY}) as server:
        yield server


def data_routes(client):
    for path, operations in ok(client.get("/openapi.json"))["paths"].items():
        if path != "/health":
            yield from ((method, path) for method in operations)


@pytest.mark.parametrize("header", [None, "Bearer wrong", f"Basic {KEY}", KEY, b"Bearer \xe9"])
def test_every_route_with_data_needs_the_key(keyed, header):
    headers = {} if header is None else {"Authorization": header}
    for method, path in data_routes(keyed.client):
        answer = keyed.client.request(method, path, headers=headers)
        assert "Bearer KEY" in detail(answer, 401)
        assert answer.headers["www-authenticate"] == "Bearer"


def test_the_key_opens_the_service_under_any_name(keyed):
    headers = {"Authorization": f"Bearer {KEY}", "Host": "hideseek.example"}
    assert "items" in ok(keyed.client.get("/networks", headers=headers))


@pytest.mark.parametrize("path", ["/", "/docs", "/health"])
def test_what_holds_no_data_needs_no_key(keyed, path):
    assert keyed.client.get(path).status_code == 200


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://other.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
        {"Host": "other.example", "Origin": "http://other.example"},
        {"Host": "localhost.other.example"},
    ],
    ids=str,
)
def test_another_site_can_neither_read_nor_change(api, name, headers):
    for method, path in data_routes(api):
        assert "Without an API key" in detail(api.request(method, path, headers=headers), 403)
    form = {"data": {"name": name}, "files": {"file": "a b\n"}}
    assert api.post("/networks", headers=headers, **form).status_code == 403
    assert api.get(f"/networks/{name}").status_code == 404


def test_no_answer_is_shared_with_or_framed_by_another_site(api):
    asked = {"Origin": "https://other.example", "Access-Control-Request-Method": "DELETE"}
    for answer in (api.options("/networks/x", headers=asked), api.get("/", headers=asked)):
        assert not [name for name in answer.headers if name.startswith("access-control")]
        assert "frame-ancestors 'none'" in answer.headers["content-security-policy"]


def test_the_services_own_page_is_let_in(api):
    headers = {"Origin": str(api.base_url).rstrip("/"), "Sec-Fetch-Site": "same-origin"}
    assert "items" in ok(api.get("/networks", headers=headers))


def test_listening_beyond_loopback_needs_a_key_or_a_waiver(env):
    command = [*COMMAND, "serve", "--host", "0.0.0.0", "--port", "0"]
    done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 5
    assert "HIDESEEK_API_KEY" in done.stderr
    assert "HIDESEEK_ALLOW_NO_KEY" in done.stderr


@pytest.mark.parametrize(("waiver", "status"), [("false", 403), ("true", 200)])
def test_under_another_server_a_far_client_needs_the_waiver(env, monkeypatch, waiver, status):
    settings = {"HIDESEEK_ALLOW_NO_KEY": waiver, "HIDESEEK_ALLOWED_HOSTS": "a.example, b.example"}
    for variable, value in (env | settings).items():
        monkeypatch.setenv(variable, value)
    with TestClient(create_app(), "http://b.example", client=("192.0.2.7", 1)) as client:
        assert client.get("/networks").status_code == status


def test_no_secret_shows_in_answers_or_the_log(keyed, neo4j_address, name, monkeypatch):
    api = keyed.client
    monkeypatch.setitem(api.headers, "Authorization", f"Bearer {KEY}")
    answers = [
        upload(api, name, "a b\n"),
        api.post(f"/networks/{name}/plans", json=PLAN),
        api.post(f"/networks/{name}/plans", json={}),
        api.get("/openapi.json"),
    ]
    assert ok(answers[1])["browser_url"]
    for text in (*(answer.text for answer in answers), keyed.log.read_text()):
        assert neo4j_address.password not in text
        assert KEY not in text
