"""Which columns of a table hold the edges."""

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._graph import Reading, Titles
from ._numbering import Ends
from ._warning import warn_caller

_END_TITLES = [("source", "target"), ("from", "to"), ("src", "dst")]
# So many columns of numbers are rather a matrix than edges with attributes.
_WIDE = 7
# In fewer rows, the nodes may all differ by chance.
_FEW_ROWS = 10
# As many as a file's reader looks at.
_KEY_ROWS = 1000

# The first cells of some columns, as text: at most so many of each.
Head = Callable[[list[int], int], list[list[bytes]]]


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


def past_key(names: Sequence[Hashable], ends: tuple[int, int], head: Head) -> tuple[int, int]:
    """The next two columns, if the first of `ends` is a key that a file's reader would skip."""
    first, second = ends
    if second + 1 >= len(names) or not _core.may_name_key(_texts(names), first, second):
        return ends
    keyed = _core.holds_key(head([first, second, second + 1], _KEY_ROWS))
    return (second, second + 1) if keyed else ends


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


def titles_of(names: Sequence[Hashable], chosen: Columns) -> Titles:
    """By number, unless the names are plain text that tells the columns apart."""
    used = [column for column in chosen if column is not None]
    titles = _titles(names)
    named = all(
        str(names[it]).isprintable()
        and not titles[it].isdecimal()
        and titles[it]
        and titles.count(titles[it]) == 1
        for it in used
    )
    return Titles(*(str(names[it] if named else it + 1) for it in used))


def following_earlier(names: Sequence[Hashable], reading: Reading) -> Reading:
    """What the arguments leave open is read from the columns of the graph's first table."""
    if reading.earlier is None:
        return reading

    earlier = reading.earlier
    by_number = earlier.source.isdecimal()
    if by_number and (earlier[:2] == ("1", "2") or named_ends(names)):
        return reading
    titles = [str(it + 1) for it in range(len(names))] if by_number else _titles(names)
    by_title: dict[str, Any] = dict(zip(titles, names, strict=True))
    source, target, weight = (by_title.get(it) if it else None for it in _titles(earlier))
    if weight is not None and reading.weight is True:
        reading = replace(reading, weight=weight)
    if reading.source is not None or reading.target is not None or not earlier.source:
        return reading
    if source is not None and target is not None:
        return replace(reading, source=source, target=target)
    lost_an_end = not by_number and (source is not None or target is not None)
    is_wide = len(names) > 2 + ("weight" in titles or weight is not None)
    if (lost_an_end or is_wide) and not named_ends(names):
        raise ValueError(
            f"the graph was read from the columns {earlier.source!r} and {earlier.target!r}, but "
            f"this table has {names}: pass source= and target="
        )
    return reading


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


def columns_by_header(names: Sequence[Hashable], reading: Reading, head: Head) -> Columns:
    """The ends that the caller has chosen, and for the others those that a file would have."""
    given = (reading.source, reading.target)
    ends = [None if end is None else position_of(end, names) for end in given]
    inferred = ends_by_header(names) if None in ends else None
    for side, column in enumerate(past_key(names, inferred, head) if inferred else ()):
        if ends[side] is None and column not in ends and names[column] != reading.weight_name:
            ends[side] = column
    return choose_columns(names, reading, ends)


def looks_like_matrix(numeric: Sequence[bool], rows: int) -> bool:
    numbers = sum(numeric)
    square = rows > 3 and abs(numbers - rows) <= 1
    return len(numeric) - numbers <= 1 and numbers > 3 and (square or numbers >= _WIDE)


def _sides_overlap(ends: Ends, node_count: int) -> bool:
    is_source = np.zeros(node_count, bool)
    is_source[ends[:, 0]] = True
    return bool(is_source[ends[:, 1]].any())


def _sign_of_wrong_ends(ends: Ends, node_count: int, bipartite: bool) -> str | None:
    if len(ends) < _FEW_ROWS:
        return None
    # A few rows often connect as many nodes of two sides.
    if node_count >= len(ends) and (not bipartite or len(np.unique(ends[:, 0])) == len(ends)):
        return "give as many nodes as rows, as row numbers or keys do"
    return None if bipartite or _sides_overlap(ends, node_count) else "share no nodes"


def review_columns(
    names: Sequence[Hashable],
    numeric: Sequence[bool],
    chosen: Columns,
    reading: Reading,
    ends: Ends,
) -> None:
    """Warns where columns that were left out may have been meant, as ends or as weights."""
    read = (
        f"the edges are read from the columns {names[chosen.source]!r} and {names[chosen.target]!r}"
    )
    node_count = int(ends.max(initial=0)) + 1
    confirmed = reading.source is not None and reading.target is not None
    titles = _titles(names)
    unused = [i for i in range(len(names)) if i not in chosen and titles[i] != "weight"]
    unused = [i for i in unused if not is_row_number_title(names[i])]
    if unused and not confirmed and set(named_ends(names) or ()) != set(chosen[:2]):
        if "weight" not in titles and looks_like_matrix(numeric, len(ends)):
            return warn_caller(
                f"{read}, but the table looks like an adjacency matrix: pass that as a NumPy "
                "array, or as a pandas table with the same labels on its rows and columns, or with "
                "bipartite=True if those are different nodes"
            )
        if sign := _sign_of_wrong_ends(ends, node_count, reading.bipartite):
            return warn_caller(
                f"{read}, which {sign}: name the columns that you mean in source= and target="
            )
    if (
        not confirmed
        and not reading.bipartite
        and numeric[chosen.source]
        and numeric[chosen.target]
        and _core.name_different_things(*_texts([names[chosen.source], names[chosen.target]]))
        and _sides_overlap(ends, node_count)
    ):
        warn_caller(
            f"{read}, and the same number in both is one node: if they number different things, "
            "pass bipartite=True (source= and target= confirm this reading)"
        )
    weights = [names[i] for i in unused if numeric[i]]
    if reading.weight is True and chosen.weight is None and weights:
        warn_caller(
            f"{read}, without weights: pass weight={weights[0]!r} to use that column, "
            "or weight=None"
        )
