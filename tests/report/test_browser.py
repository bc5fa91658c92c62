"""The command's report, as headless Chromium shows it on a desktop and on a phone."""

import csv
import itertools
import json
import os
import random
import re
import shutil
import subprocess
import urllib.parse
from pathlib import Path

import pytest

HERE = Path(__file__).parent
CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")
SECTIONS = {"drawing", "sizes", "density", "least-certain", "confidence", "convergence", "run"}

pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not installed")


def show(folder, graph, *options):
    """Checks what must hold for every page, and returns the desktop's view and the summary."""
    command = ["pottsbp", "detect", graph, "--report", "page.html", "--summary", "summary.json"]
    subprocess.run([*command, "-o", "labels.tsv", *options], cwd=folder, check=True)
    assert (folder / "page.html").stat().st_size < 2_000_000

    frames = "".join(f"<iframe src='page.html' width='{width}'></iframe>" for width in (1200, 390))
    (folder / "probe.html").write_text(
        f"{frames}<script>{(HERE / 'probe.js').read_text()}</script>"
    )
    browser = [
        CHROMIUM,
        "--headless",
        "--no-sandbox",  # The sandbox cannot start as root.
        "--disable-gpu",
        "--disable-background-networking",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--allow-file-access-from-files",
        f"--user-data-dir={folder / 'profile'}",
        "--dump-dom",
        (folder / "probe.html").as_uri(),
    ]
    dom = subprocess.run(browser, check=True, capture_output=True, text=True, timeout=300).stdout
    views = json.loads(urllib.parse.unquote(re.search("<body>(.*)</body>", dom, re.S)[1]))
    for view in views:
        assert not view["scrollsSideways"]
        assert view["clipped"] == []
        assert view["touching"] == []
        assert view["requests"] == 0
        assert not {"script", "img", "iframe", "link", "a"} & set(view["tags"])
        assert not [name for name in view["attributes"] if re.match("on|src|href", name)]
    return views[0], json.loads((folder / "summary.json").read_text())


def test_karate_has_every_section_and_agrees_with_the_labels(tmp_path):
    view, _ = show(tmp_path, HERE.parents[1] / "examples/karate/edges.txt", "-q", "2")
    assert "Found 2 communities" in view["text"][:200]
    assert set(view["sections"]) == SECTIONS
    assert view["discs"] == 34
    with open(tmp_path / "labels.tsv") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert view["names"][0] == min(rows, key=lambda row: float(row["confidence"]))["node"]


def test_names_that_look_like_markup_are_shown_as_written(tmp_path):
    names = [
        "<script>document.title='x'</script>",
        "<img src=x onerror=alert(1)>",
        "</title></svg><a href='#'>",
        "' onclick='x",
        "&amp;",
        "<!--",
        "Zoë  東京",
        "W" * 150,
    ]
    pairs = [*itertools.combinations(names[:4], 2), *itertools.combinations(names[4:], 2)]
    with open(tmp_path / "graph.csv", "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("source", "target"), *pairs, (names[0], names[4])])
    view, _ = show(tmp_path, "graph.csv", "-q", "2", "--j", "1.5", "--j-prime", "-0.3")
    assert sorted(view["names"]) == sorted(names)
    assert view["discs"] == len(names)


def test_a_random_graph_says_that_there_is_nothing(tmp_path):
    draw = random.Random(1).randrange
    (tmp_path / "graph.txt").write_text("".join(f"{draw(600)} {draw(600)}\n" for _ in range(2400)))
    view, summary = show(tmp_path, "graph.txt")
    assert summary["status"] == "no_structure"
    assert "No communities found" in view["text"][:200]
    assert "confidence" not in view["text"].lower()


def test_long_figures_fit_the_cells_of_the_density_matrix(tmp_path):
    planted = "generate planted -n 7000 -q 7 -o graph.txt"
    subprocess.run(["pottsbp", *planted.split()], cwd=tmp_path, check=True)
    view, _ = show(tmp_path, "graph.txt", "-q", "7")
    assert view["figures"] == 49
    assert re.search(r"0\.000\d\d", view["text"])


@pytest.mark.parametrize("name", ["lastfm-asia", "com-dblp"])
def test_large_graphs_get_a_map_of_their_communities(tmp_path, name):
    if "POTTSBP_DATA" not in os.environ:
        pytest.skip("POTTSBP_DATA is not set")
    view, summary = show(tmp_path, Path(os.environ["POTTSBP_DATA"], f"graphs/{name}.edges.gz"))
    assert f"Found {summary['communities']:,} communities" in view["text"][:200]
    assert set(view["sections"]) >= SECTIONS
    assert view["discs"] == min(summary["communities"], 300)
