import networkx as nx
import pytest

import hideseek
from tests.serving import detail, ok, upload

KARATE = nx.Graph((str(u), str(v)) for u, v in nx.karate_club_graph().edges)


@pytest.fixture
def place(api, name):
    ok(upload(api, name, list(KARATE.edges)))
    return lambda **body: api.post(f"/networks/{name}/monitors", json=body)


@pytest.mark.parametrize("against", ["flood", "si"])
def test_the_monitors_are_the_librarys(place, name, against):
    asked = {"count": 4, "against": against, "existing": ["0"], "excluded": ["33", "16"]}
    placed, own = ok(place(**asked)), hideseek.monitors(KARATE, **asked).model_dump()
    assert placed == own | {"network": name}
    assert len({*placed["nodes"]} - {"0", "33", "16"}) == 4


def test_bad_requests_are_refused(api, place):
    assert "only 34 nodes" in detail(place(count=35), 422)
    assert "nobody" in detail(place(count=2, existing=["nobody"]), 422)
    assert api.post("/networks/no-such/monitors", json={"count": 2}).status_code == 404
