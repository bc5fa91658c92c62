"""Inputs that could give another graph, or a spoiled output, with the exit code 0."""

import json
import subprocess
import zipfile
from pathlib import Path

import pytest
from command_line import KARATE, edges_in, run, run_json, unsanitized


def in_shell(script):
    return subprocess.run(["bash", "-c", script, "-", KARATE], capture_output=True, text=True)


@pytest.mark.parametrize("closed", ["2>&-", ">&- 2>&-", "<&- >&- 2>&-"])
@pytest.mark.parametrize("command", ['detect "$1" --threads 1 -o {}.tsv', 'convert "$1" -o {}.pbp'])
def test_a_closed_stream_spoils_no_file(command, closed):
    assert in_shell(f"pottsbp {command.format('usual')}").returncode == 0
    assert in_shell(f"pottsbp {command.format('closed')} {closed}").returncode == 0
    assert next(Path().glob("closed.*")).read_bytes() == next(Path().glob("usual.*")).read_bytes()


def test_a_closed_stream_that_is_needed_is_an_error():
    for script in ('pottsbp detect "$1" --summary s.json >&-', "pottsbp detect - <&-"):
        done = in_shell(script)
        assert done.returncode == 1, done.stderr
        assert "standard" in done.stderr


@unsanitized
def test_one_thread_needs_no_room_for_another():
    done = in_shell('ulimit -s 4000000; ulimit -v 2000000; pottsbp detect "$1" --threads 1')
    assert done.returncode == 0, done.stderr
    assert len(done.stdout.splitlines()) == 35


def weights_read(name, text, flags=""):
    Path(name).write_text(text)
    run("convert", name, flags, "-o out.txt")
    return {"".join(sorted(ends)): float(weight) for *ends, weight in edges_in("out.txt")}


@pytest.mark.parametrize("own_first", [True, False])
def test_gml_keys_in_another_case_are_ordinary_attributes(own_first):
    def item(kind, own, others):
        return f"{kind} [ {own} {others} ]" if own_first else f"{kind} [ {others} {own} ]"

    nodes = [item("node", f'id {i} label "{"abc"[i]}"', f"ID {2 - i} Label 0") for i in range(3)]
    others = 'Source "a paper" TARGET 0 Weight 9'
    edges = [item("edge", f"source {i} target {i + 1} weight {i + 2}", others) for i in range(2)]
    text = "graph [\n" + "\n".join(nodes + edges) + "\n]\n"
    assert weights_read("g.gml", text) == {"ab": 2, "bc": 3}
    assert weights_read("g.gml", text, "--weight-column Weight") == {"ab": 9, "bc": 9}


@pytest.mark.parametrize("order", [1, -1])
def test_a_links_own_fields_outrank_nested_ones_and_other_cases(order):
    def ordered(**fields):
        return dict(list(fields.items())[::order])

    nodes = [ordered(id=name, source=[{"db": 1}], data={"id": "x"}) for name in "abc"]
    nested = {"weight": 8, "source": [{"db": 1}], "target": "a"}
    links = [
        ordered(source=one, target=other, weight=weight, Weight=9, id=[[1]], data=nested)
        for one, other, weight in (("a", "b", 2), ("b", "c", 3))
    ]
    text = json.dumps({"nodes": nodes, "links": links})
    assert weights_read("g.json", text) == {"ab": 2, "bc": 3}


def test_graphml_takes_the_exact_weight():
    keys = "".join(f'<key id="{k}" for="edge" attr.name="{k}"/>' for k in ("Weight", "weight"))
    edge = '<edge source="a" target="b"><data key="weight">2</data><data key="Weight">9</data>'
    text = f"<graphml>{keys}<graph>{edge}</edge></graph></graphml>"
    assert weights_read("g.graphml", text) == {"ab": 2}


def test_gexf_has_one_weight_whether_or_not_it_changes():
    text = """<gexf><graph><attributes class="edge" mode="dynamic">
    <attribute id="weight" title="Weight" type="float"/></attributes><edges>
    <edge source="a" target="b" weight="4"/><edge source="b" target="c"><attvalues>
    <attvalue for="weight" value="7" start="1"/></attvalues></edge></edges></graph></gexf>"""
    assert weights_read("g.gexf", text) == {"ab": 4, "bc": 7}


def partitioned(key, text, parts=2):
    with zipfile.ZipFile("table.zip", "w") as archive:
        for value in range(parts):
            part = Path(f"table/{key}={value}/part-0.csv")
            part.parent.mkdir(parents=True)
            part.write_text(text)
            archive.write(part)
    return "table", "table.zip"


@pytest.mark.parametrize("parts", [1, 3])
def test_nodes_in_the_folders_names_are_an_error(parts):
    for path in partitioned("src", "dst,weight\n1,2\n2,3\n", parts):
        assert '"src" is only in the folders' in run("info", path, code=1).stderr


@pytest.mark.parametrize(
    ("key", "text", "remedy"),
    [
        ("user", "1,2\n2,3\n", "--source-column 1 --target-column 2"),
        ("weight", "src,dst\n1,2\n2,3\n", "--no-weights"),
        ("region", "src,dst\n1,2\n2,3\n", None),
        ("date", "1,2\n2,3\n", None),
    ],
)
def test_a_column_in_the_folders_names_that_may_matter_gets_a_warning(key, text, remedy):
    for path in partitioned(key, text):
        warnings = run_json("info", path)["warnings"]
        assert len(warnings) == (remedy is not None)
        assert all(f'"{key}"' in warning and remedy in warning for warning in warnings)
        assert run_json("info", path, remedy or "")["warnings"] == []


def test_json_attributes_do_not_override_the_structure():
    links = [{"from": "a", "to": "b", "source": "wiki", "weight": 2}]
    parts = {"graph": {"nodes": ["x"]}, "nodes": [{"id": "a"}, {"id": "b"}], "edges": links}
    for order in (1, -1):
        assert weights_read("g.json", json.dumps(dict(list(parts.items())[::order]))) == {"ab": 2}
        assert run_json("info g.json")["nodes"] == 2
    Path("g.json").write_text(str(parts))
    assert "json.dump" in run("info g.json", code=1).stderr


@pytest.mark.parametrize("count", [12, 300])
@pytest.mark.parametrize(
    ("header", "row", "doubt", "remedy", "more_nodes"),
    [
        ("", "{i}\t{a}\t|\t{b}", "counts the rows", "--source-column 2 --target-column 4", 1),
        (
            "#Key\tCode\tEgg\tHen\n",
            "{i}0\t7\t{a}\t{b}",
            "comment",
            "--source-column Egg --target-column Hen",
            1,
        ),
        ("eggs,hens\nitem x,item y\n", "item {a},item {b}", '"eggs" and "hens"', "--header", 3),
        ("source,target,score\n", "{a},{b},{score}", "has gaps", "--no-weights", 1),
    ],
)
def test_a_doubtful_table_names_a_remedy_that_works(count, header, row, doubt, remedy, more_nodes):
    cells = ({"i": i, "a": 1000 + i, "b": 1001 + i, "score": "-11"[i % 3]} for i in range(count))
    Path("g.txt").write_text(header + "".join(row.format(**it) + "\n" for it in cells))
    assert doubt in " ".join(run_json("info g.txt")["warnings"])
    mended = run_json("info g.txt", remedy)
    assert (mended["nodes"], mended["warnings"]) == (count + more_nodes, [])


def test_an_id_with_an_exponent_beside_its_twin_gets_a_warning():
    Path("g.csv").write_text("from,to\n1,1e+05\n100000,2\n")
    assert '"1e+05" and "100000"' in run_json("info g.csv")["warnings"][0]


def test_graphml_labels_have_a_default_and_a_key_for_each_type():
    Path("l.graphml").write_text(
        """<graphml><key id="t" for="node" attr.name="group"><default>x</default></key>
        <key id="n" for="node" attr.name="group" attr.type="long"/><graph><node id="a"/>
        <node id="b"><data key="t">y</data></node><node id="c"><data key="n">1</data></node>
        </graph></graphml>"""
    )
    scores = run_json("score l.graphml l.graphml")
    assert (scores["nodes"], scores["true_communities"]) == (3, 3)
