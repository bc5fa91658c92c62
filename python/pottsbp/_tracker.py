"""A graph that changes."""

import os
import threading
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, Literal, NamedTuple

import numpy as np

from . import _core
from ._arrays import from_edge_array
from ._files import Path, check_readable, encoded, from_file, options_to_save
from ._graph import Column, Graph, Reading, Titles, Weight
from ._inputs import as_graph, is_a
from ._options import checked_level, set_options
from ._result import Result, Run, result_of
from ._roster import NEW_NODE, Roster, is_from_text
from ._warning import warn_caller


class Change(NamedTuple):
    """What an update did to one community. `pandas.DataFrame` makes a table of a list of them.

    Attributes:
        size: After the update.
        joined, left: How many nodes did so.
        others: For "new" and "gone", the community that most of it came from or went to. For
            "merged", those that it took in, and for "split", those that came out of it.
    """

    level: int
    community: int
    change: Literal["new", "gone", "merged", "split", "changed"]
    size: int
    joined: int
    left: int
    others: list[int]


def _for_changes(reading: Reading, titles: Titles) -> Reading:
    """Columns that were named become defaults, as those of a saved state are."""
    if not titles.weight and isinstance(reading.weight, str):
        titles = titles._replace(weight=reading.weight)
    weight = True if titles.weight and not titles.source.isdecimal() else reading.weight
    return replace(reading, weight=weight, nodes=None, source=None, target=None, earlier=titles)


def _read(source: object, reading: Reading) -> Graph:
    return source if isinstance(source, Graph) else as_graph(source, reading)


def _read_batch(edges: object, reading: Reading) -> Graph:
    """Two or three edges are no square matrix."""
    if isinstance(edges, str | bytes | os.PathLike):
        return from_file(edges, reading, batch=True)
    if type(edges) is np.ndarray and edges.ndim == 2 and edges.shape[1] in (2, 3):
        return from_edge_array(edges, reading)
    is_empty_table = is_a(edges, "pandas", "DataFrame") and getattr(edges, "empty", False)
    if edges is None or is_empty_table or (isinstance(edges, list | tuple) and not edges):
        return as_graph([], Reading(True, "auto", None, reading.threads))
    return _read(edges, reading)


class Tracker:
    """A graph that changes, with communities that keep their numbers at every level.

    It keeps to the options of the result that it starts from, such as `max_size`. Pins, features,
    group sizes and given couplings are refused.

        tracker = pottsbp.Tracker(pottsbp.detect(graph, max_size=50))
        changes = tracker.update(add=[("ann", "bob")])
    """

    def __init__(self, result: Result) -> None:
        if not isinstance(result, Result):
            raise TypeError(
                f"a Tracker starts from what detect returns, not from a {type(result).__name__}"
            )
        graph, reading, options, native = result._whole_run("track")
        self._start(
            _core.start_tracker(graph._native, native, options),
            Roster(graph.nodes, is_from_text(graph), graph._original_ids),
            _for_changes(reading, graph._titles),
        )

    def _start(self, native: _core.Tracker, roster: Roster, reading: Reading) -> None:
        self._native, self._roster, self._reading = native, roster, reading
        self._lock = threading.RLock()

    @classmethod
    def load(cls, path: Path, *, threads: int | None = None) -> "Tracker":
        """Reads what `save`, or the command's --save, has written.

        Raises:
            OSError, ValueError: The file cannot be read, or is damaged.
        """
        set_options(_core.Options(), threads=threads)
        check_readable(path)
        native, names, numeric, saved, duplicates = _core.load_tracker(encoded(path), threads)
        titles = Titles(saved.source_column, saved.target_column, saved.weight_column)
        reading = Reading(
            not saved.no_weights, duplicates, None, threads, None, None, saved.bipartite, titles
        )
        tracker = cls.__new__(cls)
        tracker._start(native, Roster.from_texts(names.tolist(), numeric), reading)
        return tracker

    def save(self, path: Path) -> None:
        """Replaces the file at once and as a whole. Names must be text or whole numbers."""
        reading = self._reading
        saved = options_to_save(reading, reading.earlier or Titles())
        with self._lock:
            self._native.save(
                encoded(path), *self._roster.texts(), saved, reading.duplicates, reading.threads
            )

    def update(
        self,
        add: object = None,
        remove: object = None,
        *,
        to: object = None,
        weight: Weight = True,
        source: Column = None,
        target: Column = None,
    ) -> list[Change]:
        """Changes the graph, and returns what that did to the communities of each level.

        The time follows the size of the change and not that of the graph. After an error, all is as
        it was.

        Args:
            add: Edges, in any form that `detect` takes. They may bring new nodes.
            remove: Edges that go first, with all their weight, and must be there. Their nodes stay.
            to: A whole new graph, in place of those two. Nodes that it lacks are dropped.
            weight, source, target: As for `detect`. By default they are the columns that the
                first table was read from.
        """
        if to is not None and (add is not None or remove is not None):
            raise ValueError("give either to, or add and remove")
        given: dict[str, Any] = {"source": source, "target": target}
        given = {name: column for name, column in given.items() if column is not None}
        if weight is not True:
            given["weight"] = weight
        reading = replace(self._reading, **given)
        with self._lock:
            if to is not None:
                return self._update_to(_read(to, _suited(reading, to)), reading)
            ends_only = replace(reading, weight=None, duplicates="auto")
            return self._update(
                _read_batch(add, _suited(reading, add)),
                _read_batch(remove, _suited(ends_only, remove)),
            )

    def _update(self, added: Graph, removed: Graph) -> list[Change]:
        roster, reading = self._roster, self._reading
        ids = roster.positions(added)
        new = np.flatnonzero(ids == NEW_NODE)
        counts = reading.duplicates == "sum"
        if self._native.weighted and added.edge_count and not added.weighted and not counts:
            warn_caller("the added edges have no weights, so each weighs 1")
        roster.review_new(added.nodes[place] for place in new)
        ids[new] = len(roster.names) + np.arange(len(new))
        edges = _core.Edges(added._native, ids), self._edges_to_remove(removed)
        return self._apply(
            lambda: self._native.update(*edges, len(new), reading.duplicates, reading.threads),
            lambda: roster.extend(added, new.tolist()),
        )

    def _edges_to_remove(self, graph: Graph) -> _core.Edges:
        ids = self._roster.positions(graph)
        # Unknown nodes get ids of their own, so that a message can name them.
        unknown = np.flatnonzero(ids == NEW_NODE)
        ids[unknown] = NEW_NODE - unknown
        edges = _core.Edges(graph._native, ids)
        if (ends := self._native.first_missing(edges)) is not None:
            one, other = (graph.nodes[ids.tolist().index(end)] for end in ends)
            raise ValueError(f"there is no edge between {one!r} and {other!r} to remove")
        return edges

    def _update_to(self, graph: Graph, reading: Reading) -> list[Change]:
        if graph.node_count == 0:
            raise ValueError("the new graph has no nodes")
        if self._native.weighted and not graph.weighted and not reading.ignores_weights:
            raise ValueError(
                "the new graph has no weights, but the tracked one has: name them in weight=, or "
                "pass weight=None to drop them"
            )
        ids = self._roster.positions(graph)
        if self._roster.names and (ids == NEW_NODE).all():
            warn_caller("the new graph has none of the tracked nodes, so all communities are new")
        roster = Roster(graph.nodes, is_from_text(graph), graph._original_ids)
        return self._apply(
            lambda: self._native.update_to(graph._native, ids, self._reading.threads),
            lambda: setattr(self, "_roster", roster),
        )

    def _apply(
        self, update: Callable[[], list[tuple[Any, ...]]], rename: Callable[[], None]
    ) -> list[Change]:
        """Ctrl-C may come when the update has just gone through."""
        before = self._native.updates
        try:
            return list(map(Change._make, update()))
        finally:
            if self._native.updates != before:
                rename()

    def community_of(self, node: Hashable, level: int | None = None) -> int:
        """By default at the level of `Result.labels`. Raises KeyError for an unknown node."""
        with self._lock:
            if (position := self._roster.position(node)) == NEW_NODE:
                hint = f"{node!r}: the names start with left_ or right_"
                raise KeyError(hint if self._reading.bipartite else node)
            return self._native.community_of(position, checked_level(level))

    def members(self, community: int, level: int | None = None) -> list[Any]:
        """Raises ValueError for a community that is not there."""
        with self._lock:
            return [
                self._roster.names[i] for i in self._native.members(community, checked_level(level))
            ]

    def result(self) -> Result:
        """The present communities, as `detect` gives them. This reads the whole graph."""
        with self._lock:
            native_graph, native = self._native.snapshot(self._reading.threads)
            graph = Graph(native_graph, list(self._roster.names))
            if (original_ids := self._roster.original_ids) is not None:
                graph._original_ids = list(original_ids)
        options = self._native.options
        options.threads = self._reading.threads
        return result_of(Run(graph, self._reading, options, native), 0)

    def __reduce__(self) -> Any:
        raise TypeError("a Tracker cannot be pickled: use its save and load")

    def __repr__(self) -> str:
        with self._lock:
            nodes, edges = len(self._roster.names), self._native.edge_count
        return f"<pottsbp.Tracker: {nodes} nodes, {edges} edges>"


def _suited(reading: Reading, edges: object) -> Reading:
    """The columns of the first table say nothing about a plain list of edges."""
    if not isinstance(edges, list | tuple | set | np.ndarray):
        return reading
    return replace(reading, weight=not reading.ignores_weights, source=None, target=None)
