"""pandas can hold Arrow's string_view and binary_view, but can do nearly nothing with them."""

import sys
from typing import Any

_PLAIN_TYPES = {"string_view": "large_string", "binary_view": "large_binary"}


def _plain(values: Any) -> Any:
    """The array of a series or an index in a type that pandas knows, or None if it has one."""
    name = _PLAIN_TYPES.get(str(getattr(values.dtype, "pyarrow_dtype", "")))
    if name is None:
        return None
    return type(values.array)(sys.modules["pyarrow"].array(values.array).cast(name))


def without_views(table: Any) -> Any:
    """A data frame or a series with the same values. The argument is not changed."""
    if table.ndim == 1:
        return without_views(table.to_frame()).iloc[:, 0].rename(table.name)
    table = table.copy(deep=False)
    for position, (_, column) in enumerate(list(table.items())):
        if (values := _plain(column)) is not None:
            table.isetitem(position, values)
    if (labels := _plain(table.index)) is not None:
        table.index = labels
    return table
