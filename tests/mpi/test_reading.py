"""Ranks must read the graph that one process reads."""

import bz2
import gzip
import json
import random
from pathlib import Path

import pytest
from ranks import alone, detect, score, summary_of, table, write_rows

QUICK = "-q 2 --max-sweeps 8"


def messy_edges(name):
    """Two groups, with repeats in both directions, self-loops, and a node that has only those."""
    chance = random.Random(5)
    pairs = [(chance.randrange(3000), chance.randrange(1500)) for _ in range(40000)]
    pairs = [(a, 2 * b + (a + (chance.random() < 0.1)) % 2) for a, b in pairs]
    pairs += [(b, a) for a, b in pairs[::7]] + [(a, a) for a in range(2990, 3001)]
    chance.shuffle(pairs)
    return [(name(a), name(b), chance.choice([0.5, 1, 2.25, -0.5])) for a, b in pairs]


def assert_reads_like_one_process(ranks, path, whole=None, flags=""):
    """The modularity of any labels shows whether the edges and their weights are the same."""
    whole = whole or path
    expected = detect(None, whole, flags, "-q 1 -o expected.tsv --summary -")
    found = detect(ranks, path, flags, QUICK, "-o found.tsv --summary -")
    summary = json.loads(found.stdout)
    for key in ("nodes", "edges", "weighted"):
        assert summary[key] == json.loads(expected.stdout)[key]
    names = [[row[0] for row in table(file)] for file in ("found.tsv", "expected.tsv")]
    assert sorted(names[0]) == sorted(names[1])
    assert summary["communities"] == 2
    assert summary["modularity"] == pytest.approx(
        score("found.tsv --graph", whole, flags)["modularity"], abs=1e-9
    )
    if whole == path:
        assert found.stderr.splitlines()[0] == expected.stderr.splitlines()[0]
    return names


@pytest.mark.parametrize(
    ("ranks", "name", "flags"),
    [
        (2, lambda node: 3 * node + 10, "--no-weights"),
        (3, lambda node: node << 32, "--duplicates first"),
        (4, lambda node: 2**64 - 1 - node, ""),
    ],
)
def test_edge_list(ranks, name, flags):
    write_rows("graph.txt", messy_edges(name), header="# A title\n")
    found, expected = assert_reads_like_one_process(ranks, "graph.txt", flags=flags)
    assert found == expected


def test_negative_ids_in_one_compressed_file():
    write_rows("graph.txt", messy_edges(lambda node: (node - 1500) * 10**15))
    Path("graph.gz").write_bytes(gzip.compress(Path("graph.txt").read_bytes(), 1))
    assert_reads_like_one_process(3, "graph.gz", flags="--duplicates first")


def test_title_longer_than_a_ranks_bytes():
    title = "A title\r\n" + "# and a comment\r\n" * 30000 + "weight;source;target\r\n"
    rows = [(w, a, f"{b}\r") for a, b, w in messy_edges(int)[:20000]]
    write_rows("graph.csv", rows, ";", title)
    assert_reads_like_one_process(4, "graph.csv")


def test_first_row_of_sizes():
    edges = [edge[:2] for edge in messy_edges(int)]
    write_rows("graph.txt", [(3001, len(edges)), *edges])
    assert_reads_like_one_process(2, "graph.txt")


def test_folder_as_spark_writes_it():
    edges = messy_edges(lambda node: node * 2**40)
    header = "src,dst,weight\n"
    write_rows("whole.csv", edges, ",", header)
    Path("parts/day=2").mkdir(parents=True)
    parts = {
        "day=2/part-00000-c000.csv": (edges[:1], bytes),
        "part-00000-c000.csv": ([], bytes),
        "part-00001-c000.csv": (edges[1:30000], bytes),
        "part-00002-c000.csv.gz": (edges[30000:40000], gzip.compress),
        "part-00003-c000.csv.bz2": (edges[40000:], bz2.compress),
    }
    for name, (rows, pack) in parts.items():
        write_rows("part", rows, ",", header)
        Path("parts", name).write_bytes(pack(Path("part").read_bytes()))
    Path("parts/part-00004-c000.csv").touch()
    Path("parts/_SUCCESS").write_text("{}")
    Path("parts/.part-00001-c000.csv.crc").write_bytes(b"crc\0\1\2")
    assert_reads_like_one_process(3, "parts", "whole.csv", "--duplicates first")


@pytest.mark.parametrize(
    ("ranks", "name"),
    [(2, lambda node: node + 1), (3, lambda node: node * 2**40), (4, lambda node: f"n{node}é")],
)
def test_binary_format(ranks, name):
    write_rows("graph.txt", messy_edges(name))
    alone("convert graph.txt -o graph.pbp")
    found, expected = assert_reads_like_one_process(ranks, "graph.pbp")
    assert found == expected


def test_warnings_about_flags_and_tables_come_once_and_count_all_ranks():
    write_rows("graph.txt", [(f"@{node}", f"@{(node + 1) % 40}") for node in range(40)])
    alone("convert graph.txt -o graph.pbp")
    said = detect(3, "graph.pbp --weight-column calls -o labels.csv").stderr
    assert said.count("--weight-column has no effect") == 1
    assert said.count("before 40 names") == 1


def test_a_pin_that_starts_like_a_comment_holds_on_whichever_rank_has_it():
    ring = [(f"n{node}", f"n{(node + 1) % 40}") for node in range(40)]
    write_rows("graph.txt", [*ring, ("n39", "#tag")])
    alone("convert graph.txt -o graph.pbp")
    write_rows("pins.txt", [("n0", 0), ("#tag", 7), ("n20", 0)])
    detect(3, "graph.pbp -q 2 --pin pins.txt -o labels.tsv")
    assert "\n#tag\t7\t" in Path("labels.tsv").read_text()


@pytest.mark.parametrize("path", ["edge.txt", "edge.pbp"])
def test_ranks_without_nodes(path):
    write_rows("edge.txt", [(70, 5)])
    alone("convert edge.txt -o edge.pbp")
    summary = summary_of(4, path, "--marginals marginals.csv.gz")
    assert (summary["nodes"], summary["edges"], summary["status"]) == (2, 1, "no_structure")
    assert table("found.tsv") == [["5", "0", "1"], ["70", "0", "1"]]
    marginals = gzip.decompress(Path("marginals.csv.gz").read_bytes())
    assert marginals == b"node,community,probability\n5,0,1\n70,0,1\n"
