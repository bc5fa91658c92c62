"""Each kind of features as the library's. No optional package is imported."""

import os
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._files import distinct_texts, encoded
from ._graph import Graph
from ._inputs import is_a, is_sparse
from ._options import positions_of
from ._views import without_views
from ._warning import warn_caller

# The row, the column and the value of each entry.
_Entries = tuple[NDArray[Any], NDArray[Any], NDArray[Any]]


def as_rows(what: str, values: Any) -> NDArray[np.float32]:
    """A matrix of floats, with NaN for masked values. A vector is one column."""
    if getattr(getattr(values, "dtype", None), "kind", "") == "c":
        raise TypeError(f"{what} must be real numbers, not complex")
    try:
        with np.errstate(over="ignore"):  # The library names the place.
            rows = np.ma.filled(np.ma.asarray(values, np.float32), np.nan)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{what} must be rows of numbers of one length: {error}") from None
    if rows.ndim not in (1, 2):
        raise ValueError(f"{what} must have rows and columns, but the shape is {rows.shape}")
    return np.require(np.asarray(rows[:, None] if rows.ndim == 1 else rows), None, ["C", "A"])


def _set_entries(options: _core.Options, entries: _Entries, nodes: int, names: list[str]) -> None:
    rows, columns, values = entries
    order = np.argsort(rows, kind="stable")
    offsets = np.searchsorted(rows[order], np.arange(nodes + 1)).astype(np.uint64)
    indices, values = columns[order].astype(np.uint32), values[order].astype(np.float32)
    _core.set_sparse_features(options, len(names), offsets, indices, values, names)


def _nodes_of_rows(table: Any, graph: Graph) -> tuple[Any, NDArray[np.intp]]:
    """The table without its nodes, and the position of each row's node, or -1."""
    if "node" in table.columns:
        table = table.set_index("node")
    elif is_a(table.index, "pandas", "RangeIndex") and table.index.equals(
        type(table.index)(graph.node_count)
    ):
        positions = positions_of(table.index, graph)
        # Without names of its own, a table goes by the order of the nodes.
        return table, positions if (positions >= 0).all() else np.arange(len(table))
    positions = positions_of(table.index, graph)
    if (unknown := positions < 0).all():
        raise ValueError(
            "no row of features belongs to a node: put the nodes in the index or in a column "
            f"'node'. The graph's are like {next(iter(graph.nodes), None)!r}"
        )
    if unknown.any():
        warn_caller(
            f"features has {unknown.sum()} rows whose node is not in the graph, such as "
            f"{table.index[unknown][0]!r}"
        )
    return table[~unknown], positions[~unknown]


def _wide_entries(table: Any, rows: NDArray[np.intp], nodes: int) -> tuple[_Entries, list[str]]:
    absent = np.setdiff1d(np.arange(nodes), rows)
    if len(rows) + len(absent) > nodes:
        twice = table.index[table.index.duplicated()][0]
        raise ValueError(f"features has several rows for the node {twice!r}")
    names: list[str] = []
    parts: list[_Entries] = []
    for name, column in table.infer_objects().items():
        if column.dtype.kind in "biuf":
            values = np.r_[column.to_numpy(np.float64, na_value=np.nan), absent * np.nan]
            kept = np.flatnonzero(values)
            parts.append((np.r_[rows, absent][kept], np.full(len(kept), len(names)), values[kept]))
            names.append(str(name))
            continue
        codes, categories = column.factorize()
        if len(categories) == len(column) >= 20:
            warn_caller(f"the feature {name!r} is not used, since no value repeats")
            continue
        kept = np.flatnonzero(codes >= 0)
        if len(kept) < len(codes):
            warn_caller(f"missing values of the feature {name!r} count as no category")
        parts.append((rows[kept], len(names) + codes[kept], np.ones(len(kept))))
        names += [f"{name}={category}" for category in categories]
    if not names:
        raise ValueError("features has no column that can be used")
    row, place, value = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
    return (row, place, value), names


def _set_table(options: _core.Options, table: Any, graph: Graph) -> None:
    table, rows = _nodes_of_rows(table, graph)
    if missing := graph.node_count - len(np.unique(rows)):
        warn_caller(f"features has no row for {missing} nodes of the graph")
    if set(table.columns) == {"feature", "value"}:
        codes, features = table["feature"].factorize()
        if (codes < 0).any():
            raise ValueError("features has a row without a feature")
        cells, cell = np.unique(rows * len(features) + codes, return_inverse=True)
        sums = np.bincount(cell, table["value"].to_numpy(np.float64, na_value=np.nan))
        entries = (cells // len(features), cells % len(features), sums)
        names = [str(name) for name in features]
    else:
        entries, names = _wide_entries(table, rows, graph.node_count)
    _set_entries(options, entries, graph.node_count, names)


def set_features(options: _core.Options, features: Any, graph: Graph) -> None:
    if isinstance(features, str | bytes | os.PathLike):
        names = distinct_texts(graph.nodes)
        for warning in _core.set_features_from_file(options, encoded(features), names):
            warn_caller(warning)
    elif is_sparse(features):
        csr = features.tocsr(copy=True)
        csr.sum_duplicates()
        places = csr.indptr.astype(np.uint64), csr.indices.astype(np.uint32)
        values = as_rows("features", csr.data)[:, 0]
        _core.set_sparse_features(options, csr.shape[1], *places, values, [])
    elif is_a(features, "pandas", "DataFrame") or is_a(features, "pandas", "Series"):
        _set_table(
            options, without_views(features if features.ndim == 2 else features.to_frame()), graph
        )
    elif hasattr(features, "to_pandas"):
        _set_table(options, features.to_pandas(), graph)
    elif features is not None:
        _core.set_dense_features(options, as_rows("features", features), [])
