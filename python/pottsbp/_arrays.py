"""Graphs from arrays of edges and from matrices. No input is changed."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._graph import Graph, Names, Reading
from ._numbering import Ends, as_node_ids, index_of, number_ends, renumbered, review_spellings
from ._sides import Side, TwoSides, given_sides, join_sides, name_sides
from ._warning import warn_caller


def _as_weights(values: ArrayLike | None) -> NDArray[np.float64]:
    if values is None:
        return np.empty(0)
    if np.iscomplexobj(values):
        raise TypeError("weights must be real numbers, not complex")
    try:
        weights = np.require(np.asarray(values), np.float64, ["C", "A"])
    except (TypeError, ValueError) as error:
        raise ValueError(f"weights must be numbers: {error}") from None
    if weights.ndim != 1:
        raise ValueError("each weight must be one number")
    return weights


def build(ends: Ends, names: Names, weights: ArrayLike | None, reading: Reading) -> Graph:
    """`ends` are positions in `names`. Any `reading.nodes` dictate other names and positions."""
    if reading.nodes is not None:
        ends, names = renumbered(ends, names, reading.nodes)
    weights = _as_weights(weights)
    native = _core.from_edges(len(names), ends, weights, reading.duplicates, reading.threads)
    return Graph(native, names)


def _bipartite_graph(native: _core.Graph, sides: TwoSides) -> Graph:
    note = "bipartite: the two sides are named left_ID and right_ID"
    return Graph(native, sides.names, [note], _original_ids=sides.original_ids)


def from_sides(
    sides: Sequence[Side], weights: ArrayLike | None, reading: Reading
) -> tuple[Graph, Ends]:
    for _, ids in sides:
        review_spellings(ids)
    ends, both = join_sides(sides, reading.nodes)
    graph = build(ends, both.names, weights, replace(reading, nodes=None))
    return _bipartite_graph(graph._native, both), ends


def from_ends(
    number: Callable[[int, int], tuple[Ends, Names]], weights: ArrayLike | None, reading: Reading
) -> tuple[Graph, Ends]:
    """`number` numbers the ids of two columns together: 0 is the sources, and 1 the targets."""
    if reading.bipartite:
        numbered = [number(side, side) for side in (0, 1)]
        return from_sides([(ends[:, 0], ids) for ends, ids in numbered], weights, reading)
    ends, names = number(0, 1)
    review_spellings(names)
    return build(ends, names, weights, reading), ends


def _refuse_column_names(reading: Reading, kind: str) -> None:
    reading.refuse_columns(kind)
    if reading.weight_name is not None:
        raise ValueError(f"{kind} has no column {reading.weight!r}: weight must be True or None")


def _csr_arrays(matrix: Any) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """Without zeros or repeated entries, so that equal matrices are equal graphs."""
    if isinstance(matrix, np.ndarray):
        rows, columns = np.nonzero(matrix)
        return np.searchsorted(rows, np.arange(len(matrix) + 1)), columns, matrix[rows, columns]
    csr = matrix.tocsr()
    if not csr.has_canonical_format or not csr.data.all():
        csr = csr.copy() if csr is matrix else csr
        csr.sum_duplicates()
        csr.eliminate_zeros()
    return csr.indptr, csr.indices[: csr.nnz], csr.data[: csr.nnz]


def _from_entries(matrix: Any, first_column: int, reading: Reading) -> _core.Graph:
    """The node of the first column is `first_column`, and that of the first row is 0."""
    offsets, neighbors, values = _csr_arrays(matrix)
    if first_column > 0 or matrix.shape[0] != matrix.shape[1]:
        offsets = np.pad(offsets, (0, matrix.shape[1]), "edge")
        neighbors = neighbors.astype(np.int64) + first_column
    unweighted = reading.ignores_weights or bool((values == 1).all())
    return _core.from_csr(
        offsets.astype(np.uint64),
        as_node_ids(neighbors),
        _as_weights(None if unweighted else values),
        reading.duplicates,
        reading.threads,
    )


def _names_along(count: int, given: Names | None, what: str) -> Names:
    names = range(count) if given is None else list(index_of(given))
    if len(names) != count:
        raise ValueError(f"nodes has {len(names)} names for a matrix of {count} {what}")
    return names


def from_matrix(matrix: Any, reading: Reading) -> Graph:
    _refuse_column_names(reading, "a matrix")
    if len(matrix.shape) != 2:
        raise ValueError(f"a matrix must have rows and columns, but its shape is {matrix.shape}")
    rows, columns = matrix.shape
    if not reading.bipartite and rows == columns:
        names = _names_along(rows, reading.nodes, "rows")
        return Graph(_from_entries(matrix, 0, reading), names)
    if not reading.bipartite:
        # SciPy takes the shape from the largest ids, unless it is told.
        warn_caller(
            f"the {rows}×{columns} matrix is not square, so its rows and columns are different "
            "nodes: bipartite=True confirms this, and an adjacency matrix needs a square shape"
        )
    left, right = (None, None) if reading.nodes is None else given_sides(reading.nodes)
    sides = name_sides(_names_along(rows, left, "rows"), _names_along(columns, right, "columns"))
    return _bipartite_graph(_from_entries(matrix, rows, reading), sides)


def from_edge_array(array: NDArray[Any], reading: Reading) -> Graph:
    _refuse_column_names(reading, "an array")
    weights = array[:, 2] if array.shape[1] == 3 and not reading.ignores_weights else None

    def number(first: int, second: int) -> tuple[Ends, Names]:
        columns = array[:, :2] if first != second else array[:, [first, second]]
        return number_ends(columns, reading.threads)

    return from_ends(number, weights, reading)[0]


def from_array(array: NDArray[Any], reading: Reading) -> Graph:
    if array.shape == (0,):
        array = array.reshape(0, 2)
    if array.shape == (3, 3) and (array == array.T).all():
        raise ValueError(
            "a symmetric 3×3 array may be edges or an adjacency matrix: pass "
            "array.tolist() for the former, or scipy.sparse.csr_array(array) for the latter"
        )
    if array.ndim == 2 and array.shape[1] in (2, 3):
        return from_edge_array(array, reading)
    # Two or three rows may be edges that need transposing.
    rectangle = array.ndim == 2 and reading.bipartite and len(array) > 3
    if rectangle or (array.ndim == 2 and array.shape[0] == array.shape[1]):
        return from_matrix(array, reading)
    hint = "; transpose it with .T" if array.ndim == 2 and array.shape[0] in (2, 3) else ""
    if array.ndim == 2 and len(array) > 3:
        hint = "; if rows and columns are different nodes, pass bipartite=True"
    raise ValueError(
        "an array must have a row of (source, target) or (source, target, weight) for each edge, "
        f"or be a square adjacency matrix, but its shape is {array.shape}{hint}"
    )
