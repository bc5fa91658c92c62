"""What a machine with few cores can tell about one with many."""

import json
from pathlib import Path

from .command import Command, output_of
from .graphs import GraphFiles
from .tables import Figure, Row
from .timing import median_of


def ceiling_row(bp_bench: Path, name: str, graph: GraphFiles, repeats: int) -> Row:
    """Of the best run, since a task that the system interrupts can only lower a ceiling."""
    output = output_of(
        *(bp_bench, "--graph", graph.path, "--benchmark_filter=^ceiling"),
        *(f"--benchmark_repetitions={repeats}", "--benchmark_format=json"),
    )
    runs = [run for run in json.loads(output)["benchmarks"] if run["run_type"] == "iteration"]
    binary, text = (
        max((run for run in runs if run["name"].startswith(family)), key=lambda run: run["ceiling"])
        for family in ("ceiling_binary", "ceiling_text")
    )
    return {
        "Graph": name,
        "From `.pbp`": Figure(binary["ceiling"], ".1f"),
        "From text": Figure(text["ceiling"], ".1f"),
        "Reading text": Figure(text["read_ceiling"], ".1f"),
        "Writing labels": Figure(binary["write_ceiling"], ".1f"),
        "Serial share": Figure(binary["serial_share"], ".1%"),
        "Parallel loops": Figure(binary["loops"], ",.0f"),
    }


def memory_row(pottsbp: Command, name: str, graph: GraphFiles, repeats: int) -> Row:
    def peak(threads: int) -> Figure:
        runs = (pottsbp.detect(graph.path, threads=threads) for _ in range(repeats))
        return median_of([run.peak_bytes / 1e6 for run in runs], ",.0f")

    few, many = peak(2), peak(256)
    ratio = Figure(many.value / few.value, ".2f", most=1.25)
    return {"Graph": name, "2 threads, MB": few, "256 threads, MB": many, "Ratio": ratio}
