import csv
import gzip
import json
import math
import os
import pty
import subprocess
from collections import Counter, defaultdict
from pathlib import Path
from xml.etree import ElementTree

import pytest
from command_line import (
    FACTIONS,
    KARATE,
    edges_in,
    labels_in,
    rows,
    run,
    run_json,
    summary_of,
    words,
    write_table,
)


def accuracy(truth):
    return run_json("score found.tsv", truth)["accuracy"]


def test_karate_club():
    done = run("detect", KARATE, "-q 2")
    assert done.stdout.startswith("node\tcommunity\tconfidence\n")
    found = {row["node"]: row["community"] for row in rows(done.stdout)}
    agree = sum(found[member] == faction for member, faction in edges_in(FACTIONS))
    assert len(found) == 34
    assert max(agree, 34 - agree) >= 33
    assert "34 nodes and 78 edges" in done.stderr
    assert "Found 2 communities" in done.stderr
    assert "Mean confidence" in done.stderr
    assert "\r" not in done.stderr


def test_finds_the_number_of_communities(planted):
    summary = summary_of(planted / "graph.txt")
    assert (summary["communities"], summary["status"]) == (4, "converged")
    assert accuracy(planted / "truth.tsv") > 0.98
    sizes = Counter(labels_in("found.tsv").values())
    assert [sizes[number] for number in range(4)] == sorted(sizes.values(), reverse=True)


def test_summary_has_the_fixed_fields():
    summary = summary_of(KARATE, "-q 2 --seed 010 --threads 3")
    expected = {"nodes": 34, "edges": 78, "communities": 2, "seed": 10, "threads": 3}
    assert expected.items() <= summary.items()
    assert {"status", "sweeps", "message_updates", "j", "j_prime", "simd"} <= summary.keys()
    assert {"read", "solve"} <= summary["seconds"].keys()
    scored = run_json("score found.tsv", FACTIONS, "--graph", KARATE)
    assert summary["modularity"] == pytest.approx(scored["modularity"], abs=1e-6)


def test_confidence_is_the_marginal_of_the_label():
    labels = rows(run("detect", KARATE, "-q 3 --marginals marginals.tsv").stdout)
    marginals = defaultdict(dict)
    for row in rows(Path("marginals.tsv").read_text()):
        marginals[row["node"]][row["community"]] = float(row["probability"])
    for row in labels:
        of_node = marginals[row["node"]]
        assert sum(of_node.values()) == pytest.approx(1, abs=1e-3)
        assert of_node[row["community"]] == max(of_node.values())
        assert of_node[row["community"]] == pytest.approx(float(row["confidence"]), abs=1e-4)


def test_only_whole_components_are_called_components():
    run("generate planted -n 1000 --mean-degree 14 --ratio 1 -o random.txt")
    Path("stray.txt").write_text(Path("random.txt").read_text() + "5000 5001\n")
    for flags in ["-o first.tsv", "--init first.tsv", "--max-size 1000", "--min-size 2"]:
        assert "beyond the 2 connected components" in run(f"detect stray.txt {flags}").stderr
    for flags in ["--max-size 100", "-q 4"]:
        assert "nothing beyond" not in run(f"detect stray.txt {flags}").stderr


def test_a_random_graph_has_no_structure():
    run("generate planted -n 1000 --mean-degree 8 --ratio 1 -o random.txt")
    done = run("detect random.txt")
    assert {row["community"] for row in rows(done.stdout)} == {"0"}
    assert "No structure" in done.stderr
    assert "-q N gives the best split" in done.stderr

    done = run("detect random.txt -q 2")
    assert {row["community"] for row in rows(done.stdout)} == {"0", "1"}
    assert "no better than chance" in done.stderr


def test_compressed_standard_input_gives_the_same_result():
    flags = "-q 2 --threads 1"
    piped = run("detect -", flags, input=gzip.compress(KARATE.read_bytes()), text=False)
    assert piped.stdout.decode() == run("detect", KARATE, flags).stdout


def test_names_come_back_as_written():
    names = ["007", "7", "-3", "123456789012345678901", "NA", "José María"]
    write_table("ring.tsv", [("source", "target"), *zip(names, names[1:] + names[:1], strict=True)])
    assert [row["node"] for row in rows(run("detect ring.tsv -q 2").stdout)] == names


def test_deterministic_at_any_thread_count(planted):
    outputs = {
        run("detect", planted / "graph.txt", "--deterministic --threads", threads).stdout
        for threads in (1, 2, 3)
    }
    assert len(outputs) == 1


def test_the_extension_picks_the_output_format():
    for name in ("out.tsv", "out.csv", "out.graphml", "out.tsv.gz"):
        run("detect", KARATE, "-q 2 --threads 1 -o", name)
    text = Path("out.tsv").read_text()
    assert list(csv.DictReader(Path("out.csv").read_text().splitlines())) == rows(text)
    assert gzip.decompress(Path("out.tsv.gz").read_bytes()).decode() == text
    graph = ElementTree.parse("out.graphml")
    assert (len(graph.findall(".//{*}node")), len(graph.findall(".//{*}edge"))) == (34, 78)


def test_report_names_the_file_but_not_its_folder():
    run("detect", KARATE, "-q 2 --report report.html")
    page = Path("report.html").read_text()
    assert KARATE.name in page
    assert str(KARATE.parent) not in page


@pytest.mark.parametrize(
    "flags",
    [
        "-q 4 --method mean-field",
        "-q 4 --model uniform --p-in 0.025 --p-out 0.0025",
        "-q 4 --damping 0.3 --tolerance 1e-4 --max-sweeps 300 --restarts 1",
        "-q 4 --numa interleave --memory-limit 1.5GiB",
        "-q 4 --schedule paper --iterations 5e5 --node-updates 2",
        "--group-sizes 1,1,1,1",
        "--resolution 1",
    ],
)
def test_solver_flags(planted, flags):
    assert summary_of(planted / "graph.txt", flags)["communities"] == 4
    assert accuracy(planted / "truth.tsv") > 0.95


def test_max_q_caps_the_search(planted):
    assert summary_of(planted / "graph.txt", "--max-q 2")["communities"] == 2


def test_given_couplings_are_kept():
    summary = summary_of(KARATE, "-q 2 --model uniform --j -1.5 --j-prime 0.01")
    assert (summary["j"], summary["j_prime"]) == pytest.approx((-1.5, 0.01))
    summary = summary_of(KARATE, "-q 2 --model uniform --p-in 0.25 --p-out 0.04")
    assert summary["j"] == pytest.approx(math.log(0.25 * 0.96 / (0.04 * 0.75)))
    assert summary["j_prime"] == pytest.approx(math.log(0.75 / 0.96))
    assert (summary["p_in"], summary["p_out"]) == pytest.approx((0.25, 0.04))


@pytest.mark.parametrize("instructor", [0, 1])
def test_numbers_follow_the_pins(instructor):
    write_table("pins.tsv", [(1, instructor), (34, 1 - instructor)])
    summary_of(KARATE, "-q 2 --pin pins.tsv")
    found = labels_in("found.tsv")
    assert (found["1"], found["2"]) == (instructor, instructor)
    assert (found["33"], found["34"]) == (1 - instructor, 1 - instructor)


def test_a_warm_start_keeps_its_numbers(planted):
    truth = labels_in(planted / "truth.tsv")
    start = {node: 3 - label for node, label in truth.items()}
    write_table("start.tsv", [*list(start.items())[100:], ("gone", 0)])
    done = run("detect", planted / "graph.txt", "--init start.tsv -o found.tsv")
    assert "skipped 1 node" in done.stderr
    assert sum(start[node] == label for node, label in labels_in("found.tsv").items()) > 1960


def test_quiet_keeps_only_the_warnings(planted):
    assert run("detect", KARATE, "-q 2 --quiet").stderr == ""
    flags = "-q 4 --max-sweeps 2 --tolerance 1e-12 --quiet --summary summary.json"
    lines = run("detect", planted / "graph.txt", flags).stderr.splitlines()
    warnings = json.loads(Path("summary.json").read_text())["warnings"]
    assert warnings
    assert lines == [f"Warning: {warning}" for warning in warnings]


def test_a_terminal_gets_a_progress_bar_that_is_then_erased(planted):
    ours, theirs = pty.openpty()
    command = words("detect", planted / "graph.txt", "-q 4 -o found.tsv")
    with subprocess.Popen(command, stderr=theirs, env={**os.environ, "TERM": "xterm"}):
        os.close(theirs)
        shown = b""
        with pytest.raises(OSError), open(ours, "rb", buffering=0) as terminal:
            while chunk := terminal.read(4096):  # Fails once the other side is closed.
                shown += chunk
    assert b"\r\x1b[K[" in shown
    assert b"\r\x1b[KFound 4 communities" in shown


@pytest.mark.parametrize("flag", ["-q 1", "--max-q 1"])
def test_one_community_on_request_is_no_verdict_on_the_graph(planted, flag):
    said = run("detect", planted / "graph.txt", flag).stderr
    assert "as asked" in said
    assert "chance" not in said
