import random

import igraph
import pytest
from command_line import run, run_json, write_table
from scipy.optimize import linear_sum_assignment
from sklearn import metrics


@pytest.mark.parametrize("seed", range(6))
def test_scores_agree_with_scikit_learn_and_igraph(seed):
    rng = random.Random(seed)
    nodes = rng.randint(20, 300)
    truth = [rng.randrange(2 + seed) for _ in range(nodes)]
    found = [label if rng.random() < 0.7 else rng.randrange(9) for label in truth]
    edges = sorted({tuple(sorted(rng.sample(range(nodes), 2))) for _ in range(3 * nodes)})
    weights = [rng.uniform(0.1, 5) if seed % 2 else 1 for _ in edges]
    shuffled = rng.sample(range(nodes), nodes)
    write_table("found.tsv", [(f"n{node}", found[node]) for node in range(nodes)])
    write_table("truth.tsv", [(f"n{node}", f"team{truth[node]}") for node in shuffled])
    write_table("g.tsv", [(f"n{u}", f"n{v}", w) for (u, v), w in zip(edges, weights, strict=True)])

    overlap = metrics.cluster.contingency_matrix(truth, found)
    expected = {
        "nodes": nodes,
        "found_communities": len(set(found)),
        "true_communities": len(set(truth)),
        "ami": metrics.adjusted_mutual_info_score(truth, found),
        "nmi": metrics.normalized_mutual_info_score(truth, found),
        "ari": metrics.adjusted_rand_score(truth, found),
        "accuracy": overlap[linear_sum_assignment(overlap, maximize=True)].sum() / nodes,
        "modularity": igraph.Graph(nodes, edges).modularity(found, weights),
    }
    scores = run_json("score found.tsv truth.tsv --graph g.tsv")
    assert {name: scores[name] for name in expected} == pytest.approx(expected, abs=1e-9)


def test_merging_two_of_four_groups_halves_newmans_accuracy():
    write_table("truth.tsv", [(node, node // 5) for node in range(20)])
    write_table("found.tsv", [(node, max(node // 5, 1)) for node in range(20)])
    scores = run_json("score found.tsv truth.tsv")
    assert (scores["accuracy"], scores["newman_accuracy"]) == (0.75, 0.5)


def test_nodes_of_only_one_file_are_counted_and_left_out():
    write_table("found.tsv", [(1, 0), (2, 0), (3, 1), (4, 2)])
    write_table("truth.tsv", [(3, 0), (2, 1), (1, 1), (5, 0), (6, 1)])
    expected = {"nodes": 3, "only_in_found": 1, "only_in_truth": 2, "found_communities": 2}
    assert (expected | {"accuracy": 1}).items() <= run_json("score found.tsv truth.tsv").items()
    warnings = run("score found.tsv truth.tsv").stderr
    assert "1 node that only found.tsv has" in warnings
    assert "2 nodes that only truth.tsv has" in warnings


def test_files_with_no_node_in_common_are_refused():
    write_table("found.tsv", [(1, 0), (2, 1)])
    done = run("score found.tsv -", input="3 0\n4 1\n", code=1)
    assert "no node in common" in done.stderr


def test_modularity_needs_a_label_for_every_linked_node():
    write_table("found.tsv", [(1, 0), (2, 1)])
    done = run("score found.tsv found.tsv --graph -", input="1 2\n2 3\n", code=1)
    assert "node '3'" in done.stderr


def test_each_file_may_have_its_own_label_column():
    rows = [(node, node // 4, node // 2) for node in range(8)]
    write_table("levels.tsv", [("node", "level_1", "level_2"), *rows])
    write_table("staff.tsv", [("id", "floor", "team"), *rows])
    assert run("score levels.tsv staff.tsv").stderr.count("--label-column") == 2
    done = run("score levels.tsv staff.tsv --label-column level_2 --label-column team")
    assert done.stderr == ""
    scores = run_json("score --label-column level_1 --label-column team levels.tsv staff.tsv")
    assert (scores["found_communities"], scores["true_communities"]) == (2, 4)
    assert run_json("score levels.tsv staff.tsv --label-column 3")["found_communities"] == 4
    assert "once for each" in run("score a b", "--label-column 2 " * 3, code=2).stderr


def test_the_column_of_the_nodes_can_be_named():
    write_table("found.tsv", [("node", "community"), (1, 0), (2, 1), (3, 0)])
    staff = [("employee", "name", "team"), (1, "Ann", 5), (2, "Bob", 6), (3, "Cy", 5)]
    write_table("staff.tsv", staff)
    assert "--node-column" in run("score found.tsv staff.tsv --label-column team", code=1).stderr
    flags = "--label-column team --node-column employee"
    assert run_json("score found.tsv staff.tsv", flags)["accuracy"] == 1
    pinned = run("detect - --pin staff.tsv", flags, input="1 2\n2 3\n").stdout
    assert [line.split()[1] for line in pinned.splitlines()[1:]] == ["5", "6", "5"]
