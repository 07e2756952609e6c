"""The evidence and the model of real outbreaks over HTTP: as JSON, in a form, stored and as CSV."""

import csv
import io
import json

import pytest

from tests.serving import detail, ok, upload

ONSETS = {"ann": "2024-03-01", "=bo": "2024-03-06", "di": "2024-03-16", "zoe": "2024-04-20"}
MODEL = {
    "estimator": "posterior",
    "incubation": {"mean": 5, "sd": 1},
    "generation_time": {"mean": 5, "sd": 1},
    "outside_rate": "auto",
    "healthy_at": {"ed": "2024-04-25"},
    "observed_at": "2024-04-30",
    "sensitivity": 0.9,
    "prior": {"ann": 2},
}


@pytest.fixture
def path(api, name):
    ok(upload(api, name, "ann =bo\n=bo cy\ncy di\ndi ed\nyan zoe\n"))
    return f"/networks/{name}"


def rows_of(response):
    assert response.status_code == 200, response.text
    return list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))


def test_a_form_a_request_and_a_stored_search_give_the_same_answer(api, path):
    found = ok(api.post(f"{path}/locate", json=MODEL | {"infected_at": ONSETS, "save": True}))
    likeliest = {row["id"]: row["infector"] for row in reversed(found["infectors"])}
    assert (likeliest["ann"], likeliest["=bo"], likeliest["zoe"]) == (None, "ann", None)
    assert "does not use" not in " ".join(found["warnings"])
    assert ok(api.get(f"/searches/{found['id']}")) == found

    sheet = "id,onset\n" + "".join(f"{node},{day}\n" for node, day in ONSETS.items())
    form = {key: v if isinstance(v, str) else json.dumps(v) for key, v in MODEL.items()}
    for again in (
        api.post(f"{path}/locate/file", files={"file": ("cases.csv", sheet)}, data=form),
        api.post(f"{path}/locate", json=found["request"]),
    ):
        for field in ("ranking", "parameters", "infectors", "likely_infected", "timeline"):
            assert ok(again)[field] == found[field]

    for table in ("infectors", "likely_infected", "timeline"):
        stored = rows_of(api.get(f"/searches/{found['id']}/export", params={"table": table}))
        fresh = api.post(f"{path}/locate/export", params={"table": table}, json=found["request"])
        assert stored == rows_of(fresh)
        assert [row["id"] for row in stored] == [r["id"].replace("=", "'=") for r in found[table]]


@pytest.mark.parametrize(
    ("route", "body", "words"),
    [
        ("locate", {"incubation": {"mean": -1, "sd": 1}}, "above 0"),
        ("locate", {"observed_at": "2024-03-10"}, "after `observed_at`"),
        ("locate", {"prior": {"ann": -1}}, "`prior`"),
        ("locate/export?table=infectors", {"estimator": "earliest"}, "`posterior`"),
    ],
)
def test_impossible_requests_are_refused(api, path, route, body, words):
    response = api.post(f"{path}/{route}", json=MODEL | {"infected_at": ONSETS} | body)
    assert words in detail(response, 422)


def test_an_outbreak_from_two_sources_leaves_evidence_for_a_search(api, path):
    delays = {name: MODEL[name] for name in ("incubation", "generation_time")}
    body = {"source": ["ann", "zoe"], "infection_rate": 9, "timing_rate": 1, **delays}
    outbreak = ok(api.post(f"{path}/simulate", json=body))
    roots = [case["id"] for case in outbreak["infections"] if case["infected_by"] is None]
    assert sorted(roots) == ["ann", "zoe"]
    search = {"estimator": "posterior", "sources": 2, **delays, **outbreak["evidence"]}
    assert "ann" in ok(api.post(f"{path}/locate", json=search))["centers"]
