"""Every kind of input gives the graph that its own package means by it."""

import copy
import gzip
import io
import json
import pickle
import tracemalloc

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import pottsbp
from pottsbp._graph import Reading
from pottsbp._inputs import as_graph

pytestmark = pytest.mark.filterwarnings("ignore::pottsbp.DetectionWarning")


def solve(graph, **options):
    return pottsbp.detect(graph, 2, threads=1, **options)


def assert_same(result, expected):
    assert result.summary["edges"] == expected.summary["edges"]
    np.testing.assert_array_equal(result.marginals, expected.marginals)


def matrix_of(edges, weights=None):
    return sparse.coo_array(
        (np.ones(len(edges)) if weights is None else weights, edges.T), (34, 34)
    )


def networkx_of(edges, weights=None, kind=nx.Graph):
    graph = nx.empty_graph(34, kind)
    if weights is None:
        graph.add_edges_from(edges.tolist())
    else:
        graph.add_weighted_edges_from(zip(*edges.T.tolist(), weights.tolist(), strict=True))
    return graph


def table_of(edges, weights=None):
    table = pd.DataFrame(edges, columns=["Source", "Target"])
    return table if weights is None else table.assign(Weight=weights).iloc[:, ::-1]


def symmetric(edges, weights):
    return (matrix_of(edges, weights) + matrix_of(edges, weights).T).tocsr()


def array_of(edges, weights):
    return edges if weights is None else np.c_[edges, weights]


KINDS = {
    "list": lambda e, w: [tuple(row) for row in array_of(e, w).tolist()],
    "fortran": lambda e, w: np.asfortranarray(array_of(e, w)),
    "big-endian": lambda e, w: array_of(e, w).astype(">f8"),
    "triangle": matrix_of,
    "csr": symmetric,
    "csc_matrix": lambda e, w: sparse.csc_matrix(symmetric(e, w)),
    "lil": lambda e, w: symmetric(e, w).tolil(),
    "bsr": lambda e, w: symmetric(e, w).tobsr((2, 2)),
    "dense": lambda e, w: symmetric(e, w).toarray(),
    "dense table": lambda e, w: pd.DataFrame(symmetric(e, w).toarray()),
    "table": table_of,
    "nullable table": lambda e, w: table_of(e, w).convert_dtypes(),
    "networkx": networkx_of,
    "digraph": lambda e, w: networkx_of(e, w, nx.DiGraph),
    "multigraph": lambda e, w: networkx_of(e, w, nx.MultiGraph),
    "igraph": lambda e, w: igraph.Graph(e.tolist(), edge_attrs={} if w is None else {"weight": w}),
}


@pytest.fixture
def weights(karate):
    return np.random.default_rng(1).uniform(1, 5, len(karate))


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_gives_the_same_result(kind, karate, weights):
    plain, weighted = solve(karate), solve(np.c_[karate, weights])
    assert not np.allclose(plain.marginals, weighted.marginals)
    assert_same(solve(KINDS[kind](karate, None)), plain)
    assert_same(solve(KINDS[kind](karate, weights)), weighted)
    assert_same(solve(KINDS[kind](karate, weights), weight=None), plain)
    assert solve(KINDS[kind](karate, None)).nodes == list(range(34))


@pytest.mark.parametrize("size", [2, 3, 4, 34])
@pytest.mark.parametrize("name", [int, float, "n{}".format, "{:03}".format])
@pytest.mark.parametrize("index_col", [0, None])
def test_an_adjacency_table_from_a_csv_file_is_a_matrix(karate, size, name, index_col):
    graph = nx.relabel_nodes(networkx_of(karate).subgraph(range(size)), name)
    shuffled = nx.to_pandas_adjacency(graph).iloc[:, ::-1]
    result = pottsbp.detect(pd.read_csv(io.StringIO(shuffled.to_csv()), index_col=index_col))
    assert (len(result.nodes), result.summary["edges"]) == (size, graph.number_of_edges())


def test_a_square_table_without_row_labels_is_a_matrix_only_if_symmetric(karate):
    names = [f"n{i}" for i in range(34)]
    result = solve(pd.DataFrame(symmetric(karate, None).toarray(), columns=names))
    assert result.nodes == names
    assert_same(result, solve(karate))
    edges = pd.DataFrame(
        [[1, 2, 0, 0], [2, 3, 0, 0], [3, 4, 0, 0], [4, 5, 0, 0]], columns=[*"abcd"]
    )
    assert solve(edges).nodes == [1, 2, 3, 4, 5]
    assert solve(pd.DataFrame([[5, 6], [6, 7]])).nodes == [5, 6, 7]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_the_edge_views_of_networkx_are_lists_of_edges(karate, weights, kind):
    graph = networkx_of(karate, weights, kind)
    plain, weighted = solve(karate), solve(np.c_[karate, weights])
    for view in (graph.edges, graph.edges(), graph.edges(range(34)), graph.edges(data="none")):
        assert_same(solve(view), plain)
    for view in (graph.edges(data=True), graph.edges.data("weight"), list(graph.edges.data())):
        assert_same(solve(view), weighted)
        assert_same(solve(view, weight=None), plain)
    assert_same(solve(graph.edges, weight="weight"), weighted)
    if graph.is_multigraph():
        assert_same(solve(graph.edges(range(34), keys=True)), plain)
        assert_same(solve(graph.edges(keys=True, data=True)), weighted)


@pytest.mark.parametrize("dtype", [object, "string[python]", "string[pyarrow]", "category"])
def test_strings_are_numbered_in_order_of_first_appearance(karate, dtype):
    names = np.array([f"{'é' * (i % 3)}{'x' * i}{i}" for i in range(34)])[karate]
    order = list(dict.fromkeys(names.ravel().tolist()))
    result = solve(pd.DataFrame(names, columns=["a", "b"]).astype(dtype))
    assert result.nodes == order
    assert_same(result, solve(np.vectorize(order.index)(names)))


def test_a_string_without_a_form_in_utf_8_is_a_name_too():
    assert solve([("a", "\udc80"), ("\udc80", "a\0b")]).nodes == ["a", "\udc80", "a\0b"]


@pytest.mark.filterwarnings("error")
def test_a_table_whose_ends_seem_to_be_other_columns_gets_a_warning():
    table = pd.DataFrame({"id": ["e1"], "from_user": ["ann"], "to_user": ["bo"]})
    with pytest.warns(pottsbp.DetectionWarning, match="'from_user' and 'to_user'"):
        pottsbp.detect(table)


def test_a_number_that_is_also_a_text_gets_a_warning():
    table = pd.DataFrame({"source": [1, 2, 3], "target": ["2", "3", "X4"]})
    with pytest.warns(pottsbp.DetectionWarning, match="2 and '2' are different nodes"):
        pottsbp.detect(table)


def test_a_tree_with_an_attribute_keeps_its_first_two_columns():
    tree = pd.DataFrame({"id": [1, 2, 3, 4], "parent": [0, 0, 1, 1], "depth": [1, 1, 2, 2]})
    assert pottsbp.detect(tree, weight=None).nodes == [0, 1, 2, 3, 4]


def test_to_frame_has_a_row_for_each_node(karate, karate_file):
    for graph in (karate, karate * 7, karate_file, [((0, 1), (1, 2)), ((1, 2), 1), (1, 2.5)]):
        result = solve(graph)
        frame = result.to_frame()
        assert list(frame) == ["node", "community", "confidence"]
        assert list(map(repr, frame["node"].tolist())) == list(map(repr, result.nodes))
        np.testing.assert_array_equal(frame["community"], result.labels)
        np.testing.assert_array_equal(frame["confidence"], result.confidence)
    result = pottsbp.detect(nx.ring_of_cliques(12, 8))
    frame = result.to_frame(levels=True)
    np.testing.assert_array_equal(frame.iloc[:, 3:], result.levels)
    np.testing.assert_array_equal(frame[f"level_{result.level}"], result.labels)


def test_files_keep_their_names_as_text(karate, karate_file, tmp_path):
    packed = tmp_path / "karate.gz"
    packed.write_bytes(gzip.compress(karate_file.read_bytes()))
    for path in (karate_file, str(karate_file), bytes(packed), pottsbp.read_graph(packed)):
        result = solve(path)
        assert_same(result, solve(karate))
        assert result.nodes == [str(member) for member in range(1, 35)]


def test_read_graph_takes_the_readers_options(tmp_path):
    path = tmp_path / "calls.csv"
    path.write_text("id;caller;callee;minutes\n1;Zoë;007;2,5\n2;007;7;1,0\n", encoding="utf-8")
    graph = pottsbp.read_graph(path, source_column="caller", target_column=3, weight="minutes")
    assert (graph.nodes, graph.edge_count, graph.weighted) == (["Zoë", "007", "7"], 2, True)
    with pytest.raises(ValueError, match="read already"):
        solve(graph, weight=None)


@pytest.mark.parametrize("names", [np.arange(34) * 3 + 5, np.arange(-17, 17) * 2**40])
def test_gaps_between_ids_make_no_nodes(karate, names):
    result = solve(names[karate])
    assert result.nodes == names.tolist()
    assert_same(result, solve(karate))


def test_nodes_adds_isolated_nodes_and_sets_the_order(karate):
    result = solve(karate, nodes=range(39, -1, -1))
    assert result.nodes == list(range(39, -1, -1))
    assert_same(result, solve(39 - karate, nodes=np.arange(40)))
    names = [f"n{i}" for i in range(34)]
    assert solve(matrix_of(karate), nodes=names).nodes == names


def test_names_may_be_any_hashable():
    names = [(0, 1), frozenset("ab"), 1, "1", 2.5, 10**30]
    edges = [(names[i], names[i + 1]) for i in range(5)]
    for graph in (edges, iter(edges), nx.Graph(edges), pd.DataFrame(edges, dtype=object)):
        assert solve(graph).nodes == names
    assert solve(np.array([["b", "007"], ["7", "b"]])).nodes == ["b", "007", "7"]
    assert solve(igraph.Graph.TupleList([("x", "y"), ("y", "z")])).nodes == ["x", "y", "z"]


def test_columns_of_different_types_keep_large_ids():
    table = pd.DataFrame({"a": np.array([2**63 + 1, 2**63 + 2], np.uint64), "b": [-1, -1]})
    assert solve(table).nodes == [-1, 2**63 + 1, 2**63 + 2]


@pytest.mark.filterwarnings("error")
def test_another_numeric_column_is_a_weight_only_by_name(karate, weights):
    table = table_of(karate).assign(calls=weights)
    with pytest.warns(pottsbp.DetectionWarning, match="weight='calls'") as caught:
        assert_same(solve(table), solve(karate))
    assert caught[0].filename == __file__
    assert_same(solve(table, weight="calls"), solve(np.c_[karate, weights]))


def test_a_missing_weight_attribute_counts_as_one(karate):
    graph = networkx_of(karate)
    graph.edges[tuple(karate[0])]["calls"] = 7
    expected = solve(np.c_[karate, [7] + [1] * 77])
    assert_same(solve(graph, weight="calls"), expected)
    assert_same(solve(igraph.Graph.from_networkx(graph), weight="calls"), expected)


def test_parallel_edges_count_in_multigraphs_only(karate):
    repeated = np.vstack([karate, karate[:20], [[3, 3]]])
    counted = solve(np.c_[karate, [2] * 20 + [1] * 58])
    assert_same(solve(networkx_of(repeated, kind=nx.MultiGraph)), counted)
    assert_same(solve(igraph.Graph(repeated.tolist())), counted)
    assert_same(solve(repeated, duplicates="sum"), counted)
    assert_same(solve(repeated), solve(karate))
    assert solve(repeated).notes == ["self-loops dropped: 1", "repeated edges merged: 20"]


def test_an_asymmetric_matrix_is_the_union_of_both_directions(karate, weights):
    partly_mutual = matrix_of(karate, weights) + matrix_of(karate[:30], weights[:30]).T
    assert_same(solve(partly_mutual), solve(np.c_[karate, weights]))


def test_stored_zeros_and_repeats_mean_what_they_do_in_scipy_and_stay(karate):
    plain = symmetric(karate, None)
    # Row 33 gains a stored zero, and two entries that cancel.
    indptr = np.r_[plain.indptr[:-1], plain.nnz + 3]
    odd = sparse.csr_array((np.r_[plain.data, 0, 2, -2], np.r_[plain.indices, 0, 1, 1], indptr))
    before = copy.deepcopy((odd.data, odd.indices, odd.indptr))
    assert_same(solve(odd), solve(karate))
    np.testing.assert_equal((odd.data, odd.indices, odd.indptr), before)


def test_inputs_are_not_changed(karate, weights):
    read_only = karate.astype(np.int32)
    read_only.flags.writeable = False
    for graph in (read_only, table_of(karate, weights), KINDS["igraph"](karate, weights)):
        before = pickle.dumps(graph)
        solve(graph)
        assert pickle.dumps(graph) == before
    graph = networkx_of(karate, weights, nx.MultiDiGraph)
    before = copy.deepcopy(graph)
    solve(graph)
    assert nx.utils.graphs_equal(graph, before)


def test_large_arrays_are_not_copied_in_python():
    edges = np.random.default_rng(1).integers(0, 2000, (500_000, 2), dtype=np.int32)
    matrix = sparse.csr_array((np.full(len(edges), 0.5), edges.T))
    for source in (edges, matrix):
        tracemalloc.start()
        as_graph(source, Reading(True, "auto", None, None))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < edges.nbytes / 4


@pytest.mark.parametrize(
    ("graph", "nodes"),
    [
        ([], 0),
        (np.empty((0, 2), int), 0),
        (pd.DataFrame(columns=["source", "target"]), 0),
        (nx.Graph(), 0),
        (nx.empty_graph(1), 1),
        (igraph.Graph(3), 3),
        (sparse.csr_array((5, 5)), 5),
    ],
)
def test_graphs_without_edges(graph, nodes):
    result = pottsbp.detect(graph)
    assert result.status == "no_structure"
    assert len(result.nodes) == len(result.labels) == len(result.marginals) == nodes
    assert sum(map(len, result.communities())) == nodes


@pytest.mark.parametrize(
    ("graph", "options", "error", "words"),
    [
        (42, {}, TypeError, "not int"),
        ({0: [1]}, {}, TypeError, "not dict"),
        (["ab", "bc"], {}, ValueError, "edge 0 is 'ab'"),
        ([(0, 1), (1, 2, 3)], {}, ValueError, "edge 1"),
        ([(0, None)], {}, ValueError, "edge 0 lacks a node"),
        ([(0, 1, "heavy")], {}, ValueError, "weights must be numbers"),
        ([(0, 1, float("nan"))], {}, ValueError, "weight"),
        ([(0, 1), (1, 0)], {"duplicates": "error"}, ValueError, "edge"),
        ([(0, 1)], {"nodes": [0]}, ValueError, "node 1, which is not in nodes"),
        ([(0, 1)], {"nodes": [0, 1, 0]}, ValueError, "0 more than once"),
        (np.zeros((2, 9), int), {}, ValueError, "transpose"),
        (np.ones((3, 3)) - np.eye(3), {}, ValueError, "may be edges or"),
        (np.array([[0, 1.5]]), {}, ValueError, "1.5"),
        (np.array([[0, 1], [1, np.nan]]), {}, ValueError, "edge 1"),
        (np.zeros((5, 4)), {}, ValueError, "square.*bipartite=True"),
        (sparse.csr_array(np.eye(3) * 1j), {}, TypeError, "complex"),
        (sparse.csr_array((3, 3)), {"nodes": "ab"}, ValueError, "2 names"),
        (pd.DataFrame({"a": ["x", None], "b": ["y", "z"]}), {}, ValueError, "edge 1 lacks"),
        (pd.DataFrame({"a": [0], "b": [1]}), {"weight": "w"}, ValueError, "no column 'w'"),
        (nx.path_graph(3), {"weight": "wieght"}, ValueError, "'wieght'"),
        (nx.path_graph(3), {"nodes": [0, 1, 2]}, ValueError, "its own nodes"),
        ("no-such-file.txt", {}, FileNotFoundError, "no-such-file.txt"),
    ],
)
def test_bad_input_is_an_ordinary_error_that_names_the_cause(graph, options, error, words):
    with pytest.raises(error, match=words):
        solve(graph, **options)


def test_a_folder_is_read_as_part_files(tmp_path):
    with pytest.raises(IsADirectoryError):
        pottsbp.read_graph(tmp_path)
    (tmp_path / "part-0.csv").write_text("a,b\n")
    (tmp_path / "part-1.csv").write_text("b,c\n")
    assert pottsbp.read_graph(tmp_path).nodes == ["a", "b", "c"]


def test_a_doubt_about_a_file_is_a_warning_in_pythons_terms(tmp_path):
    path = tmp_path / "ratings.csv"
    path.write_text("userId,movieId\n1,1\n1,2\n2,1\n")
    for read in (pottsbp.read_graph, pottsbp.detect):
        with pytest.warns(pottsbp.DetectionWarning, match="bipartite=True") as caught:
            read(path)
        assert caught[0].filename == __file__
        assert "read_graph(source_column=1, target_column=2)" in str(caught[0].message)
    assert pottsbp.read_graph(path, bipartite=True).node_count == 4


def write_matrix(graph, path):
    nx.to_pandas_adjacency(graph).to_csv(path)


def write_node_link(graph, path):
    path.write_text(json.dumps(nx.node_link_data(graph)))


@pytest.mark.parametrize(
    "write",
    [write_matrix, write_node_link, nx.write_gexf, nx.write_adjlist, nx.write_multiline_adjlist],
)
@pytest.mark.filterwarnings("ignore:.*multiline adjacency list")
def test_what_networkx_writes_is_read_as_it_means_it(write, tmp_path):
    graph = nx.les_miserables_graph()
    graph.add_node("Nobody")
    write(graph, tmp_path / "graph")
    found = pottsbp.read_graph(tmp_path / "graph")
    assert sorted(found.nodes) == sorted(graph)
    assert found.edge_count == graph.number_of_edges()
    result = pottsbp.detect(found)
    expected = nx.community.modularity(
        graph, result.communities(), weight=None if write is nx.write_adjlist else "weight"
    )
    assert result.modularity == pytest.approx(expected)


def test_a_bad_file_gives_the_line_and_advice_in_pythons_terms(tmp_path):
    path = tmp_path / "bad.csv"
    path.write_text("source,target,weight\na,b,1\nb,c,nan\n")
    with pytest.raises(ValueError, match=r"bad\.csv\D+3") as caught:
        solve(path)
    assert "--" not in str(caught.value).split("bad.csv")[1]


def test_doubts_about_the_input_stay_in_the_result(tmp_path):
    table = pd.DataFrame({"source": [1, 2], "target": [2, 3], "calls": [4, 5]})
    result = pottsbp.detect(table)
    assert ["weight='calls'" in warning for warning in result.warnings] == [True]
    assert result.cut(1).warnings == result.warnings
    assert pottsbp.detect(table, weight="calls").warnings == []

    (tmp_path / "g.csv").write_text("foo,bar\na,b\nb,c\nc,a\n")
    graph = pottsbp.read_graph(tmp_path / "g.csv")
    assert ["header=True" in warning for warning in graph.warnings] == [True]
    for source in (graph, graph, tmp_path / "g.csv"):
        assert [it for it in pottsbp.detect(source).warnings if "g.csv" in it] == graph.warnings


def test_columns_that_number_different_things_are_doubted():
    ratings = pd.DataFrame({"userId": [1, 1, 2, 3], "movieId": [2, 3, 3, 4]})
    assert "same number" in pottsbp.detect(ratings).warnings[0]
    apart = ratings.assign(movieId=ratings["movieId"] + 10)
    for table in (apart, ratings.set_axis(["user_id", "friend_id"], axis=1)):
        assert not [it for it in pottsbp.detect(table).warnings if "same number" in it]
