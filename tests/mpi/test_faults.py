"""A fault that one rank meets ends all of them, with one message and no output."""

from pathlib import Path

import pytest
from ranks import alone, error_of, write_rows

RING = [(node, (node + 1) % 20000, 1.5) for node in range(20000)]


@pytest.mark.parametrize(
    ("ranks", "line", "row", "cause"),
    [
        (4, 12345, (5, 6, "heavy"), 'the weight "heavy" is not a number'),
        (3, 19999, (5, "007", 1), 'the node "007" is not a plain 64-bit integer'),
        (2, 3000, (5,), "the row that starts with"),
    ],
)
def test_bad_line(ranks, line, row, cause):
    write_rows("graph.txt", [*RING[: line - 1], row, *RING[line - 1 :]])
    Path("labels.tsv").write_text("earlier")
    message = error_of(ranks, "graph.txt -q 2 -o labels.tsv --summary summary.json")
    assert f"graph.txt: line {line}: {cause}" in message
    assert Path("labels.tsv").read_text() == "earlier"
    assert sorted(path.name for path in Path().iterdir()) == ["graph.txt", "labels.tsv"]


def test_bad_line_in_a_part():
    Path("parts").mkdir()
    write_rows("parts/part-0", RING[:10000])
    write_rows("parts/part-1", [*RING[10000:], (1, 2, "nan")])
    assert "parts/part-1: line 10001: the weight" in error_of(3, "parts")


def test_refused_repeat_is_named():
    write_rows("graph.txt", [(a * 10, b * 10) for a, b, _ in [*RING, (19001, 19000, 1)]])
    message = error_of(3, "graph.txt --duplicates error")
    assert "graph.txt: the edge between nodes 190000 and 190010 is given more than once" in message


def test_damaged_block_of_the_last_rank():
    alone("generate planted -n 20000 -o graph.pbp")
    damaged = bytearray(Path("graph.pbp").read_bytes())
    damaged[-100] ^= 1
    Path("graph.pbp").write_bytes(damaged)
    assert "fails its checksum" in error_of(2, "graph.pbp")


def test_a_bad_label_of_one_rank_in_a_warm_start(planted):
    write_rows("init.txt", [(1, 0), (2, 0), (3999, "x")])
    message = error_of(3, planted / "graph.txt", "--init init.txt")
    assert 'init.txt: line 3: the community "x" is not a whole number' in message
    write_rows("init.txt", [(5000, 0), (5001, 1)])
    assert "nor any other of this file" in error_of(2, planted / "graph.txt", "--init init.txt")


def test_unknown_pin(planted):
    write_rows("pins.txt", [(1, 0), (3999, 1), (4000, 1)])
    message = error_of(2, planted / "graph.txt", "--pin pins.txt")
    assert 'pins.txt: line 3: the graph has no node "4000"' in message


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("-o absent/labels.tsv", "cannot write absent/labels.tsv"),
        ("-o /dev/full", "No space left"),
        ("--memory-limit 100K", "of memory, but the limit is"),
    ],
)
def test_faults_of_the_machine(planted, flags, cause):
    assert cause in error_of(2, planted / "graph.txt", "-q 4", flags)


@pytest.mark.parametrize(
    ("arguments", "name", "code"),
    [
        ("graph.txt --report page.html", "--report", 2),
        ("graph.txt --save run.state", "--save", 2),
        ("graph.txt --communities table.tsv", "--communities", 2),
        ("graph.txt --min-size 3", "--min-size", 2),
        ("graph.txt --features f.csv", "--features", 2),
        ("graph.txt --init -", "standard input", 2),
        ("graph.txt --schedule paper", "--schedule paper", 2),
        ("graph.txt --bipartite", "--bipartite", 2),
        ("graph.txt --sides", "--sides", 2),
        ("-", "standard input", 2),
        ("graph.mtx", "matrix-market", 1),
    ],
)
def test_unsupported_is_refused_by_name(arguments, name, code):
    write_rows("graph.txt", RING[:10])
    alone("convert graph.txt -o graph.mtx")
    assert f"{name} is not supported across ranks" in error_of(2, arguments, code=code)
