import networkx as nx
import pytest
from matplotlib.figure import Figure

import hideseek as hs
from hideseek.errors import InvalidInputError

TREE = nx.balanced_tree(2, 5)
STAKES = {"source_gain": 1, "source_cost": 30, "admin_gain": 10, "admin_cost": 1}


def read_back(result):
    return type(result).model_validate_json(result.model_dump_json())


@pytest.mark.parametrize("asked", [{"safety_margin": 2}, {"strategy": "relay", "crowd_size": 5}])
def test_a_plan_from_json_does_what_the_original_does(asked):
    plan = hs.plan(TREE, 20, observation_time=6, **asked)
    again = read_back(plan)
    assert again.infected == plan.infected
    assert nx.utils.graphs_equal(again.to_networkx(), plan.to_networkx())
    assert again.to_frame("polars").equals(plan.to_frame("polars"))
    assert again.plot(Figure().subplots()).get_title() == plan.plot(Figure().subplots()).get_title()
    assert hs.locate(TREE, plan=again).centers == plan.jordan_centers


def test_a_plan_that_was_cut_short_does_not_pass_for_a_whole_one():
    plan = hs.plan(TREE, 20, 2, 6, edge_limit=3)
    assert len(plan.infected) == len(plan.to_networkx()) == plan.infected_count
    with pytest.raises(InvalidInputError, match=r"with 3 of its .* `edge_limit`"):
        hs.locate(TREE, plan=read_back(plan))


def test_games_and_tradeoffs_from_json_are_shown_and_drawn():
    for result in (hs.game(TREE, 20, observation_time=6, **STAKES), hs.tradeoff(TREE, 20, 6)):
        again = read_back(result)
        assert str(again) == str(result)
        assert again.to_frame("polars").equals(result.to_frame("polars"))
        assert again.plot(Figure().subplots()).get_title()
