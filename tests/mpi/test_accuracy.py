import collections
import json
import math
import random
from pathlib import Path

import pytest
from ranks import alone, detect, score, summary_of, table, write_rows

CLEAR = "-n 20000 --mean-degree 12 --ratio 0.2"
# The thresholds are at ratios of 0.268 and 0.266.
FAINT_2 = "-n 40000 --mean-degree 3 --ratio 0.2"
FAINT_4 = "-n 30000 --mean-degree 6 --ratio 0.22"


def accuracy(ranks, *arguments):
    summary = summary_of(ranks, "graph.txt", *arguments)
    assert summary["status"] == "converged"
    return score("truth.tsv")["accuracy"]


@pytest.mark.parametrize(
    ("ranks", "graph", "q", "order"),
    [
        (1, CLEAR, 4, ""),
        (3, CLEAR, 6, "--no-shuffle"),
        (4, FAINT_2, 2, ""),
        (2, FAINT_2, 2, "--no-shuffle"),
        (3, FAINT_4, 4, ""),
        (4, FAINT_4, 4, "--no-shuffle"),
    ],
)
def test_as_accurate_as_one_process(ranks, graph, q, order):
    alone("generate planted", graph, "-q", q, order, "-o graph.txt --labels truth.tsv")
    expected = accuracy(None, "-q", q)
    assert expected > 1 / q + 0.15
    assert accuracy(ranks, "-q", q) == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize("flags", ["--model uniform", "--method mean-field --threads 2"])
def test_models_with_weights_that_alone_tell_the_groups(flags):
    chance = random.Random(1)
    pairs = [chance.sample(range(3000), 2) for _ in range(30000)]
    write_rows("graph.txt", [(a, b, 5 if a % 3 == b % 3 else 0.2) for a, b in pairs])
    write_rows("truth.tsv", [(node, node % 3) for node in range(3000)])
    assert accuracy(3, "-q 3", flags) > 0.99


def test_chooses_q_and_writes_what_one_process_does(planted):
    graph = planted / "graph.txt"
    expected = summary_of(None, graph)
    rows = table("found.tsv")
    found = summary_of(3, graph, "--max-q 8 --marginals marginals.tsv")

    assert list(found) == [
        *expected,
        "ranks",
        "bytes_per_sweep",
        "resumed_sweeps",
        "bytes_per_contraction",
        "bytes_sent",
    ]
    assert (found["communities"], found["ranks"], found["resumed_sweeps"]) == (4, 3, 0)
    for key in ("nodes", "edges", "weighted", "status", "disconnected_communities"):
        assert found[key] == expected[key]
    for key in ("mean_confidence", "modularity", "log_likelihood", "evidence", "j", "j_prime"):
        assert found[key] == pytest.approx(expected[key], rel=0.01)
    labels = table("found.tsv")
    assert [row[0] for row in labels] == [row[0] for row in rows]
    sizes = collections.Counter(int(row[1]) for row in labels)
    assert [sizes[community] for community in range(4)] == sorted(sizes.values(), reverse=True)
    marginals = collections.defaultdict(list)
    for row in table("marginals.tsv"):
        marginals[row[0]].append(row)
    assert [entries[0] for entries in marginals.values()] == labels
    for entries in marginals.values():
        assert math.fsum(float(entry[2]) for entry in entries) == pytest.approx(1, abs=1e-4)


def test_counts_the_bytes_of_dense_rows(planted):
    found = summary_of(3, planted / "graph.txt", "-q 4 --model uniform")
    # Nearly every node is a ghost of both other ranks, with four floats.
    assert 0.95 < found["bytes_per_sweep"] / (4000 * 2 * 16) <= 1
    assert found["bytes_sent"] > found["sweeps"] * found["bytes_per_sweep"]


def test_many_communities_with_their_levels_and_a_warm_start(many_groups):
    graph, truth = many_groups / "graph.txt", many_groups / "truth.tsv"
    expected = summary_of(None, graph)
    found = summary_of(3, graph, "--levels levels.csv")
    assert found["communities"] == pytest.approx(expected["communities"], rel=0.03)
    assert found["communities"] > 256 and found["disconnected_communities"] == 0
    assert score(truth)["ami"] > 0.99
    assert 0 < sum(found["bytes_per_contraction"]) < found["bytes_sent"]

    header, *rows = (line.split(",") for line in Path("levels.csv").read_text().splitlines())
    assert header == ["node", *(f"level_{n + 1}" for n in range(len(found["levels"])))]
    labels = table("found.tsv")
    assert [[row[0], row[found["level"]]] for row in rows] == [row[:2] for row in labels]

    # The numbers are kept, and a node that has gone is skipped.
    start = [(node, 3 * int(label) + 5) for node, label, _ in labels]
    write_rows("init.txt", [*start[100:], (10**9, 0)])
    done = detect(2, graph, "--init init.txt -o found.tsv --summary -")
    assert f"labels of {len(start) - 100:,} nodes; skipped 1 node" in done.stderr
    assert json.loads(done.stdout)["start"] == "warm"
    kept = sum(int(row[1]) == old for row, (_, old) in zip(table("found.tsv"), start, strict=True))
    assert kept > 0.99 * len(start)


def test_max_q_caps_the_choice(planted):
    assert summary_of(2, planted / "graph.txt", "--max-q 2")["communities"] == 2


def test_finds_nothing_in_a_random_graph():
    alone("generate planted -n 20000 --ratio 1 -o graph.txt")
    found = summary_of(2, "graph.txt")
    assert (found["status"], found["communities"]) == ("no_structure", 1)


def test_numbers_follow_pins_that_different_ranks_hold(planted):
    truth = dict(table(planted / "truth.tsv"))
    numbers = {"0": "7", "1": "3", "2": "12", "3": "0"}
    # The pins of each group lie in another quarter of the ids.
    pins = [
        (node, numbers[group])
        for node, group in truth.items()
        if int(node) // 1000 == int(group) and int(node) % 1000 < 30
    ]
    write_rows("pins.txt", pins)
    summary_of(4, planted / "graph.txt", "-q 4 --pin pins.txt")
    found = {row[0]: row[1:] for row in table("found.tsv")}
    assert all(found[node] == [number, "1"] for node, number in pins)
    assert sum(found[node][0] == numbers[group] for node, group in truth.items()) > 0.99 * 4000


def test_deterministic_at_any_thread_count(planted):
    outputs = {
        detect(2, planted / "graph.txt", "-q 4 --deterministic --threads", threads).stdout
        for threads in (1, 3)
    }
    assert len(outputs) == 1
