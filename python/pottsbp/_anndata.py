"""Clustering the cells of an AnnData object, by scanpy's conventions. Neither is imported."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._detect import detect
from ._options import DEFAULTS
from ._result import Result
from ._warning import warn_caller

_DEFAULT_KEY = "pottsbp"
_LEIDEN_ARGUMENTS = ("flavor", "n_iterations", "directed", "partition_type")
# Other names for arguments of detect, of which scanpy has used both for the seed.
_SYNONYMS = {"random_state": "seed", "rng": "seed", "n_jobs": "threads"}


def _in_our_terms(arguments: dict[str, Any]) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for name, value in arguments.items():
        ours = _SYNONYMS.get(name, name)
        if value is None or (name == "n_jobs" and value < 0):
            continue
        if ours in options:
            choices = [theirs for theirs, it in _SYNONYMS.items() if it == ours]
            raise ValueError(f"give only one of {', '.join(choices)} and {ours}")
        if isinstance(value, np.random.SeedSequence | np.random.BitGenerator):
            value = np.random.default_rng(value)
        drawn = isinstance(value, np.random.Generator | np.random.RandomState)
        options[ours] = int.from_bytes(value.bytes(4), "little") if drawn else value
    return options


def _neighbors_graph(adata: Any, neighbors_key: str | None, obsp: str | None) -> Any:
    if obsp is None:
        if neighbors_key not in (None, "neighbors") and neighbors_key not in adata.uns:
            raise KeyError(f"uns has no {neighbors_key!r}: run scanpy.pp.neighbors with that key")
        settings = adata.uns.get(neighbors_key or "neighbors", {})
        obsp = settings.get("connectivities_key", "connectivities")
        if obsp not in adata.obsp and obsp in settings:  # Where early versions of scanpy kept it.
            return settings[obsp]
    if obsp not in adata.obsp:
        raise KeyError(
            f"obsp has no {obsp!r}, only {list(adata.obsp)}: run scanpy.pp.neighbors first"
        )
    return adata.obsp[obsp]


def adjacency_of(adata: Any, adjacency: Any, neighbors_key: str | None, obsp: str | None) -> Any:
    from scipy.sparse import csr_array

    if neighbors_key is not None and obsp is not None:
        raise ValueError("give neighbors_key or obsp, not both")
    matrix = _neighbors_graph(adata, neighbors_key, obsp) if adjacency is None else adjacency
    matrix = csr_array(matrix)
    if matrix.shape != (adata.n_obs, adata.n_obs):
        raise ValueError(f"the graph has the shape {matrix.shape}, for {adata.n_obs} observations")
    return matrix


def features_of(adata: Any, features: Any, chosen: NDArray[np.bool_]) -> Any:
    """The chosen rows of a key of obsm, of "X", or of a matrix or table with a row for each."""
    if isinstance(features, str):
        if features != "X" and features not in adata.obsm:
            raise KeyError(f"features must be 'X' or a key of obsm, which has {list(adata.obsm)}")
        features = adata.obsm[features] if features in adata.obsm else adata.X
    if features is None:
        return None
    if len(np.shape(features)) == 0 or np.shape(features)[0] != adata.n_obs:
        raise ValueError(f"features needs a row for each of the {adata.n_obs} observations")
    if hasattr(features, "reset_index"):
        by_name = adata.obs_names.is_unique and set(features.index) == set(adata.obs_names)
        return (features.loc[adata.obs_names] if by_name else features)[chosen].reset_index(
            drop=True
        )
    return (features.tocsr() if hasattr(features, "tocsr") else np.asarray(features))[chosen]


class _Selection:
    """The observations to cluster, and how their communities are named among the others."""

    def __init__(self, adata: Any, restrict_to: tuple[str, Sequence[str]] | None) -> None:
        self.chosen = np.ones(adata.n_obs, bool)
        self.names = np.empty(adata.n_obs, object)
        self.prefix = ""
        if restrict_to is None:
            return
        key, wanted = restrict_to
        wanted = [wanted] if isinstance(wanted, str) else [str(name) for name in wanted]
        column = adata.obs[key]
        self.names = column.astype(str).where(column.notna(), None).to_numpy(object)
        if not wanted or not set(wanted) <= set(self.names):
            raise ValueError(f"restrict_to needs values of obs[{key!r}], but has {wanted}")
        self.chosen = np.isin(self.names, np.array(wanted, object))
        self.prefix = "-".join(wanted) + ","

    def categorical(self, labels: NDArray[np.int64]) -> Any:
        from pandas import Categorical, isna

        names = self.names.copy()
        names[self.chosen] = np.char.add(self.prefix, labels.astype(str))
        return Categorical(names, sorted(set(names[~isna(names)]), key=_natural_order))

    def spread(self, values: NDArray[np.float32]) -> NDArray[np.float32]:
        whole = np.full(len(self.chosen), np.nan, np.float32)
        whole[self.chosen] = values
        return whole


def _natural_order(name: str) -> list[Any]:
    return [int(part) if odd % 2 else part for odd, part in enumerate(re.split(r"(\d+)", name))]


def _write_columns(adata: Any, key: str, cells: _Selection, result: Result, levels: bool) -> None:
    columns = {
        key: cells.categorical(result.labels),
        f"{key}_confidence": cells.spread(result.confidence),
    }
    if levels:
        for number, labels in enumerate(result.levels.T, 1):
            columns[f"{key}_level_{number}"] = cells.categorical(labels)
    for name, values in columns.items():
        adata.obs[name] = values
    # The levels and the colours of an earlier run would pass for those of this one.
    own = re.compile(rf"{re.escape(key)}(_level_\d+)?")
    for name in [name for name in adata.obs if own.fullmatch(str(name))]:
        adata.uns.pop(f"{name}_colors", None)
        if name not in columns:
            del adata.obs[name]


def _record(result: Result, parameters: dict[str, Any]) -> dict[str, Any]:
    """Only what an .h5ad file can hold."""
    plain = str | int | float | np.generic
    return {
        "params": {name: value for name, value in parameters.items() if isinstance(value, plain)},
        "status": result.status,
        "evidence": result.evidence,
        "modularity": result.modularity,
        "level": result.level,
    }


def cluster_anndata(
    adata: Any,
    key_added: str | None = _DEFAULT_KEY,
    *,
    neighbors_key: str | None = None,
    obsp: str | None = None,
    adjacency: Any = None,
    resolution: float | None = None,
    restrict_to: tuple[str, Sequence[str]] | None = None,
    # In quotes, or importing this package would load numpy.random.
    random_state: "int | np.random.Generator | np.random.RandomState | None" = None,
    use_weights: bool = True,
    levels: bool = False,
    copy: bool = False,
    features: Any = None,
    **options: Any,
) -> Any:
    """Clusters the observations by their neighbours graph, in place of `scanpy.tl.leiden`.

    It writes the categorical `obs[key_added]`, `obs[key_added + "_confidence"]`, and the parameters
    and the status in `uns[key_added]`. The same arguments give the same result.

    Args:
        adata: An AnnData object, usually after `scanpy.pp.neighbors`.
        neighbors_key: The `key_added` of `scanpy.pp.neighbors`.
        obsp: The name of a graph in `adata.obsp`, instead.
        adjacency: A matrix, which overrides both.
        resolution: Multiplies the resolution of the natural level: larger is finer.
        restrict_to: A column of `obs` and some of its values, to cluster only those observations.
            The others keep their values, and the default key becomes "pottsbp_R".
        random_state: The seed, or a NumPy generator to draw it from. `rng` is another name for it,
            and `n_jobs` for `threads`.
        use_weights: Whether the graph's entries are weights.
        levels: Whether to write `obs[key_added + "_level_1"]` and so on, coarsest first.
        copy: Whether to return a changed copy, and leave `adata` as it is.
        features: A key of `obsm`, "X", or a matrix or table with a row for each observation. With
            a graph of the places, as in `obsp="spatial_connectivities"`, this finds tissue domains.
        options: Further arguments of `detect`, such as `q`. `pins` and `init` go by `obs_names`.

    Returns:
        The copy, or None.

    Warns:
        DetectionWarning: The graph has no structure, or an argument is one that only Leiden has.
    """
    key_added = _DEFAULT_KEY if key_added is None else key_added
    if not isinstance(key_added, str):
        raise TypeError(f"key_added must be a string, not {key_added!r}")
    options = _in_our_terms({"random_state": random_state, **options})
    if ignored := [name for name in _LEIDEN_ARGUMENTS if options.pop(name, None) is not None]:
        warn_caller(f"these arguments belong to Leiden, and have no effect: {', '.join(ignored)}")
    seed = options.pop("seed", DEFAULTS.seed)
    options = {"deterministic": True, "resolution": resolution, **options}

    matrix = adjacency_of(adata, adjacency, neighbors_key, obsp)
    if use_weights and adjacency is None and (obsp or "").endswith("distances"):
        warn_caller(
            f"obsp[{obsp!r}] seems to hold distances, but a larger weight means a closer pair"
        )
    cells = _Selection(adata, restrict_to)
    if restrict_to is not None:
        matrix = matrix[cells.chosen][:, cells.chosen]
        key_added += "_R" if key_added == _DEFAULT_KEY else ""
    by_name = any(options.get(name) is not None for name in ("pins", "init", "report"))
    nodes = adata.obs_names[cells.chosen] if by_name else None
    rows = features_of(adata, features, cells.chosen)
    result = detect(
        matrix, weight=bool(use_weights), nodes=nodes, seed=seed, features=rows, **options
    )
    if result.status == "no_structure":
        warn_caller(f"the graph has no structure: obs[{key_added!r}] is no better than chance")

    adata = adata.copy() if copy else adata
    _write_columns(adata, key_added, cells, result, levels)
    origin = {
        "neighbors_key": neighbors_key,
        "obsp": obsp,
        "use_weights": use_weights,
        "features": features,
    }
    adata.uns[key_added] = _record(result, options | origin | {"random_state": seed})
    return adata if copy else None
