"""Which nodes names stand for."""

import json

from tests.serving import ok, upload


def test_names_are_matched_and_the_others_get_suggestions(api, name):
    labels = {"a": "Gustav", "b": "Twin", "c": "Twin", "7": None}
    nodes = [{"id": node} | ({"label": label} if label else {}) for node, label in labels.items()]
    document = {"nodes": nodes, "links": [{"source": "a", "target": "b"}]}
    ok(upload(api, name, json.dumps(document), "twins.json"))
    names = ["Gustav", " b ", 7, "Gustaf", "Twin", "zzzz", "Gustaf"]
    twins = [{"id": "b", "label": "Twin"}, {"id": "c", "label": "Twin"}]
    assert ok(api.post(f"/networks/{name}/nodes/match", json={"names": names})) == {
        "aliases": {"Gustav": "a", " b ": "b"},
        "labels": {"a": "Gustav", "b": "Twin"},
        "unknown": [
            {"name": "Gustaf", "suggestions": [{"id": "a", "label": "Gustav"}]},
            {"name": "Twin", "suggestions": twins},
            {"name": "zzzz", "suggestions": []},
        ],
    }
