"""The scikit-learn estimator. This module is imported on first use."""

from typing import Any, Literal

try:
    from scipy.sparse import csr_array, issparse
    from sklearn.base import BaseEstimator, ClusterMixin
except ModuleNotFoundError as error:
    raise ImportError("pottsbp.PottsClustering needs scikit-learn to be installed") from error

from ._detect import detect
from ._options import DEFAULTS


class PottsClustering(ClusterMixin, BaseEstimator):
    """Clusters the rows of a precomputed adjacency matrix, such as a k-nearest-neighbour graph.

    Larger entries mean closer nodes. For a sparse matrix of distances, pass `weight=False`.
    The parameters are those of `detect`.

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

    def fit(self, X: Any, y: object = None, **options: Any) -> "PottsClustering":
        """Clusters a square matrix, sparse or dense.

        `y` is ignored. `options` are further arguments of `detect`, such as `pins` by row.
        """
        matrix = X if issparse(X) else csr_array(X)
        self.result_ = detect(matrix, **(self.get_params() | options))
        self.labels_ = self.result_.labels
        self.confidence_ = self.result_.confidence
        self.n_clusters_ = self.result_.community_count
        self.n_features_in_ = len(self.labels_)
        return self

    def fit_predict(self, X: Any, y: object = None, **options: Any) -> Any:
        """Fits, and returns `labels_`."""
        return self.fit(X, y, **options).labels_

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = True
        tags.input_tags.sparse = True
        return tags
