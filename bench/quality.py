#!/usr/bin/env python3
"""Scores pottsbp, with default options, beside igraph, NetworKit and Infomap, and prints Markdown
tables with their targets.

Figures are means over the seeds, which also make the generated graphs. The real graphs come from
the folder POTTSBP_DATA; see bench/README.md.
"""

import csv
import sys
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

import numpy as np
from harness import calibration, driver, graphs, labelled
from harness.command import Command
from harness.graphs import GraphFiles, generated, real_graph
from harness.peer_scores import PeerScores
from harness.peers import INFOMAP, LEIDEN, PLM, version
from harness.tables import Figure, Row, Table, column_as_row, without_columns
from scipy.sparse import coo_matrix, csgraph

PEERS = (LEIDEN, PLM, INFOMAP)
LEAST_MEAN_AMI = {
    "all": {"pottsbp": 0.64, "With `-q`": 0.655, "Best level": 0.685},
    "the first": {"pottsbp": 0.645, "With `-q`": 0.65, "Best level": 0.675},
    "dense": {"pottsbp": 0.62},
}
CLEAR = ("graphchallenge-1k", "graphchallenge-5k", "graphchallenge-50k", "lfr-1000-mu0.2")
# (q, mean degree, p_out / p_in): the accuracy of BP with the true parameters, over all nodes.
FAINT = {
    (2, 3, 0.2): 0.742,
    (4, 6, 0.22): 0.658,
    (4, 16, 0.38): 0.688,
    (10, 12, 0.12): 0.915,
    (50, 20, 0.025): 0.996,
}
# Nodes: graphs for each seed and mean degree. Small graphs are the likeliest to fool a test.
NULL_SIZES = {200: 5, 1000: 3, 10_000: 1, 100_000: 1}
NULL_DEGREES = (3, 5, 10, 20)
LEIDEN_FINDS = "Leiden's communities at degree 10"

Seeded = list[tuple[GraphFiles, int]]


@dataclass(frozen=True)
class Bench:
    pottsbp: Command
    peers: PeerScores
    seeds: range
    shown: list[str]  # The peers. Leiden is the first, since targets refer to it.

    def same(self, graph: GraphFiles) -> Seeded:
        return [(graph, seed) for seed in self.seeds]

    def shuffled(self, name: str) -> Seeded:
        return [(labelled.shuffled(name, s, self.pottsbp.scratch), s) for s in self.seeds]

    def fresh(self, kind: str, **options: float) -> Seeded:
        return [(generated(self.pottsbp, kind, **options, seed=s), s) for s in self.seeds]

    def faint(self, q: int, degree: int, ratio: float) -> Seeded:
        return self.fresh("planted", nodes=100_000, groups=q, mean_degree=degree, ratio=ratio)

    def ours(self, cases: Seeded, *flags: object) -> dict[str, float]:
        detect, score = self.pottsbp.detect, self.pottsbp.score
        return means(
            score(detect(g.path, *flags, "--seed", s).labels, g.truth, g.partial) for g, s in cases
        )

    def theirs(self, peer: str, cases: Seeded, resolution: float = 1) -> dict[str, float]:
        return means(self.peers.get(peer, graph, seed, resolution) for graph, seed in cases)

    def peer_cells(self, cases: Seeded, score: str = "ami", style: str = ".3f") -> Row:
        return {peer: Figure(self.theirs(peer, cases)[score], style) for peer in self.shown}


def means(records: Iterable[dict[str, float]]) -> dict[str, float]:
    listed = list(records)
    return {key: fmean(record[key] for record in listed) for key in listed[0]}


def true_q(graph: GraphFiles) -> int:
    return len(set(graphs.read_labels(graph.truth)) - {graphs.UNLABELLED})


def recorded_leiden() -> dict[str, float]:
    """An earlier run's AMI by graph, if the data folder has one."""
    path = graphs.data_folder() / "peer-scores.tsv"
    lines = path.read_text().splitlines() if path.exists() else []
    return {row["graph"]: float(row["leiden"]) for row in csv.DictReader(lines, delimiter="\t")}


def family_table(amis: dict[str, dict[str, float]]) -> Table:
    ages = {"the first": labelled.FIRST_NAMES, "the later": labelled.LATER_NAMES}
    subsets = {"all": labelled.NAMES, **ages, **labelled.FAMILIES}
    rows: list[Row] = []
    for subset, names in subsets.items():
        least = LEAST_MEAN_AMI.get(subset, {})
        overall = means(amis[name] for name in names)
        cells = {tool: Figure(mean, least=least.get(tool)) for tool, mean in overall.items()}
        rows.append({"Graphs": subset, "Count": str(len(names)), **cells})
    return Table("families", rows)


def ranking_table(runs: list[labelled.Scores]) -> Table:
    """Of the runs that have wrong nodes."""
    mixed = [(run.outcome, run.share_inside) for run in runs if not run.outcome.right.all()]
    baseline = fmean(calibration.auroc(inside, outcome.right) for outcome, inside in mixed)
    ours = fmean(calibration.auroc(outcome.confidence, outcome.right) for outcome, _ in mixed)
    sure = fmean((outcome.confidence[~outcome.right] >= 0.99).mean() for outcome, _ in mixed)
    row: Row = {
        "AUROC of the confidence": Figure(ours, least=baseline + 0.025),
        "AUROC of the share of weight inside": Figure(baseline),
        "Wrong nodes with 0.99 or more": Figure(sure, ".0%", most=0.35),
    }
    return Table("ranking", [row])


def real(bench: Bench) -> list[Table]:
    """AMI on 57 real graphs with labels, and how well confidence ranks the wrong nodes"""
    rows: list[Row] = []
    amis = {}
    all_runs = []
    for name in labelled.NAMES:
        cases = bench.shuffled(name)
        groups = true_q(cases[0][0])
        runs = [labelled.score_default_run(bench.pottsbp, *case) for case in cases]
        all_runs += runs
        ami = amis[name] = {
            "pottsbp": fmean(run.ami for run in runs),
            "With `-q`": bench.ours(cases, "-q", groups)["ami"],
            "Best level": fmean(run.best_level_ami for run in runs),
            **{peer: bench.theirs(peer, cases)["ami"] for peer in bench.shown},
        }
        row: Row = {"Graph": name, "Groups": str(groups)}
        row["Found"] = Figure(fmean(run.communities for run in runs), ",.0f")
        row |= {tool: Figure(value) for tool, value in ami.items()}
        leiden = max(ami[LEIDEN], recorded_leiden().get(name, 0))
        rows.append(row | {"pottsbp": Figure(ami["pottsbp"], least=leiden - 0.08)})
    by_lead = sorted(amis, key=lambda name: amis[name]["pottsbp"] - amis[name][LEIDEN])
    extremes = [rows[labelled.NAMES.index(name)] for name in by_lead[:6] + by_lead[-4:]]
    digest = without_columns(extremes, "Best level", PLM, INFOMAP)
    return [family_table(amis), Table("real", rows, digest), ranking_table(all_runs)]


def clear(bench: Bench) -> list[Table]:
    """AMI on published synthetic graphs with clear groups"""
    rows: list[Row] = []
    for name in CLEAR:
        cases = bench.same(real_graph(name))
        ours = Figure(bench.ours(cases)["ami"], least=0.995)
        rows.append({"Graph": name, "pottsbp": ours, **bench.peer_cells(cases)})
    return [Table("clear", rows, [column_as_row(rows, "pottsbp")])]


def score_faint(bench: Bench, graph: GraphFiles, seed: int, q: int) -> dict[str, float]:
    run = bench.pottsbp.detect(graph.path, "--seed", seed)
    outcome = calibration.judge(run.labels, graph.truth, one_to_one=True)
    ends, _ = graphs.read_edges(graph.edges)
    matrix = coo_matrix((np.ones(len(ends)), tuple(ends.T)), shape=(len(outcome.right),) * 2)
    _, component = csgraph.connected_components(matrix, directed=False)
    giant = component == np.bincount(component).argmax()
    return {
        "true q": len(set(graphs.read_labels(run.labels)[giant])) == q,
        "accuracy": outcome.right.mean(),
        "guessing": np.where(giant, outcome.right, 1 / q).mean(),
        "confidence": outcome.confidence.mean(),
    }


def planted(bench: Bench) -> list[Table]:
    """Accuracy and confidence on planted graphs with faint groups"""
    rows: list[Row] = []
    for (q, degree, ratio), optimal in FAINT.items():
        cases = bench.faint(q, degree, ratio)
        ours = means(score_faint(bench, graph, seed, q) for graph, seed in cases)
        gap = abs(ours["confidence"] - ours["accuracy"])
        rows.append(
            {
                "q, degree, ratio": f"{q}, {degree}, {ratio}",
                "Runs with the true q": Figure(ours["true q"], ".0%", least=1),
                "Accuracy": Figure(ours["accuracy"], least=optimal - 0.01),
                "With pieces at 1/q": Figure(ours["guessing"]),
                "Confidence": Figure(ours["confidence"]),
                "Gap": Figure(gap, most=0.02),
                **bench.peer_cells(cases, "accuracy"),
            }
        )
    return [Table("planted", rows, without_columns(rows, "Gap"))]


def power_law(bench: Bench) -> list[Table]:
    """AMI on graphs with 700 groups, against Leiden at its best resolution"""
    rows: list[Row] = []
    for degree, mixing in ((10, 0.5), (10, 0.7), (20, 0.5), (20, 0.7)):
        cases = bench.fresh("lfr", nodes=100_000, mean_degree=degree, mixing=mixing)
        resolution = bench.peers.best_resolution(*cases[0])
        tuned = bench.theirs(LEIDEN, cases, resolution)["ami"]
        ours = bench.ours(cases)
        rows.append(
            {
                "Degree, mixing": f"{degree}, {mixing}",
                "Groups": Figure(ours["true_communities"], ",.0f"),
                "Found": Figure(ours["found_communities"], ",.0f"),
                "pottsbp": Figure(ours["ami"], least=tuned - 0.01),
                "Leiden, tuned": Figure(tuned),
                "Its resolution": Figure(resolution, ".3g"),
                **bench.peer_cells(cases),
            }
        )
    return [Table("power_law", rows, without_columns(rows, "Its resolution"))]


def null_graph(bench: Bench, family: str, nodes: int, degree: int, seed: int) -> GraphFiles:
    options = {"nodes": nodes, "mean_degree": degree, "seed": seed}
    if family == "power-law":
        one_group = {"min_group_size": nodes, "max_group_size": nodes}
        return generated(bench.pottsbp, "lfr", **options, **one_group)
    return generated(bench.pottsbp, "planted", **options, groups=1, ratio=1)


def null(bench: Bench) -> list[Table]:
    """How often graphs without communities get no_structure"""
    rows: list[Row] = []
    digest: list[Row] = []
    for family in ("Erdős–Rényi", "power-law"):
        verdicts = []
        counts = []
        for nodes, count in NULL_SIZES.items():
            row: Row = {"Graphs": f"{family}, {nodes:,} nodes"}
            seeds = range(1, count * len(bench.seeds) + 1)
            for degree in NULL_DEGREES:
                paths = {s: null_graph(bench, family, nodes, degree, s).path for s in seeds}
                runs = [bench.pottsbp.detect(path, "--seed", s) for s, path in paths.items()]
                right = [run.summary["status"] == "no_structure" for run in runs]
                row[f"Degree {degree}"] = f"{sum(right)} of {len(right)}"
                verdicts += right
            sample = null_graph(bench, family, nodes, 10, 1)
            found = bench.peers.get(LEIDEN, sample, 1)["found_communities"]
            counts.append(found)
            rows.append(row | {"All": "", LEIDEN_FINDS: str(found)})
        rows.append({"Graphs": family, "All": Figure(fmean(verdicts), ".1%", least=0.95)})
        digest.append(
            {
                "Graphs": family,
                "`no_structure`": f"{sum(verdicts)} of {len(verdicts)}",
                LEIDEN_FINDS: f"{min(counts)} to {max(counts)}",
            }
        )
    return [Table("null", rows, digest)]


def ring(bench: Bench) -> list[Table]:
    """A ring of 1,000 ten-cliques"""
    cases = bench.same(graphs.ring_of_cliques(bench.pottsbp.scratch, 1000, 10))
    ours = bench.ours(cases)
    measures = [
        ("Communities", "found_communities", ",.0f", 1000),
        ("Accuracy", "accuracy", ".4f", 1),
    ]
    rows: list[Row] = []
    for name, score, style, exact in measures:
        check = Figure(ours[score], style, least=exact, most=exact)
        rows.append({"Measure": name, "pottsbp": check, **bench.peer_cells(cases, score, style)})
    return [Table("ring", rows)]


def large(bench: Bench) -> list[Table]:
    """Status and peak memory on four large real graphs"""
    rows: list[Row] = []
    for name in graphs.LARGE_REAL:
        runs = [bench.pottsbp.detect(real_graph(name).path, "--seed", s) for s in bench.seeds]
        nodes, edges = runs[0].summary["nodes"], runs[0].summary["edges"]
        allowed = (128 * 2 * edges + 256 * nodes) / 1e6
        rows.append(
            {
                "Graph": name,
                "Nodes": f"{nodes:,}",
                "Edges": f"{edges:,}",
                "Status": ", ".join(sorted({f"`{run.summary['status']}`" for run in runs})),
                "Communities": Figure(fmean(run.summary["communities"] for run in runs), ",.0f"),
                "Peak, MB": Figure(max(run.peak_bytes for run in runs) / 1e6, ",.0f", most=allowed),
            }
        )
    return [Table("large", rows, without_columns(rows, "Status"))]


def outcomes_of(bench: Bench, cases: Seeded, given: bool) -> list[calibration.Outcome]:
    outcomes = []
    for graph, seed in cases:
        flags = ["-q", true_q(graph)] if given else []
        run = bench.pottsbp.detect(graph.path, "--seed", seed, *flags)
        outcomes.append(calibration.judge(run.labels, graph.truth, one_to_one=given))
    return outcomes


def confidence(bench: Bench) -> list[Table]:
    """How often labels are right, by their confidence"""
    real_ones = [bench.shuffled(name)[0] for name in labelled.NAMES]
    faint = [bench.faint(*setting)[0] for setting in FAINT]
    rows = calibration.band_rows("planted, `-q`", outcomes_of(bench, faint, given=True))
    rows += calibration.band_rows("real, `-q`", outcomes_of(bench, real_ones, given=True))
    rows += calibration.band_rows("real", outcomes_of(bench, real_ones, given=False))
    digest: dict[str, Row] = {band: {"Confidence": band} for band in calibration.BANDS}
    for row in rows:
        digest[str(row["Confidence"])][str(row["Runs"])] = row["Right"]
    return [Table("confidence", rows, list(digest.values()))]


def main() -> int:
    every = (real, clear, planted, power_law, null, ring, large, confidence)
    sections = {section.__name__: section for section in every}
    parser = driver.make_parser(__doc__, sections)
    parser.add_argument("--seeds", type=driver.positive, default=3, help="default: 3")
    parser.add_argument("--cache", type=Path, metavar="FILE", help="keeps the peers' scores")
    parser.add_argument("--without", nargs="+", choices=PEERS[1:], default=[], help="skips peers")
    arguments = parser.parse_args()
    shown = [peer for peer in PEERS if peer not in arguments.without]
    with tempfile.TemporaryDirectory(prefix="pottsbp-quality-") as scratch:
        program = driver.find_program("pottsbp", arguments.bin)
        pottsbp = Command(program, arguments.threads, Path(scratch))
        seeds = range(1, arguments.seeds + 1)
        bench = Bench(pottsbp, PeerScores(pottsbp, arguments.cache), seeds, shown)
        machine = driver.describe_machine(pottsbp, [version(peer) for peer in shown])
        return driver.judge_targets(driver.run_sections(sections, bench, arguments, machine))


if __name__ == "__main__":
    sys.exit(main())
