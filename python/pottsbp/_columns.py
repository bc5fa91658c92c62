"""Which columns of a table hold the edges."""

import re
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from . import _core
from ._graph import Reading
from ._numbering import Ends
from ._warning import warn_caller

_END_TITLES = [("source", "target"), ("from", "to"), ("src", "dst")]
# So many columns of numbers are rather a matrix than edges with attributes.
_WIDE = 7
# In fewer rows, the nodes may all differ by chance.
_FEW_ROWS = 10

# The sources and the targets, each by its name or its number from 1. None is inferred.
GivenEnds = tuple[str | int | None, str | int | None]


class Columns(NamedTuple):
    source: int
    target: int
    weight: int | None


def _titles(names: Sequence[Hashable]) -> list[str]:
    return [str(name).strip().lower() for name in names]


def is_row_number_title(name: Hashable) -> bool:
    """What pandas and Polars call an index that has become a column."""
    return re.fullmatch(r"|index|unnamed: 0|__index_level_\d+__", _titles([name])[0]) is not None


def plainly_named_ends(names: Sequence[Hashable]) -> tuple[int, int] | None:
    titles = _titles(names)
    pairs = (pair for pair in _END_TITLES if set(pair) <= set(titles))
    return next(((titles.index(first), titles.index(second)) for first, second in pairs), None)


def _texts(names: Sequence[Hashable]) -> list[str]:
    return [str(name).encode(errors="replace").decode() for name in names]


def named_ends(names: Sequence[Hashable]) -> tuple[int, int] | None:
    """Also by all the words that count in a file's header, such as from_user and to_user."""
    return plainly_named_ends(names) or _core.named_ends(_texts(names))


def ends_by_header(names: Sequence[Hashable]) -> tuple[int, int] | None:
    """The columns that a file with this header would be read for."""
    if len(names) <= 2:
        return named_ends(names)
    return plainly_named_ends(names) or _core.ends_by_header(_texts(names))


def position_of(column: str | int, names: Sequence[Hashable]) -> int:
    """As for a text file: a name in any letter case, or a number from 1."""
    if column in names:
        return names.index(column)
    title = str(column).strip().lower()
    if title in _titles(names):
        return _titles(names).index(title)
    if title.isdecimal() and 1 <= int(title) <= len(names):
        return int(title) - 1
    raise ValueError(f"the table has no column {column!r}, only {names}")


def choose_columns(
    names: Sequence[Hashable], reading: Reading, ends: Sequence[int | None] | None
) -> Columns:
    """An end that is None is the first column that has no other use."""
    titles = _titles(names)
    ends = ends or (None, None)
    weight = next((i for i, it in enumerate(titles) if it == "weight" and i not in ends), None)
    if reading.weight_name is not None:
        if reading.weight_name not in names:
            raise ValueError(f"the table has no column {reading.weight!r}, only {names}")
        weight = names.index(reading.weight_name)
    others = [i for i in range(len(names)) if i != weight and i not in ends]
    if len(others) < ends.count(None):
        raise ValueError(f"an edge table needs a source and a target column, but has {names}")
    source, target = (others.pop(0) if end is None else end for end in ends)
    if source == target:
        raise ValueError(f"the column {names[source]!r} cannot be both the source and the target")
    return Columns(source, target, None if reading.ignores_weights else weight)


def _looks_like_matrix(numeric: Sequence[bool], rows: int) -> bool:
    numbers = sum(numeric)
    square = rows > 3 and abs(numbers - rows) <= 1
    return len(numeric) - numbers <= 1 and numbers > 3 and (square or numbers >= _WIDE)


def _sides_overlap(ends: Ends, node_count: int) -> bool:
    is_source = np.zeros(node_count, bool)
    is_source[ends[:, 0]] = True
    return bool(is_source[ends[:, 1]].any())


def _sign_of_wrong_ends(ends: Ends, node_count: int) -> str | None:
    if len(ends) < _FEW_ROWS:
        return None
    if node_count >= len(ends):
        return "give as many nodes as rows, as row numbers or keys do"
    return None if _sides_overlap(ends, node_count) else "share no nodes"


def review_columns(
    names: Sequence[Hashable],
    numeric: Sequence[bool],
    chosen: Columns,
    reading: Reading,
    ends: Ends,
    node_count: int,
    *,
    confirmed: bool = False,
) -> None:
    """Warns where columns that were left out may have been meant, as ends or as weights."""
    read = (
        f"the edges are read from the columns {names[chosen.source]!r} and {names[chosen.target]!r}"
    )
    titles = _titles(names)
    unused = [i for i in range(len(names)) if i not in chosen and titles[i] != "weight"]
    unused = [i for i in unused if not is_row_number_title(names[i])]
    if unused and not confirmed and set(named_ends(names) or ()) != set(chosen[:2]):
        if "weight" not in titles and _looks_like_matrix(numeric, len(ends)):
            return warn_caller(
                f"{read}, but the table looks like an adjacency matrix: pass that as a NumPy "
                "array, or as a pandas table with the same labels on its rows and columns"
            )
        if sign := _sign_of_wrong_ends(ends, node_count):
            return warn_caller(f"{read}, which {sign}: select the columns that you mean")
    if (
        not confirmed
        and numeric[chosen.source]
        and numeric[chosen.target]
        and _core.name_different_things(*_texts([names[chosen.source], names[chosen.target]]))
        and _sides_overlap(ends, node_count)
    ):
        warn_caller(
            f"{read}, and the same number in both is one node: if they number different things, "
            "give each side a prefix, or else rename the columns to 'source' and 'target'"
        )
    weights = [names[i] for i in unused if numeric[i]]
    if reading.weight is True and chosen.weight is None and weights:
        warn_caller(
            f"{read}, without weights: pass weight={weights[0]!r} to use that column, "
            "or weight=None"
        )
