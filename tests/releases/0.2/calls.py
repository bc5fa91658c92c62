"""A program for pottsbp 0.2, with what that release added."""

import anndata
import networkx as nx
import numpy as np
import pottsbp
import pyarrow as pa

ring = nx.ring_of_cliques(4, 8)
edges = np.array(ring.edges)

result = pottsbp.detect(pa.table({"src": edges[:, 0], "dst": edges[:, 1]}), deterministic=True)
assert result.community_count == 4
assert (result.levels[:, result.level - 1] == result.labels).all()
assert result.cut(2).community_count == 2
assert np.bincount(pottsbp.detect(ring, max_size=5).labels).max() <= 5
assert pottsbp.detect(ring, level="finest").community_count >= 4
assert list(result.to_frame(levels=True))[:4] == ["node", "community", "confidence", "level_1"]

assert pottsbp.read_graph(globals()["KARATE"], bipartite=True).nodes[0] == "left_1"

cells = anndata.AnnData(np.zeros((32, 1)))
pottsbp.cluster_anndata(cells, adjacency=nx.to_scipy_sparse_array(ring), levels=True)
assert {"pottsbp", "pottsbp_confidence", "pottsbp_level_1"} <= set(cells.obs)
assert (cells.uns["pottsbp"]["status"], cells.obs["pottsbp"].nunique()) == ("converged", 4)

model = pottsbp.PottsClustering(max_size=8).fit(nx.to_numpy_array(ring))
KEPT = {"result": result, "model": model}
