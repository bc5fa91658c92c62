"""The benchmarks' graphs, as files whose nodes are numbered from 0."""

import itertools
import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .command import Command

LARGE_REAL = ("com-dblp", "web-cnr-2000", "web-NotreDame", "road-FLA")
UNLABELLED = -1


class MissingData(Exception):
    """The section that raises this is skipped."""


@dataclass(frozen=True)
class GraphFiles:
    path: Path  # What pottsbp reads. It has the isolated nodes, if there are any.
    edges: Path  # An edge list, which the peers read.
    truth: Path  # Rows of node and label. Real graphs may lack some rows, or the file.
    partial: bool = False  # Whether `truth` may lack rows.


def data_folder() -> Path:
    if not os.environ.get("POTTSBP_DATA"):
        raise MissingData("POTTSBP_DATA is not set")
    return Path(os.environ["POTTSBP_DATA"])


def real_graph(name: str) -> GraphFiles:
    edges = data_folder() / "graphs" / f"{name}.edges.gz"
    if not edges.exists():
        raise MissingData(f"{edges} does not exist")
    return GraphFiles(edges, edges, edges.with_name(f"{name}.labels.gz"), partial=True)


def generated(pottsbp: Command, kind: str, **options: float) -> GraphFiles:
    """Runs `pottsbp generate`, unless the scratch folder has this graph already."""
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    stem = pottsbp.scratch / "".join([kind, *flags])
    graph = GraphFiles(Path(f"{stem}.pbp"), Path(f"{stem}.txt"), Path(f"{stem}.tsv"))
    if not graph.path.exists():
        pottsbp("generate", kind, *flags, "-o", graph.path, "--labels", graph.truth)
        pottsbp("convert", graph.path, "-o", graph.edges)
    return graph


def ring_of_cliques(folder: Path, cliques: int, size: int) -> GraphFiles:
    graph = GraphFiles(folder / "ring.txt", folder / "ring.txt", folder / "ring.tsv")
    nodes = cliques * size
    with graph.path.open("w") as file:
        for first in range(0, nodes, size):
            inside = itertools.combinations(range(first, first + size), 2)
            for source, target in [*inside, (first + size - 1, (first + size) % nodes)]:
                print(source, target, file=file)
    write_labels(graph.truth, (node // size for node in range(nodes)))
    return graph


def read_edges(path: Path) -> tuple[np.ndarray, np.ndarray | None]:
    """The ends, in two columns, and the weights if there are any."""
    rows = np.loadtxt(path, ndmin=2)
    return rows[:, :2].astype(np.int64), rows[:, 2].copy() if rows.shape[1] > 2 else None


def read_columns(path: Path) -> np.ndarray:
    """The columns after the first of a table of nodes, in node order."""
    rows = np.loadtxt(path, comments="node", ndmin=2)
    return rows[np.argsort(rows[:, 0])].T[1:]


def read_labels(path: Path, nodes: int = 0) -> np.ndarray:
    """In node order, for at least so many nodes. Those without a row are UNLABELLED."""
    ids, known = np.loadtxt(path, np.int64, comments="node", usecols=(0, 1), ndmin=2).T
    labels = np.full(max(nodes, ids.max() + 1), UNLABELLED)
    labels[ids] = known
    return labels


def node_count(graph: GraphFiles) -> int:
    return len(read_labels(graph.truth, read_edges(graph.edges)[0].max() + 1))


def write_labels(path: Path, labels: Iterable[int]) -> None:
    rows = [f"{node}\t{label}\n" for node, label in enumerate(labels) if label != UNLABELLED]
    path.write_text("node\tcommunity\n" + "".join(rows))
