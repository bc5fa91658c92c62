"""Keyword arguments as the library's options."""

import operator
from collections.abc import Hashable, Iterable, Mapping
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._graph import Graph

DEFAULTS = _core.Options()


def set_options(target: object, **values: object) -> None:
    """None leaves an option at its default."""
    for name, value in values.items():
        if value is None:
            continue
        try:
            setattr(target, name, value.tolist() if isinstance(value, np.generic) else value)
        except TypeError:
            if isinstance(value, Integral) and not 0 <= int(value) < 2**32:
                raise ValueError(f"{name} is out of range: {value}") from None
            raise TypeError(f"{name} cannot be {value!r}") from None


def level_number(word: str) -> int:
    number = _core.named_level(word)
    if number is None:
        raise ValueError(f"level must be a number from 1, 'coarsest' or 'finest', not {word!r}")
    return number


def checked_level(level: int | str | None) -> int | None:
    options = _core.Options()
    set_options(options, level=level_number(level) if isinstance(level, str) else level)
    return options.level


def size_in_bytes(option: str, text: str) -> int:
    try:
        return _core.parse_bytes(text)
    except ValueError as error:
        raise ValueError(f"{option}: {error}") from None


def _community(option: str, node: Hashable, value: Any) -> int:
    try:
        # The categories of cluster_anndata are numbers as text.
        number = (
            int(value) if isinstance(value, str) and value.isdecimal() else operator.index(value)
        )
    except TypeError:
        raise TypeError(f"{option}[{node!r}] must be a community's number, not {value!r}") from None
    if not 0 <= number < 2**32:
        raise ValueError(f"{option}[{node!r}] is out of range: {value}")
    return number


def positions_of(nodes: Iterable[Any], graph: Graph) -> NDArray[np.intp]:
    """Each node's place in the graph, or -1."""
    index = {node: i for i, node in enumerate(graph.nodes)}
    spelled = graph._path and isinstance(graph._names, _core.NodeNames)
    # A file's names are text, but 7 can only mean "7".
    names = (str(node) if spelled and isinstance(node, Integral) else node for node in nodes)
    return np.fromiter((index.get(name, -1) for name in names), np.intp)


def assignments(
    option: str, given: Mapping[Any, int], graph: Graph, *, skip_unknown: bool
) -> list[tuple[int, int]]:
    """Pairs of a node's index and its community."""
    if not hasattr(given, "items"):
        raise TypeError(f"{option} must map nodes to communities, not be a {type(given).__name__}")
    pairs = []
    positions = positions_of((node for node, _ in given.items()), graph).tolist()
    for position, (node, value) in zip(positions, given.items(), strict=True):
        if position >= 0:
            pairs.append((position, _community(option, node, value)))
        elif not skip_unknown:
            raise ValueError(f"{option} has the node {node!r}, which is not in the graph")
    if len(given) > 0 and not pairs:
        example = next(iter(given.items()))[0]
        raise ValueError(
            f"none of the {len(given)} nodes of {option} is in the graph: they are like "
            f"{example!r}, and the graph's like {next(iter(graph.nodes), None)!r}"
        )
    return pairs
