import csv
import gzip
import io
import os
import subprocess
import zipfile
from pathlib import Path

import pytest
from command_line import (
    DATA,
    FACTIONS,
    KARATE,
    edges_in,
    labels_in,
    needs_data,
    run,
    run_json,
    summary_of,
    write_table,
)


def published_files():
    if DATA is None:
        return [pytest.param(None, marks=needs_data)]
    with open(DATA / "formats/EXPECTED.tsv") as table:
        expected = csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE)
        return [pytest.param(row, id=row["file"]) for row in expected]


@pytest.mark.parametrize("expected", published_files())
def test_published_files_need_no_flags(expected):
    path = DATA / "formats" / expected["file"]
    info = run_json("info", path)
    for field in ("nodes", "edges", "isolated_nodes"):
        assert info[field] == int(expected[field]), field
    summary = summary_of(path)
    assert (summary["nodes"], summary["edges"]) == (info["nodes"], info["edges"])
    assert len(labels_in("found.tsv")) == info["nodes"]


def test_info_counts_what_was_merged_and_dropped():
    Path("edges.txt").write_text("a b 1\nb a 2\nb c 0.5\nc c 1\n")
    expected = {
        "format": "edge-list",
        "nodes": 3,
        "edges": 2,
        "max_degree": 2,
        "weighted": True,
        "min_weight": 0.5,
        "max_weight": 3,
        "edge_records": 4,
        "self_loops_dropped": 1,
        "duplicates_merged": 1,
    }
    assert expected.items() <= run_json("info edges.txt").items()
    done = run("info edges.txt")
    assert ["nodes", "3"] in [line.split() for line in done.stdout.splitlines()]
    assert "1 self-loop dropped; 1 repeated edge merged" in done.stderr


@pytest.mark.parametrize(
    ("content", "flags", "expected"),
    [
        (b"a b 2\nb a 5\nb a 1\n", "--duplicates sum", {"max_weight": 8}),
        (b"a b 2\nb a 5\nb a 1\n", "--duplicates first", {"max_weight": 2}),
        (b"a b 2\nb a 5\nb a 1\n", "--duplicates min", {"max_weight": 1}),
        (b"a b 2\nb a 5\nb a 1\n", "--duplicates max", {"max_weight": 5}),
        (b"a b 2\nb c 5\n", "--no-weights", {"weighted": False}),
        (b"source,target,x,y\na,b,1,7\nb,c,2,3\n", "--weight-column y", {"max_weight": 7}),
        (b"1,a,b\n2,b,c\n", "--source-column 2 --target-column 3", {"nodes": 3}),
        (b"x y\na b\n", "--header", {"edges": 1}),
        (b"source target\na b\n", "--no-header", {"edges": 2}),
        (b"a b|c\nc|d e\n", "--delimiter |", {"nodes": 3}),
        (b"a,b\tc\nc\td,e\n", "--delimiter tab", {"nodes": 3}),
        (b"a;b;1,500\n", "--decimal ,", {"max_weight": 1.5}),
        (b"a;b;1,500\n", "--decimal .", {"max_weight": 1500}),
        (b"1 2 3 4\n", "--format sif", {"nodes": 3, "edges": 2}),
    ],
)
def test_reading_flags(content, flags, expected):
    Path("graph").write_bytes(content)
    assert expected.items() <= run_json("info graph", flags).items()


def test_duplicates_can_be_an_error():
    assert "error:" in run("info - --duplicates error", input="a b\nb a\n", code=1).stderr


def test_encoding_and_member():
    with zipfile.ZipFile("graphs.zip", "w") as archive:
        archive.writestr("one.txt", "1 2\n")
        archive.writestr("two.txt", "Łódź Kraków\n".encode("cp1250"))
    run("convert graphs.zip --member two.txt --encoding windows-1250 -o out.txt")
    assert edges_in("out.txt") == [["Łódź", "Kraków"]]


@pytest.mark.parametrize("name", ["a.csv", "a.mtx", "a.graph", "a.graphml", "a.pbp", "a.txt.zst"])
def test_convert_round_trip(name):
    run("convert", KARATE, "-o", name)
    run("convert", name, "-o back.txt")
    assert sorted(map(sorted, edges_in("back.txt"))) == sorted(map(sorted, edges_in(KARATE)))


def test_convert_to_a_pipe_warns_of_lost_names():
    done = run("convert - --to matrix-market", input="ann bob\nbob cy\n")
    assert done.stdout.startswith("%%MatrixMarket")
    assert "Warning:" in done.stderr


class Pipe(io.RawIOBase):
    """Makes zipfile write the members' sizes after their data."""

    def __init__(self, file):
        self.write = file.write


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_a_streamed_zip_with_accented_names_is_read(method):
    with open("streamed.zip", "wb") as file, zipfile.ZipFile(Pipe(file), "w", method) as archive:
        archive.writestr("réseau/nodes.csv", "id,label\n1,a\n")
        archive.writestr("réseau/edges.csv", KARATE.read_text())
    assert run_json("info streamed.zip", env={**os.environ, "LC_ALL": "C"})["edges"] == 78


def test_a_doubt_is_shown_even_when_quiet():
    Path("ratings.csv").write_text("userId,movieId\n1,1\n1,2\n2,1\n")
    assert "--bipartite" in run("detect ratings.csv --quiet").stderr
    assert "--bipartite" in run_json("info ratings.csv")["warnings"][0]
    assert run("detect ratings.csv --bipartite --quiet").stderr == ""


def test_a_graphml_result_serves_as_labels():
    run("detect", KARATE, "-q 2 -o found.graphml")
    assert run_json("score found.graphml", FACTIONS)["accuracy"] > 0.9
    for flag in ("--init", "--pin"):
        run("detect", KARATE, flag, "found.graphml -o again.tsv")
        assert run_json("score again.tsv found.graphml")["accuracy"] > 0.9


def test_the_label_column_serves_each_command():
    people = [
        (node, f"p{node}", int(node) % 2, int(side == "0")) for node, side in edges_in(FACTIONS)
    ]
    write_table("people.tsv", [("Id", "Label", "Parity", "Side"), *people])
    assert "--label-column" in run("score", FACTIONS, "people.tsv", code=1).stderr
    for flag in ("--init", "--pin"):
        run("detect", KARATE, flag, "people.tsv --label-column Side -q 2 -o found.tsv")
        assert run_json("score found.tsv people.tsv --label-column side")["accuracy"] > 0.9


@pytest.mark.parametrize("extension", ["csv", "tsv"])
def test_every_table_gives_back_names_that_look_like_formulas_or_comments(extension):
    Path("g.csv").write_text('source,target\n@a,=b\n=b,"#c"\n"#c",@a\n')
    labels, levels, marginals = (f"{name}.{extension}" for name in ("labels", "levels", "m"))
    done = run(f"detect g.csv --quiet -o {labels} --levels {levels} --marginals {marginals}")
    assert done.stderr.count("before 2 names") == (3 if extension == "csv" else 0)
    for table in (levels, marginals):
        assert run_json("score", table, labels)["nodes"] == 3
        assert "labels of 3 nodes." in run("detect g.csv --init", table).stderr
    converted = run(f"convert g.csv --quiet -o copy.{extension}")
    assert ("before 2 names" in converted.stderr) == (extension == "csv")


def test_an_extension_that_is_not_honoured_is_a_warning():
    for command in ("detect -o x.parquet", "detect --levels x.graphml", "convert -o x.json.gz"):
        assert "text separated by tabs" in run(command, KARATE, "--quiet").stderr
    assert "s.csv holds JSON" in run("detect --summary s.csv --quiet", KARATE).stderr
    assert "r.pdf holds HTML" in run("detect --report r.pdf --quiet", KARATE).stderr
    for command in (
        "detect -o x.run1",
        "detect -o x.graphml",
        "detect -o x.csv --levels l.tsv --summary s.json.gz --report r.html",
        "convert -o x.json --to edge-list",
    ):
        assert run(command, KARATE, "--quiet").stderr == ""


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("names", ["numbers", "sparse", "text later", "quoted"])
def test_a_plain_file_read_in_parallel_is_the_graph_of_its_stream(tmp_path, names, line_end):
    def name(node, row):
        if names == "sparse":
            return node * 40_009
        if names == "quoted" and node % 97 == 0:
            return f'"two{line_end}lines {node}"'
        return f"é{node}" if names == "text later" and row > 200_000 else node

    rows = [f"{name(i % 90_001, i)},{name(i * 7 % 80_021, i)},{i % 5 + 1}" for i in range(300_000)]
    rows[150_000] = "# " + "a long comment " * 30_000
    plain, packed = tmp_path / "edges.csv", tmp_path / "edges.csv.gz"

    def convert_both():
        text = line_end.join(["source,target,weight", *rows]).encode()
        plain.write_bytes(text)
        packed.write_bytes(gzip.compress(text, 1))
        commands = (["pottsbp", "convert", path, "--to", "binary"] for path in (plain, packed))
        return [subprocess.run(command, capture_output=True, check=False) for command in commands]

    one, other = convert_both()
    assert one.returncode == other.returncode == 0
    assert one.stdout == other.stdout
    rows[250_000] = rows[280_000] = "1,2,heavy"
    one, other = convert_both()
    assert one.returncode != 0
    assert one.stderr == other.stderr.replace(b".gz", b"")
