"""Each kind of input as a Graph. No optional package is imported, and no input is changed."""

import os
import sys
from collections.abc import Callable, Iterable, Mapping, Sized
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from . import _core
from ._arrays import build, from_array, from_edge_array, from_matrix
from ._arrow import from_columns
from ._files import from_file
from ._graph import Graph, Names, Reading
from ._interrupts import keeping_interrupts
from ._numbering import index_of, number_pairs
from ._pandas import from_pandas
from ._views import without_views
from ._warning import warn_caller

_EDGE_VIEWS = ("OutEdgeView", "OutEdgeDataView")


def is_a(value: object, module: str, name: str) -> bool:
    # Whoever has made such an object has imported its package.
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _attribute_weights(values_of: Callable[[Any], list[Any]], reading: Reading) -> list[Any] | None:
    """An edge without the attribute weighs 1."""
    keys = ["weight" if reading.weight is True else reading.weight]
    if reading.weight is True and reading.earlier and reading.earlier.weight:
        keys.insert(0, reading.earlier.weight)
    for key in keys:
        values = values_of(key)
        if any(value is not None for value in values):
            return [1 if value is None else value for value in values]
    if values and reading.weight_name not in (None, "weight"):
        raise ValueError(f"no edge has the attribute {reading.weight!r}")
    return None


def _from_rows(edges: Iterable[Any], reading: Reading) -> Graph:
    reading.refuse_columns("a list of edges")
    rows = list(edges)
    for position, row in enumerate(rows):
        sized = isinstance(row, Sized) and not isinstance(row, str | bytes)
        if not sized or len(row) not in (2, 3) or len(row) != len(rows[0]):
            raise ValueError(
                "edges must all be (source, target) or all be (source, target, weight), "
                f"but edge {position} is {row!r}"
            )
    array = np.fromiter(chain.from_iterable(rows), object).reshape(-1, len(rows[0]) if rows else 2)
    if array.shape[1] == 3 and all(isinstance(third, Mapping) for third in array[:, 2]):
        weights = _attribute_weights(lambda key: [it.get(key) for it in array[:, 2]], reading)
        array = array[:, :2] if weights is None else np.column_stack([array[:, :2], weights])
        reading = replace(reading, weight=not reading.ignores_weights)
    return from_edge_array(array, reading)


def _counting_parallel_edges(reading: Reading, multigraph: bool) -> Reading:
    """As the modularity of networkx and of igraph does."""
    counts = multigraph and reading.duplicates == "auto"
    return replace(reading, duplicates="sum") if counts else reading


def _from_networkx(graph: Any, reading: Reading) -> Graph:
    names = list(graph)
    ends = number_pairs(graph.edges(), index_of(names))
    weights = None
    if not reading.ignores_weights:
        weights = _attribute_weights(
            lambda key: [it for _, _, it in graph.edges(data=key)], reading
        )
    return build(ends, names, weights, _counting_parallel_edges(reading, graph.is_multigraph()))


def _from_edge_view(view: Any, reading: Reading) -> Graph:
    """networkx's `G.edges` or `G.edges(...)`. A multigraph's keys are no weights."""
    if callable(view):
        view = view(data=reading.weight_name is not None or reading.earlier is not None)
    keyed = getattr(view, "keys", False) is True
    rows = [(*row[:2], *row[3 if keyed else 2 :]) for row in view]
    if all(row[2:] == (None,) for row in rows):
        return _from_rows([row[:2] for row in rows], reading)
    return _from_rows([(*row[:2], 1) if row[2:] == (None,) else row for row in rows], reading)


def _from_igraph(graph: Any, reading: Reading) -> Graph:
    names: Names = range(graph.vcount())
    if "name" in graph.vs.attributes() and len(set(graph.vs["name"])) == graph.vcount():
        names = graph.vs["name"]
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.uint32).reshape(-1, 2)
    weights = None
    if not reading.ignores_weights:
        attributes, absent = graph.es.attributes(), [None] * graph.ecount()
        weights = _attribute_weights(
            lambda key: graph.es[key] if key in attributes else absent, reading
        )
    return build(ends, names, weights, _counting_parallel_edges(reading, graph.has_multiple()))


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and sparse.issparse(value)


def _arrow_source(value: Any) -> Any:
    """What gives the rows of `value` as an Arrow stream, or None."""
    if is_a(value, "polars", "LazyFrame"):
        return value.collect()
    if is_a(value, "pyarrow.dataset", "Dataset"):
        value = value.scanner()
    if is_a(value, "pyarrow.dataset", "Scanner"):
        return value.to_reader()
    # A pandas series of pairs is a list of edges, and would need pyarrow for its stream.
    streams = hasattr(value, "__arrow_c_stream__") and not is_a(value, "pandas", "Series")
    return value if streams else None


def _from_stream(rows: Any, reading: Reading) -> Graph | None:
    """None for a stream that is a single column."""
    with keeping_interrupts():
        table = _core.ArrowTable(rows)
        return None if table.columns is None else from_columns(table, reading)


def as_graph(source: Any, reading: Reading) -> Graph:
    if is_sparse(source):
        return from_matrix(source, reading)
    if isinstance(source, np.ndarray):
        if is_a(source, "numpy.ma", "MaskedArray") and np.ma.is_masked(source):
            raise ValueError("the array has masked entries: fill them or drop their rows")
        return from_array(np.asarray(source), reading)
    if is_a(source, "pandas", "DataFrame"):
        return from_pandas(without_views(source), reading)
    if is_a(source, "pandas", "Series") and source.index.nlevels > 1 and source.dtype.kind != "O":
        raise ValueError("the nodes seem to be in the index: reset_index() makes them columns")
    if is_a(source, "anndata", "AnnData"):
        raise TypeError("an AnnData object goes to pottsbp.cluster_anndata")
    if isinstance(source, Graph):
        if reading != Reading(True, "auto", None, reading.threads):
            raise ValueError(
                "a Graph is read already: pass the arguments about reading to read_graph"
            )
        return source
    if isinstance(source, str | bytes | os.PathLike):
        return from_file(source, reading)
    for matches, convert in (
        (is_a(source, "networkx", "Graph"), _from_networkx),
        (is_a(source, "igraph", "Graph"), _from_igraph),
    ):
        if matches:
            reading.refuse_nodes()
            reading.refuse_columns("a graph")
            if reading.bipartite:
                raise ValueError("bipartite is for tables and matrices: a graph's nodes all differ")
            return convert(source, reading)
    if any(is_a(source, "networkx.classes.reportviews", name) for name in _EDGE_VIEWS):
        return _from_edge_view(source, reading)
    if (rows := _arrow_source(source)) is not None and (graph := _from_stream(rows, reading)):
        if graph.edge_count == 0 and is_a(source, "pyarrow", "RecordBatchReader"):
            warn_caller("the stream gave no edges: it can be read only once")
        return graph
    if isinstance(source, Iterable) and not isinstance(source, Mapping):
        return _from_rows(source, reading)
    raise TypeError(
        "graph must be a path, a SciPy sparse matrix, a NumPy array, a pandas or Arrow table, "
        f"a networkx or igraph graph, or a list of edges, not {type(source).__name__}"
    )
