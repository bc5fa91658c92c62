import pickle

import numpy as np
import pytest
from sklearn.base import clone, is_clusterer
from sklearn.datasets import make_blobs
from sklearn.metrics import adjusted_rand_score
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.neighbors import KNeighborsTransformer, kneighbors_graph
from sklearn.pipeline import make_pipeline
from sklearn.utils import estimator_checks

from pottsbp import PottsClustering

POINTS, TRUTH = make_blobs(300, n_features=20, centers=3, random_state=1)


@pytest.mark.parametrize(("mode", "weight"), [("connectivity", True), ("distance", False)])
def test_a_pipeline_clusters_points_by_their_neighbours(mode, weight):
    neighbours = KNeighborsTransformer(n_neighbors=15, mode=mode)
    labels = make_pipeline(neighbours, PottsClustering(3, weight=weight)).fit_predict(POINTS)
    assert adjusted_rand_score(TRUTH, labels) == 1


def test_fit_takes_dense_matrices_and_further_options():
    model = PottsClustering(3)
    pins = {int(np.argmax(TRUTH == group)): group for group in range(3)}
    assert model.fit(kneighbors_graph(POINTS, 15).toarray(), pins=pins) is model
    np.testing.assert_array_equal(model.labels_, TRUTH)
    assert (model.n_clusters_, model.result_.status) == (3, "converged")
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(model)).confidence_, model.confidence_)


def test_features_are_not_taken_for_edges():
    with pytest.raises(ValueError, match="square"):
        PottsClustering().fit(np.ones((10, 2)))


def test_it_follows_scikit_learns_conventions():
    model = PottsClustering(q=3, seed=7).fit(kneighbors_graph(POINTS, 15))
    fresh = clone(model).set_params(restarts=2)
    assert fresh.get_params() == model.get_params() | {"restarts": 2}
    assert not hasattr(fresh, "labels_")
    assert is_clusterer(fresh)


class FedWithKernels(PottsClustering):
    """check_clustering passes points whatever the tags say, so SpectralClustering fails it too."""

    def fit(self, X, y=None):
        return super().fit(rbf_kernel(X), y)


@pytest.mark.filterwarnings("ignore::pottsbp.DetectionWarning")
@estimator_checks.parametrize_with_checks(
    [PottsClustering(threads=1), PottsClustering(threads=1, affinity="nearest_neighbors")]
)
def test_it_passes_scikit_learns_checks(estimator, check):
    if check.func is estimator_checks.check_clustering and estimator.affinity == "precomputed":
        estimator = FedWithKernels(threads=1)
    check(estimator)
