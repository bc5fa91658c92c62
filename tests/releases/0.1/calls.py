"""A program for pottsbp 0.1."""

import networkx as nx
import numpy as np
import pandas as pd
import pottsbp

ring = nx.ring_of_cliques(4, 8)
cliques = sorted(list(range(first, first + 8)) for first in range(0, 32, 8))
edges = np.array(ring.edges)
table = pd.DataFrame({"source": edges[:, 0], "target": edges[:, 1], "calls": 2.0})

seen = []
for graph in (ring, edges, edges.tolist(), nx.to_scipy_sparse_array(ring), table):
    result = pottsbp.detect(graph, 4, weight=None, seed=2, threads=1, progress=seen.append)
    assert (result.status, result.community_count) == ("converged", 4)
    assert sorted(map(sorted, result.communities())) == cliques
assert all(isinstance(now, pottsbp.Progress) for now in seen) and seen

assert result.marginals.shape == result.sparse_marginals().shape == (32, 4)
assert np.isclose(result.modularity, nx.community.modularity(ring, result.communities()))
assert pottsbp.detect(table, weight="calls", duplicates="sum").summary["weighted"]
assert pottsbp.detect(ring, 4, pins={0: 3}).to_dict()[7] == 3
assert pottsbp.detect(ring, 4, init=result).to_dict() == result.to_dict()

club = pottsbp.read_graph(globals()["KARATE"], format="edge-list", header=False)
assert (club.node_count, club.edge_count, club.weighted, club.nodes[0]) == (34, 78, False, "1")

model = pottsbp.PottsClustering(4, deterministic=True).fit(nx.to_numpy_array(ring))
KEPT = {"result": result, "model": model}
