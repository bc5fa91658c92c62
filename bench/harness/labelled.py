"""The real graphs that have labels, and how a run scores on one."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from . import calibration, graphs
from .command import Command
from .graphs import GraphFiles

# The method was made on these.
FIRST = {
    "networks": (
        *("karate", "dolphins", "polbooks", "football", "polblogs", "email-Eu-core"),
        *("sp-primary-school", "cora", "pubmed", "lastfm-asia", "musae-facebook", "citeseer"),
        *("blogcatalog", "fb100-simmons", "fb100-johns-hopkins", "eurosis", "openflights"),
        *("yeast-ppi", "wikispeedia", "uk-faculty", "classic3", "senate-109"),
    ),
    "nearest neighbours": (
        *("pbmc68k-reduced", "worm-neurons", "mouse-bladder", "cellbench-5cl", "flow-cytometry"),
        *("digits", "mnist-5k", "pendigits", "landsat"),
    ),
    "dense": ("sp500-correlation", "sp500-residual", "astral-scop", "newsgroups-3cl"),
}
# These came later. The rule of the natural level and its constants were then chosen on all.
LATER = {
    "networks": (
        *("amazon-photo", "amazon-computers", "aminer-coupling", "dblp-citation", "fb100-reed"),
        *("fb100-haverford", "french-blogs", "ontario-politicians", "us-airports"),
        "fly-larva-brain",
    ),
    "nearest neighbours": (
        *("knn-100leaves", "knn-cmu-pie", "knn-umist", "knn-bbcsport", "knn-fbis", "knn-letter"),
        *("knn-mfeat", "knn-pollen", "knn-phoneme", "knn-cytof-samusik", "knn-dermatology"),
        "knn-segment",
    ),
}
FAMILIES = {family: names + LATER.get(family, ()) for family, names in FIRST.items()}
FIRST_NAMES = tuple(name for family in FIRST.values() for name in family)
LATER_NAMES = tuple(name for family in LATER.values() for name in family)
NAMES = FIRST_NAMES + LATER_NAMES


def shuffled(name: str, seed: int, folder: Path) -> GraphFiles:
    """A copy with other ids and rows in another order, since both often follow the labels."""
    edges = folder / f"{name}-{seed}.txt"
    copy = GraphFiles(edges, edges, edges.with_suffix(".tsv"), partial=True)
    if not edges.exists():
        original = graphs.real_graph(name)
        ends, weights = graphs.read_edges(original.edges)
        random = np.random.default_rng(seed)
        new_id = random.permutation(graphs.node_count(original))
        rows = new_id[ends] if weights is None else np.c_[new_id[ends], weights]
        np.savetxt(edges, random.permutation(rows), "%.9g")
        labels = graphs.read_labels(original.truth, len(new_id))
        graphs.write_labels(copy.truth, labels[np.argsort(new_id)])
    return copy


def share_inside(graph: GraphFiles, labels: np.ndarray) -> np.ndarray:
    """The share of each node's weight that stays in its community."""
    ends, weights = graphs.read_edges(graph.edges)
    weights = np.ones(len(ends)) if weights is None else weights
    inside = weights * (labels[ends[:, 0]] == labels[ends[:, 1]])
    nodes = ends.ravel()
    return np.bincount(nodes, inside.repeat(2)) / np.bincount(nodes, weights.repeat(2))


@dataclass(frozen=True)
class Scores:
    communities: int
    ami: float
    best_level_ami: float
    outcome: calibration.Outcome
    share_inside: np.ndarray  # Of the outcome's nodes.


def score_default_run(pottsbp: Command, graph: GraphFiles, seed: int) -> Scores:
    levels, level = pottsbp.scratch / "levels.tsv", pottsbp.scratch / "level.tsv"
    run = pottsbp.detect(graph.path, "--seed", seed, "--levels", levels)
    amis = []
    for column in graphs.read_columns(levels).astype(np.int64):
        graphs.write_labels(level, column)
        amis.append(pottsbp.score(level, graph.truth, graph.partial)["ami"])
    found = graphs.read_labels(run.labels)
    labelled = graphs.read_labels(graph.truth, len(found)) != graphs.UNLABELLED
    return Scores(
        run.summary["communities"],
        pottsbp.score(run.labels, graph.truth, graph.partial)["ami"],
        max(amis),
        calibration.judge(run.labels, graph.truth, one_to_one=False),
        share_inside(graph, found)[labelled],
    )
