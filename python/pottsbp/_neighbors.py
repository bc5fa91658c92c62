"""Graphs from points."""

from collections.abc import Hashable, Iterable
from typing import Any, Literal

from . import _core
from ._features import as_rows
from ._graph import Graph, Names, name_list
from ._inputs import is_a, is_sparse
from ._numbering import index_of
from ._options import DEFAULTS, set_options


def neighbors(
    points: Any,
    k: int = 15,
    *,
    metric: Literal["euclidean", "cosine"] = "euclidean",
    nodes: Iterable[Hashable] | None = None,
    seed: int = DEFAULTS.seed,
    threads: int | None = None,
    deterministic: bool = DEFAULTS.deterministic,
) -> Graph:
    """The graph that joins each point to its `k` nearest others, for `detect` and `classify`.

    The search is approximate, and is widened until it finds 97% of the neighbours of a sample.

    Args:
        points: An array or a data frame of numbers, with a row for each point.
        nodes: Their names. By default those are the frame's index, or the numbers from 0.
        deterministic: The same seed gives the same graph at any thread count.
    """
    if is_sparse(points):
        raise TypeError("points must be dense: reduce a sparse matrix first, as with TruncatedSVD")
    if metric not in ("euclidean", "cosine"):
        raise ValueError(f"metric must be 'euclidean' or 'cosine', not {metric!r}")
    if not 0 < k < 2**32:
        raise ValueError(f"k is out of range: {k}")
    if nodes is None and is_a(points, "pandas", "DataFrame"):
        nodes = points.index
    rows = as_rows("points", points)
    names: Names = range(len(rows)) if nodes is None else list(index_of(name_list(nodes)))
    if len(names) != len(rows):
        raise ValueError(f"nodes has {len(names)} names for {len(rows)} points")
    options = _core.Options()
    set_options(options, seed=seed, threads=threads, deterministic=deterministic)
    return Graph(_core.nearest_neighbors(rows, k, metric == "cosine", options), names)
