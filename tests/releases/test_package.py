"""The Python programs of each release still run, and the objects that it pickled still load."""

import pickle

import networkx as nx
import pytest
from record import RELEASES, lost_names, package_names, run_calls
from sklearn.base import clone

pytestmark = [
    pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name),
    pytest.mark.filterwarnings("ignore::sklearn.exceptions.InconsistentVersionWarning"),
]


def test_every_name_and_parameter_is_still_there(release):
    assert lost_names(release / "package-names.tsv", package_names()) == []


def test_its_program_runs(release):
    assert run_calls(release)["model"].n_clusters_ == 4


def test_its_pickles_have_all_that_new_objects_have(release):
    kept = pickle.loads((release / "objects.pickle").read_bytes())
    cliques = [set(range(first, first + 8)) for first in range(0, 32, 8)]
    for result in (kept["result"], kept["model"].result_):
        assert sorted(result.communities(), key=min) == cliques
        for name in package_names()["Result"]:
            getattr(result, name)
        assert (result.levels[:, result.level - 1] == result.labels).all()
        assert result.to_frame(levels=True)["node"].tolist() == list(range(32))
    assert clone(kept["model"]).fit(nx.to_numpy_array(nx.ring_of_cliques(4, 8))).n_clusters_ == 4
