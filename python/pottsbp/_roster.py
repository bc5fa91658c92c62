"""The names of the nodes of a graph that grows."""

import re
from collections.abc import Hashable, Iterable
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._graph import Graph
from ._warning import warn_caller

NEW_NODE = 2**32 - 1
_WHOLE_NUMBER = re.compile(r"0|-?[1-9][0-9]*")


def is_from_text(graph: Graph) -> bool:
    return bool(graph._path) and isinstance(graph._names, _core.NodeNames)


class Roster:
    """A file's names are text, but its "7" can only be the 7 of a table in memory."""

    def __init__(
        self, names: Iterable[Hashable], from_text: bool, original_ids: list[Any] | None = None
    ) -> None:
        self.names: list[Any] = list(names)
        self.original_ids = None if original_ids is None else list(original_ids)
        self._from_text = from_text
        self._positions = {name: position for position, name in enumerate(self.names)}
        self._numeric = bool(self.names) and isinstance(self.names[0], Integral)

    def own_name(self, name: Any, from_text: bool = False) -> Any:
        if name in self._positions:
            return name
        if self._numeric and isinstance(name, float) and name.is_integer():
            return int(name)
        if self._from_text and isinstance(name, Integral):
            return str(name)
        return int(name) if self._numeric and from_text and _WHOLE_NUMBER.fullmatch(name) else name

    def review_new(self, names: Iterable[Any]) -> None:
        """Warns of the first that is a known node in another type, or with its prefix twice."""
        for name in names:
            twins: list[Any] = [str(name)] if isinstance(name, Integral) else []
            if isinstance(name, str) and _WHOLE_NUMBER.fullmatch(name):
                twins.append(int(name))
            elif isinstance(name, str) and name.startswith(("left_", "right_")):
                twins.append(name.partition("_")[2])
            for twin in twins:
                if twin in self._positions:
                    return warn_caller(f"{name!r} becomes a new node, beside the known {twin!r}")

    def position(self, name: Any, from_text: bool = False) -> int:
        return self._positions.get(self.own_name(name, from_text), NEW_NODE)

    def positions(self, graph: Graph) -> NDArray[np.uint32]:
        from_text = is_from_text(graph)
        return np.fromiter((self.position(name, from_text) for name in graph.nodes), np.uint32)

    def extend(self, graph: Graph, places: Iterable[int]) -> None:
        """By these nodes of the graph."""
        for place in places:
            name = self.own_name(graph.nodes[place], is_from_text(graph))
            self._positions[name] = len(self.names)
            self.names.append(name)
            if self.original_ids is not None:
                given = graph._original_ids
                self.original_ids.append(name.partition("_")[2] if given is None else given[place])

    def texts(self) -> tuple[list[str], bool]:
        """The names as a file holds them, and whether they were whole numbers."""
        numeric = all(isinstance(name, Integral) for name in self.names)
        for name in () if numeric else self.names:
            if not isinstance(name, str):
                raise TypeError(
                    f"saved names must all be text or all be whole numbers, but one is {name!r}"
                )
        return [str(int(name)) if numeric else name for name in self.names], numeric

    @classmethod
    def from_texts(cls, texts: list[str], numeric: bool) -> "Roster":
        numeric = numeric and all(map(_WHOLE_NUMBER.fullmatch, texts))
        return cls(map(int, texts) if numeric else texts, not numeric)
