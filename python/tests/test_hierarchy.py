"""Levels, and cuts without a new search."""

import copy
import pickle

import networkx as nx
import numpy as np
import pytest

import pottsbp

pytestmark = pytest.mark.filterwarnings("ignore::pottsbp.DetectionWarning")
RING = nx.ring_of_cliques(12, 8)


def test_the_labels_are_one_of_the_levels():
    result = pottsbp.detect(RING)
    np.testing.assert_array_equal(result.levels[:, result.level - 1], result.labels)
    counts = [len(set(column)) for column in result.levels.T]
    assert counts == [level["communities"] for level in result.summary["levels"]]
    assert counts == sorted(set(counts))
    assert counts[0] < result.community_count == 12


@pytest.mark.parametrize(("level", "column"), [("coarsest", 0), (2, 1), ("finest", -1)])
def test_level_picks_a_column(level, column):
    result = pottsbp.detect(RING, level=level)
    np.testing.assert_array_equal(result.levels[:, column], result.labels)


def test_a_cut_keeps_the_cliques_whole():
    result = pottsbp.detect(RING)
    thirds = result.cut(3)
    assert (thirds.community_count, thirds.disconnected_communities) == (3, 0)
    assert len(set(zip(result.labels, thirds.labels, strict=True))) == 12
    assert thirds.nodes == result.nodes
    assert result.cut(resolution=0.01).community_count < 12
    assert np.bincount(result.cut(max_size=5).labels).max() <= 5


def test_a_pickle_keeps_the_levels_but_cannot_be_cut():
    result = pottsbp.detect(RING)
    again = pickle.loads(pickle.dumps(result))
    np.testing.assert_array_equal(again.levels, result.levels)
    with pytest.raises(ValueError, match="pickled"):
        again.cut(3)


def test_a_pickle_without_a_hierarchy_has_its_labels_as_the_one_level():
    result = pottsbp.detect(RING)
    state = result.__getstate__()
    for name in ("level", "_finest_groups", "_level_communities", "_run"):
        del state[name]
    loaded = object.__new__(pottsbp.Result)
    loaded.__setstate__(state)
    np.testing.assert_array_equal(loaded.levels, result.labels[:, None])


def test_a_copy_of_a_result_can_be_cut():
    assert copy.copy(pottsbp.detect(nx.ring_of_cliques(6, 6))).cut(2).community_count == 2
