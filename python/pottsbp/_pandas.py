"""Graphs from pandas tables, which list edges or are adjacency matrices."""

import sys
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from . import _core
from ._arrays import from_ends, from_matrix
from ._arrow import numbered_edges
from ._columns import (
    Columns,
    choose_columns,
    columns_by_header,
    ends_by_header,
    following_earlier,
    is_row_number_title,
    looks_like_matrix,
    named_ends,
    past_key,
    plainly_named_ends,
    review_columns,
    titles_of,
)
from ._graph import Graph, Names, Reading
from ._numbering import Ends, number_ends, number_integers
from ._warning import warn_caller

# So many rows show whether two columns draw on the same nodes.
_SAMPLE_ROWS = 100_000


def _spelling(label: object) -> str:
    """read_csv makes numbers of the labels of rows, and leaves those of columns as text."""
    text = str(label).strip()
    whole = text.removesuffix(".0")
    return str(int(whole)) if whole.isdecimal() else text


def _is_numeric(table: Any) -> bool:
    return all(dtype.kind in "iufb" for dtype in table.dtypes)


def _with_columns_as_rows(table: Any) -> Any:
    """The table with its columns in the order of its rows, if both have the same labels."""
    position = {_spelling(label): i for i, label in enumerate(table.columns)}
    rows = [_spelling(label) for label in table.index]
    if len(position) < len(rows) or position.keys() != set(rows):
        return None
    return table.iloc[:, [position[label] for label in rows]]


def _as_matrix(table: Any) -> Any:
    """The table as an adjacency matrix whose index names the nodes, or None for a list of edges."""
    rows, width = table.shape
    if rows > 3 and table.index.equals(table.columns):
        return table
    if rows < 2 or width - rows not in (0, 1) or not _is_numeric(table.iloc[:, -rows:]):
        return None
    if width > rows:
        table = table.iloc[:, 1:].set_axis(table.iloc[:, 0].to_numpy(), axis=0)
    # A small list of edges has the default labels 0, 1, 2 on both sides.
    if rows <= 3 and all(isinstance(label, int | np.integer) for label in table.columns):
        return None
    matrix = _with_columns_as_rows(table)
    if matrix is None and width == rows > 3 and named_ends(list(table.columns)) is None:
        values = table.to_numpy()
        if np.allclose(values.astype(float), values.T.astype(float)):
            return table.set_axis(table.columns, axis=0)
    return matrix


def _is_cross_table(table: Any) -> bool:
    """Whether the rows are the nodes of one side, and the columns those of the other."""
    if not _is_numeric(table) or plainly_named_ends(list(table.columns)) is not None:
        return False
    # crosstab, pivot and unstack name the axis of the columns.
    has_labels = table.index.dtype.kind == "O" and looks_like_matrix(
        [True] * table.shape[1], len(table)
    )
    return table.columns.name is not None or has_labels


def _from_adjacency(table: Any, reading: Reading) -> Graph:
    if table.isna().any(axis=None):
        raise ValueError("the matrix has cells that are not finite: fillna(0) makes them no edges")
    labels = [table.index, table.columns] if reading.bipartite else table.index
    nodes = labels if reading.nodes is None else reading.nodes
    return from_matrix(table.to_numpy(), replace(reading, nodes=nodes))


def _has_arrow_text(column: Any) -> bool:
    in_arrow = getattr(column.dtype, "storage", "").startswith("pyarrow")
    return in_arrow and column.dtype.type is str


def _numbered_ends(sides: list[Any], threads: int | None) -> tuple[Ends, Names]:
    if all(map(_has_arrow_text, sides)):
        pyarrow = sys.modules["pyarrow"]
        table = _core.ArrowTable(pyarrow.table(sides, names=["source", "target"]))
        edges, names = numbered_edges(table, Columns(0, 1, None), threads)
        return edges.ends, names
    arrays = [side.to_numpy() for side in sides]
    kinds = {array.dtype.kind for array in arrays}
    if kinds <= {"i", "u"}:
        return number_integers(arrays[0], arrays[1], threads)
    # A common type could change names: dates would become integers.
    if kinds not in ({"f"}, {"O"}):
        arrays = [side.to_numpy(object) for side in sides]
    return number_ends(np.column_stack(arrays), threads)


def _share_nodes(table: Any, ends: tuple[int, int]) -> bool:
    head = table.head(_SAMPLE_ROWS)
    return bool(head.iloc[:, ends[0]].isin(head.iloc[:, ends[1]]).any())


def _head(table: Any, columns: list[int], rows: int) -> list[list[bytes]]:
    def text(cell: object) -> bytes:
        whole = isinstance(cell, float) and cell.is_integer()
        return (f"{cell:.0f}" if whole else str(cell)).encode(errors="replace")

    return [[text(cell) for cell in table.iloc[:rows, column]] for column in columns]


def _edge_columns(table: Any, reading: Reading) -> Columns:
    """Without plain names, the first two, unless both header and values speak for others."""
    names = list(table.columns)
    if reading.source is not None or reading.target is not None:
        return columns_by_header(names, reading, partial(_head, table))
    first = choose_columns(names, reading, plainly_named_ends(names))
    likely = ends_by_header(names)
    likely = likely and past_key(names, likely, partial(_head, table))
    if likely is None or set(likely) == set(first[:2]) or first.weight in likely:
        return first
    keyed = is_row_number_title(names[0]) or named_ends(names) is not None
    keyed = keyed and first.source not in likely and table.iloc[:, first.source].is_unique
    if _share_nodes(table, likely) and (keyed or not _share_nodes(table, first[:2])):
        return choose_columns(names, reading, likely)
    if named_ends(names) is not None:
        warn_caller(
            f"the edges are read from the columns {names[first.source]!r} and "
            f"{names[first.target]!r}: if they are in {names[likely[0]]!r} and "
            f"{names[likely[1]]!r}, name those in source= and target="
        )
    return first


def from_pandas(table: Any, reading: Reading) -> Graph:
    names = list(table.columns)
    has_earlier_ends = reading.earlier is not None and {*reading.earlier[:2]} <= {*names}
    if reading.source is None and reading.target is None and not has_earlier_ends:
        matrix = table if reading.bipartite and _is_cross_table(table) else _as_matrix(table)
        if matrix is not None:
            return _from_adjacency(matrix, reading)
    reading = following_earlier(names, reading)
    source, target, weight = chosen = _edge_columns(table, reading)

    def number(*sides: int) -> tuple[Ends, Names]:
        return _numbered_ends(
            [table.iloc[:, (source, target)[it]] for it in sides], reading.threads
        )

    weights = None if weight is None else table.iloc[:, weight].to_numpy()
    graph, ends = from_ends(number, weights, reading)
    graph._titles = titles_of(names, chosen)
    if (source, target) != (0, 1):
        graph.notes.append(f"edges from the columns {names[source]!r} and {names[target]!r}")
    numeric = [dtype.kind in "iuf" for dtype in table.dtypes]
    review_columns(names, numeric, chosen, reading, ends)
    return graph
