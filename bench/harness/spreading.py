"""The usual ways to spread known labels over a graph, as yardsticks for classify."""

from pathlib import Path

import numpy as np
from scipy.sparse import csr_array

from .graphs import read_edges


def adjacency(edges: Path) -> csr_array:
    ends, weights = read_edges(edges)
    values = np.ones(len(ends)) if weights is None else weights
    matrix = csr_array((values, tuple(ends.T)), shape=(ends.max() + 1,) * 2)
    return matrix.maximum(matrix.T)


def poisson_learning(matrix: csr_array, nodes: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """Calder, Cook, Thorpe and Slepčev (2020): from 50 steps until a walk has mixed, or 300."""
    degrees = matrix.sum(axis=1)
    classes, index = np.unique(labels, return_inverse=True)
    marks = np.eye(len(classes))[index]
    sources = np.zeros((len(degrees), len(classes)))
    sources[nodes] = marks - marks.mean(axis=0)
    potentials = np.zeros_like(sources)
    walk = np.bincount(nodes, minlength=len(degrees)) / len(nodes)
    for step in range(300):
        if step >= 50 and abs(walk - degrees / degrees.sum()).max() <= 1 / len(degrees):
            break
        potentials = (sources + matrix @ potentials) / degrees[:, None]
        walk = matrix @ (walk / degrees)
    return classes[potentials.argmax(axis=1)]


def pagerank_per_degree(matrix: csr_array, nodes: np.ndarray) -> np.ndarray:
    """Personalised PageRank at 0.85. It ranks better over the degree than as it is."""
    degrees = matrix.sum(axis=1)
    sources = np.bincount(nodes, minlength=len(degrees))
    scores = np.zeros(len(degrees))
    for _ in range(60):
        scores = (sources + 0.85 * (matrix @ scores)) / degrees
    return scores
