"""A graph in the library's form, with the names of its nodes."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple, Protocol, runtime_checkable

from . import _core

Duplicates = Literal["auto", "sum", "first", "min", "max", "error"]
# True: the weights that the input has. False or None: none. Otherwise a column or an attribute.
Weight = bool | str | int | None
# A name, or a number from 1. None is inferred.
Column = str | int | None


@runtime_checkable
class Listable(Protocol):
    def __len__(self) -> int: ...
    def tolist(self) -> Any: ...


# Names stay in their compact form until someone asks for them.
Names = Sequence[Hashable] | Listable


def name_list(names: Names | Iterable[Hashable]) -> list[Any]:
    return names.tolist() if isinstance(names, Listable) else list(names)


class Titles(NamedTuple):
    """The columns that a table was read from, by name or by number from 1. Any may be empty."""

    source: str = ""
    target: str = ""
    weight: str = ""


@dataclass(frozen=True)
class Reading:
    """The arguments that say how an input becomes a graph."""

    weight: Weight
    duplicates: Duplicates
    nodes: Names | None
    threads: int | None
    source: Column = None
    target: Column = None
    bipartite: bool = False
    # For a change to a graph: the columns of its first table.
    earlier: Titles | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.duplicates, str):
            raise TypeError(f"duplicates cannot be {self.duplicates!r}")
        if self.bipartite not in (True, False):
            raise TypeError(f"bipartite must be True or False, not {self.bipartite!r}")

    @property
    def ignores_weights(self) -> bool:
        return self.weight is None or self.weight is False

    @property
    def weight_name(self) -> str | int | None:
        return None if isinstance(self.weight, bool) else self.weight

    def refuse_nodes(self) -> None:
        if self.nodes is not None:
            raise ValueError("this graph names its own nodes, so nodes must be None")

    def refuse_columns(self, kind: str) -> None:
        if self.source is not None or self.target is not None:
            raise ValueError(f"source and target choose columns of a table, but this is {kind}")


@dataclass(eq=False, repr=False)
class Graph:
    """A graph that `read_graph` has read, for any number of calls to `detect`.

    Attributes:
        notes: What was inferred from the file or left out, for people.
        warnings: The doubts about how it was read, each of which was a `DetectionWarning`.
    """

    _native: _core.Graph
    _names: Names
    notes: list[str] = field(default_factory=list)
    _path: bytes = b""
    warnings: list[str] = field(default_factory=list)
    _original_ids: list[Any] | None = None
    _titles: Titles = field(default_factory=Titles)

    @cached_property
    def nodes(self) -> list[Any]:
        """The names of the nodes: as a text file spells them, or as a binary one stores them."""
        return name_list(self._names)

    @property
    def node_count(self) -> int:
        return self._native.node_count

    @property
    def edge_count(self) -> int:
        """Undirected edges, without self-loops and repeats."""
        return self._native.edge_count

    @property
    def weighted(self) -> bool:
        return self._native.weighted

    def __repr__(self) -> str:
        kind = "weighted edges" if self.weighted else "edges"
        return f"<pottsbp.Graph: {self.node_count} nodes, {self.edge_count} {kind}>"
