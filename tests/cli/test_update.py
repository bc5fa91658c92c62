import csv
import itertools
import json
from pathlib import Path

import pytest
from command_line import edges_in, labels_in, rows, run, write_table


def clique(names):
    return list(itertools.combinations(names, 2))


def team(letter, size):
    return [f"{letter}{number}" for number in range(size)]


TEAMS = [team("a", 12), team("b", 10), team("c", 8)]
EDGES = [*(edge for it in TEAMS for edge in clique(it)), ("a0", "b0"), ("b1", "c0"), ("c1", "a1")]


@pytest.fixture
def saved():
    write_table("graph.txt", EDGES)
    run("detect graph.txt --save run.state -o first.tsv --levels first-levels.tsv")
    return Path("run.state").read_bytes()


def changes_in(path):
    table = rows(Path(path).read_text())
    level = str(json.loads(Path("summary.json").read_text())["level"])
    return {int(row["community"]): row for row in table if row["level"] == level}


@pytest.mark.parametrize("change", ["", "--add empty.txt --remove empty.txt", "--to graph.txt"])
def test_an_update_without_a_change_writes_what_detect_wrote(saved, change):
    Path("empty.txt").touch()
    run("update run.state", change, "-o next.tsv --levels levels.tsv --changes changes.tsv")
    assert Path("next.tsv").read_text() == Path("first.tsv").read_text()
    assert Path("levels.tsv").read_text() == Path("first-levels.tsv").read_text()
    assert rows(Path("changes.tsv").read_text()) == []


def test_batches_bring_new_nodes_and_the_state_is_saved_over_itself(saved):
    write_table("new.txt", [*clique(team("d", 6)), ("d0", "a5"), ("solo", "b2"), ("solo", "b3")])
    outputs = "-o next.tsv --changes changes.tsv --summary summary.json"
    done = run("update run.state --add new.txt --save run.state", outputs)
    labels = labels_in("next.tsv")
    assert labels == labels_in("first.tsv") | dict.fromkeys(team("d", 6), 3) | {"solo": 1}
    assert {key: row["change"] for key, row in changes_in("changes.tsv").items()} == {
        1: "changed",
        3: "new",
    }
    assert "2 unchanged, 1 changed, 1 new, 0 gone" in done.stderr
    summary = json.loads(Path("summary.json").read_text())
    assert summary["nodes"] == 37
    assert {"load", "read", "solve", "collect", "save"} <= set(summary["seconds"])

    write_table("between.txt", list(itertools.product(team("c", 8), team("d", 6))))
    run("update run.state --add between.txt --save run.state", outputs)
    changes = changes_in("changes.tsv")
    assert (changes[2]["change"], changes[2]["others"], changes[3]["change"]) == (
        "merged",
        "3",
        "gone",
    )
    run("update run.state --remove between.txt", outputs)
    assert labels_in("next.tsv") == labels | dict.fromkeys(team("d", 6), 4)


@pytest.mark.parametrize(
    "text", ["1 2\n3 4\n", "3 2\n", "ann,bob\ncat,dan\neve,fay\ngus,hal\nian,joe\nkim,lea\n"]
)
def test_a_few_edges_are_read_as_edges_without_a_doubt(saved, text):
    Path("new.txt").write_text(text)
    done = run("update run.state --add new.txt --quiet --summary - -o next.tsv")
    assert json.loads(done.stdout)["edges"] == len(EDGES) + text.count("\n")
    assert done.stderr == ""


def test_a_header_of_unknown_words_is_pointed_out(saved):
    Path("new.csv").write_text("chef,cook\na3,b4\n")
    assert "--header" in run("update run.state --add new.csv").stderr
    assert "chef" not in run("update run.state --add new.csv --header").stdout


def test_a_whole_graph_has_its_own_nodes_in_its_own_order(saved):
    write_table(
        "today.txt", [edge for edge in reversed(EDGES) if "a7" not in edge] + [("new", "c3")]
    )
    run("update run.state --to today.txt -o next.tsv --save next.state")
    run("detect today.txt -o cold.tsv")
    expected = labels_in("first.tsv") | {"new": 2}
    assert list(labels_in("next.tsv").items()) == [
        (it, expected[it]) for it in labels_in("cold.tsv")
    ]
    assert run("update next.state").stdout == Path("next.tsv").read_text()


@pytest.mark.parametrize(
    ("flags", "text", "words"),
    [
        (
            "--remove change.txt",
            "a0 a1\na2 c5\n",
            'change.txt: the edge between "a2" and "c5" cannot be removed',
        ),
        ("--remove change.txt", "a0 nobody\n", 'no node "nobody"'),
        ("--add change.txt", "a0 c5 0.5\n", "--no-weights"),
        ("--add change.txt --duplicates error", "a1 a0\n", "already"),
    ],
)
def test_a_bad_change_loses_nothing(saved, flags, text, words):
    Path("change.txt").write_text(text)
    before = Path("first.tsv").read_text()
    assert words in run("update run.state --save run.state -o first.tsv", flags, code=1).stderr
    assert Path("run.state").read_bytes() == saved
    assert Path("first.tsv").read_text() == before


def test_a_file_that_is_no_whole_state_is_refused(saved):
    Path("cut.state").write_bytes(saved[: len(saved) // 2])
    assert "cut.state: the file is truncated" in run("update cut.state", code=1).stderr
    Path("later.state").write_bytes(saved[:8] + b"\2" + saved[9:])
    assert "version 2" in run("update later.state", code=1).stderr
    assert "detect --save writes one" in run("update graph.txt", code=1).stderr
    assert "pottsbp update reads it" in run("detect run.state", code=1).stderr
    run("update run.state -o run.state", code=1)
    assert Path("run.state").read_bytes() == saved


def test_the_state_remembers_how_the_graph_was_read():
    write_table(
        "graph.txt",
        [(user, item, 5) for user in range(8) for item in range(8) if (user < 4) == (item < 4)],
    )
    run("detect graph.txt --bipartite --no-weights --save run.state.gz -o first.tsv")
    write_table("new.txt", [(8, 0, 2), (8, 1, 2)])
    run("update run.state.gz --add new.txt -o next.tsv")
    labels = labels_in("next.tsv")
    assert labels["left_8"] == labels["right_0"]


LOGINS = [
    (f"2026-01-{10 + user}", f"A{user}", f"D{item}", 5, "DE")
    for user in range(12)
    for item in range(12)
    if (user < 6) == (item < 6)
]
TITLES = ("ts", "account", "device", "logins", "country")


def write_csv(path, table):
    Path(path).write_text("".join(",".join(map(str, row)) + "\n" for row in table))


@pytest.fixture
def logins():
    write_csv("logins.csv", [TITLES, *LOGINS])
    columns = "--source-column account --target-column device --weight-column logins"
    run("detect logins.csv --bipartite", columns, "--save run.state -o first.tsv")


@pytest.mark.parametrize("order", [(0, 1, 2, 3, 4), (4, 3, 2, 1, 0), (0, 4, 2, 1, 3), (2, 1, 3)])
def test_the_first_tables_columns_are_found_by_their_names(logins, order):
    table = [TITLES, ("2026-02-01", "A99", "D0", 1, "FR"), ("2026-02-02", "A99", "D7", 9, "FR")]
    write_csv("day.csv", [[row[column] for column in order] for row in table])
    assert run("update run.state --add day.csv --quiet -o next.tsv").stderr == ""
    first = labels_in("first.tsv")
    assert labels_in("next.tsv") == first | {"left_A99": first["right_D7"]}


def test_the_first_table_needs_no_flags_a_second_time(logins):
    run("update run.state --to logins.csv --save run.state --summary summary.json -o next.tsv")
    assert json.loads(Path("summary.json").read_text())["weighted"]
    assert labels_in("next.tsv") == labels_in("first.tsv")
    write_csv("day.csv", [TITLES])
    run("update run.state --add day.csv --remove day.csv -o next.tsv")
    assert labels_in("next.tsv") == labels_in("first.tsv")
    assert "no edges" in run("update run.state --to day.csv", code=1).stderr


def test_a_table_that_lacks_the_first_ones_columns_is_plain_or_refused(logins):
    write_csv("day.csv", [("2026-02-01", "A99", "D0", 1, "FR")])
    assert '"account" and "device"' in run("update run.state --add day.csv", code=1).stderr
    flags = "--source-column 2 --target-column 3"
    assert "left_A99" in run("update run.state --add day.csv", flags).stdout
    write_csv("day.csv", [("ts", "device", "logins"), ("2026-02-01", "D0", 1)])
    assert '"account" and "device"' in run("update run.state --add day.csv", code=1).stderr
    write_csv("day.csv", [("A99", "D0", 1)])
    assert "left_A99" in run("update run.state --add day.csv").stdout


@pytest.mark.parametrize(
    ("header", "row"),
    [("id,source,target,weight", "99,1,13,4"), ("source,type,target", "1,likes,13")],
)
def test_a_row_of_the_first_table_without_its_header_is_refused(header, row):
    fields = {"id": "7", "type": "likes", "weight": "2"}
    table = [
        [(fields | {"source": one, "target": other})[title] for title in header.split(",")]
        for one, other in clique(range(5))
    ]
    write_csv("graph.csv", [header.split(","), *table])
    run("detect graph.csv --save run.state")
    Path("day.csv").write_text(row)
    assert "--source-column" in run("update run.state --add day.csv", code=1).stderr


def test_a_guessed_header_is_pointed_out_where_the_first_table_had_none(saved):
    Path("new.txt").write_text("zed yan\na1 7\n")
    assert "--no-header" in run("update run.state --add new.txt --quiet").stderr


def test_a_batch_is_recognised_by_its_mark_and_keeps_the_attribute_of_weights():
    def gml(edges):
        nodes = "".join(f"node [ id {it} ]\n" for it in sorted({*itertools.chain(*edges)}))
        rows = "".join(f"edge [ source {one} target {other} calls 3 ]\n" for one, other in edges)
        return f"graph [\n{nodes}{rows}]\n"

    Path("graph.gml").write_text(gml(clique(range(5))))
    run("detect graph.gml --weight-column calls --save run.state")
    assert run("update run.state --to graph.gml --quiet").stderr == ""
    Path("new").write_text(gml([(1, 9)]))
    assert "\n9\t" in run("update run.state --add new --weight-column calls").stdout


def test_columns_without_a_header_are_remembered_by_their_places():
    write_csv("logins.csv", LOGINS)
    run("detect logins.csv --source-column 2 --target-column 3 --save run.state -o first.tsv")
    write_csv("day.csv", [("2026-02-01", "A99", "D0", 1, "FR")])
    run("update run.state --add day.csv -o next.tsv")
    assert labels_in("next.tsv").keys() == {*labels_in("first.tsv"), "A99"}


def test_a_whole_graph_drops_the_weights_only_when_told_to(logins):
    write_csv("plain.csv", [row[1:3] for row in LOGINS])
    assert "--no-weights" in run("update run.state --to plain.csv", code=1).stderr
    assert run("update run.state --to plain.csv --no-weights").stdout.count("\n") == 25


@pytest.mark.parametrize(
    ("row", "words"), [("left_A1,right_D2,1", "without left_"), ("D2,A1,1", "swap")]
)
def test_a_known_node_on_the_wrong_side_is_pointed_out(logins, row, words):
    Path("day.csv").write_text(row)
    assert words in run("update run.state --add day.csv").stderr
    assert words in run("update run.state --remove day.csv", code=1).stderr


def test_ids_that_have_lost_their_zeros_are_pointed_out():
    write_table("graph.txt", clique(["001", "002", "003", "120"]))
    run("detect graph.txt --save run.state")
    write_table("new.txt", [(2, 120)])
    assert '"2" is not the saved node "002"' in run("update run.state --add new.txt").stderr


def test_the_sides_of_a_binary_file_hold_once_they_are_confirmed():
    write_csv("plain.csv", [row[1:3] for row in LOGINS])
    run("convert plain.csv --bipartite -o graph.pbp")
    run("detect graph.pbp --save run.state")
    write_csv("day.csv", [("A99", "D0")])
    assert "give --bipartite" in run("update run.state --add day.csv").stderr
    run("update run.state --bipartite --save run.state")
    assert "left_A99" in run("update run.state --add day.csv").stdout
    assert "left_A1" in run("update run.state --to graph.pbp").stdout


def test_an_unknown_header_of_two_sides_is_pointed_out():
    write_csv("plain.csv", [row[1:3] for row in (TITLES, *LOGINS)])
    assert "--header" in run("detect plain.csv --bipartite --quiet").stderr


def test_communities_that_have_lost_their_evidence_are_not_called_components():
    run("generate planted -n 1000 --ratio 0.1 -o groups.txt")
    run("generate planted -n 1000 --ratio 1 -o noise.txt")
    run("detect groups.txt --save run.state -o first.tsv")
    said = run("update run.state --to noise.txt -o next.tsv").stderr
    assert "No structure" in said
    assert "component" not in said


def test_the_size_cap_holds_and_every_output_is_written(planted):
    run("detect", planted / "graph.txt", "--max-size 40 --save run.state -o first.tsv")
    edges = edges_in(planted / "graph.txt")
    write_table("new.txt", [(one[0], other[1]) for one, other in itertools.pairwise(edges[:3000])])
    run(
        "update run.state --add new.txt -o next.graphml --marginals m.csv --report r.html",
        "--communities table.tsv",
    )
    assert max(int(row["size"]) for row in rows(Path("table.tsv").read_text())) <= 40
    assert all(Path(name).stat().st_size > 1000 for name in ("next.graphml", "m.csv", "r.html"))


@pytest.mark.parametrize("flags", ["--pin first.tsv", "--features first.tsv", "--j 1"])
def test_what_updates_cannot_keep_to_is_refused_at_once(saved, flags):
    assert "updates" in run("detect graph.txt --save other.state", flags, code=2).stderr


@pytest.mark.parametrize(("name", "delimiter"), [("table.csv", ","), ("table.tsv", "\t")])
def test_the_table_of_communities_keeps_names_as_text(name, delimiter):
    write_table(
        "graph.tsv", [*clique(["=1+1", "@x", "a;b"]), *clique(team("c", 7)), ("007", "007")]
    )
    run("detect graph.tsv -o labels.tsv --communities", name)
    with Path(name).open() as file:
        table = list(csv.DictReader(file, delimiter=delimiter))
    assert [row["central_members"] for row in table] == [
        "c0; c1; c2; c3; c4",
        "'=1+1; '@x; \"a;b\"",
        "007;",
    ]
    assert list(table[0].values())[:-1] == ["0", "7", "21", "0", "1", "0", "1", ""]
