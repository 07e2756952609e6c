"""The parts of a problem that a program can act on, and the preview of a table."""

from tests.serving import detail, ok, upload

TABLE = "h1,m1,h2,m2,duration\nA,1,A,2,20\nA,2,B,1,40\nB,1,B,2,20\n"


def test_an_invalid_request_says_what_is_wrong_with_each_field(api):
    request = {"source": "0", "observation_time": -1, "safety_margin": 1, "max_rates": [1, 0]}
    problem = api.post("/networks/any/plans", json=request).json()
    assert set(problem["fields"]) == {"observation_time", "max_rates"}
    assert all(cause in problem["detail"] for cause in problem["fields"].values())


def test_a_table_in_doubt_comes_with_its_preview_and_choices_that_settle_it(api, name):
    preview = ok(api.post("/preview", files={"file": ("pairs.csv", TABLE)}))
    assert [preview["header"], *preview["rows"]] == [line.split(",") for line in TABLE.split()]
    assert preview["values"][0] == ["A", "B"]
    table = upload(api, name, TABLE, "pairs.csv").json()["table"]
    assert table.items() >= preview.items()
    assert "columns" in table["options"]
    ok(upload(api, name, TABLE, "pairs.csv", **table["choices"][0]))
    assert detail(api.post("/preview", files={"file": ("empty.csv", "")}), 422)
