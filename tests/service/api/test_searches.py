"""Searches in files of cases, stored searches, and rankings as CSV."""

import csv
import io

import pytest

from hideseek.estimators import ESTIMATORS
from hideseek.strategies import STRATEGIES
from tests.serving import detail, ok, upload

LAB = (
    "id,sex,test_result,onset\nann,f,negative,\nbo,m,pending,\ndi,f,positive,2024-03-02\n"
    "ed,m,recovered,2024-03-01\nflo,f,positive,2024-03-04\n"
)


@pytest.fixture
def path(api, name):
    ok(upload(api, name, "ann bo\nbo cy\ncy di\ndi ed\ned flo\n"))
    return f"/networks/{name}"


def send(api, route, text, **fields):
    return api.post(route, files={"file": ("cases.csv", text)}, data=fields)


def test_an_answer_from_a_file_says_how_it_was_read(api, path):
    found = ok(send(api, f"{path}/locate/file", LAB))
    reading = found["reading"]
    assert found["centers"] == ["ed"]
    assert "ann" not in [entry["id"] for entry in found["ranking"]]
    assert reading.pop("summary").startswith("2 infected, 1 recovered, 1 healthy and 1 unknown")
    assert reading == {
        "id_column": "id",
        "status_column": "test_result",
        "status_columns": ["test_result"],
        "time_column": "onset",
        "dated_negatives": 0,
        "infected": 2,
        "recovered": 1,
        "healthy": 1,
        "unknown": 1,
        "timed": 3,
    }
    assert "does not use `healthy`, `recovered` and `infected_at`" in " ".join(found["warnings"])


def test_a_file_that_was_read_is_a_request_for_the_same_answer(api, path):
    cases = ok(send(api, f"{path}/cases", LAB))
    evidence = {key: cases[key] for key in ("infected", "recovered", "healthy", "infected_at")}
    assert evidence["infected_at"]["ed"] == "2024-03-01"
    direct = ok(api.post(f"{path}/locate", json=evidence | {"estimator": "posterior"}))
    by_file = ok(send(api, f"{path}/locate/file", LAB, estimator="posterior", sources="1"))
    assert direct["ranking"] == by_file["ranking"]
    assert direct["credible_set"][0] == "ed"


def test_a_status_that_is_not_understood_is_refused_until_it_is_explained(api, path):
    sheet = "id,status\nann,K1\ndi,K7\nflo,K9\nzed,K7\n"
    assert "infected_values" in detail(send(api, f"{path}/locate/file", sheet), 422)
    explained = {"infected_values": "K7,K9"}
    assert "'zed'" in detail(send(api, f"{path}/locate/file", sheet, **explained), 422)
    found = ok(send(api, f"{path}/locate/file", sheet, unknown_nodes="skip", **explained))
    assert found["centers"] == ["ed"]
    assert "'zed'" in " ".join(found["warnings"])


def test_an_ambiguous_date_stops_only_an_estimator_that_would_use_it(api, path):
    sheet, route = "id,onset\ndi,03/04/2024\nflo,05/04/2024\n", f"{path}/locate/file"
    found = ok(send(api, route, sheet))
    assert (found["centers"], found["reading"]["timed"]) == (["ed"], 0)
    assert "date_format" in " ".join(found["warnings"])
    assert "date_format" in detail(send(api, route, sheet, estimator="posterior"), 422)
    found = ok(send(api, route, sheet, estimator="posterior", date_format="dmy"))
    assert found["reading"]["timed"] == 2


def test_a_search_is_stored_only_on_request_and_read_listed_and_deleted(api, path):
    unsaved = ok(api.post(f"{path}/locate", json={"infected": ["di", "flo"]}))
    assert (unsaved["id"], ok(api.get(f"{path}/searches"))["total"]) == (None, 0)
    first = ok(api.post(f"{path}/locate", json={"infected": ["di", "flo"], "save": True}))
    second = ok(send(api, f"{path}/locate/file", LAB, save=True, estimator="posterior"))
    for search in (first, second):
        assert ok(api.get(f"/searches/{search['id']}")) == search
        assert search["id"] in search["browser_url"]
        again = ok(api.post(f"{path}/locate", json=search["request"]))
        assert again["ranking"] == search["ranking"]
    listed = ok(api.get(f"{path}/searches"))["items"]
    assert listed == [{key: search[key] for key in listed[0]} for search in (second, first)]
    assert api.delete(f"/searches/{first['id']}").status_code == 204
    assert "no search" in detail(api.get(f"/searches/{first['id']}"), 404)
    api.delete(path)
    assert api.get(f"/searches/{second['id']}").status_code == 404


def test_a_ranking_as_csv_runs_no_formula(api, name):
    ok(upload(api, name, "source,target\na,=1+1\n=1+1,c\n", "n.csv"))
    body = {"infected": ["a", "=1+1", "c"], "estimator": "posterior"}
    rows = list(
        csv.DictReader(io.StringIO(api.post(f"/networks/{name}/locate/export", json=body).text))
    )
    assert (rows[0]["rank"], rows[0]["id"], rows[0]["credible"]) == ("1", "'=1+1", "true")
    assert sum(float(row["probability"]) for row in rows) == pytest.approx(1)


def test_a_map_has_a_point_for_each_node_and_the_edges_between_them(api, path):
    drawn = ok(api.post(f"{path}/map", json={"groups": [["di"], ["ann", "nobody"]]}))
    ids = drawn["ids"]
    assert {"ann", "bo", "cy", "di"} <= set(ids)
    assert len({tuple(point) for point in drawn["points"]}) == len(ids)
    assert {"bo", "cy"} in [{ids[a], ids[b]} for a, b in drawn["edges"]]
    assert "first group" in detail(api.post(f"{path}/map", json={"groups": [["nobody"]]}), 422)


def test_the_choices_come_from_the_registries(api):
    schemas = ok(api.get("/openapi.json"))["components"]["schemas"]
    for route, registry, field in [
        ("/estimators", ESTIMATORS, schemas["LocateRequest"]["properties"]["estimator"]),
        ("/strategies", STRATEGIES, schemas["PlanRequest"]["properties"]["strategy"]),
    ]:
        assert [method["name"] for method in ok(api.get(route))] == field["enum"] == list(registry)
