"""The parts of the benchmark scripts on which their verdicts rest."""

import sys
from pathlib import Path

import numpy as np
import pytest
from harness import calibration, driver, graphs, gve, labelled
from harness.command import Command
from harness.tables import Figure, Table, column_as_row
from harness.timing import Entry


def test_targets_are_judged_before_rounding():
    assert str(Figure(0.6099, ".2f", least=0.61)) == "0.61 (≥ 0.61: **miss**)"
    assert str(Figure(1.5, ".1f", most=1.5)) == "1.5 (≤ 1.5: pass)"
    assert not Figure(float("nan"), least=0).met
    assert not Figure(1001, least=1000, most=1000).met


def test_a_page_keeps_all_but_the_named_table(tmp_path):
    page = tmp_path / "page.md"
    rest = "\ntext\n<!-- table: b -->\n| kept |\n"
    page.write_text("<!-- table: a -->\n| old |\n| --- |\n" + rest)
    Table("a", [{"x": "1", "y": "2"}, {"y": Figure(3, ".0f", least=2)}]).write_into(page)
    table = "| x | y |\n|---|---|\n| 1 | 2 |\n|  | 3 |\n"
    assert page.read_text() == "<!-- table: a -->\n" + table + rest
    with pytest.raises(SystemExit, match="table: c"):
        Table("c", [{"x": "1"}]).write_into(page)


def test_a_missed_target_sets_the_exit_code_though_the_page_omits_it(tmp_path, capsys):
    rows = [{"graph": "g", "shown": Figure(1, ".0f"), "judged": Figure(1, least=2)}]
    table = Table("a", rows, [column_as_row(rows, "shown")])
    page = tmp_path / "page.md"
    page.write_text("<!-- table: a -->\n")
    table.write_into(page)
    assert page.read_text() == "<!-- table: a -->\n| g |\n|---|\n| 1 |\n"
    assert driver.judge_targets([table]) == 1
    assert "a; g; judged" in capsys.readouterr().out
    assert driver.judge_targets([Table("b", [{"judged": Figure(2, least=2)}])]) == 0


def test_a_split_group_is_right_only_by_majority(tmp_path):
    found, truth = tmp_path / "found.tsv", tmp_path / "truth.tsv"
    found.write_text("node\tcommunity\tconfidence\n4 2 0.6\n0 0 1\n1 0 1\n2 1 0.8\n3 2 0.6\n")
    graphs.write_labels(truth, [1, 1, 1, 0, 0])
    assert calibration.judge(found, truth, one_to_one=False).right.all()
    matched = calibration.judge(found, truth, one_to_one=True)
    assert matched.right.tolist() == [True, True, False, True, True]
    assert matched.confidence.tolist() == [1, 1, 0.8, 0.6, 0.6]


def test_unlabelled_nodes_are_not_judged(tmp_path):
    found, truth = tmp_path / "found.tsv", tmp_path / "truth.tsv"
    found.write_text("0 0 0.5\n1 0 0.6\n2 0 0.7\n3 0 0.8\n4 1 0.9\n")
    truth.write_text("3 0\n0 1\n2 1\n")
    outcome = calibration.judge(found, truth, one_to_one=False)
    assert outcome.confidence.tolist() == [0.5, 0.7, 0.8]
    assert outcome.right.tolist() == [True, True, False]


def test_auroc_counts_a_tie_as_half():
    right = np.array([True, True, False, False])
    assert calibration.auroc(np.array([3, 2, 2, 1]), right) == 3.5 / 4


def test_shuffling_keeps_the_labels_with_their_edges(tmp_path, monkeypatch):
    monkeypatch.setenv("POTTSBP_DATA", str(tmp_path))
    (tmp_path / "graphs").mkdir()
    np.savetxt(tmp_path / "graphs/path.edges.gz", [(i, i + 1, i + 0.5) for i in range(20)], "%g")
    np.savetxt(tmp_path / "graphs/path.labels.gz", [(i, i) for i in range(20)], "%d")
    copy = labelled.shuffled("path", 1, tmp_path)
    ends, weights = graphs.read_edges(copy.edges)
    labels = graphs.read_labels(copy.truth, 21)
    np.testing.assert_array_equal(labels[ends[:, 0]] + 0.5, weights)
    assert labels.tolist() != sorted(labels)
    assert labelled.share_inside(copy, labels == 0)[labels == 1] == 1.5 / 2


def test_each_run_has_the_same_weight_in_a_band():
    small = calibration.Outcome(np.ones(1), np.array([False]))
    large = calibration.Outcome(np.ones(9), np.full(9, True))
    (row,) = calibration.band_rows("runs", [small, large])
    assert (row["Confidence"], row["Right"].value) == ("0.99 and more", pytest.approx(0.5))


def test_a_peak_is_the_childs_own(tmp_path):
    ballast = np.ones(200_000_000, dtype=np.uint8)
    _, peak = Command(Path(sys.executable), 1, tmp_path).measure("-c", "b'x' * 50_000_000")
    assert 50_000_000 < peak < ballast.nbytes


def test_gve_is_timed_by_its_line_for_leiden(tmp_path):
    program = tmp_path / "peer"
    lines = [
        "{0000441.2ms, 0000011.1ms init, 0.81 modularity, 10/381 disconnected} louvainStaticOmp",
        "{0000671.4ms, 0000014.0ms init, 0.82 modularity, 0/218 disconnected} leidenStaticOmp",
    ]
    program.write_text("#!/bin/sh\n" + "".join(f"echo '{line}'\n" for line in lines))
    program.chmod(0o755)
    assert gve.solve(program, tmp_path / "graph.mtx") == pytest.approx((0.6714, 0.82))
    program.write_text("#!/bin/sh\nexit 3\n")
    with pytest.raises(SystemExit, match="ended with 3"):
        gve.solve(program, tmp_path / "graph.mtx")


def test_a_slow_spell_does_not_change_a_ratio():
    assert Entry([1, 5, 1]).times_faster_than(Entry([2, 10, 9])) == 2
