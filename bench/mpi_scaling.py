#!/usr/bin/env python3
"""Compares pottsbp-mpi with pottsbp on this machine, and prints the tables of docs/mpi.md.

The real graphs come from the folder POTTSBP_DATA; see docs/quality.md.
"""

import itertools
import json
import statistics
import sys
import tempfile
import time
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from harness import driver
from harness.command import Command, Run, output_of
from harness.graphs import GraphFiles, generated, real_graph
from harness.tables import Cell, Figure, Table

LAUNCHER = Path(__file__).parent / "harness/launch.py"
# Groups, mean degree and p_out / p_in.
PLANTED = {
    "clear": (8, 16, 0.1),
    "faint, q = 2": (2, 3, 0.2),
    "faint, q = 4": (4, 6, 0.22),
}
REAL = ("polblogs", "lastfm-asia", "musae-facebook")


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

    def planted(self, kind: str, edges: int, shuffled: bool = True) -> GraphFiles:
        q, degree, ratio = PLANTED[kind]
        options = {"nodes": 2 * edges // degree, "groups": q, "mean_degree": degree, "ratio": ratio}
        order = {} if shuffled else {"no_shuffle": 1}
        return generated(self.pottsbp, "planted", **options, **order)


def title_of(ranks: int) -> str:
    return f"{ranks} ranks" if ranks else "one process"


def scaling(bench: Bench) -> list[Table]:
    """Time, memory and traffic on one large planted graph."""
    graph = bench.planted("clear", bench.edges)
    paths = {"binary": graph.path, "edge list": graph.edges}
    runs: dict[tuple[str, int], list[Run]] = defaultdict(list)
    # 4 ranks may share cores, so they run once, for their memory.
    turns = [((0, 2), seed) for seed in range(1, bench.repeats + 1)] + [((4,), 1)]
    for counts, seed in turns:
        for kind, ranks in itertools.product(paths, counts):
            run = bench.detect(ranks, paths[kind], "-q", PLANTED["clear"][0], "--seed", seed)
            print(f"{kind}, {title_of(ranks)}: {run.wall_seconds:.1f} s", file=sys.stderr)
            runs[kind, ranks].append(run)
    rows = [
        scaling_row(kind, ranks, runs[kind, ranks], runs[kind, 0])
        for kind, ranks in itertools.product(paths, (0, 2, 4))
    ]
    return [Table("scaling", rows)]


def scaling_row(kind: str, ranks: int, runs: list[Run], alone: list[Run]) -> dict[str, Cell]:
    seconds = [statistics.median(run.wall_seconds for run in some) for some in (runs, alone)]
    peaks = [max(run.peak_bytes for run in some) for some in (runs, alone)]
    time_ratio = Figure(seconds[0] / seconds[1], ".2f", most=1.5 if ranks == 2 else None)
    return {
        "Run": f"{kind}, {title_of(ranks)}",
        "Sweeps": Figure(statistics.median(run.summary["sweeps"] for run in runs), ".0f"),
        "Seconds": Figure(seconds[0], ".1f") if ranks < 4 else "",
        "Time ratio": time_ratio if ranks < 4 else "",
        "Peak of a process, MB": Figure(peaks[0] / 1e6, ",.0f"),
        "Memory ratio": Figure(peaks[0] / peaks[1], ".2f", most=0.4 if ranks == 4 else None),
        "MB sent per sweep": Figure(runs[0].summary.get("bytes_per_sweep", 0) / 1e6, ".0f"),
    }


def accuracy(bench: Bench) -> list[Table]:
    """Planted graphs of a million edges, far from the threshold and near it."""
    rows: list[dict[str, Cell]] = []
    for kind, (q, _, _) in PLANTED.items():
        for shuffled in (True, False):
            graph = bench.planted(kind, min(bench.edges, 1_000_000), shuffled)
            row: dict[str, Cell] = {"Graph": f"{kind}, {'shuffled' if shuffled else 'sorted'}"}
            found = {}
            for ranks in (0, 2, 3, 4):
                run = bench.detect(ranks, graph.path, "-q", q)
                found[ranks] = bench.pottsbp.score(run.labels, graph.truth)["accuracy"]
                row[title_of(ranks).capitalize()] = Figure(found[ranks], ".4f")
            gap = max(abs(value - found[0]) for value in found.values())
            rows.append({**row, "Largest gap": Figure(gap, ".4f", most=0.005)})
    return [Table("accuracy", rows)]


def real(bench: Bench) -> list[Table]:
    """What the lack of a multilevel start costs on real graphs, without -q."""
    rows: list[dict[str, Cell]] = []
    for name in REAL:
        graph = real_graph(name)
        row: dict[str, Cell] = {"Graph": name}
        for ranks in (0, 2):
            run = bench.detect(ranks, graph.path)
            ami = bench.pottsbp.score(run.labels, graph.truth, graph.partial)["ami"]
            row[f"AMI, {title_of(ranks)}"] = Figure(ami)
            row[f"Communities, {title_of(ranks)}"] = Figure(run.summary["communities"], ".0f")
            row[f"Sweeps, {title_of(ranks)}"] = Figure(run.summary["sweeps"], ",.0f")
        rows.append(row)
    return [Table("real", rows)]


def main() -> None:
    sections = {"scaling": scaling, "accuracy": accuracy, "real": real}
    parser = driver.make_parser(__doc__, sections)
    parser.add_argument("--edges", type=driver.positive, default=50_000_000, help="default: 5e7")
    parser.add_argument("--repeats", type=driver.positive, default=1, help="default: 1")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the graphs in this folder")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        scratch = arguments.keep or Path(temporary)
        scratch.mkdir(parents=True, exist_ok=True)
        pottsbp = Command(driver.find_program("pottsbp", arguments.bin), 2, scratch)
        program = driver.find_program("pottsbp-mpi", arguments.bin)
        bench = Bench(pottsbp, program, arguments.edges, arguments.repeats)
        driver.run_sections(sections, bench, arguments, driver.describe_machine(pottsbp, []))


if __name__ == "__main__":
    main()
