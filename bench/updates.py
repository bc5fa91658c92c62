#!/usr/bin/env python3
"""Measures how stable, fast and accurate updates are, and prints tables with their targets.

It needs the Python package. The real graphs come from the folder POTTSBP_DATA; see bench/README.md.
"""

import json
import sys
import tempfile
import time
import warnings
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, median
from typing import Any

import numpy as np
import pottsbp
from harness import changes, driver, graphs
from harness.command import Command
from harness.tables import Figure, Row, Table
from sklearn.metrics import adjusted_mutual_info_score


@dataclass(frozen=True)
class Bench:
    pottsbp: Command
    seeds: range

    @property
    def state(self) -> Path:
        return self.pottsbp.scratch / "run.state"

    def update(self, edges: np.ndarray) -> dict[str, Any]:
        """Adds them to the state, and gives the summary."""
        folder = self.pottsbp.scratch
        np.savetxt(folder / "new.txt", edges, "%d")
        outputs = ["-o", folder / "next.tsv", "--save", folder / "next.state", "--summary", "-"]
        flags = ["--add", folder / "new.txt", "--threads", self.pottsbp.threads]
        return json.loads(self.pottsbp("update", self.state, *flags, *outputs))


def stability(bench: Bench) -> list[Table]:
    """The communities that keep their number and their members, under --max-size 50"""
    rows: list[Row] = []
    for name in ("musae-facebook", "cond-mat-2005"):
        path = graphs.real_graph(name).path
        ends = graphs.read_edges(path)[0]
        row: Row = {"Graph": name}
        for share, least in ((0, 1.0), (0.001, 0.95), (0.01, 0.75)):
            kept = []
            for seed in bench.seeds:
                flags = ["--no-weights", "--max-size", 50, "--seed", seed, "--save", bench.state]
                before = bench.pottsbp.detect(path, *flags).summary["communities"]
                summary = bench.update(changes.new_edges(ends, round(share * len(ends)), seed))
                kept.append(summary["changes"]["unchanged"] / before)
            row[f"{share:.1%} new edges"] = Figure(fmean(kept), ".1%", least=least)
        rows.append(row)
    return [Table("stability", rows)]


def speed(bench: Bench) -> list[Table]:
    """One batch on com-dblp, by the command"""
    path = graphs.real_graph("com-dblp").path
    ends = graphs.read_edges(path)[0]
    rows: list[Row] = []
    for share, least in ((0.0001, 100), (0.001, 20), (0.01, None)):
        cold, runs = [], []
        for seed in bench.seeds:
            cold.append(bench.pottsbp.detect(path, "--save", bench.state).solve_seconds)
            runs.append(bench.update(changes.new_edges(ends, round(share * len(ends)), seed)))
        times = {key: median(run["seconds"][key] for run in runs) for key in runs[0]["seconds"]}
        row: Row = {"New edges": f"{share:.2%}", "`detect`, ms": Figure(1e3 * median(cold), ".0f")}
        row["`update`, ms"] = Figure(1e3 * times["solve"], ".1f")
        row["Ratio"] = Figure(median(cold) / times["solve"], ".0f", least=least)
        for key in ("load", "collect", "save"):
            row[f"`{key}`, ms"] = Figure(1e3 * times[key], ".0f")
        rows.append(row)
    return [Table("one batch", rows)]


def stream(bench: Bench) -> list[Table]:
    """200 batches of 0.1% on com-dblp, in memory"""
    ends = graphs.read_edges(graphs.real_graph("com-dblp").path)[0]
    added = changes.new_edges(ends, len(ends) // 5, bench.seeds[0])
    tracker = pottsbp.Tracker(pottsbp.detect(ends, threads=bench.pottsbp.threads))
    times = []
    for batch in np.array_split(added, 200):
        start = time.perf_counter()
        tracker.update(batch)
        times.append(1e3 * (time.perf_counter() - start))
    cold = pottsbp.detect(np.concatenate([ends, added]), threads=bench.pottsbp.threads)
    row: Row = {
        "Median, ms": Figure(median(times), ".0f"),
        "Mean, ms": Figure(fmean(times), ".0f"),
        "Longest, ms": Figure(max(times), ".0f"),
        "Modularity at the end": Figure(tracker.result().modularity),
        "That of `detect`": Figure(cold.modularity),
    }
    return [Table("stream", [row])]


def drift(bench: Bench) -> list[Table]:
    """AMI after 40 batches have turned one graph into another, with other groups"""
    kinds = {
        **{f"Power law, mixing {it}": ("lfr", {"mixing": it}) for it in (0.2, 0.4, 0.6)},
        "Four faint groups": ("planted", {"mean_degree": 8, "ratio": 0.25}),
    }
    rows: list[Row] = []
    for name, (kind, options) in kinds.items():
        scores = []
        for seed in bench.seeds:
            first, last = (
                graphs.generated(bench.pottsbp, kind, nodes=10_000, seed=seed + it, **options)
                for it in (0, 1000)
            )
            ends = [graphs.read_edges(graph.edges)[0] for graph in (first, last)]
            truth = graphs.read_labels(last.truth)
            start, cold = (pottsbp.detect(it, nodes=range(len(truth))) for it in ends)
            tracker = pottsbp.Tracker(start)
            for added, removed in changes.steps_between(ends[0], ends[1], 40, seed):
                tracker.update(added, removed)
            results = tracker.result(), cold
            scores.append([adjusted_mutual_info_score(truth, it.labels) for it in results])
        followed, fresh = np.mean(scores, axis=0)
        rows.append(
            {
                "Graph": name,
                "`update`": Figure(followed, least=fresh - 0.02),
                "`detect`": Figure(fresh),
            }
        )
    return [Table("drift", rows)]


def main() -> int:
    sections = {section.__name__: section for section in (stability, speed, stream, drift)}
    parser = driver.make_parser(__doc__, sections)
    parser.add_argument("--seeds", type=driver.positive, default=3, help="default: 3")
    parser.add_argument("--first-seed", type=driver.positive, default=100, help="default: 100")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", pottsbp.DetectionWarning)
    with tempfile.TemporaryDirectory(prefix="pottsbp-updates-") as scratch:
        program = driver.find_program("pottsbp", arguments.bin)
        command = Command(program, arguments.threads, Path(scratch))
        bench = Bench(command, range(arguments.first_seed, arguments.first_seed + arguments.seeds))
        machine = driver.describe_machine(command, [])
        return driver.judge_targets(driver.run_sections(sections, bench, arguments, machine))


if __name__ == "__main__":
    sys.exit(main())
