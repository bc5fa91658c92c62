#!/usr/bin/env python3
"""Times pottsbp beside GVE-Leiden, NetworKit and igraph, and prints tables with their targets.

Times are medians. The real graphs come from the folder POTTSBP_DATA; see bench/README.md.
"""

import json
import re
import statistics
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from harness import driver, gve, peers, server
from harness.command import Command, output_of
from harness.graphs import (
    LARGE_REAL,
    GraphFiles,
    generated,
    node_count,
    real_graph,
    ring_of_cliques,
)
from harness.labelled import FAMILIES, NAMES, shuffled
from harness.tables import Figure, Row, Table, column_as_row, without_columns
from harness.timing import Entry, Race, interleave, median_of

# For each q: the mean degree, and p_out / p_in.
PLANTED = {4: (16, 0.2), 16: (20, 0.06)}
# Added to both times of a labelled graph, since nobody minds a millisecond.
GRACE_SECONDS = 0.002
GAIN = "Times the fastest peer's speed"
PLM_GAIN = "Times PLM's"


@dataclass(frozen=True)
class Bench:
    pottsbp: Command
    programs: Path | None
    nodes: int
    repeats: int
    peer_limit: float
    gve_program: Path | None

    def planted(self, q: int, scale: float = 1) -> GraphFiles:
        degree, ratio = PLANTED[q]
        nodes = round(self.nodes * scale)
        return generated(
            self.pottsbp, "planted", nodes=nodes, groups=q, mean_degree=degree, ratio=ratio
        )

    def power_law(self, scale: float = 1) -> GraphFiles:
        nodes = round(self.nodes * scale)
        return generated(self.pottsbp, "lfr", nodes=nodes, mean_degree=20, mixing=0.3)

    def race(self, graph: GraphFiles, quality_of: Callable[[Path], float]) -> Race:
        return Race(self.pottsbp, graph, quality_of, self.peer_limit, self.gve_program)

    def modes(self) -> dict[str, tuple[GraphFiles, list[object]]]:
        """A graph and flags for each path of the solver."""
        many = generated(self.pottsbp, "lfr", nodes=self.nodes // 4)
        return {
            "planted, q = 4, `-q`": (self.planted(4), ["-q", 4]),
            "planted, q = 16, `-q`": (self.planted(16), ["-q", 16]),
            "planted, q = 4": (self.planted(4), []),
            "power-law, many groups": (many, []),
        }

    def thread_gain(self, gain: float, on_two: float) -> Figure:
        return Figure(gain, ".2f", least=on_two if self.pottsbp.threads == 2 else None)


def sweep_rates(bench: Bench) -> dict[tuple[str, int, int], Figure]:
    """Million updates a second by family, q and threads, on the fastest instruction set."""
    program = driver.find_program("bp_bench", bench.programs)
    name = rf"^(sweep|gather)/nodes:{bench.nodes}/q:(4|16)/[a-z0-9]+/threads:([0-9]+)/"
    output = output_of(
        *(program, f"--nodes={bench.nodes}", f"--threads=1,{bench.pottsbp.threads}"),
        *(f"--benchmark_filter={name}", f"--benchmark_repetitions={bench.repeats}"),
        *("--benchmark_enable_random_interleaving", "--benchmark_format=json"),
    )
    samples = defaultdict(list)
    for result in json.loads(output)["benchmarks"]:
        if result.get("error_occurred"):
            raise SystemExit(f"{result['name']}: {result['error_message']}")
        if result["run_type"] == "iteration":
            samples[result["name"]].append(result["updates_per_second"] / 1e6)
    rates = {}
    for full_name in sorted(samples, key=lambda key: statistics.median(samples[key])):
        family, q, threads = re.findall(name, full_name)[0]
        rates[family, int(q), int(threads)] = median_of(samples[full_name], ",.0f")
    return rates


def sweeps(bench: Bench) -> list[Table]:
    """Sweeps against the gather pass, and on all threads against one"""
    rates = sweep_rates(bench)
    most = bench.pottsbp.threads
    rows: list[Row] = []
    shown: list[Row] = []
    for q in PLANTED:
        for family, threads in sorted((f, t) for f, groups, t in rates if groups == q)[::-1]:
            rate = rates[family, q, threads].value
            row: Row = {
                "Planted": f"q = {q}",
                "Pass": f"{family}, {threads} thread{'s' * (threads > 1)}",
                "Million updates a second": rates[family, q, threads],
            }
            if family == "sweep":
                least = 0.7 if threads == most else None
                row["÷ gather"] = Figure(rate / rates["gather", q, threads].value, ".2f", least)
            if threads > 1:
                gain = rate / rates[family, q, 1].value
                is_sweep = family == "sweep"
                row["÷ 1 thread"] = bench.thread_gain(gain, 1.7) if is_sweep else f"{gain:.2f}"
            rows.append(row)
            if family == "sweep" and threads == most:
                shown.append(row)
    return [Table("sweeps", rows, without_columns(shown, "Pass", "Million updates a second"))]


def race_rows(graph: str, entries: dict[str, Entry], measure: str) -> dict[str, Row]:
    return {
        tool: {
            "Graph": graph,
            "Tool": tool,
            "Seconds": entry.time,
            measure: median_of(entry.quality, ".3f") if entry.quality else "",
        }
        for tool, entry in entries.items()
    }


def beside_best_peer(rows: dict[str, Row], tool: str, measure: str) -> Row:
    """The tool's row for the manual, where a plot has the seconds."""
    theirs = (row[measure] for name, row in rows.items() if not name.startswith("pottsbp"))
    scored = (cell for cell in theirs if isinstance(cell, Figure))
    (row,) = without_columns([rows[tool]], "Seconds", measure)
    best = max(scored, key=lambda figure: figure.value, default="")
    return row | {measure: rows[tool][measure], "The best peer's": best}


def gain_over_peers(entries: dict[str, Entry], tool: str, least: float | None) -> Figure:
    """The target holds only against GVE-Leiden."""
    rivals = [entry for name, entry in entries.items() if not name.startswith("pottsbp")]
    fastest = min(rivals, key=lambda entry: (entry.time.exceeded, entry.time.value))
    gain = entries[tool].times_faster_than(fastest)
    target = least if gve.NAME in entries else None
    return Figure(gain, ".2f", target, exceeded=fastest.time.exceeded)


def gain_over_networkit(
    entries: dict[str, Entry], tool: str, names: list[str], least: float | None
) -> Figure:
    fastest = min((entries[name] for name in names), key=lambda entry: entry.time.value)
    gain = entries[tool].times_faster_than(fastest)
    return Figure(gain, ".1f", least, exceeded=fastest.time.exceeded)


def real(bench: Bench) -> list[Table]:
    """Solves of large graphs with many communities, without -q, against the peers"""
    every_row: list[Row] = []
    digest: list[Row] = []
    graphs = {name: real_graph(name) for name in (*LARGE_REAL, "graphchallenge-50k")}
    gains = []
    over_plm = []
    for name, graph in {**graphs, "power-law": bench.power_law()}.items():
        binary = bench.pottsbp.scratch / "real.pbp"
        bench.pottsbp("convert", graph.path, "-o", binary)

        def modularity(labels: Path, whole: Path = binary) -> float:
            scores = bench.pottsbp("score", labels, labels, "--graph", whole, "--json")
            return json.loads(scores)["modularity"]

        entries = bench.race(graph, modularity).run({"pottsbp": []}, bench.repeats)
        rows = race_rows(name, entries, "Modularity")
        if gve.NAME in entries:
            rows[gve.NAME]["Modularity"] = median_of(entries[gve.NAME].modularity, ".3f")
        gains.append(gain_over_peers(entries, "pottsbp", 1.1))
        rows["pottsbp"][GAIN] = gains[-1]
        if name in LARGE_REAL:
            over_plm.append(gain_over_networkit(entries, "pottsbp", [peers.PLM], None))
            rows["pottsbp"][PLM_GAIN] = over_plm[-1]
        every_row += rows.values()
        digest.append(beside_best_peer(rows, "pottsbp", "Modularity"))
    mean = statistics.geometric_mean(gain.value for gain in gains)
    figure = Figure(mean, ".2f", least=1.8 if bench.gve_program else None)
    plm = Figure(statistics.geometric_mean(gain.value for gain in over_plm), ".1f", least=1)
    means: Row = {"Graph": "geometric mean", GAIN: figure, PLM_GAIN: plm}
    every_row.append(means | {"Tool": "pottsbp"})
    return [Table("real", every_row, without_columns([*digest, means], "Tool"))]


def time_beside_igraph(bench: Bench, name: str) -> tuple[float, float]:
    graph = shuffled(name, 1, bench.pottsbp.scratch)
    job = peers.Job(peers.LEIDEN, graph.edges, node_count(graph))
    timers = {
        "ours": lambda: bench.pottsbp.detect(graph.path, threads=1).solve_seconds,
        "theirs": lambda: peers.timed(job, bench.peer_limit)[0],
    }
    ours, theirs = interleave(bench.repeats, timers).values()
    return ours.value + GRACE_SECONDS, theirs.value + GRACE_SECONDS


def labelled(bench: Bench) -> list[Table]:
    """Solves of the small and medium real graphs, against igraph's Leiden, on one thread"""
    times = {name: time_beside_igraph(bench, name) for name in NAMES}
    ratios = {name: ours / theirs for name, (ours, theirs) in times.items()}
    rows: list[Row] = []
    for family, names in {"all": NAMES, **FAMILIES}.items():
        ours, theirs = (statistics.geometric_mean(times[n][side] for n in names) for side in (0, 1))
        worst = max(names, key=ratios.__getitem__)
        rows.append(
            {
                "Graphs": family,
                "pottsbp, ms": Figure(1000 * ours, ".0f"),
                "Leiden, ms": Figure(1000 * theirs, ".0f"),
                "Ratio": Figure(ours / theirs, ".2f", most=1 if family == "all" else None),
                "Highest ratio": Figure(ratios[worst], ".1f", most=4),
                "On": worst,
            }
        )
    return [Table("labelled", rows, without_columns(rows, "Ratio"))]


def faint_row(bench: Bench, name: str, graph: GraphFiles) -> Row:
    ours, theirs = Entry(), Entry()
    one_thread = replace(bench, pottsbp=replace(bench.pottsbp, threads=1))
    race = one_thread.race(graph, lambda labels: bench.pottsbp.score(labels, graph.truth)["ami"])
    for seed in range(1, bench.repeats + 1):
        race.run_peer(peers.LEIDEN, race.run_ours([], seed, ours), seed, theirs)
    return {
        "Graph": name,
        "pottsbp, s": ours.time,
        "Leiden, s": theirs.time,
        "pottsbp, AMI": median_of(ours.quality),
        "Leiden, AMI": median_of(theirs.quality) if theirs.quality else "",
    }


def faint(bench: Bench) -> list[Table]:
    """Solves of graphs of 10,000 nodes with faint groups, against igraph's Leiden, on one thread"""
    make = partial(generated, bench.pottsbp, nodes=10_000)
    graphs = {
        "planted, q = 4, degree 6, 0.22": make("planted", groups=4, mean_degree=6, ratio=0.22),
        "power-law, degree 10, mixing 0.5": make("lfr", mean_degree=10, mixing=0.5),
        "power-law, degree 20, mixing 0.7": make("lfr", mean_degree=20, mixing=0.7),
    }
    return [Table("faint", [faint_row(bench, name, graph) for name, graph in graphs.items()])]


def planted(bench: Bench) -> list[Table]:
    """Solves of planted graphs, with and without -q, against the peers"""
    every_row: list[Row] = []
    digest: list[Row] = []
    networkit = [peers.PLM, peers.PARALLEL_LEIDEN]
    for q, gain_with_q in {4: 10, 16: 5}.items():
        graph = bench.planted(q)

        def accuracy(labels: Path, truth: Path = graph.truth) -> float:
            return bench.pottsbp.score(labels, truth)["accuracy"]

        ours: dict[str, list[object]] = {"pottsbp -q": ["-q", q], "pottsbp": []}
        entries = bench.race(graph, accuracy).run(ours, bench.repeats)
        rows = race_rows(f"q = {q}", entries, "Accuracy")
        for tool, least in {"pottsbp -q": gain_with_q, "pottsbp": 2}.items():
            rows[tool][GAIN] = gain_over_peers(entries, tool, 6.5 if q == 4 else 3)
            rows[tool]["Times NetworKit's"] = gain_over_networkit(entries, tool, networkit, least)
            digest.append(beside_best_peer(rows, tool, "Accuracy"))
        every_row += rows.values()
    return [Table("planted", every_row, digest)]


def growth(bench: Bench) -> list[Table]:
    """The solve of a power-law graph, against that of one with a tenth of the nodes"""
    small, large = bench.power_law(0.3), bench.power_law(3)
    timers = {
        f"{0.3 * bench.nodes:,.0f} nodes, s": lambda: (
            bench.pottsbp.detect(small.path).solve_seconds
        ),
        f"{3 * bench.nodes:,} nodes, s": lambda: bench.pottsbp.detect(large.path).solve_seconds,
    }
    times = interleave(bench.repeats, timers)
    short, long = times.values()
    ratio = Figure(long.value / short.value, ".1f", most=14)
    return [Table("growth", [{"Graph": "power-law", **times, "Ratio": ratio}])]


def reading(bench: Bench) -> list[Table]:
    """An edge list to a graph in memory, against NetworKit's reader"""
    text = bench.planted(4).edges
    job = peers.Job(peers.PLM, text, bench.nodes, threads=bench.pottsbp.threads)
    timers = {
        "`pottsbp info`, s": lambda: bench.pottsbp.measure("info", text)[0],
        "NetworKit, s": lambda: peers.timed(job, 3600, peers.prepare_reading)[0],
    }
    times = interleave(bench.repeats, timers)
    ours, theirs = times.values()
    file = f"planted, q = 4, {text.stat().st_size / 1e6:.0f} MB"
    gain = Figure(theirs.value / ours.value, ".1f", least=3)
    return [Table("reading", [{"File": file, **times, "Times faster": gain}])]


def command_row(bench: Bench, graph: GraphFiles, flags: list[object]) -> Row:
    detect = bench.pottsbp.detect
    timers = {
        "1 thread, s": lambda: detect(graph.edges, *flags, threads=1).wall_seconds,
        "All threads, s": lambda: detect(graph.edges, *flags).wall_seconds,
    }
    times = interleave(bench.repeats, timers)
    one, every = times.values()
    return {**times, "Times faster": bench.thread_gain(one.value / every.value, 1.5)}


def threads(bench: Bench) -> list[Table]:
    """The whole command, from text to labels, on all threads against one"""
    modes = bench.modes().items()
    rows: list[Row] = [{"Run": name, **command_row(bench, *mode)} for name, mode in modes]
    return [Table("threads", rows, [column_as_row(rows, "Times faster")])]


def deterministic_row(bench: Bench, graph: GraphFiles, flags: list[object]) -> Row:
    detect = bench.pottsbp.detect
    timers = {
        "Default, s": lambda: detect(graph.path, *flags).solve_seconds,
        "Deterministic, s": lambda: detect(graph.path, *flags, "--deterministic").solve_seconds,
    }
    times = interleave(bench.repeats, timers)
    usual, fixed = times.values()
    return {**times, "Ratio": Figure(fixed.value / usual.value, ".2f", most=1.5)}


def deterministic(bench: Bench) -> list[Table]:
    """Solves with --deterministic against the default"""
    rows = [{"Run": name, **deterministic_row(bench, *m)} for name, m in bench.modes().items()]
    return [Table("deterministic", rows, [column_as_row(rows, "Ratio")])]


def memory(bench: Bench) -> list[Table]:
    """The peak memory of the whole command, with dense messages"""
    rows: list[Row] = []
    for q in PLANTED:
        run = bench.pottsbp.detect(bench.planted(q).edges, "-q", q)
        directed = 2 * run.summary["edges"]
        beyond_rows = (run.peak_bytes - 4 * q * run.summary["nodes"]) / directed
        rows.append(
            {
                "Planted": f"q = {q}",
                "Peak, MB": Figure(run.peak_bytes / 1e6, ",.0f"),
                "Bytes per directed edge": Figure(run.peak_bytes / directed, ".1f"),
                "Without one row per node": Figure(beyond_rows, ".1f", most=8 * q + 16),
            }
        )
    return [Table("memory", rows, without_columns(rows, "Without one row per node"))]


def scale(bench: Bench) -> list[Table]:
    """100M edges against 10M, from text to labels; needs 3 GB of temporary files"""
    rows: list[Row] = []
    costs = []
    for factor, repeats in ((1.25, bench.repeats), (12.5, 1)):
        graph = bench.planted(4, factor)
        runs = [bench.pottsbp.detect(graph.edges, "-q", 4) for _ in range(repeats)]
        cost = median_of([1e9 * r.solve_seconds / r.summary["message_updates"] for r in runs])
        costs.append(cost.value)
        scores = json.loads(bench.pottsbp("score", runs[-1].labels, graph.truth, "--json"))
        rows.append(
            {
                "Edges": f"{runs[0].summary['edges'] / 1e6:.1f}M",
                "Whole command, s": median_of([run.wall_seconds for run in runs]),
                "Solve, s": median_of([run.solve_seconds for run in runs]),
                "Peak, GB": Figure(max(run.peak_bytes for run in runs) / 1e9, ".2f"),
                "Accuracy": Figure(scores["accuracy"]),
                "ns per update": cost,
                "÷ first row": Figure(costs[-1] / costs[0], ".2f", most=2) if rows else "",
            }
        )
    return [Table("scale", rows, without_columns(rows, "÷ first row", "Accuracy"))]


def server_graphs(bench: Bench) -> dict[str, GraphFiles]:
    made = {"power-law": bench.power_law(), "planted, q = 4": bench.planted(4)}
    return {name: real_graph(name) for name in LARGE_REAL} | made


def ceilings(bench: Bench) -> list[Table]:
    """The most that 64 cores could gain, from the times of all tasks on one"""
    program = driver.find_program("bp_bench", bench.programs)
    graphs = server_graphs(bench).items()
    rows = [server.ceiling_row(program, name, graph, bench.repeats) for name, graph in graphs]
    return [Table("ceilings", rows)]


def thread_memory(bench: Bench) -> list[Table]:
    """The peak memory of the whole command on 256 threads against 2"""
    ring = ring_of_cliques(bench.pottsbp.scratch, bench.nodes, 4)
    graphs = server_graphs(bench) | {f"ring of {bench.nodes:,} cliques of 4": ring}
    rows = [server.memory_row(bench.pottsbp, *named, bench.repeats) for named in graphs.items()]
    return [Table("thread_memory", rows)]


def main() -> int:
    every = (
        real,
        labelled,
        faint,
        planted,
        growth,
        sweeps,
        reading,
        threads,
        deterministic,
        memory,
        ceilings,
        thread_memory,
        scale,
    )
    sections = {section.__name__: section for section in every}
    parser = driver.make_parser(__doc__, sections)
    add = parser.add_argument
    add("--nodes", type=driver.positive, default=10**6, help="of planted graphs (default: 1e6)")
    add("--repeats", type=driver.positive, default=3, help="default: 3")
    add("--peer-limit", type=float, default=40, metavar="S", help="stops a peer (default: 40)")
    add("--gve", type=Path, metavar="FILE", help="a GVE-Leiden program with as many threads")
    add("--plots", type=Path, metavar="DIR", help="write bar charts here")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="pottsbp-speed-") as scratch:
        program = driver.find_program("pottsbp", arguments.bin)
        pottsbp = Command(program, arguments.threads, Path(scratch))
        gve_program = arguments.gve and driver.find_program(str(arguments.gve.resolve()), None)
        bench = Bench(
            pottsbp,
            arguments.bin,
            arguments.nodes,
            arguments.repeats,
            arguments.peer_limit,
            gve_program,
        )
        versions = [peers.version(peers.PLM), peers.version(peers.LEIDEN)]
        machine = driver.describe_machine(pottsbp, versions)
        tables = driver.run_sections(sections, bench, arguments, machine)
    if arguments.plots:
        from harness.plots import write_plots

        write_plots(tables, arguments.plots, machine)
    return driver.judge_targets(tables)


if __name__ == "__main__":
    sys.exit(main())
