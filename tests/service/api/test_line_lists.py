"""A line list as a stored network, and a lab's sheet as its evidence."""

from tests.serving import detail, ok

PEOPLE = "id,home,class\nann,1,0\nbo,1,3\ncy,2,3\ndi,2,0\ned,,\n"


def send(api, route, text, **fields):
    return api.post(route, files={"file": ("sheet.csv", text)}, data=fields)


def load(api, name):
    return ok(send(api, "/networks", PEOPLE, name=name, groups="home,class", missing="class=0"))


def test_groups_become_kinds_of_edge(api, name):
    assert "`groups`" in detail(send(api, "/networks", PEOPLE, name=name), 422)
    load(api, name)
    stored = ok(api.get(f"/networks/{name}"))
    assert (stored["nodes"], stored["edges"], stored["kinds"]) == (5, 3, {"class": 1, "home": 2})


def test_a_group_past_the_limit_is_refused(api, name):
    town = "id,town\n" + "".join(f"{number},X\n" for number in range(2001))
    assert "at most 2,000" in detail(send(api, "/networks", town, name=name, groups="town"), 413)


def test_dated_negative_tests_become_healthy_at_on_request(api, name):
    load(api, name)
    sheet = "id,date,result\nann,2024-03-02,negative\nbo,2024-03-04,positive\n"
    assert ok(send(api, f"/networks/{name}/cases", sheet))["healthy"] == ["ann"]
    cases = ok(send(api, f"/networks/{name}/cases", sheet, dated_negatives="true"))
    assert (cases["healthy"], cases["healthy_at"]) == ([], {"ann": "2024-03-02"})


def test_skipping_unknown_ids_leaves_a_table_a_table(api, name):
    load(api, name)
    sheet = "id result onset\nbo positive 2024-03-02\ncy positive\nann negative\nzed positive\n"
    found = ok(send(api, f"/networks/{name}/locate/file", sheet, unknown_nodes="skip"))
    assert (found["centers"], found["reading"]["healthy"]) == (["bo", "cy"], 1)
