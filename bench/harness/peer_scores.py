"""The peers' scores against true labels, kept in a file between runs."""

import functools
import hashlib
import json
from pathlib import Path

from . import peers
from .command import Command
from .graphs import GraphFiles, node_count, write_labels


@functools.cache
def fingerprint(graph: GraphFiles) -> str:
    return hashlib.sha256(graph.edges.read_bytes() + graph.truth.read_bytes()).hexdigest()[:16]


class PeerScores:
    """Peers run on one thread, where a seed fixes their answer. An entry is reused only for the
    same version of the peer and the same bytes of the graph."""

    def __init__(self, pottsbp: Command, cache: Path | None) -> None:
        self.pottsbp = pottsbp
        self.cache = cache
        self.known = json.loads(cache.read_text()) if cache and cache.exists() else {}

    def get(
        self, peer: str, graph: GraphFiles, seed: int, resolution: float = 1
    ) -> dict[str, float]:
        key = f"{peer}, {peers.version(peer)}, {fingerprint(graph)}, {seed}, {resolution:g}"
        if key not in self.known:
            nodes = node_count(graph)
            found = self.pottsbp.scratch / "peer.tsv"
            write_labels(
                found, peers.solve(peers.Job(peer, graph.edges, nodes, seed, 1, resolution))
            )
            self.known[key] = self.pottsbp.score(found, graph.truth, graph.partial)
            self.save()
        return self.known[key]

    def best_resolution(self, graph: GraphFiles, seed: int) -> float:
        """Leiden's, by AMI: doubles from 1 while that helps, and then tries the half steps."""

        def ami(resolution: float) -> float:
            return self.get(peers.LEIDEN, graph, seed, resolution)["ami"]

        best = 1.0
        while ami(2 * best) > ami(best):
            best *= 2
        return max((best / 2**0.5, best, best * 2**0.5), key=ami)

    def save(self) -> None:
        if self.cache:
            partial = self.cache.with_name(self.cache.name + ".partial")
            partial.write_text(json.dumps(self.known))
            partial.replace(self.cache)
