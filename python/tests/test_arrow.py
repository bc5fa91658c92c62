"""Arrow tables and streams, and the binary files that other packages read for us."""

import pickle
import sqlite3
import sys
from decimal import Decimal

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.dataset
import pyarrow.feather
import pyarrow.parquet as pq
import pytest
from scipy import sparse

import pottsbp
from pottsbp._graph import Reading
from pottsbp._inputs import as_graph

pytestmark = pytest.mark.filterwarnings("error::pottsbp.DetectionWarning")


def solve(graph, **options):
    return pottsbp.detect(graph, 2, threads=1, **options)


def assert_same(result, expected):
    assert result.nodes == expected.nodes
    np.testing.assert_array_equal(result.marginals, expected.marginals)


def rows_of(table):
    return list(zip(*(column.to_pylist() for column in table.columns), strict=True))


@pytest.fixture(params=["integers", "strings"])
def table(request, karate):
    names = np.array([f"{'ü' * (i % 9)}member{i}" for i in range(34)])
    ends = karate * 3 if request.param == "integers" else names[karate]
    weights = np.random.default_rng(1).integers(4, 20, len(karate)) / 4
    return pa.table({"source": ends[:, 0], "target": ends[:, 1], "weight": weights})


PRODUCERS = {
    "table": lambda table: table,
    "reordered": lambda table: table.select([2, 1, 0]),
    "batch": lambda table: table.to_batches()[0],
    "reader": lambda table: table.to_reader(max_chunksize=7),
    "slices": lambda table: pa.concat_tables([table[:0], table[:13], table[13:13], table[13:]]),
    "structs": lambda t: pa.chunked_array(
        [pa.concat_tables([t, t]).to_struct_array().combine_chunks()[78:]]
    ),
    "dataset": pyarrow.dataset.dataset,
    "polars": pl.from_arrow,
    "lazy": lambda table: pl.from_arrow(table).lazy(),
    "duckdb": duckdb.from_arrow,
    "pandas": lambda table: table.to_pandas(types_mapper=pd.ArrowDtype),
}


@pytest.mark.parametrize("producer", PRODUCERS)
def test_each_producer_gives_the_graph_of_the_rows(producer, table):
    rows = rows_of(table)
    assert_same(solve(PRODUCERS[producer](table)), solve(rows))
    assert_same(solve(PRODUCERS[producer](table), weight=None), solve(rows, weight=None))


INTEGERS = [pa.type_for_alias(f"{sign}int{bits}") for sign in ("", "u") for bits in (8, 16, 32, 64)]
FLOATS = [pa.float16(), pa.float32(), pa.float64()]
TEXTS = [pa.string(), pa.large_string(), pa.string_view()]
BYTES = [pa.binary(), pa.large_binary(), pa.binary_view()]


@pytest.mark.parametrize("encode", [False, True])
@pytest.mark.parametrize(
    "kind", [*INTEGERS, *FLOATS[1:], pa.decimal128(20), *TEXTS, *BYTES], ids=str
)
def test_each_type_of_id(kind, encode, karate):
    if kind in TEXTS or kind in BYTES:
        names = [("é" * i).encode() if kind in BYTES else "é" * i for i in range(34)]
    elif kind in INTEGERS:
        limits = np.iinfo(kind.to_pandas_dtype())
        names = [limits.max - i if i % 2 else limits.min + i for i in range(34)]
    else:
        names = list(range(-17, 17))
    rows = [(names[a], names[b]) for a, b in karate]
    columns = [pa.array([side[0], *side], kind) for side in zip(*rows, strict=True)]
    columns = [(it.dictionary_encode() if encode else it)[1:] for it in columns]
    assert_same(solve(pa.table(columns, names=["a", "b"])), solve(rows))


@pytest.mark.parametrize(
    "kind", [pa.int8(), pa.uint64(), *FLOATS, pa.decimal128(9, 2), pa.decimal32(5, 1)], ids=str
)
def test_each_type_of_weight(kind, karate):
    weights = np.random.default_rng(2).integers(2, 9, len(karate)) / (1 if kind in INTEGERS else 2)
    values = [Decimal(str(it)) for it in weights] if pa.types.is_decimal(kind) else weights
    table = pa.table({"a": karate[:, 0], "b": karate[:, 1], "w": pa.array(values).cast(kind)})
    assert_same(solve(table, weight="w"), solve(np.c_[karate, weights]))


@pytest.mark.parametrize("last", [-5, 2**40, 2**32 - 1])
def test_many_batches_are_numbered_as_numpy_would(last):
    ends = np.random.default_rng(3).integers(0, 200_000, (700_000, 2)) * 3
    ends[-9, 1] = last
    names, numbers = np.unique(ends, return_inverse=True)
    numbers = np.sort(numbers.reshape(-1, 2), axis=1)
    edges = len(np.unique(numbers[numbers[:, 0] < numbers[:, 1]] @ [len(names), 1]))
    table = pa.table(list(ends.T), names=["a", "b"])
    graph = as_graph(table.to_reader(max_chunksize=99_999), Reading(True, "auto", None, 3))
    assert (graph.nodes, graph.edge_count) == (names.tolist(), edges)
    texts = table.cast(pa.schema({"a": pa.string(), "b": pa.string()}))
    graph = as_graph(texts.to_reader(max_chunksize=99_999), Reading(True, "auto", None, 3))
    assert (graph.nodes, graph.edge_count) == (list(map(str, pd.unique(ends.ravel()))), edges)


def test_ids_of_two_types():
    wide = pa.table({"a": pa.array([2**64 - 1, 3], pa.uint64()), "b": [-1, -1]})
    assert pottsbp.detect(wide).nodes == [-1, 3, 2**64 - 1]
    with pytest.warns(pottsbp.DetectionWarning, match="numbers were read as text") as caught:
        assert pottsbp.detect(pa.table({"a": [7, 8], "b": ["x", "7"]})).nodes == ["7", "x", "8"]
    assert caught[0].filename == __file__


def test_polars_categories_and_a_table_without_rows():
    frame = pl.DataFrame({"a": ["x", "y"], "b": ["y", "z"]}).cast(pl.Categorical)
    assert pottsbp.detect(frame).nodes == ["x", "y", "z"]
    assert pottsbp.detect(frame.head(0)).nodes == []


def test_the_ends_are_found_by_the_words_of_a_header():
    result = pottsbp.detect(pa.table({"id": ["e"], "to_user": ["bo"], "from_user": ["ann"]}))
    assert result.nodes == ["ann", "bo"]
    assert result.notes == ["edges from the columns 'from_user' and 'to_user'"]


def test_nodes_pins_and_pickles_go_by_the_ids(table):
    nodes = solve(table).nodes[::-1]
    result = solve(table, nodes=nodes, pins={nodes[0]: 1})
    assert (result.nodes, result.labels[0]) == (nodes, 1)
    assert_same(pickle.loads(pickle.dumps(solve(table))), solve(table))


def test_a_stream_is_pulled_on_the_calling_thread_and_its_failure_is_an_error():
    cursor = sqlite3.connect(":memory:").execute("VALUES (1, 2), (2, 3)")  # Tied to this thread.
    schema = pa.schema({"a": pa.int64(), "b": pa.int64()})

    def batches(rows):
        for a, b in rows:
            yield pa.record_batch([[a], [b]], schema=schema)

    assert pottsbp.detect(pa.RecordBatchReader.from_batches(schema, batches(cursor))).nodes == [
        1,
        2,
        3,
    ]
    with pytest.raises(ValueError, match="cannot read the table.*not enough values"):
        solve(pa.RecordBatchReader.from_batches(schema, batches([(1, 2), (3,)])))


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"a": [1, None], "b": [2, 3]}, "edge 1 lacks a node"),
        (
            {"a": ["x"], "b": pa.DictionaryArray.from_arrays([0], pa.array([None], pa.string()))},
            "edge 0 lacks a node",
        ),
        ({"a": [1, 2], "b": [2, 3], "weight": [1, None]}, "edge 1 lacks a weight"),
        ({"a": [1], "b": [2], "weight": [np.nan]}, "weight"),
        ({"a": [1], "b": [2], "weight": ["heavy"]}, "weights must be numbers"),
        ({"a": [1, 2.5], "b": [2, 3]}, "edge 1 has the node 2.5"),
        ({"a": [2.0**60], "b": [2]}, "not a whole number"),
        ({"a": [Decimal(2**70)], "b": [2]}, "not a whole number"),
        ({"a": [[1]], "b": [2]}, "'a' cannot name nodes"),
        ({"a": [1]}, "needs a source and a target"),
    ],
)
def test_a_bad_table_is_an_error_that_names_the_cause(columns, words):
    with pytest.raises(ValueError, match=words):
        solve(pa.table(columns))


def test_an_adjacency_table_is_not_read_in_silence():
    with pytest.warns(pottsbp.DetectionWarning, match="adjacency matrix"):
        pottsbp.detect(pl.DataFrame(1 - np.eye(5)), weight=None)


def test_a_series_of_pairs_is_still_a_list_of_edges():
    for series in (pd.Series([(1, 2), (2, 3)]), pl.Series([[1, 2], [2, 3]])):
        assert pottsbp.detect(series).nodes == [1, 2, 3]


@pytest.mark.parametrize("write", [pq.write_table, pyarrow.feather.write_feather])
def test_a_file_is_known_by_its_content(write, table, tmp_path):
    write(table.append_column("note", pa.array([[1]] * 78)), tmp_path / "edges")
    assert_same(solve(tmp_path / "edges"), solve(table))
    first = solve(table).nodes[0]
    assert solve(tmp_path / "edges", pins={first: 1}).labels[0] == 1


def test_read_graph_chooses_the_columns_of_a_parquet_file(table, tmp_path):
    path = tmp_path / "calls.parquet"
    pq.write_table(table.select([2, 1, 0]).rename_columns(["minutes", "p", "Q"]), path)
    graph = pottsbp.read_graph(path, source_column="q", target_column=2, weight="minutes")
    assert_same(solve(graph), solve(table))
    with pytest.raises(ValueError, match="calls.parquet: header does not apply"):
        pottsbp.read_graph(path, header=False)
    with pytest.raises(OSError, match="calls.parquet"):
        solve(path, weight="minutes", report=path)


def test_a_folder_of_parquet_parts(table, tmp_path):
    for day, part in enumerate([table[:0], table[:30], table[30:]]):
        (tmp_path / f"day=d{day}").mkdir()
        pq.write_table(part, tmp_path / f"day=d{day}/00000_0")
    (tmp_path / "_SUCCESS").touch()
    (tmp_path / ".00000_0.crc").write_text("x")
    assert_same(solve(tmp_path), solve(table))
    (tmp_path / "README.md").write_text("Some edges.")
    with pytest.warns(pottsbp.DetectionWarning, match="README.md"):
        assert_same(solve(tmp_path), solve(table))
    (tmp_path / "README.md").rename(tmp_path / "late.parquet")
    with pytest.raises((ValueError, OSError), match="late.parquet"):
        solve(tmp_path)


def test_parts_whose_types_differ_change_no_id(tmp_path):
    pq.write_table(pa.table({"a": pa.array([1], pa.int8()), "b": [2]}), tmp_path / "0.parquet")
    pq.write_table(pa.table({"a": [257], "b": [2]}), tmp_path / "1.parquet")
    assert pottsbp.read_graph(tmp_path).nodes == [1, 2, 257]


def test_a_part_without_the_weights_is_named(table, tmp_path):
    pq.write_table(table.drop_columns("weight"), tmp_path / "0.parquet")
    pq.write_table(table, tmp_path / "1.parquet")
    with pytest.raises(ValueError, match="0.parquet has no column 'weight'"):
        solve(tmp_path)


def test_the_partitioned_folders_of_polars_and_an_empty_part_without_types(table, tmp_path):
    pl.from_arrow(table).with_columns(day=pl.int_range(78) // 40).write_parquet(
        tmp_path, partition_by="day"
    )
    pd.DataFrame({"source": [], "target": []}, dtype=object).to_parquet(tmp_path / "0.parquet")
    assert_same(solve(tmp_path), solve(table))


@pytest.mark.parametrize("make", [pd.DataFrame, pa.table])
@pytest.mark.parametrize(
    "titles",
    [
        ("Unnamed: 0", "caller", "callee"),
        ("index", "caller", "callee"),
        ("", "caller", "callee"),
        ("call_id", "from_user", "to_user"),
    ],
)
def test_row_numbers_are_no_nodes(make, titles, table):
    columns = [np.arange(78), *(column.to_numpy() for column in table.columns)]
    numbered = make(dict(zip([*titles, "weight"], columns, strict=True)))
    assert_same(solve(numbered), solve(table))


@pytest.mark.parametrize("make", [pd.DataFrame, pa.table])
def test_the_attributes_of_nodes_are_passed_over_as_in_a_file(make, karate):
    names = karate.astype(str).astype(object) + "th"
    users = {
        "user1": karate[:, 0],
        "name1": names[:, 0],
        "user2": karate[:, 1],
        "name2": names[:, 1],
    }
    assert_same(solve(make(users)), solve(karate))


@pytest.mark.parametrize("make", [pd.DataFrame, pa.table])
def test_doubtful_ends_get_a_warning(make, karate):
    def read(columns):
        as_graph(make(columns), Reading(True, "auto", None, 1))

    keyed = {"ticket": np.arange(78), "caller": karate[:, 0], "callee": karate[:, 1]}
    with pytest.warns(pottsbp.DetectionWarning, match="as many nodes as rows"):
        read(keyed | {"weight": np.ones(78)})
    layered = {"floor": 100 + np.arange(78) % 3, "caller": karate[:, 0], "callee": karate[:, 1]}
    with pytest.warns(pottsbp.DetectionWarning, match="share no nodes"):
        read(layered)
    counts = pd.crosstab(karate[:, 0], karate[:, 1]).rename(columns="member{}".format)
    with pytest.warns(pottsbp.DetectionWarning, match="adjacency matrix"):
        read(counts.reset_index(drop=True))


def test_a_stream_that_was_read_before_gets_a_warning(table):
    stream = table.to_reader()
    stream.read_all()
    with pytest.warns(pottsbp.DetectionWarning, match="only once"):
        pottsbp.detect(stream)


@pytest.mark.parametrize("layout", ["csr", "csc", "coo"])
def test_a_sparse_matrix_in_an_npz_file(layout, karate, tmp_path):
    matrix = sparse.coo_array((np.arange(1.0, 79), karate.T), (40, 40)).asformat(layout)
    sparse.save_npz(tmp_path / "graph.npz", matrix)
    assert_same(
        pottsbp.detect(tmp_path / "graph.npz", threads=1), pottsbp.detect(matrix, threads=1)
    )


def test_only_the_files_need_their_packages(table, tmp_path, monkeypatch):
    frame, expected = pl.from_arrow(table), solve(table)
    frame.write_parquet(tmp_path / "edges.parquet")
    for name in ("pyarrow", "pyarrow.dataset"):
        monkeypatch.setitem(sys.modules, name, None)
    assert_same(solve(frame), expected)
    with pytest.raises(ImportError, match="needs pyarrow"):
        solve(tmp_path / "edges.parquet")


def test_a_flipped_bit_in_parquet_is_an_error(tmp_path):
    path = tmp_path / "edges.parquet"
    table = pa.table({"source": ["ann", "bob"], "target": ["cat", "dan"]})
    pq.write_table(table, path, compression=None, write_page_checksum=True)
    path.write_bytes(path.read_bytes().replace(b"bob", b"bnb", 1))
    with pytest.raises((ValueError, OSError), match="checksum"):
        pottsbp.read_graph(path)


def test_partitions_keep_their_values(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for source, weight in (("00005", 0.5), ("00006", 2.0)):
        part = tmp_path / f"run:1/source={source}/weight={weight}/note=__HIVE_DEFAULT_PARTITION__"
        part.mkdir(parents=True)
        pq.write_table(pa.table({"target": ["x"]}), part / "part.parquet")
    graph = pottsbp.read_graph("run:1")
    assert (sorted(graph.nodes), graph.weighted) == (["00005", "00006", "x"], True)


def test_whole_decimals_with_places_are_ids():
    ids = [989556091, 2**60 + 1]
    ends = pa.array([Decimal(it) for it in ids], pa.decimal128(38, 10))
    assert pottsbp.detect(pa.table({"source": ends[:1], "target": ends[1:]})).nodes == ids


def as_views(table, view):
    """With its text in a layout that Polars and DuckDB export."""
    columns = {n: it.cast(view) if it.type == pa.string() else it for n, it in table.items()}
    return pa.table(columns).to_pandas(types_mapper=pd.ArrowDtype)


@pytest.mark.parametrize("view", [pa.string_view(), pa.binary_view()], ids=str)
def test_pandas_columns_of_views_are_read_as_any_text(view):
    ends = {"source": pa.array(["a", "b", "a long name" * 3]), "target": pa.array([*"bca"])}
    frame = as_views(ends | {"note": pa.array([*"xyz"])}, view)
    expected = pottsbp.detect(pa.table(ends).cast(pa.schema(dict.fromkeys(ends, view)))).nodes
    assert len(expected) == 4
    assert pottsbp.detect(frame).nodes == expected
    assert pottsbp.detect(frame.assign(target=expected[1:3] + expected[:1])).nodes == expected
    assert frame["source"].dtype.pyarrow_dtype == view


def test_views_may_hold_known_labels_and_features(karate, factions):
    names = np.array([f"n{i}" for i in range(34)])
    columns = {"node": pa.array(names), "label": pa.array(np.array(["hi", "officer"])[factions])}
    plain, views = pa.table(columns).to_pandas(), as_views(columns, pa.string_view())
    known = as_views({name: column[::11] for name, column in columns.items()}, pa.string_view())
    expected = pottsbp.classify(names[karate], plain[::11], features=plain)
    result = pottsbp.classify(names[karate], known, features=views)
    np.testing.assert_array_equal(result.marginals, expected.marginals)


@pytest.mark.parametrize("row", [0, 3_000_000])
def test_the_error_of_a_duckdb_query_keeps_its_words(row):
    ends = f"CASE WHEN i = {row} THEN error('no such luck') ELSE i % 9 END, i % 7"
    with pytest.raises((duckdb.Error, ValueError, OSError), match="no such luck"):
        solve(duckdb.sql(f"SELECT {ends} FROM range(4000000) t(i)"))
