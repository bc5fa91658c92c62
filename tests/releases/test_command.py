"""The command lines of each release still run, and the files that it stored still open."""

import json
import subprocess

import pytest
from record import KARATE, RELEASES, command_names, lost_names, run_commands

pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def pottsbp(*words):
    return subprocess.check_output(["pottsbp", *map(str, words), "--quiet"], text=True)


def fields_of(value, path=""):
    """Each field of a JSON value, with its type. All numbers are alike, and a null has none."""
    if isinstance(value, dict):
        return {it for key, item in value.items() for it in fields_of(item, f"{path}.{key}")}
    if value is None:
        return {(path, None)}
    kind = "number" if type(value) in (int, float) else type(value).__name__
    return {(path, None), (path, kind)}


def test_every_flag_is_still_there(release):
    assert lost_names(release / "command-names.tsv", command_names()) == []


def test_its_command_lines_write_the_same_columns_and_fields(release, tmp_path):
    run_commands(release, tmp_path)
    for stored in (release / "stored").iterdir():
        old, new = stored.read_bytes(), (tmp_path / stored.name).read_bytes()
        if stored.suffix == ".json":
            assert fields_of(json.loads(old)) - fields_of(json.loads(new)) == set(), stored.name
        elif stored.suffix in (".pbp", ".mtx"):
            assert pottsbp("convert", stored) == pottsbp("convert", tmp_path / stored.name)
        elif stored.suffix == ".graphml":
            assert old.partition(b"<node ")[0] == new.partition(b"<node ")[0]
        elif stored.stem == "levels":  # Their number may change.
            assert new.startswith(b"node\tlevel_1")
        else:
            assert old.splitlines()[0] == new.splitlines()[0], stored.name


def test_its_graph_has_the_same_edges(release):
    assert pottsbp("convert", release / "stored/graph.pbp") == pottsbp(
        "convert", KARATE / "edges.txt"
    )


def test_its_labels_get_the_same_scores(release):
    stored = release / "stored"
    files = stored / "labels.tsv", KARATE / "factions.txt", "--graph", stored / "graph.pbp"
    old, new = json.loads((stored / "score.json").read_text()), pottsbp("score", *files, "--json")
    assert {name: json.loads(new)[name] for name in old} == pytest.approx(old)


def test_its_labels_serve_as_pins(release, tmp_path):
    for labels in (release / "stored").glob("labels.*"):
        pottsbp("detect", KARATE / "edges.txt", "--pin", labels, "-o", tmp_path / "found.tsv")
        assert json.loads(pottsbp("score", labels, tmp_path / "found.tsv", "--json"))["ari"] == 1
