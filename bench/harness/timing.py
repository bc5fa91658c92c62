"""Repeated timings. Contenders take turns, so that a slow spell of the machine hits all alike."""

import statistics
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from . import gve, peers
from .command import Command, Run
from .graphs import GraphFiles, write_labels
from .tables import Figure


def median_of(samples: list[float], style: str = ".2f", exceeded: bool = False) -> Figure:
    return Figure(statistics.median(samples), style, exceeded=exceeded, samples=samples)


def interleave(repeats: int, timers: Mapping[str, Callable[[], float]]) -> dict[str, Figure]:
    rounds = [{name: timer() for name, timer in timers.items()} for _ in range(repeats)]
    return {name: median_of([turn[name] for turn in rounds]) for name in timers}


@dataclass
class Entry:
    """One tool's part in a race."""

    seconds: list[float] = field(default_factory=list)
    quality: list[float] = field(default_factory=list)  # Empty when there are no labels.
    modularity: list[float] = field(default_factory=list)  # As the tool reports it, if it does.

    @property
    def time(self) -> Figure:
        return median_of(self.seconds, exceeded=not (self.quality or self.modularity))

    def times_faster_than(self, other: "Entry") -> float:
        """The median over the turns that both had."""
        return statistics.median(b / a for a, b in zip(self.seconds, other.seconds, strict=False))


@dataclass(frozen=True)
class Race:
    pottsbp: Command
    graph: GraphFiles
    quality_of: Callable[[Path], float]  # Of a file of labels.
    peer_limit: float
    gve_program: Path | None = None

    def run(self, ours: Mapping[str, list[object]], repeats: int) -> dict[str, Entry]:
        """Solve times of pottsbp under each list of flags, and of the peers.

        To save time, a peer other than GVE-Leiden runs once if it reaches the limit, or takes more
        than 1.5 times as long as the fastest peer.
        """
        rivals = [peers.PLM, peers.PARALLEL_LEIDEN, peers.LEIDEN]
        all_peers = [gve.NAME, *rivals] if self.gve_program else rivals
        entries = {name: Entry() for name in [*ours, *all_peers]}
        matrix = self.pottsbp.scratch / "gve.mtx"
        if self.gve_program:
            self.pottsbp("convert", self.graph.path, "-o", matrix)
        for seed in range(1, repeats + 1):
            for name, flags in ours.items():
                run = self.run_ours(flags, seed, entries[name])
            if self.gve_program:
                seconds, modularity = gve.solve(self.gve_program, matrix)
                entries[gve.NAME].seconds.append(seconds)
                entries[gve.NAME].modularity.append(modularity)
            for peer in rivals:
                self.run_peer(peer, run, seed, entries[peer])
            close = 1.5 * min(entries[peer].time.value for peer in all_peers)
            rivals = [p for p in rivals if entries[p].quality and entries[p].time.value <= close]
        return entries

    def run_ours(self, flags: list[object], seed: int, entry: Entry) -> Run:
        run = self.pottsbp.detect(self.graph.path, *flags, "--seed", seed)
        entry.seconds.append(run.solve_seconds)
        entry.quality.append(self.quality_of(run.labels))
        return run

    def run_peer(self, peer: str, ours: Run, seed: int, entry: Entry) -> None:
        job = peers.Job(peer, self.graph.edges, ours.summary["nodes"], seed, self.pottsbp.threads)
        seconds, labels = peers.timed(job, self.peer_limit)
        entry.seconds.append(seconds)
        if labels is not None:
            write_labels(self.pottsbp.scratch / "peer.tsv", labels)
            entry.quality.append(self.quality_of(self.pottsbp.scratch / "peer.tsv"))
