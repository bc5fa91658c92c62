"""bp_bench runs, and its counts agree with the graph. Nothing here depends on speed."""

import json
import re
import subprocess
from pathlib import Path

import pytest

KARATE = Path(__file__).parents[2] / "examples/karate/edges.txt"


def bp_bench(*arguments):
    command = ["bp_bench", "--benchmark_min_time=0", "--benchmark_format=json", *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def results_of(run):
    assert run.returncode == 0, run.stderr
    results = json.loads(run.stdout)["benchmarks"]
    assert not [result["name"] for result in results if result.get("error_occurred")]
    return results


def test_planted_graphs():
    run = bp_bench("--nodes=1e4", "--threads=1,2", "--benchmark_filter=/q:4/|^sparse_sweep|^read")
    results = results_of(run)
    assert "domain 0: CPUs" in json.loads(run.stdout)["context"]["topology"]
    solved = [result for result in results if result["name"].startswith(("sweep", "solve"))]
    assert solved and all(result["accuracy"] > 0.95 for result in solved)
    assert "Sweep over the fastest gather pass" in run.stderr
    assert "Speed over that at threads:1, and efficiency" in run.stderr
    phases = re.findall(r"^ +([\d.]+) +(\d+)%    (\w+), ", run.stderr, re.MULTILINE)
    assert {"prepare", "propagate", "assemble"} <= {name for *_, name in phases}
    assert all(abs(50 * float(speed_up) - int(percent)) < 1 for speed_up, percent, _ in phases)


def test_ceilings_lie_within_the_cores_and_the_serial_share():
    results = results_of(bp_bench("--nodes=1e4", "--benchmark_filter=^ceiling"))
    assert len(results) == 2
    for result in results:
        assert result["loops"] > 10
        assert 0 < result["ceiling"] <= min(64, 1 / result["serial_share"])


def test_a_file_runs_every_family_and_counts_its_edges():
    results = results_of(bp_bench("--graph", KARATE, "--threads", "1"))
    families = {result["name"].split("/")[0] for result in results}
    assert families == {
        *("sweep", "sparse_sweep", "gather", "build", "read_text", "read_binary"),
        *("solve", "search", "sharing", "sparse_sharing", "ceiling_binary", "ceiling_text"),
    }
    for result in results:
        if result["name"].startswith(("sweep", "gather")):
            updates = result["updates_per_second"] * result["real_time"] / 1000
            assert updates == pytest.approx(2 * 78)


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["--graph", "missing.txt"], 1, "missing.txt"),
        (["--graph"], 2, "--graph needs a value"),
        (["--graph", KARATE, "--nodes", "1e5"], 2, "not both"),
        (["--nodes", "many"], 2, "--nodes is 'many'"),
        (["--threads", "1,0"], 2, "--threads is '0'"),
        (["--thread", "1"], 2, "unknown argument --thread"),
        (["--benchmark_filter=nothing"], 2, "nothing"),
    ],
)
def test_bad_arguments(arguments, code, message):
    run = bp_bench(*arguments)
    assert run.returncode == code
    assert message in run.stderr
