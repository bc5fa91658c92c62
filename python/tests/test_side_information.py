"""Known labels, features and points."""

import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from anndata import AnnData
from scipy.sparse import csr_array
from sklearn.metrics import adjusted_rand_score

import pottsbp

GROUPS = np.arange(300) % 3
POINTS = 9 * np.eye(3, 8)[GROUPS] + np.random.default_rng(1).normal(size=(300, 8))


def test_known_labels_in_any_form():
    graph = nx.ring_of_cliques(3, 8)
    graph.add_edge("x", "y")
    known = {2: "a", 10: ("b", 1), 18: 7}
    table = pd.DataFrame({"node": list(known), "label": list(known.values()), "probability": 0.9})
    for given in (known, pd.Series({**known, 3: np.nan}), [known.get(it) for it in graph], table):
        with pytest.warns(pottsbp.DetectionWarning, match="no path"):
            result = pottsbp.classify(graph, given)
        assert result.labels.tolist() == [*["a"] * 8, *[("b", 1)] * 8, *[7] * 8, None, None]
        assert result.marginals.max(1).tolist() == result.confidence.tolist()
    assert pickle.loads(pickle.dumps(result)).to_dict()[5] == "a"


def test_faults_in_known_labels():
    graph = nx.path_graph(4)
    with pytest.warns(pottsbp.DetectionWarning, match="such as 9"):
        pottsbp.classify(graph, {0: "a", 9: "b"})
    for known, words in [
        ({}, "no label"),
        ([1], "1 values"),
        (pd.Series([1, 2], [0, 0]), "1 and 2"),
    ]:
        with pytest.raises(ValueError, match=words):
            pottsbp.classify(graph, known)


def test_features_in_any_form(tmp_path):
    graph = nx.relabel_nodes(nx.gnm_random_graph(300, 1500, seed=1), "n{}".format)
    table = pd.DataFrame(POINTS, index=list(graph)).add_prefix("f")
    table.to_csv(tmp_path / "f.csv")
    long = table.rename_axis("node").reset_index().melt("node", var_name="feature")
    category = pd.Series(pd.Categorical(GROUPS), list(graph))
    for features in (POINTS, csr_array(POINTS), table[::-1], long, category, tmp_path / "f.csv"):
        result = pottsbp.detect(graph, 3, features=features, deterministic=True)
        assert adjusted_rand_score(GROUPS, result.labels) > 0.98
        assert result.trust["features"] > 0.8
    with pytest.raises(ValueError, match="299 rows"):
        pottsbp.detect(graph, features=POINTS[1:])
    with pytest.raises(ValueError, match="one length"):
        pottsbp.detect(graph, features=[[1, 2], [3]])


def test_anndata_takes_a_column_and_a_key():
    cells = AnnData(POINTS.astype(np.float32))
    cells.obsm["X_pca"] = POINTS
    cells.obsp["connectivities"] = csr_array(nx.to_numpy_array(nx.gnm_random_graph(300, 1500, 1)))
    cells.obs["type"] = pd.Categorical([*"abc" * 10, *[None] * 270])
    pottsbp.classify(cells, "type", features="X")
    assert (cells.obs["pottsbp_label"] == [*"abc" * 100]).mean() > 0.98
    pottsbp.cluster_anndata(cells, features="X_pca", q=3, rng=np.random.SeedSequence(1))
    assert adjusted_rand_score(GROUPS, cells.obs["pottsbp"]) > 0.98


def test_points_are_clustered_by_their_neighbors():
    model = pottsbp.PottsClustering(affinity="nearest_neighbors", deterministic=True).fit(POINTS)
    assert adjusted_rand_score(GROUPS, model.labels_) > 0.98
    assert model.n_features_in_ == 8
    with pytest.raises(ValueError, match='affinity="nearest_neighbors"'):
        pottsbp.PottsClustering().fit(POINTS)
    graph = pottsbp.neighbors(pd.DataFrame(POINTS[:3], list("abc")), 2, metric="cosine")
    assert (graph.nodes, graph.edge_count) == (list("abc"), 3)
