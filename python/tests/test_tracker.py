import itertools
import os
import pickle
import runpy
import subprocess
from collections import Counter
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pottsbp

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def clique(nodes):
    return list(itertools.combinations(nodes, 2))


EDGES = [*clique(range(12)), *clique(range(12, 22)), *clique(range(22, 30)), (0, 12), (13, 22)]


@pytest.fixture
def tracker():
    return pottsbp.Tracker(pottsbp.detect(EDGES))


def shown(tracker, changes):
    level = tracker.result().level
    return [(it.community, it.change, it.size) for it in changes if it.level == level]


@pytest.mark.parametrize(
    "form",
    [list, np.array, nx.Graph, lambda edges: pd.DataFrame(edges, columns=["source", "target"])],
)
def test_edges_come_in_any_form_and_may_bring_nodes(tracker, form):
    assert shown(tracker, tracker.update(form([(99, 23), (24, 99)]))) == [(2, "changed", 9)]
    assert tracker.community_of(99) == 2
    assert tracker.members(2) == [*range(22, 30), 99]
    changes = tracker.update(remove=form([(99, 23), (24, 99)]))
    assert shown(tracker, changes) == [(2, "split", 8), (3, "new", 1)]
    assert tracker.result().to_dict()[99] == 3


def test_an_error_names_the_edge_and_changes_nothing(tracker):
    for edge in [(1, 25), ("ann", "bob")]:
        with pytest.raises(ValueError, match=f"no edge between {edge[0]!r} and {edge[1]!r}"):
            tracker.update([(50, 51)], [edge])
    with pytest.raises(ValueError, match="the graph has none"):
        tracker.update([(50, 51, 2.5)])
    with pytest.raises(KeyError):
        tracker.community_of(50)
    with pytest.raises(ValueError, match="no community 7"):
        tracker.members(7)
    with pytest.raises(TypeError, match="save and load"):
        pickle.dumps(tracker)
    assert tracker.update() == []
    assert tracker.result().nodes == list(range(30))


def test_a_whole_graph_replaces_the_nodes(tracker):
    graph = nx.Graph(EDGES[::-1])
    graph.remove_node(5)
    assert shown(tracker, tracker.update(to=graph)) == [(0, "changed", 11)]
    assert tracker.result().nodes == list(graph)
    assert tracker.community_of(29) == 2


def test_a_state_passes_between_python_and_the_command(tracker, tmp_path):
    state, batch = tmp_path / "run.state", tmp_path / "new.txt"
    tracker.save(state)
    assert pottsbp.Tracker.load(state).result().to_dict() == tracker.result().to_dict()
    batch.write_text("40 1\n40 2\n")
    tracker.update(batch)
    assert tracker.community_of(40) == 0
    subprocess.run(["pottsbp", "update", state, "--add", batch, "--save", state], check=True)
    loaded = pottsbp.Tracker.load(state)
    loaded.update([(41, 40), (41, 3)])
    assert loaded.community_of(41) == loaded.community_of("40") == 0


def test_the_columns_and_sides_of_the_first_table_hold_for_the_next():
    pairs = [(user, item) for user in range(8) for item in range(8) if (user < 4) == (item < 4)]
    table = pd.DataFrame(pairs, columns=["user", "item"])
    tracker = pottsbp.Tracker(pottsbp.detect(table, source="user", target="item", bipartite=True))
    tracker.update(pd.DataFrame({"item": [7], "user": [20]}))
    last = tracker.result().to_frame(sides=True).iloc[-1]
    assert (last["side"], last["original_id"]) == ("left", 20)
    assert last["community"] == tracker.community_of("right_7")


@pytest.mark.parametrize("reloaded", [False, True])
@pytest.mark.parametrize("form", ["table", "file"])
def test_the_first_tables_columns_are_found_by_their_names(tmp_path, form, reloaded):
    def given(table):
        table.to_csv(tmp_path / "table.csv", index=False)
        return table if form == "table" else tmp_path / "table.csv"

    pairs = [(user, item) for user in range(8) for item in range(8) if (user < 4) == (item < 4)]
    first = pd.DataFrame(pairs, columns=["account", "device"]).assign(logins=5)
    named = {"source": "account", "target": "device", "weight": "logins"}
    tracker = pottsbp.Tracker(pottsbp.detect(given(first), bipartite=True, **named))
    if reloaded:
        tracker.save(tmp_path / "run.state")
        tracker = pottsbp.Tracker.load(tmp_path / "run.state")
    assert tracker.update(to=given(first[["logins", "device", "account"]])) == []
    day = pd.DataFrame({"day": "Monday", "logins": [1, 9], "device": [0, 7], "account": 20})
    tracker.update(given(day))
    assert tracker.community_of("left_20") == tracker.community_of("right_7")
    for faulty in (day.rename(columns={"account": "holder"}), day[["day", "device", "logins"]]):
        with pytest.raises(ValueError, match="was read from the columns"):
            tracker.update(given(faulty))
    with pytest.raises(ValueError, match="weight=None"):
        tracker.update(to=pairs)
    with pytest.raises(ValueError, match=r"no (edges or )?nodes"):
        tracker.update(to=given(first.head(0)))


def test_the_attribute_of_weights_is_remembered(tmp_path):
    graph = nx.Graph([(*edge, {"calls": 5}) for edge in EDGES])
    pottsbp.Tracker(pottsbp.detect(graph, weight="calls")).save(tmp_path / "run.state")
    edges = [(40, 1, {"calls": 1}), (40, 2, {"calls": 1}), (40, 25, {"calls": 9})]
    for batch in (edges, nx.Graph(edges), nx.to_pandas_edgelist(nx.Graph(edges))):
        tracker = pottsbp.Tracker.load(tmp_path / "run.state")
        assert tracker.update(to=graph) == tracker.update(pd.DataFrame()) == []
        tracker.update(batch)
        assert tracker.community_of(40) == tracker.community_of(25)
    with pytest.warns(pottsbp.DetectionWarning, match="each weighs 1"):
        tracker.update([(1.0, 41.0)])
    tracker.save(tmp_path / "run.state")


@pytest.mark.skipif("POTTSBP_DATA" not in os.environ, reason="POTTSBP_DATA is not set")
@pytest.mark.parametrize("limit", [{"q": 2}, {"max_q": 2}])
def test_a_coarse_cut_of_a_real_graph_does_not_drain_into_its_larger_side(limit):
    path = Path(os.environ["POTTSBP_DATA"], "graphs", "email-Eu-core.edges.gz")
    edges = np.unique(np.sort(np.loadtxt(path, int, usecols=(0, 1))), axis=0)
    edges = np.random.default_rng(1).permutation(edges[edges[:, 0] != edges[:, 1]])
    fifth = len(edges) // 5
    first = pottsbp.detect(edges[fifth:], threads=1, **limit)
    tracker = pottsbp.Tracker(first)
    tracker.update(edges[:fifth], edges[fifth : 2 * fifth])
    assert tracker.result().modularity > first.modularity / 2


def test_a_known_node_in_another_type_is_pointed_out(tracker):
    with pytest.warns(pottsbp.DetectionWarning, match="beside the known 1"):
        tracker.update([("35", "1")])


def test_communities_are_described_as_networkx_does():
    graph = nx.les_miserables_graph()
    result = pottsbp.detect(graph, min_size=5, threads=1)
    rows = result.describe_communities()
    assert list(pd.DataFrame(rows))[:2] == ["community", "size"]
    for row, members in zip(rows, result.communities(), strict=True):
        inside = graph.subgraph(members)
        assert row.size == len(members) >= 5
        assert row.inner_weight == inside.size("weight")
        assert row.cut_weight == nx.cut_size(graph, members, weight="weight")
        assert row.density == pytest.approx(nx.density(inside))
        assert row.conductance == pytest.approx(nx.conductance(graph, members, weight="weight"))
        strengths = dict(inside.degree(weight="weight"))
        assert strengths[row.central_members[0]] == max(strengths.values())


def test_the_example_gives_the_rows_of_graphrag():
    graph = nx.random_geometric_graph(400, 0.08, seed=1)
    rows_of = runpy.run_path(str(EXAMPLES / "graphrag_rows.py"))["graphrag_rows"]
    rows = rows_of(pottsbp.detect(graph, max_size=10), 10)
    nodes_of = {community: set(nodes) for _, community, _, nodes in rows}
    assert len(nodes_of) == len(rows)
    assert sorted(node for level, _, _, nodes in rows if level == 0 for node in nodes) == list(
        graph
    )
    in_children = Counter()
    for level, community, parent, nodes in rows:
        assert (parent == -1) == (level == 0)
        assert parent == -1 or nodes_of[community] < nodes_of[parent]
        assert nx.is_connected(graph.subgraph(nodes))
        in_children[parent] += len(nodes)
    for community, nodes in nodes_of.items():
        assert in_children[community] == (len(nodes) if len(nodes) > 10 else 0)
