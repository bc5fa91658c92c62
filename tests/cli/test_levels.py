"""--levels, --level and --max-size."""

import itertools
from collections import Counter
from pathlib import Path

import pytest
from command_line import labels_in, rows, run, run_json, summary_of, write_table


@pytest.fixture
def ring():
    """Twelve cliques of eight nodes, each with an edge to the next."""
    edges = [(first + 7, (first + 8) % 96) for first in range(0, 96, 8)]
    for first in range(0, 96, 8):
        edges += itertools.combinations(range(first, first + 8), 2)
    write_table("ring.txt", edges)
    return "ring.txt --threads 1"


def columns_of(path):
    table = rows(Path(path).read_text())
    return {name: {row["node"]: int(row[name]) for row in table} for name in list(table[0])[1:]}


def test_levels_nest_and_one_is_the_output(ring):
    summary = summary_of(ring, "--levels levels.tsv")
    columns = columns_of("levels.tsv")
    assert Path("levels.tsv").read_text().startswith("node\tlevel_1\tlevel_2\t")
    assert columns[f"level_{summary['level']}"] == labels_in("found.tsv")
    assert summary["communities"] == 12
    for coarse, fine in itertools.pairwise(columns.values()):
        count, finer_count = len(set(coarse.values())), len(set(fine.values()))
        assert count < finer_count <= 2 * count + 1
        assert len({(fine[node], coarse[node]) for node in fine}) == finer_count
    for listed, column in zip(summary["levels"], columns.values(), strict=True):
        write_table("one.tsv", column.items())
        scored = run_json("score one.tsv one.tsv --graph ring.txt")
        assert listed["communities"] == scored["found_communities"]
        assert listed["modularity"] == pytest.approx(scored["modularity"], abs=1e-6)


@pytest.mark.parametrize(("level", "index"), [("coarsest", 0), ("2", 1), ("finest", -1)])
def test_level_picks_a_column(ring, level, index):
    summary = summary_of(ring, "--levels levels.tsv --level", level)
    assert list(columns_of("levels.tsv").values())[index] == labels_in("found.tsv")
    assert summary["levels"][index]["communities"] == summary["communities"]


def test_the_closing_lines_name_other_levels(ring):
    assert "coarser" in run("detect", ring).stderr


def test_max_size_splits_what_is_larger(ring):
    summary = summary_of(ring, "--max-size 5")
    assert max(Counter(labels_in("found.tsv").values()).values()) <= 5
    assert summary["disconnected_communities"] == 0


@pytest.mark.parametrize("flags", ["--level 0", "--level top", "--level 1 -q 2", "--max-size 0"])
def test_bad_choices_are_refused(ring, flags):
    assert flags.split()[0] in run("detect", ring, flags, code=2).stderr
