#!/usr/bin/env python3
"""Scores and times classify, features and neighbors, and prints tables with their targets.

It needs the Python package. The real graphs come from the folder POTTSBP_DATA; see bench/README.md.
"""

import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import Any

import numpy as np
import pottsbp
from harness import calibration, driver, graphs, labelled, spreading
from harness.command import Command
from harness.tables import Figure, Row, Table
from harness.timing import interleave
from scipy.sparse import load_npz
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import adjusted_mutual_info_score

ATTRIBUTED = (
    *("cora", "citeseer", "dblp-citation", "amazon-photo", "blogcatalog"),
    *("webkb-cornell", "webkb-texas", "starmap-mpfc-bz5", "osmfish"),
)
# The most that the mean confidence may differ from the accuracy.
AMOUNTS = {"5 a class": 0.1, "10%": 0.05}


@dataclass(frozen=True)
class Bench:
    pottsbp: Command
    seeds: range


@dataclass(frozen=True)
class Case:
    name: str
    matrix: Any
    truth: np.ndarray
    features: Any

    def split(self, amount: str, seed: int) -> tuple[np.ndarray, np.ndarray]:
        """The known nodes, and the others that have a label."""
        nodes = np.random.default_rng(seed).permutation(np.flatnonzero(self.truth >= 0))
        known = nodes[: len(nodes) // 10]
        if amount != "10%":
            labels = self.truth[nodes]
            known = np.concatenate([nodes[labels == label][:5] for label in np.unique(labels)])
        return known, np.setdiff1d(nodes, known)

    def classify(self, known: np.ndarray, features: Any = None) -> pottsbp.Classification:
        labels = dict(zip(known.tolist(), self.truth[known].tolist(), strict=True))
        return pottsbp.classify(self.matrix, labels, features=features)

    def accuracy(self, labels: np.ndarray, nodes: np.ndarray) -> float:
        return float((labels[nodes] == self.truth[nodes]).mean())


def cases(folder: str, names: tuple[str, ...]) -> Iterator[Case]:
    for name in names:
        stem = graphs.data_folder() / folder / name
        if not Path(f"{stem}.edges.gz").exists():
            raise graphs.MissingData(f"{stem}.edges.gz does not exist")
        matrix = spreading.adjacency(Path(f"{stem}.edges.gz"))
        truth = graphs.read_labels(Path(f"{stem}.labels.gz"), matrix.shape[0])
        features = load_npz(f"{stem}.features.npz").tocsr() if folder == "attributed" else None
        yield Case(name, matrix, truth, features)


def known(bench: Bench) -> list[Table]:
    """classify on the real graphs of 200 nodes or more and up to 50 classes"""
    chosen = [
        case
        for case in cases("graphs", labelled.NAMES)
        if len(case.truth) >= 200 and len(np.unique(case.truth[case.truth >= 0])) <= 50
    ]
    rows: list[Row] = []
    for amount, most_gap in AMOUNTS.items():
        runs = []
        for case, seed in ((case, seed) for case in chosen for seed in bench.seeds):
            nodes, others = case.split(amount, seed)
            result = case.classify(nodes)
            accuracy = case.accuracy(result.labels, others)
            poisson = spreading.poisson_learning(case.matrix, nodes, case.truth[nodes])
            largest = case.truth == np.bincount(case.truth[others]).argmax()
            some = nodes[largest[nodes]]
            ranks = case.classify(some).confidence, spreading.pagerank_per_degree(case.matrix, some)
            runs.append(
                (
                    accuracy,
                    case.accuracy(poisson, others),
                    abs(result.confidence[others].mean() - accuracy),
                    *(calibration.auroc(scores[others], largest[others]) for scores in ranks),
                )
            )
        ours, theirs, gap, ranking, pagerank = (fmean(column) for column in zip(*runs, strict=True))
        rows.append(
            {
                f"Known, in {len(chosen)} graphs": amount,
                "Accuracy": Figure(ours, least=theirs + 0.01),
                "Poisson learning's": Figure(theirs),
                "Gap to the confidence": Figure(gap, most=most_gap),
                "AUROC, one class": Figure(ranking, least=pagerank),
                "PageRank's": Figure(pagerank),
            }
        )
    return [Table("known", rows)]


def feature_scores(case: Case, seed: int) -> dict[str, float]:
    def ami(features: Any) -> float:
        labels = pottsbp.detect(case.matrix, features=features, seed=seed).labels
        return adjusted_mutual_info_score(case.truth[case.truth >= 0], labels[case.truth >= 0])

    nodes, others = case.split("10%", seed)
    regression = LogisticRegression(max_iter=300).fit(case.features[nodes], case.truth[nodes])
    return {
        "AMI": ami(case.features),
        "AMI without": ami(None),
        "AMI, shuffled": ami(
            case.features[np.random.default_rng(seed).permutation(len(case.truth))]
        ),
        "Accuracy": case.accuracy(case.classify(nodes, case.features).labels, others),
        "Accuracy without": case.accuracy(case.classify(nodes).labels, others),
        "Logistic regression's": case.accuracy(regression.predict(case.features), others),
    }


def features(bench: Bench) -> list[Table]:
    """detect, and classify from 10% of the labels, on graphs with features"""
    scores = {
        case.name: [feature_scores(case, seed) for seed in bench.seeds]
        for case in cases("attributed", ATTRIBUTED)
    }
    scores["mean"] = [run for runs in scores.values() for run in runs]
    rows: list[Row] = []
    for name, runs in scores.items():
        mean = {key: fmean(run[key] for run in runs) for key in runs[0]}
        rival = max(mean["Accuracy without"], mean["Logistic regression's"])
        least = {"AMI": 0.5, "AMI, shuffled": mean["AMI without"] - 0.02, "Accuracy": rival}
        cells = {
            k: Figure(v, ".2f", least.get(k) if name == "mean" else None) for k, v in mean.items()
        }
        rows.append({"Graph": name, **cells})
    return [Table("features", rows)]


def speed(bench: Bench) -> list[Table]:
    """Solves of a power-law graph of 10M edges, whose communities fall into 10 classes"""
    files = graphs.generated(bench.pottsbp, "lfr", nodes=10**6, mean_degree=20, mixing=0.3)
    graph, truth = pottsbp.read_graph(files.path), graphs.read_labels(files.truth) % 10
    random = np.random.default_rng(1)
    values = random.standard_normal((len(truth), 50), np.float32)
    values += random.standard_normal((10, 50), np.float32)[truth] / 2
    few, many = ({node: truth[node] for node in range(count)} for count in (50, 10_000))

    def timer(solve: Callable[..., Any], *labels: Any, **options: Any) -> Callable[[], float]:
        return lambda: solve(graph, *labels, **options).summary["seconds"]["solve"]

    runs = {
        "`detect`": (timer(pottsbp.detect), None),
        "`classify`, 50 known": (timer(pottsbp.classify, few), 5),
        "`classify`, 10,000 known": (timer(pottsbp.classify, many), 5),
        "The same with 50 features": (timer(pottsbp.classify, many, features=values), 10),
        "`detect` with 50 features": (timer(pottsbp.detect, features=values), 10),
    }
    times = interleave(len(bench.seeds), {name: run for name, (run, _) in runs.items()})
    ratios = {name: seconds.value / times["`detect`"].value for name, seconds in times.items()}
    rows: list[Row] = [
        {"Run": name, "Seconds": times[name], "÷ `detect`": Figure(ratios[name], ".1f", most=most)}
        for name, (_, most) in runs.items()
    ]
    return [Table("speed", rows)]


def neighbors(bench: Bench) -> list[Table]:
    """The 15 nearest of 100,000 points of 50 dimensions"""
    random = np.random.default_rng(1)
    noise = random.standard_normal((100_000, 50), np.float32)
    centres = 2 * random.standard_normal((100, 50), np.float32)
    kinds = {"100 clusters": noise + centres[random.integers(100, size=len(noise))], "noise": noise}
    source, edges = bench.pottsbp.scratch / "points.npy", bench.pottsbp.scratch / "near.txt"
    rows: list[Row] = []
    for name, points in kinds.items():
        np.save(source, points)
        start = time.monotonic()
        bench.pottsbp("neighbors", source, "-o", edges, "--threads", bench.pottsbp.threads)
        seconds = time.monotonic() - start
        found = spreading.adjacency(edges)[:300].toarray()
        gaps = (points**2).sum(axis=1) - 2 * points[:300] @ points.T
        recall = np.take_along_axis(found, np.argsort(gaps)[:, 1:16], axis=1).mean()
        rows.append(
            {
                "Points": name,
                "Seconds": Figure(seconds, ".0f"),
                "Recall": Figure(recall, least=0.95),
            }
        )
    return [Table("neighbors", rows)]


def main() -> int:
    sections = {section.__name__: section for section in (known, features, speed, neighbors)}
    parser = driver.make_parser(__doc__, sections)
    parser.add_argument("--seeds", type=driver.positive, default=2, help="default: 2")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", pottsbp.DetectionWarning)
    with tempfile.TemporaryDirectory(prefix="pottsbp-side-") as scratch:
        program = driver.find_program("pottsbp", arguments.bin)
        command = Command(program, arguments.threads, Path(scratch))
        # The constants were chosen on lower seeds.
        bench = Bench(command, range(100, 100 + arguments.seeds))
        machine = driver.describe_machine(command, [])
        return driver.judge_targets(driver.run_sections(sections, bench, arguments, machine))


if __name__ == "__main__":
    sys.exit(main())
