"""Edges between named nodes as edges between the numbers from 0.

As in a file, whole numbers are kept in numeric order, and other names in order of first appearance.
"""

from collections.abc import Hashable, Iterable
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._graph import Names, name_list
from ._warning import warn_caller

Ends = NDArray[np.uint32]


def as_node_ids(ids: NDArray[Any]) -> Ends:
    """Shares the memory of 32-bit integers."""
    if ids.dtype == np.int32:
        ids = ids.view(np.uint32)
    return np.require(ids, np.uint32, ["C", "A"])


def index_of(nodes: Names) -> dict[Hashable, int]:
    names = name_list(nodes)
    index = {name: i for i, name in enumerate(names)}
    if len(index) < len(names):
        repeated = next(name for i, name in enumerate(names) if index[name] != i)
        raise ValueError(f"nodes has {repeated!r} more than once")
    return index


def number_pairs(pairs: Iterable[Iterable[Hashable]], index: dict[Hashable, int]) -> Ends:
    return np.fromiter(map(index.__getitem__, chain.from_iterable(pairs)), np.uint32).reshape(-1, 2)


def _whole_numbers(ends: NDArray[Any]) -> NDArray[np.int64]:
    exact = np.abs(ends) <= min(2 ** (np.finfo(ends.dtype).nmant + 1), 2**62)
    exact &= ends == np.trunc(ends)
    if not exact.all():
        row, column = np.argwhere(~exact)[0]
        raise ValueError(
            f"edge {row} has the node {ends[row, column]}, which is not a whole number that "
            f"{ends.dtype} holds exactly"
        )
    return ends.astype(np.int64)


def _are_node_ids(ends: NDArray[Any]) -> bool:
    """Whether they are 32-bit numbers from 0 without gaps, which need no copy."""
    if ends.dtype not in (np.int32, np.uint32) or ends.min() < 0 or ends.max() >= ends.size:
        return False
    present = np.zeros(int(ends.max()) + 1, bool)
    present[ends] = True
    return bool(present.all())


def number_integers(
    sources: NDArray[Any], targets: NDArray[Any], threads: int | None
) -> tuple[Ends, Names]:
    sides = [np.require(side, side.dtype.newbyteorder("="), "C") for side in (sources, targets)]
    columns, names = _core.number_integers(sides[0], sides[1], threads)
    return columns.ends, names


def _is_missing(name: Any) -> bool:
    try:
        return name is None or bool(name != name)
    except TypeError:  # pandas.NA has no truth value.
        return True


def _is_whole(name: object) -> bool:
    return isinstance(name, int | np.integer) or (isinstance(name, float) and name.is_integer())


def _warn_of_twins(names: list[Any]) -> None:
    """read_csv makes text of a whole column for one id that is no number."""
    texts = {name for name in names if isinstance(name, str)}
    twin = next((name for name in names if _is_whole(name) and str(int(name)) in texts), None)
    if twin is not None:
        warn_caller(
            f"{twin} and '{int(twin)}' are different nodes: if they are one, give all nodes the "
            "same type, as with astype(str)"
        )


def review_spellings(names: Names) -> None:
    """Warns of names such as "7" and "7.0", which a file's reader looks for too."""
    if isinstance(names, list):
        texts = (str(int(it)) if _is_whole(it) else it for it in names)
        names = [it.encode(errors="surrogatepass") for it in texts if isinstance(it, str)]
    if isinstance(names, list | _core.NodeNames):
        for doubt in _core.spelling_doubts(names):
            warn_caller(doubt)


def _number_objects(ends: NDArray[Any], threads: int | None) -> tuple[Ends, Names]:
    flat = ends.ravel().tolist()
    if flat and (texts := _core.number_texts(flat, threads)) is not None:
        return texts[0].ends, texts[1]
    names = list(dict.fromkeys(flat))
    for name in filter(_is_missing, names):
        position = next(i for i, other in enumerate(flat) if other is name)
        raise ValueError(f"edge {position // 2} lacks a node: it has {name!r}")
    if all(map(_is_whole, names)):
        names.sort()
    else:
        _warn_of_twins(names)
    return number_pairs([flat], index_of(names)), names


def number_ends(ends: NDArray[Any], threads: int | None) -> tuple[Ends, Names]:
    """The rows of `ends` by number, and each number's name."""
    if ends.dtype.kind == "f":
        ends = _whole_numbers(ends)
    if ends.dtype.kind not in "iu" or ends.size == 0:
        return _number_objects(ends, threads)
    if _are_node_ids(ends):
        return as_node_ids(ends), range(int(ends.max()) + 1)
    return number_integers(ends[:, 0], ends[:, 1], threads)


def renumbered(ends: Ends, names: Names, nodes: Names) -> tuple[Ends, Names]:
    """From positions in `names` to positions in `nodes`."""
    index = index_of(nodes)
    try:
        wanted = np.fromiter(map(index.__getitem__, name_list(names)), np.uint32)
    except KeyError as error:
        raise ValueError(f"an edge has the node {error.args[0]!r}, which is not in nodes") from None
    return as_node_ids(wanted[ends]), list(index)
