"""The scikit-learn estimator. This module is imported on first use."""

from typing import Any, Literal

try:
    from scipy.sparse import csr_array, issparse
    from sklearn.base import BaseEstimator, ClusterMixin
    from sklearn.utils import check_array
except ModuleNotFoundError as error:
    raise ImportError("pottsbp.PottsClustering needs scikit-learn to be installed") from error

from ._detect import detect
from ._neighbors import neighbors
from ._options import DEFAULTS


class PottsClustering(ClusterMixin, BaseEstimator):
    """Clusters the rows of an adjacency matrix, or points by their nearest neighbours.

    With `affinity="precomputed"`, larger entries mean closer nodes. For a sparse matrix of
    distances, pass `weight=False`. With `affinity="nearest_neighbors"`, each row is a point, and
    `n_neighbors` and `metric` go to `neighbors`. The other parameters are those of `detect`.

    Attributes:
        labels_: Each row's community.
        confidence_: The probability of each label.
        n_clusters_: The number of communities.
        result_: The whole `Result`, with the status and the marginals.
    """

    __module__ = "pottsbp"

    def __init__(
        self,
        q: int | None = None,
        *,
        weight: bool = True,
        max_q: int | None = None,
        resolution: float | None = None,
        restarts: int = DEFAULTS.restarts,
        seed: int = DEFAULTS.seed,
        threads: int | None = None,
        model: Literal["auto", "degree-corrected", "uniform"] = DEFAULTS.model,
        method: Literal["bp", "mean-field"] = DEFAULTS.method,
        damping: float | None = None,
        max_sweeps: int = DEFAULTS.max_sweeps,
        tolerance: float = DEFAULTS.tolerance,
        deterministic: bool = DEFAULTS.deterministic,
        level: int | Literal["coarsest", "finest"] | None = None,
        max_size: int | None = None,
        affinity: Literal["precomputed", "nearest_neighbors"] = "precomputed",
        n_neighbors: int = 15,
        metric: Literal["euclidean", "cosine"] = "euclidean",
    ) -> None:
        self.q = q
        self.weight = weight
        self.max_q = max_q
        self.resolution = resolution
        self.restarts = restarts
        self.seed = seed
        self.threads = threads
        self.model = model
        self.method = method
        self.damping = damping
        self.max_sweeps = max_sweeps
        self.tolerance = tolerance
        self.deterministic = deterministic
        self.level = level
        self.max_size = max_size
        self.affinity = affinity
        self.n_neighbors = n_neighbors
        self.metric = metric

    def fit(self, X: Any, y: object = None, **options: Any) -> "PottsClustering":
        """Clusters a square matrix, sparse or dense, or the rows of an array of points.

        `y` is ignored. `options` are further arguments of `detect`, such as `pins` by row.
        """
        arguments = self.get_params() | options
        affinity, k, metric = (arguments.pop(it) for it in ("affinity", "n_neighbors", "metric"))
        if affinity not in ("precomputed", "nearest_neighbors"):
            raise ValueError(
                f"affinity must be 'precomputed' or 'nearest_neighbors', not {affinity!r}"
            )
        X = check_array(X, accept_sparse=affinity == "precomputed", estimator=self)
        if affinity == "nearest_neighbors":
            shared = {name: arguments[name] for name in ("seed", "threads", "deterministic")}
            graph = neighbors(X, k, metric=metric, nodes=arguments.pop("nodes", None), **shared)
            arguments["weight"] = True
        elif X.shape[0] == X.shape[1]:
            graph = X if issparse(X) else csr_array(X)
        else:
            raise ValueError(
                f"an adjacency matrix must be square, but its shape is {X.shape}: "
                'for rows that are points, give affinity="nearest_neighbors"'
            )
        self.result_ = detect(graph, **arguments)
        self.labels_ = self.result_.labels
        self.confidence_ = self.result_.confidence
        self.n_clusters_ = self.result_.community_count
        self.n_features_in_ = X.shape[1]
        return self

    def fit_predict(self, X: Any, y: object = None, **options: Any) -> Any:
        """Fits, and returns `labels_`."""
        return self.fit(X, y, **options).labels_

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.sparse = self.affinity == "precomputed"
        return tags

    def _more_tags(self) -> dict[str, bool]:
        """For scikit-learn before 1.6."""
        return {"pairwise": self.affinity == "precomputed"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # An older pickle lacks the later parameters.
        super().__setstate__(PottsClustering().get_params() | state)
