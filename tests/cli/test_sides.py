"""--sides gives back the ids of a bipartite graph."""

import csv
from pathlib import Path
from xml.etree import ElementTree

import pytest
from command_line import KARATE, labels_in, rows, run, run_json, write_table

LOGINS = "logins.tsv --bipartite --deterministic"


@pytest.fixture(autouse=True)
def logins():
    pairs = [(10 * k + a, 6 * k + d) for k in range(3) for a in range(10) for d in range(6)]
    write_table("logins.tsv", [("account", "device"), *pairs])
    write_table("known.tsv", [("node", "label"), ("left_0", "a"), ("left_10", "b")])


@pytest.mark.parametrize(
    "command",
    [
        "detect",
        "detect -o found.tsv --marginals -",
        "detect -o found.tsv --levels -",
        "classify --known known.tsv",
        "classify --known known.tsv -o found.tsv --marginals -",
    ],
)
def test_each_table_gains_two_last_columns(command):
    plain, sided = (run(command, LOGINS, flag).stdout for flag in ("", "--sides"))
    assert [line.rsplit("\t", 2)[0] for line in sided.splitlines()] == plain.splitlines()
    assert len(rows(sided)) >= 48
    assert all(row["node"] == f"{row['side']}_{row['original_id']}" for row in rows(sided))


def test_graphml_gains_two_attributes():
    run("detect", LOGINS, "--sides -o found.graphml")
    node = ElementTree.parse("found.graphml").find(".//{*}node[@id='right_17']")
    assert [(it.get("key"), it.text) for it in node][2:] == [
        ("side", "right"),
        ("original_id", "17"),
    ]


def test_the_rows_of_matrix_market_are_the_left_side():
    Path("m.mtx").write_text("%%MatrixMarket matrix coordinate pattern general\n1 2 2\n1 1\n1 2\n")
    found = [(row["side"], row["original_id"]) for row in rows(run("detect m.mtx --sides").stdout)]
    assert found == [("left", "1"), ("right", "1"), ("right", "2")]


@pytest.mark.parametrize("name", ["found.tsv", "found.csv", "found.graphml"])
def test_a_result_with_sides_serves_as_labels(name):
    run("detect", LOGINS, "-o plain.tsv")
    run("detect", LOGINS, "--sides -o", name)
    assert "warning" not in run("detect", LOGINS, "-o again.tsv --init", name).stderr.lower()
    assert labels_in("again.tsv") == labels_in("plain.tsv")
    assert run_json("score", name, "plain.tsv")["accuracy"] == 1


def test_an_id_that_a_spreadsheet_would_run_is_guarded():
    write_table("posts.tsv", [("source", "target"), ("@ann", "a,b")])
    assert "before 1 name" in run("detect posts.tsv --bipartite --sides -o found.csv").stderr
    found = csv.DictReader(Path("found.csv").read_text().splitlines())
    assert [row["original_id"] for row in found] == ["'@ann", "a,b"]


def test_a_graph_of_one_side_is_refused():
    assert "--sides needs --bipartite" in run("detect", KARATE, "--sides", code=2).stderr
