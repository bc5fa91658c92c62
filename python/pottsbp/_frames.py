"""Results as pandas tables."""

from typing import Any

import numpy as np

from ._graph import Names, name_list
from ._sides import side_columns


def node_frame(
    names: Names, columns: dict[str, Any], sides: bool, original_ids: list[Any] | None
) -> Any:
    """A row for each node: its name, then `columns`, and with `sides` its side and original id."""
    try:
        from pandas import DataFrame, Series
    except ModuleNotFoundError as error:
        raise ImportError("to_frame needs pandas to be installed") from error

    def unchanged(ids: Any) -> Any:
        """A common type could change ids: 1 beside 2.5 would become 1.0."""
        mixed = isinstance(ids, list) and len(set(map(type, ids))) > 1
        return Series(ids, dtype=object if mixed else None)

    nodes = names if isinstance(names, np.ndarray | range) else name_list(names)
    last = side_columns(name_list(nodes), original_ids) if sides else {}
    last = {title: unchanged(values) for title, values in last.items()}
    return DataFrame({"node": unchanged(nodes), **columns, **last})
