#!/usr/bin/env python3
"""Compares pottsbp-mpi with pottsbp on this machine, and prints the tables of docs/mpi.md.

The real graphs come from the folder POTTSBP_DATA; see bench/README.md.
"""

import itertools
import json
import statistics
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from harness import driver
from harness.command import Command, Run, output_of
from harness.graphs import GraphFiles, generated, real_graph
from harness.tables import Figure, Row, Table, column_as_row, without_columns

LAUNCHER = Path(__file__).parent / "harness/launch.py"
# Groups, mean degree and p_out / p_in.
PLANTED = {
    "clear": (8, 16, 0.1),
    "faint, q = 2": (2, 3, 0.2),
    "faint, q = 4": (4, 6, 0.22),
}
REAL = (
    "blogcatalog",
    "classic3",
    "fb100-johns-hopkins",
    "flow-cytometry",
    "landsat",
    "lastfm-asia",
    "musae-facebook",
    "pendigits",
    "pubmed",
)
RANKS = (0, 2, 3, 4)
# Of one process: the time of 2 ranks, and the peak of each of 4.
BOUNDS = {"power-law": (2, 0.45), "planted": (1.5, 0.4)}


@dataclass(frozen=True)
class Bench:
    pottsbp: Command
    program: Path
    edges: int
    repeats: int

    def on_ranks(self, ranks: int, graph: Path, *flags: object) -> Run:
        """With one thread for each rank. The peak is that of the largest rank."""
        labels, summary = self.pottsbp.scratch / "found.tsv", self.pottsbp.scratch / "summary.json"
        mpirun = f"mpirun -n {ranks} --allow-run-as-root --oversubscribe --bind-to none".split()
        mpirun += ["--mca", "pml", "ob1", "--mca", "btl", "self,vader"]
        mpirun += ["--mca", "plm", "isolated", "--mca", "oob_tcp_if_include", "lo"]
        start = time.perf_counter()
        reports = output_of(
            *(*mpirun, sys.executable, "-I", "-S", LAUNCHER, self.program, "detect", graph),
            *("-o", labels, "--summary", summary, "--threads", 1, "--quiet", *flags),
        )
        seconds = time.perf_counter() - start
        peak = max(int(line.split()[1]) for line in reports.splitlines())
        return Run(seconds, peak, json.loads(summary.read_text()), labels)

    def detect(self, ranks: int, graph: Path, *flags: object) -> Run:
        """0 ranks are pottsbp with two threads."""
        if ranks == 0:
            return self.pottsbp.detect(graph, *flags, threads=2)
        return self.on_ranks(ranks, graph, *flags)

    def power_law(self, edges: int) -> GraphFiles:
        return generated(self.pottsbp, "lfr", nodes=edges // 10, mean_degree=20, mixing=0.3)

    def planted(self, kind: str, edges: int, shuffled: bool = True) -> GraphFiles:
        q, degree, ratio = PLANTED[kind]
        options = {"nodes": 2 * edges // degree, "groups": q, "mean_degree": degree, "ratio": ratio}
        order = {} if shuffled else {"no_shuffle": 1}
        return generated(self.pottsbp, "planted", **options, **order)


def title_of(ranks: int) -> str:
    return f"{ranks} ranks" if ranks else "one process"


def scaling(bench: Bench) -> list[Table]:
    """Time, memory and traffic on two large graphs."""
    cases: dict[str, tuple[GraphFiles, list[object]]] = {
        "power-law": (bench.power_law(bench.edges), []),
        "planted": (bench.planted("clear", bench.edges), ["-q", PLANTED["clear"][0]]),
    }
    runs: dict[tuple[str, int], list[Run]] = defaultdict(list)
    # 4 ranks may share cores, so they run once, for their memory.
    turns = [((0, 2), seed) for seed in range(1, bench.repeats + 1)] + [((4,), 1)]
    for counts, seed in turns:
        for (kind, (graph, flags)), ranks in itertools.product(cases.items(), counts):
            run = bench.detect(ranks, graph.path, *flags, "--seed", seed)
            print(f"{kind}, {title_of(ranks)}: {run.wall_seconds:.1f} s", file=sys.stderr)
            runs[kind, ranks].append(run)
    costs = [
        scaling_row(kind, ranks, runs[kind, ranks], runs[kind, 0])
        for kind, ranks in itertools.product(cases, (0, 2, 4))
    ]
    traffic = [traffic_row(kind, runs[kind, n][0]) for kind in cases for n in (2, 4)]
    return [
        Table("scaling", costs, without_columns(costs, "Time ratio", "Memory ratio")),
        Table("traffic", traffic),
    ]


def scaling_row(kind: str, ranks: int, runs: list[Run], alone: list[Run]) -> Row:
    seconds = [statistics.median(run.wall_seconds for run in some) for some in (runs, alone)]
    peaks = [max(run.peak_bytes for run in some) for some in (runs, alone)]
    most_time, most_memory = BOUNDS[kind]
    time_ratio = Figure(seconds[0] / seconds[1], ".2f", most=most_time if ranks == 2 else None)
    memory_ratio = Figure(peaks[0] / peaks[1], ".2f", most=most_memory if ranks == 4 else None)
    return {
        "Run": f"{kind}, {title_of(ranks)}",
        "Seconds": Figure(seconds[0], ".1f") if ranks < 4 else "",
        "Time ratio": time_ratio if ranks < 4 else "",
        "Peak of a process, MB": Figure(peaks[0] / 1e6, ",.0f"),
        "Memory ratio": memory_ratio,
    }


def traffic_row(kind: str, run: Run) -> Row:
    summary = run.summary
    return {
        "Run": f"{kind}, {title_of(summary['ranks'])}",
        "MB for each contraction": ", ".join(
            f"{size / 1e6:.0f}" for size in summary["bytes_per_contraction"]
        ),
        "MB for a sweep": Figure(summary["bytes_per_sweep"] / 1e6, ".0f"),
        "Sweeps": Figure(summary["sweeps"], ".0f"),
        "MB in all": Figure(summary["bytes_sent"] / 1e6, ",.0f"),
    }


def accuracy(bench: Bench) -> list[Table]:
    """Planted graphs of a million edges, far from the threshold and near it."""
    rows: list[Row] = []
    for kind, (q, _, _) in PLANTED.items():
        for shuffled in (True, False):
            graph = bench.planted(kind, min(bench.edges, 1_000_000), shuffled)
            row: Row = {"Graph": f"{kind}, {'shuffled' if shuffled else 'sorted'}"}
            found = {}
            for ranks in RANKS:
                run = bench.detect(ranks, graph.path, "-q", q)
                found[ranks] = bench.pottsbp.score(run.labels, graph.truth)["accuracy"]
                row[title_of(ranks).capitalize()] = Figure(found[ranks], ".4f")
            gap = max(abs(value - found[0]) for value in found.values())
            rows.append({**row, "Largest gap": Figure(gap, ".4f", most=0.005)})
    return [Table("accuracy", rows, [column_as_row(rows, "Largest gap")])]


def ami_by_ranks(bench: Bench, graph: GraphFiles) -> list[float]:
    """The mean over the seeds."""

    def ami(ranks: int, seed: int) -> float:
        run = bench.detect(ranks, graph.path, "--seed", seed)
        return bench.pottsbp.score(run.labels, graph.truth, graph.partial)["ami"]

    seeds = range(1, bench.repeats + 1)
    return [statistics.mean(ami(ranks, seed) for seed in seeds) for ranks in RANKS]


def ami_row(name: str, values: Sequence[float], most_gap: float | None) -> Row:
    titles = (title_of(ranks).capitalize() for ranks in RANKS)
    gap = max(abs(value - values[0]) for value in values)
    figures = dict(zip(titles, map(Figure, values), strict=True))
    return {"Graph": name, **figures, "Largest gap": Figure(gap, most=most_gap)}


def real(bench: Bench) -> list[Table]:
    """AMI without -q, on a power-law graph and on the labelled graphs of over 5,000 nodes."""
    found = {name: ami_by_ranks(bench, real_graph(name)) for name in REAL}
    means = [statistics.mean(column) for column in zip(*found.values(), strict=True)]
    rows = [ami_row(name, values, None) for name, values in found.items()]
    power_law = ami_by_ranks(bench, bench.power_law(min(bench.edges, 1_000_000)))
    rows += [ami_row("real graphs, mean", means, 0.015), ami_row("power-law", power_law, 0.01)]
    return [Table("real", rows, without_columns(rows[-2:], "Largest gap"))]


def main() -> int:
    sections = {"scaling": scaling, "accuracy": accuracy, "real": real}
    parser = driver.make_parser(__doc__, sections)
    parser.add_argument("--edges", type=driver.positive, default=30_000_000, help="default: 3e7")
    parser.add_argument("--repeats", type=driver.positive, default=3, help="default: 3")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the graphs in this folder")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        scratch = arguments.keep or Path(temporary)
        scratch.mkdir(parents=True, exist_ok=True)
        pottsbp = Command(driver.find_program("pottsbp", arguments.bin), 2, scratch)
        program = driver.find_program("pottsbp-mpi", arguments.bin)
        bench = Bench(pottsbp, program, arguments.edges, arguments.repeats)
        machine = driver.describe_machine(pottsbp, [])
        return driver.judge_targets(driver.run_sections(sections, bench, arguments, machine))


if __name__ == "__main__":
    sys.exit(main())
