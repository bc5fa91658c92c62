"""Bipartite graphs, whose two sides may use the same ids. As in a file, each gets a prefix."""

from collections import Counter
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._graph import Names, name_list
from ._numbering import Ends, as_node_ids, renumbered

_SIDES = ("left", "right")

# One end of each edge, as a position in the ids that follow.
Side = tuple[Ends, Names]


class TwoSides(NamedTuple):
    names: list[str]
    original_ids: list[Any]


def given_sides(nodes: Names) -> list[list[Any]]:
    """The argument `nodes`, for a bipartite graph."""
    pair = name_list(nodes)
    if len(pair) != 2 or any(isinstance(it, str | bytes) or not np.iterable(it) for it in pair):
        raise ValueError(
            "in a bipartite graph, nodes must be a pair: the left ids and the right ids"
        )
    return [name_list(ids) for ids in pair]


def _name(side: str, original_id: Hashable) -> str:
    if isinstance(original_id, float) and original_id.is_integer():
        original_id = int(original_id)
    return f"{side}_{original_id.hex() if isinstance(original_id, bytes) else original_id}"


def name_sides(left: Names, right: Names) -> TwoSides:
    """The left nodes come first."""
    sides = [name_list(left), name_list(right)]
    names = [_name(side, it) for side, ids in zip(_SIDES, sides, strict=True) for it in ids]
    original_ids = sides[0] + sides[1]
    if len(set(names)) < len(names):
        repeated = Counter(names).most_common(1)[0][0]
        twins = [it for name, it in zip(names, original_ids, strict=True) if name == repeated]
        raise ValueError(
            f"the ids {twins[0]!r} and {twins[1]!r} would both be the node {repeated!r}: give each "
            "node one id, and all ids of a side one type"
        )
    return TwoSides(names, original_ids)


def _in_order_of_appearance(ends: Ends, count: int) -> NDArray[np.intp]:
    first = np.full(count, ends.size)
    np.minimum.at(first, ends.ravel(), np.arange(ends.size))
    return np.argsort(first)


def join_sides(sides: Sequence[Side], nodes: Names | None) -> tuple[Ends, TwoSides]:
    """Without `nodes`, the nodes are in the order that they would have in a file."""
    if nodes is not None:
        sides = [renumbered(*it, ids) for it, ids in zip(sides, given_sides(nodes), strict=True)]
    (sources, left), (targets, right) = sides
    ends = as_node_ids(np.column_stack([sources, targets + len(left)]))
    both = name_sides(left, right)
    if nodes is not None:
        return ends, both
    order = _in_order_of_appearance(ends, len(both.names))
    names, original_ids = ([values[i] for i in order.tolist()] for values in both)
    return as_node_ids(np.argsort(order))[ends], TwoSides(names, original_ids)


def side_columns(nodes: list[Any], original_ids: list[Any] | None) -> dict[str, list[Any]]:
    """The columns that the command's --sides adds. A file's original ids are in its names."""
    if original_ids is not None:
        return {"side": [name.partition("_")[0] for name in nodes], "original_id": original_ids}
    columns: dict[str, list[Any]] = {"side": [], "original_id": []}
    for node in nodes:
        parts = _core.split_side(node) if isinstance(node, str) else None
        if parts is None:
            raise ValueError(f"sides=True needs bipartite=True: the node {node!r} has no side")
        columns["side"].append(parts[0])
        columns["original_id"].append(parts[1])
    return columns
