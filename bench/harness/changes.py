"""Batches of edges for a graph that changes. An edge is a pair of nodes, the lower one first."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import coo_array

Pair = tuple[int, int]


def pairs_of(ends: np.ndarray) -> set[Pair]:
    return {(one, other) for one, other in np.sort(ends, axis=1).tolist() if one != other}


def new_edges(ends: np.ndarray, count: int, seed: int, closing: float = 0.9) -> np.ndarray:
    """Edges that the graph lacks. That share of them closes a triangle, and the rest is random."""
    random = np.random.default_rng(seed)
    both = np.concatenate([ends, ends[:, ::-1]])
    rows = coo_array((np.ones(len(both)), both.T)).tocsr()
    found: dict[Pair, None] = {}
    while len(found) < count:
        node, middle = both[random.integers(len(both))]
        neighbors = rows.indices[rows.indptr[middle] : rows.indptr[middle + 1]]
        choices = neighbors if random.random() < closing else rows.indices
        other = choices[random.integers(len(choices))]
        if other != node and other not in rows.indices[rows.indptr[node] : rows.indptr[node + 1]]:
            found[min(node, other), max(node, other)] = None
    return np.array(list(found), np.int64).reshape(-1, 2)


def steps_between(
    first: np.ndarray, last: np.ndarray, batches: int, seed: int
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The edges to add and to remove in each batch."""
    random = np.random.default_rng(seed)
    old, new = pairs_of(first), pairs_of(last)
    added, removed = (random.permutation(sorted(pairs)) for pairs in (new - old, old - new))
    return zip(np.array_split(added, batches), np.array_split(removed, batches), strict=True)
