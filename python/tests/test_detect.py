"""The options and the result."""

import inspect
import json
import pickle
import re
import shutil
import subprocess
import threading
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import pottsbp
from pottsbp import _core


def planted(groups=4, size=100):
    return nx.planted_partition_graph(groups, size, 0.2, 0.005, seed=1)


def test_karate_splits_into_its_factions(karate, factions):
    result = pottsbp.detect(karate, q=2)
    agree = (result.labels == factions).sum()
    assert max(agree, 34 - agree) >= 33
    assert (result.status, result.community_count) == ("converged", 2)
    assert result.p_in > result.p_out > 0


def test_the_number_of_communities_is_found_and_networkx_takes_them():
    graph = planted()
    result = pottsbp.detect(graph)
    assert sorted(result.communities(), key=min) == graph.graph["partition"]
    assert result.modularity == pytest.approx(nx.community.modularity(graph, result.communities()))
    assert all(node in result.communities()[label] for node, label in result.to_dict().items())


@pytest.mark.filterwarnings("ignore::pottsbp.DetectionWarning")
def test_a_random_graph_has_no_structure():
    result = pottsbp.detect(nx.gnm_random_graph(2000, 8000, seed=1))
    assert (result.status, result.community_count) == ("no_structure", 1)


def test_marginals_agree_with_labels_and_confidence(karate):
    result = pottsbp.detect(karate, 3)
    assert result.marginals.shape == (34, 3)
    np.testing.assert_allclose(result.marginals.sum(axis=1), 1, atol=1e-4)
    np.testing.assert_array_equal(result.marginals.max(axis=1), result.confidence)
    np.testing.assert_array_equal(result.marginals[range(34), result.labels], result.confidence)
    np.testing.assert_array_equal(result.sparse_marginals().toarray(), result.marginals)


def test_marginals_too_large_for_memory_point_to_the_sparse_form(karate):
    result = pottsbp.detect(karate, 2)
    object.__setattr__(result, "_columns", 2**31)
    with pytest.raises(MemoryError, match="sparse_marginals"):
        _ = result.marginals
    assert result.sparse_marginals().shape == (34, 2**31)


def test_arrays_outlive_the_result_and_results_pickle(karate_file):
    result = pottsbp.detect(karate_file, 2)
    again = pickle.loads(pickle.dumps(result))
    confidence = result.confidence
    del result
    pottsbp.detect(karate_file, 3)
    np.testing.assert_array_equal(confidence, again.confidence)
    assert again.nodes[:2] == ["1", "2"]
    assert again.marginals.shape == (34, 2)


@pytest.mark.skipif(shutil.which("pottsbp") is None, reason="the command is not built")
@pytest.mark.filterwarnings("ignore::pottsbp.DetectionWarning")
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"q": 3, "seed": 5, "damping": 0.4, "restarts": 1, "tolerance": 1e-5},
        {"q": 2, "model": "uniform", "method": "mean-field", "p_in": 0.25, "p_out": 0.03},
        {"q": 2, "schedule": "paper", "iterations": 2000, "node_updates": 10},
    ],
)
def test_the_command_gives_the_same(options, karate_file, tmp_path):
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    flags = [flag.replace("--q=", "-q") for flag in flags]
    command = ["pottsbp", "detect", karate_file, "--threads=1", "--summary", tmp_path / "s.json"]
    table = subprocess.run(command + flags, check=True, capture_output=True, text=True).stdout
    result = pottsbp.detect(karate_file, threads=1, **options)
    rows = [line.split("\t") for line in table.splitlines()[1:]]
    assert result.to_dict() == {node: int(label) for node, label, _ in rows}
    summary = json.loads((tmp_path / "s.json").read_text())
    assert result.summary | {"seconds": 0} == summary | {"seconds": 0}
    for name in ("status", "sweeps", "message_updates", "j", "j_prime", "modularity"):
        assert getattr(result, name) == pytest.approx(summary[name])


def test_every_option_of_the_library_is_an_argument():
    header = (Path(__file__).parents[2] / "include/pottsbp/options.hpp").read_text()
    fields = re.findall(r"(\w+)(?:\{\}| = [\w:.-]+);", header.split("struct Options")[1])
    assert "max_sweeps" in fields
    assert set(fields) - {"stop"} <= set(inspect.signature(pottsbp.detect).parameters)
    set_apart = {"stop", "progress", "pins", "init", "features"}
    assert set(fields) - set_apart <= set(dir(_core.Options))


def test_pins_go_by_name(karate, karate_file):
    names = nx.Graph((f"m{a}", f"m{b}") for a, b in karate)
    for first in (0, 1):
        found = pottsbp.detect(names, 2, pins={"m0": first, "m33": 1 - first}).to_dict()
        assert (found["m0"], found["m1"], found["m32"]) == (first, first, 1 - first)
        found = pottsbp.detect(karate_file, 2, pins={1: first, "34": 1 - first}).to_dict()
        assert (found["1"], found["34"]) == (first, 1 - first)


def test_a_warm_start_keeps_its_numbers_when_nodes_come_and_go():
    graph = planted()
    earlier = {node: 3 - node // 100 for node in graph}
    graph.remove_nodes_from(range(10))
    graph.add_edges_from(("new", node) for node in range(100, 110))
    result = pottsbp.detect(graph, 4, init=earlier)
    assert result.to_dict() == {node: earlier.get(node, 2) for node in graph}
    assert pottsbp.detect(graph, 4, init=result).to_dict() == result.to_dict()


def test_options_may_be_numpy_values(karate):
    result = pottsbp.detect(
        karate, np.int64(2), seed=np.uint8(3), group_sizes=np.ones(2), deterministic=np.True_
    )
    assert (result.community_count, result.summary["seed"]) == (2, 3)


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"q": 0}, ValueError, "q"),
        ({"q": -1}, ValueError, "q is out of range"),
        ({"q": 2.5}, TypeError, "q cannot be 2.5"),
        ({"seed": 2**64}, ValueError, "seed"),
        ({"threads": 0}, ValueError, "threads"),
        ({"damping": 1}, ValueError, "damping"),
        ({"model": "potts"}, ValueError, "'degree-corrected', 'uniform'"),
        ({"duplicates": "mean"}, ValueError, "'sum'"),
        ({"duplicates": None}, TypeError, "duplicates cannot be None"),
        ({"pins": {99: 0}}, ValueError, "node 99"),
        ({"pins": {0: -1}}, ValueError, r"pins\[0\]"),
        ({"pins": {0: "left"}}, TypeError, r"pins\[0\]"),
        ({"pins": [0, 1]}, TypeError, "must map nodes"),
        ({"init": {"x": 0}}, ValueError, "none of"),
        ({"q": 2, "memory_limit": 100}, MemoryError, "memory"),
        ({"q": 2, "memory_limit": "0.1K"}, MemoryError, "memory"),
        ({"memory_limit": "much"}, ValueError, "memory_limit: .*512M"),
    ],
)
def test_bad_options_are_ordinary_errors(karate, options, error, words):
    with pytest.raises(error, match=words):
        pottsbp.detect(karate, **options)


def test_the_librarys_warnings_are_pythons(karate):
    with pytest.warns(pottsbp.DetectionWarning) as caught:
        result = pottsbp.detect(karate, 2, max_sweeps=1, tolerance=1e-12)
    assert result.status != "converged"
    assert [str(warning.message) for warning in caught] == result.warnings
    assert caught[0].filename == __file__


def test_progress_is_silent_printed_or_passed_to_the_calling_thread(karate, capfd):
    pottsbp.detect(karate, 2)
    assert capfd.readouterr() == ("", "")
    pottsbp.detect(karate, 2, progress=True)
    assert re.match(r"pottsbp: .*sweep", capfd.readouterr().err)
    seen = []
    pottsbp.detect(karate, 2, progress=lambda now: seen.append((threading.get_ident(), now)))
    assert {thread for thread, _ in seen} == {threading.get_ident()}
    assert any(now.q == 2 and now.sweep > 1 for _, now in seen)


def test_what_a_callback_raises_comes_out(karate):
    with pytest.raises(ZeroDivisionError):
        pottsbp.detect(karate, 2, progress=lambda now: 1 / 0)


def test_the_report_names_any_node(karate, tmp_path):
    names = [1, "1", ("<b>", 2), "\udc80", *range(4, 34)]
    pottsbp.detect([(names[a], names[b]) for a, b in karate], 2, report=tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Found 2 communities" in page
    assert "(&#39;&lt;b&gt;&#39;, 2)" in page


def test_a_report_is_checked_first_and_overwrites_nothing_on_failure(karate_file, tmp_path):
    graph = Path(shutil.copy(karate_file, tmp_path))
    for path in (tmp_path / "missing/report.html", graph):
        with pytest.raises(OSError, match=path.name):
            pottsbp.detect(graph, 2, report=path, progress=lambda now: pytest.fail("solving"))
    (tmp_path / "old.html").write_text("old")
    with pytest.raises(ZeroDivisionError):
        pottsbp.detect(graph, 2, report=tmp_path / "old.html", progress=lambda now: 1 / 0)
    assert (tmp_path / "old.html").read_text() == "old"
    assert graph.read_bytes() == karate_file.read_bytes()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["edges.txt", "old.html"]
