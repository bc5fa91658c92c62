"""How often a label is right, by the confidence that it was given."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.stats import mannwhitneyu

from .graphs import UNLABELLED, read_columns, read_labels
from .tables import Figure, Row

BANDS = {
    "below 0.5": 0,
    "0.5 to 0.7": 0.5,
    "0.7 to 0.9": 0.7,
    "0.9 to 0.99": 0.9,
    "0.99 and more": 0.99,
}


@dataclass(frozen=True)
class Outcome:
    """Of one run, for each node that has a true label."""

    confidence: np.ndarray
    right: np.ndarray


def judge(found_file: Path, truth_file: Path, one_to_one: bool) -> Outcome:
    """A community stands for the true group that the best one-to-one matching gives it, or else
    for the true group of most of its nodes."""
    labels, confidence = read_columns(found_file)
    truth = read_labels(truth_file, len(labels))
    known = truth != UNLABELLED
    found, truth = labels[known].astype(np.int64), truth[known]
    overlap = np.zeros((found.max() + 1, truth.max() + 1))
    np.add.at(overlap, (found, truth), 1)
    meaning = overlap.argmax(axis=1)
    if one_to_one:
        communities, groups = linear_sum_assignment(overlap, maximize=True)
        meaning[:] = -1
        meaning[communities] = groups
    return Outcome(confidence[known], meaning[found] == truth)


def auroc(trust: np.ndarray, right: np.ndarray) -> float:
    """The chance that a right node has more trust than a wrong one. Ties count as half."""
    return mannwhitneyu(trust[right], trust[~right]).statistic / (right.sum() * (~right).sum())


def band_rows(name: str, outcomes: list[Outcome]) -> list[Row]:
    """Each run has the same weight, whatever the size of its graph."""
    confidence = np.concatenate([outcome.confidence for outcome in outcomes])
    right = np.concatenate([outcome.right for outcome in outcomes])
    weight = np.concatenate([np.full(len(o.right), 1 / len(o.right)) for o in outcomes])
    bands = np.digitize(confidence, list(BANDS.values())) - 1
    rows: list[Row] = []
    for band, label in enumerate(BANDS):
        inside = weight * (bands == band)
        if inside.any():
            rows.append(
                {
                    "Runs": name,
                    "Confidence": label,
                    "Share of nodes": Figure(inside.sum() / len(outcomes), ".1%"),
                    "Mean confidence": Figure(np.average(confidence, weights=inside)),
                    "Right": Figure(np.average(right, weights=inside)),
                }
            )
    return rows
