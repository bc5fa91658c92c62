import contextlib
import os
import shutil
import signal
import struct
import subprocess
import time
from pathlib import Path

import pytest
from ranks import ENVIRONMENT, HANG_SECONDS, alone, error_of, mpirun, score, summary_of, table

ROOT = Path(__file__).resolve().parents[2]
KARATE = ROOT / "examples/karate/edges.txt"
# Three ranks wrote each for `KARATE -q 2`.
VERSION_1 = Path(__file__).parent / "data/version1"
VERSION_2 = Path(__file__).parent / "data/version2"


def saved_sweeps():
    manifest = Path("state/manifest")
    return struct.unpack_from("<Q", manifest.read_bytes(), 48)[0] if manifest.exists() else 0


def children_of(pid):
    for status in Path("/proc").glob("[0-9]*/status"):
        with contextlib.suppress(OSError):
            if f"\nPPid:\t{pid}\n" in status.read_text(errors="replace"):
                yield int(status.parent.name)


def last_rank_of(pid):
    """MPICH starts the ranks through a process of its own."""
    children = list(children_of(pid))
    return last_rank_of(max(children)) if children else pid


def kill_after(sweeps, *arguments):
    # Without a given damping, the run would take its rounding for an oscillation, and end.
    endless = "--tolerance 0 --damping 0.1 --max-sweeps 1000000 -o killed.tsv --checkpoint state"
    command = mpirun(3, "pottsbp-mpi detect", *arguments, endless)
    with subprocess.Popen(command, env=ENVIRONMENT, stdin=subprocess.DEVNULL) as run:
        while saved_sweeps() < sweeps and run.poll() is None:
            time.sleep(0.02)
        os.kill(last_rank_of(run.pid), signal.SIGKILL)
        assert run.wait(HANG_SECONDS) != 0
    assert not Path("killed.tsv").exists()


def test_kill_and_resume_with_other_ranks():
    # Below 25,600 nodes no graph counts as tree-like, and other starts follow the resumed one.
    alone("generate planted -n 30000 --mean-degree 8 -o graph.txt --labels truth.tsv")
    fresh = summary_of(None, "graph.txt -q 4")
    expected = score("truth.tsv")["accuracy"]

    kill_after(fresh["sweeps"], "graph.txt -q 4")

    saved = saved_sweeps()
    resumed = summary_of(2, "graph.txt -q 4 --checkpoint state")
    assert resumed["resumed_sweeps"] == saved >= fresh["sweeps"]
    assert resumed["status"] == "converged"
    assert resumed["sweeps"] < fresh["sweeps"] / 2
    assert score("truth.tsv")["accuracy"] == pytest.approx(expected, abs=0.005)
    assert len(list(Path("state").glob("[bm]*"))) == 3


def test_kill_after_the_multilevel_start_and_resume_without_it(many_groups):
    kill_after(1, many_groups / "graph.txt")
    saved = saved_sweeps()
    resumed = summary_of(2, many_groups / "graph.txt", "--checkpoint state")
    assert (resumed["resumed_sweeps"], resumed["bytes_per_contraction"]) == (saved, [])
    assert (resumed["status"], resumed["start"]) == ("converged", "multilevel")
    assert score(many_groups / "truth.tsv")["ami"] > 0.99
    assert len(list(Path("state").glob("[blm]*"))) == 3


@pytest.mark.parametrize("version", [VERSION_1, VERSION_2], ids=lambda path: path.name)
def test_resumes_from_each_version(version):
    shutil.copytree(version, "state")
    saved = saved_sweeps()
    summary = summary_of(2, KARATE, "-q 2 --checkpoint state")
    assert summary["resumed_sweeps"] == saved > 0
    assert len(table("found.tsv")) == 34
    assert score(KARATE.with_name("factions.txt"))["accuracy"] >= 33 / 34


def overwrite(path, position, byte):
    contents = bytearray(path.read_bytes())
    contents[position] = byte
    path.write_bytes(contents)


@pytest.mark.parametrize(
    ("version", "file", "position", "cause"),
    [
        (VERSION_1, "manifest", 8, "this is version 3 of the checkpoint"),
        (VERSION_2, "labels-*-1", 3, "fails its checksum"),
        (VERSION_1, "manifest", 60, "fails its checksum"),
        (VERSION_1, "beliefs-*-2", 0, "fails its checksum"),
    ],
)
def test_damage_is_refused(version, file, position, cause):
    shutil.copytree(version, "state")
    overwrite(next(Path("state").glob(file)), position, 3)
    assert cause in error_of(2, KARATE, "-q 2 --checkpoint state")


def test_another_graph_or_model_is_refused():
    shutil.copytree(VERSION_1, "state")
    Path("more.txt").write_text(KARATE.read_text() + "5 30\n")
    assert "checkpoint of another graph" in error_of(2, "more.txt -q 2 --checkpoint state")
    assert "with another q" in error_of(2, KARATE, "-q 3 --checkpoint state")
    assert Path("state/manifest").read_bytes() == (VERSION_1 / "manifest").read_bytes()
