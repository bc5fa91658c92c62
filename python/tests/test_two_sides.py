"""Tables of two kinds of node, chosen columns, and the checks that tables share with files."""

import io
import pickle
import subprocess
import warnings

import duckdb
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse

import pottsbp

pytestmark = pytest.mark.filterwarnings("error::pottsbp.DetectionWarning")


def as_parquet(table, folder):
    table.to_parquet(folder / "table.parquet")
    return folder / "table.parquet"


def as_csv(table, folder):
    table.to_csv(folder / "table.csv", index=False)
    return folder / "table.csv"


TABLES = {
    "pandas": lambda table, _: table,
    "pyarrow": lambda table, _: pa.table(table),
    "stream": lambda table, _: pa.table(table).to_reader(7),
    "polars": lambda table, _: pl.from_pandas(table),
    "duckdb": lambda table, _: duckdb.from_df(table),
    "parquet": as_parquet,
}


@pytest.fixture(params=TABLES)
def held(request, tmp_path):
    return lambda table: TABLES[request.param](table, tmp_path)


@pytest.fixture
def logins():
    """Three rings of 10 accounts on 6 devices each. Both are numbered from 0."""
    pairs = [(10 * k + a, 6 * k + d) for k in range(3) for a in range(10) for d in range(6)]
    table = pd.DataFrame(pairs, columns=["account", "device"]).sample(frac=0.9, random_state=1)
    return table.reset_index(drop=True)


def solve(graph, **options):
    return pottsbp.detect(graph, deterministic=True, **options)


def assert_finds_the_rings(result):
    frame = result.to_frame(sides=True)
    ring = frame["original_id"].astype(int) // frame["side"].map({"left": 10, "right": 6})
    assert (len(frame), result.community_count) == (48, 3)
    assert len(set(zip(ring, frame["community"], strict=True))) == 3


def test_a_table_gives_what_the_command_gives_for_its_file(held, logins, tmp_path):
    table = logins.assign(city="Oslo")[["city", "device", "account"]]
    path = as_csv(table, tmp_path)
    flags = "--source-column account --target-column device --bipartite --sides --deterministic"
    done = subprocess.run(
        ["pottsbp", "detect", path, *flags.split()], capture_output=True, check=True
    )
    expected = pd.read_csv(io.BytesIO(done.stdout), sep="\t")
    options = {"source": "account", "target": "device", "bipartite": True}
    result = solve(held(table), **options)
    pd.testing.assert_frame_equal(result.to_frame(sides=True), expected, check_dtype=False)
    assert_finds_the_rings(result)
    of_file = solve(path, **options).to_frame(sides=True).astype({"original_id": int})
    pd.testing.assert_frame_equal(of_file, expected, check_dtype=False)
    assert list(result.to_frame()) == ["node", "community", "confidence"]


@pytest.mark.parametrize("device", [str, lambda number: b"%d" % number])
def test_each_side_keeps_the_type_of_its_ids(held, logins, device):
    table = logins.assign(device=logins["device"].map(device))
    result = solve(held(table), bipartite=True)
    for kept in (result, pickle.loads(pickle.dumps(result)), result.cut(3)):
        frame = kept.to_frame(sides=True)
        for side, column in (("left", "account"), ("right", "device")):
            rows = frame[frame["side"] == side]
            assert len(table.merge(rows, left_on=column, right_on="original_id")) == len(table)


def test_arrays_and_lists_have_two_sides_too(logins):
    expected = solve(logins, bipartite=True).to_dict()
    for edges in (logins.to_numpy(), logins.to_numpy(np.int32), logins.to_numpy().tolist()):
        assert solve(edges, bipartite=True).to_dict() == expected


def test_nodes_is_a_pair_for_two_sides(held, logins):
    result = solve(held(logins), bipartite=True, nodes=(range(31), range(18)))
    assert result.nodes == [f"left_{i}" for i in range(31)] + [f"right_{i}" for i in range(18)]
    assert result.summary["edges"] == len(logins)


def test_rows_and_columns_of_a_matrix_are_two_sides(logins, tmp_path):
    counts = pd.crosstab(logins["account"], logins["device"])
    matrix = sparse.csr_array(counts.to_numpy())
    sparse.save_npz(tmp_path / "matrix.npz", matrix)
    labelled = counts.rename(index=str, columns=str).rename_axis(index=None, columns=None)
    for graph in (
        matrix,
        matrix.tocoo(),
        matrix.toarray(),
        counts,
        labelled,
        tmp_path / "matrix.npz",
    ):
        assert_finds_the_rings(solve(graph, bipartite=True))
    with pytest.warns(pottsbp.DetectionWarning, match="30×18 matrix is not square"):
        assert_finds_the_rings(solve(matrix))
    square = solve(sparse.eye_array(2) * 3, bipartite=True, nodes=[[*"ab"], [*"ab"]])
    assert square.nodes == ["left_a", "left_b", "right_a", "right_b"]
    assert square.summary["edges"] == 2


def test_classify_reads_a_table_as_detect_does(logins):
    known = {"left_0": "fraud", "left_10": "family", "left_20": "office"}
    classes = pottsbp.classify(logins, known, source="account", target="device", bipartite=True)
    frame = classes.to_frame(sides=True).query("side == 'right' and label == 'fraud'")
    assert sorted(frame["original_id"]) == list(range(6))


def test_one_column_may_be_chosen_alone_or_by_number(held, karate):
    table = pd.DataFrame({"caller": karate[:, 0], "note": "x", "callee": karate[:, 1]})
    expected = solve(karate).to_dict()
    assert solve(held(table), source=1, target="CALLEE").to_dict() == expected
    assert solve(held(table), target="callee").to_dict() == expected


@pytest.mark.parametrize(
    ("graph", "options", "words"),
    [
        (pd.DataFrame({"a": [0], "b": [1]}), {"source": "c"}, "no column 'c'"),
        (pd.DataFrame({"a": [0], "b": [1]}), {"source": "a", "target": "a"}, "both"),
        ([(0, 1)], {"source": 1}, "a list of edges"),
        (np.array([[0, 1]]), {"target": 1}, "an array"),
        (sparse.eye_array(4), {"source": 1}, "a matrix"),
        (nx.path_graph(3), {"source": 1}, "a graph"),
        (nx.path_graph(3), {"bipartite": True}, "tables and matrices"),
        ([(0, 1)], {"bipartite": True, "nodes": [0, 1]}, "a pair"),
        ([(7, 1), ("7", 1)], {"bipartite": True}, "7 and '7' would both be the node 'left_7'"),
        ([(0, 1), (1, None)], {"bipartite": True}, "edge 1 lacks a node"),
        (sparse.eye_array(2), {"bipartite": True, "nodes": [[0, 1], [0]]}, "1 names.*2 columns"),
    ],
)
def test_arguments_that_do_not_fit_the_input_are_refused(graph, options, words):
    warnings.simplefilter("ignore", pottsbp.DetectionWarning)
    with pytest.raises(ValueError, match=words):
        solve(graph, **options)


def test_a_graph_of_one_side_has_no_sides(karate):
    with pytest.raises(ValueError, match="needs bipartite=True"):
        solve(karate).to_frame(sides=True)


@pytest.mark.parametrize("name", [int, "member{}".format])
def test_a_key_before_the_ends_is_skipped_as_in_a_file(held, karate, name, tmp_path):
    table = pd.DataFrame(karate, columns=["winner", "rival"]).map(name)
    table.insert(0, "match_id", range(1000, 1078))
    expected = solve(as_csv(table, tmp_path), weight=None)
    result = solve(held(table), weight=None)
    assert [str(node) for node in result.nodes] == expected.nodes
    assert len(result.nodes) == 34
    np.testing.assert_array_equal(result.labels, expected.labels)


@pytest.mark.parametrize("bipartite", [False, True])
def test_a_key_that_is_read_as_nodes_gets_a_warning(held, logins, bipartite):
    table = logins.assign(device="d" + logins["device"].astype(str))
    table.insert(0, "login", range(1000, 1000 + len(table)))
    with pytest.warns(pottsbp.DetectionWarning, match="keys.*source= and target="):
        solve(held(table), bipartite=bipartite)


@pytest.mark.parametrize(
    ("one", "other"), [("7", "7.0"), ("100000", "1e+05"), ("ann", " ann"), ("ann", "ann;")]
)
@pytest.mark.parametrize("bipartite", [False, True])
def test_two_spellings_of_an_id_get_a_warning(held, one, other, bipartite):
    table = pd.DataFrame({"source": [one, other], "target": ["x", "x"]})
    with pytest.warns(pottsbp.DetectionWarning, match="are different nodes"):
        assert len(solve(held(table), bipartite=bipartite).nodes) == 3


def test_a_number_beside_its_spelling_as_a_real_gets_a_warning():
    with pytest.warns(pottsbp.DetectionWarning, match='"7.0" and "7" are different nodes'):
        solve([(7, "7.0"), (8, "x")])


def test_a_whole_number_and_its_real_are_one_node(held):
    assert solve(held(pd.DataFrame({"source": [7, 8], "target": [8.0, 7.0]}))).nodes == [7, 8]
