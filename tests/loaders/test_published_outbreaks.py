"""The line lists and traced links of two real outbreaks, as networks."""

import pandas as pd
import pytest

import hideseek as hs
from loaders import read_network

MEASLES = "outbreaks/measles_hagelloch_1861.csv"


def pairs_in(column):
    sizes = column.value_counts()
    return (sizes * (sizes - 1) // 2).sum()


@pytest.mark.filterwarnings("error")
def test_measles_in_families_and_classes(data_dir):
    how = {"groups": ["family_ID", "class"], "missing": "class=0"}
    table, frame = read_network(data_dir / MEASLES, **how), pd.read_csv(data_dir / MEASLES)
    assert (table.node_count, table.warnings) == (188, ())
    assert table.kinds.counts() == {
        "class": pairs_in(frame["class"][frame["class"] > 0]),
        "family_ID": pairs_in(frame["family_ID"]),
    }
    network = hs.Network(frame.drop(columns="infector"), **how)
    assert (network.nodes, network.edge_count) == (list(range(1, 189)), table.edge_count)


def test_mers_by_hospital_and_by_its_traced_links(data_dir):
    path = data_dir / "outbreaks/mers_korea_2015_linelist.csv"
    table = read_network(path, groups="loc_hosp")
    assert (table.node_count, table.edge_count) == (162, pairs_in(pd.read_csv(path)["loc_hosp"]))
    links = read_network(data_dir / "outbreaks/mers_korea_2015_contacts.csv")
    assert (links.edge_count, "SK_1" in links.ids) == (98, True)
