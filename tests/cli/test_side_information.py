"""classify, --features and neighbors, on files as people save them."""

import json
from pathlib import Path

import numpy as np
import pytest
from command_line import KARATE, edges_in, labels_in, rows, run, summary_of, write_table


def classes_from(text, flags=""):
    Path("known.txt").write_text(text)
    done = run("classify", KARATE, "--known known.txt", flags)
    return {row["node"]: row["label"] for row in rows(done.stdout)}, done.stderr


@pytest.mark.parametrize(
    "text",
    [
        "node,label\n1,Mr Hi\n34,John\n",
        "1\tMr Hi\n34\tJohn\n",
        'label;node;probability\r\n"Mr Hi";1;0,9\r\nJohn;34;\r\n',
        ",node,label\n0,1,Mr Hi\n1,2,\n2,34,John\n",
    ],
)
def test_known_labels_in_any_layout(text):
    labels, messages = classes_from(text)
    assert (labels["5"], labels["30"], len(labels)) == ("Mr Hi", "John", 34)
    assert "Warning" not in messages


def test_doubtful_known_labels_get_a_message():
    labels, messages = classes_from("node,label\n1,a\n2,NA\n99,a\n34,b\n")
    assert set(labels.values()) == {"a", "b"}
    assert '"99" on line 4' in messages and '"NA"' in messages
    assert "letter case" in classes_from("node,label\n1,a\n2,A\n")[1]
    for text, words in {
        "node,probability\n1,0.5\n": "no column of labels",
        "node,label\n1,a\n1,b\n": "line 3",
        "node,label,probability\n1,a,90\n": "from 0 to 1",
        "node,label\nx,a\n": 'no node "x"',
    }.items():
        Path("known.txt").write_text(text)
        assert words in run("classify", KARATE, "--known known.txt", code=1).stderr
    assert "--known" in run("classify", KARATE, code=2).stderr


def test_outputs_of_classify_and_reading_them_back():
    Path("g.txt").write_text("a b\nb c\nc d\nx y\n")
    Path("k.txt").write_text("a =1\nd two\n")
    run("classify g.txt --known k.txt -o o.csv --marginals m.tsv --summary s.json")
    lines = Path("o.csv").read_text().splitlines()
    assert lines[:2] == ["node,label,confidence", "a,'=1,1"] and lines[-1] == "y,,0"
    sums = {}
    for row in rows(Path("m.tsv").read_text()):
        sums[row["node"]] = sums.get(row["node"], 0) + float(row["probability"])
    assert sums == pytest.approx(dict.fromkeys("abcd", 1), abs=1e-5)
    summary = json.loads(Path("s.json").read_text())
    assert (summary["unlabelled_nodes"], summary["held_out_accuracy"]) == (2, None)
    assert rows(run("classify g.txt --known o.csv").stdout)[1]["label"] == "=1"


def test_probabilities_in_a_pin_file_get_a_warning():
    for text in ("node,community,probability\n1,0,0.6\n34,1,1\n", "1 0 0.6\n34 1 0.9\n"):
        Path("pins.txt").write_text(text)
        assert "classify" in run("detect", KARATE, "--pin pins.txt --quiet").stderr


@pytest.fixture
def groups():
    """Of a graph whose edges are noise."""
    run("generate planted -n 300 --ratio 1 -o g.txt")
    return np.arange(300) % 3


@pytest.mark.parametrize("form", ["numbers", "bare", "r", "category", "text", "values", "npy"])
def test_features_in_any_layout(groups, form):
    random = np.random.default_rng(1)
    values = 9 * np.eye(3, 8)[groups] + random.normal(size=(300, 8))
    words = [[f"w{group}x{word}" for word in random.permutation(12)[:8]] for group in groups]
    numbers = [[node, *row] for node, row in enumerate(values)][::-1]
    tables = {
        "numbers": [["id", *"abcdefgh"], *numbers],
        "bare": numbers,
        "r": [list("abcdefgh"), *numbers],
        "category": [["kind", "node"], *(["xyz"[group], i] for i, group in enumerate(groups))],
        "text": [["node", "title"], *([i, " ".join(row)] for i, row in enumerate(words))],
        "values": [
            ["node", "feature", "value"],
            *([i, word, 2] for i, row in enumerate(words) for word in row),
        ],
    }
    np.save("f.npy", values) if form == "npy" else write_table("f.tsv", tables[form])
    summary = summary_of("g.txt -q 3 --features", "f.npy" if form == "npy" else "f.tsv")
    found = labels_in("found.tsv")
    assert len({(found[str(node)], group) for node, group in enumerate(groups)}) == 3
    assert summary["trust"]["features"] > 0.8
    assert summary["features"] == {"category": 3, "text": 36, "values": 36}.get(form, 8)


def test_faults_in_features_are_named(groups):
    good = [["node", "a", "b"], *([node, group, node % 7] for node, group in enumerate(groups))]
    for row, words in [
        ([5, 1], "has 2 fields"),
        ([5, 1, 2, 3], "has 4 fields"),
        ([5, "one", 2], 'line 7: "one" in column 2'),
        ([5, "inf", 2], "infinite"),
        ([4, 1, 2], "on line 6 too"),
    ]:
        write_table("f.tsv", [*good[:6], row, *good[7:]])
        assert words in run("detect g.txt --features f.tsv", code=1).stderr
    write_table("f.tsv", [*good[:6], ["ghost", 1, 2], [6, "NA", 1], *good[8:]])
    messages = run("detect g.txt --features f.tsv --quiet").stderr
    assert all(words in messages for words in ('"ghost"', 'such as "5"', "missing values, 3"))


@pytest.mark.parametrize("kind", ["<f4", ">f8", "<f2", "<i2", "u1", "fortran", "pandas", "names"])
def test_neighbors_are_those_of_brute_force(kind):
    points = np.random.default_rng(1).integers(0, 250, (60, 5)) - (100 if kind == "<i2" else 0)
    name = "p.tsv" if kind in ("pandas", "names") else "p.npy"
    if name == "p.npy":
        np.save(name, np.asfortranarray(points) if kind == "fortran" else points.astype(kind))
    elif kind == "pandas":
        write_table(name, [range(5), *points])
    else:
        write_table(name, [[f"p{i}", *row] for i, row in enumerate(points)])
    run("neighbors", name, "-k 3 -o g.txt")
    nearest = np.argsort(((points[:, None] - points) ** 2).sum(2))[:, 1:4]
    wanted = {frozenset((i, j)) for i, row in enumerate(nearest) for j in row}
    assert {frozenset(int(end.lstrip("p")) for end in ends) for ends in edges_in("g.txt")} == wanted


def test_faults_in_points_are_named():
    for array, words in [
        (np.zeros((2, 2, 2)), "(2, 2, 2)"),
        (np.array(["a"]), "not real numbers"),
        (np.array([[1], [np.nan]]), "row 1"),
    ]:
        np.save("p.npy", array)
        assert words in run("neighbors p.npy", code=1).stderr
    Path("p.npy").write_bytes(Path("p.npy").read_bytes()[:-1])
    assert "truncated" in run("neighbors p.npy", code=1).stderr
    Path("p.csv").write_text("x,y\n1.5,2\n3.5,\n4.5,1\n")
    assert "line 3" in run("neighbors p.csv", code=1).stderr
