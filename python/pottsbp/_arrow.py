"""Graphs from Arrow streams, which the library reads without the help of any package."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from . import _core
from ._arrays import build, from_sides
from ._columns import Columns, columns_by_header, following_earlier, review_columns, titles_of
from ._graph import Graph, Names, Reading, name_list
from ._numbering import Ends, review_spellings
from ._sides import Side
from ._warning import warn_caller

_NUMBERS = ("integer", "real")


def _check_types(columns: Sequence[tuple[str, str]], chosen: Columns) -> None:
    for name, kind in (columns[chosen.source], columns[chosen.target]):
        if kind not in (*_NUMBERS, "text", "bytes"):
            raise ValueError(
                f"the column {name!r} cannot name nodes: cast it to 64-bit integers or text"
            )
    if chosen.weight is not None and columns[chosen.weight][1] not in (*_NUMBERS, "boolean"):
        name = columns[chosen.weight][0]
        raise ValueError(f"weights must be numbers, but the column {name!r} is not")


def numbered_edges(
    table: _core.ArrowTable, chosen: Columns, threads: int | None
) -> tuple[_core.EdgeColumns, Names]:
    edges, names = _core.number_table(table, *chosen, threads)
    kinds = [kind for _, kind in table.columns or []]
    if "bytes" in (kinds[chosen.source], kinds[chosen.target]):
        assert isinstance(names, _core.NodeNames)
        return edges, names.tobytes()
    return edges, names


def _side(ends: Ends, names: list[Any], kind: str) -> Side:
    """The ids of one column, in its own type, from those that both columns share."""
    used = np.zeros(len(names), bool)
    used[ends] = True
    ids = [names[i] for i in np.flatnonzero(used).tolist()]
    if kind in _NUMBERS:
        ids = [int(it) for it in ids]
    elif kind == "text":
        ids = [it.decode() if isinstance(it, bytes) else it for it in ids]
    return (np.cumsum(used, dtype=np.uint32) - 1)[ends], ids


def from_columns(
    layout: _core.ArrowTable,
    reading: Reading,
    select: Callable[[list[str]], _core.ArrowTable] | None = None,
) -> Graph:
    """The rows are those of `layout`, or what `select` gives for the names of some columns."""
    columns = layout.columns or []
    titles = [name for name, _ in columns]

    def only(wanted: list[int]) -> tuple[_core.ArrowTable, Sequence[int]]:
        """A table with these columns, and their places in it."""
        if select is None:
            return layout, wanted
        return select([titles[column] for column in wanted]), range(len(wanted))

    def head(wanted: list[int], count: int) -> list[list[bytes]]:
        rows, places = only(wanted)
        return [rows.head(place, count) for place in places]

    reading = following_earlier(titles, reading)
    chosen = columns_by_header(titles, reading, head)
    _check_types(columns, chosen)
    rows, places = only([column for column in chosen if column is not None])
    weight = None if chosen.weight is None else places[2]
    edges, names = numbered_edges(rows, Columns(places[0], places[1], weight), reading.threads)
    weights = None if weight is None else edges.weights

    (source, source_kind), (target, target_kind) = columns[chosen.source], columns[chosen.target]
    if reading.bipartite:
        ids, kinds = name_list(names), (source_kind, target_kind)
        sides = [_side(edges.ends[:, side], ids, kinds[side]) for side in (0, 1)]
        graph, ends = from_sides(sides, weights, reading)
    else:
        review_spellings(names)
        graph, ends = build(edges.ends, names, weights, reading), edges.ends
    graph._titles = titles_of(titles, chosen)
    graph.notes.append(f"edges from the columns {source!r} and {target!r}")
    review_columns(titles, [kind in _NUMBERS for _, kind in columns], chosen, reading, ends)
    if (source_kind in _NUMBERS) != (target_kind in _NUMBERS) and not reading.bipartite:
        warn_caller(
            f"one of the columns {source!r} and {target!r} has numbers and the other has text, so "
            "the numbers were read as text: cast them, or pass bipartite=True if the columns hold "
            "different things"
        )
    return graph
