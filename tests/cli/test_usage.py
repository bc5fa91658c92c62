import re
import subprocess

import pytest
from command_line import KARATE, ROOT, run, summary_of

GENERATORS = ["planted", "four-groups", "line", "lfr"]
COMMANDS = [
    "detect",
    "update",
    "classify",
    "neighbors",
    "info",
    "convert",
    "score",
    "topology",
    "generate",
]
COMMANDS += [f"generate {name}" for name in GENERATORS]


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_has_examples_and_fits_a_terminal(command):
    text = run(command, "--help").stdout
    assert text.startswith(f"Usage: pottsbp {command}")
    assert f"Examples:\n  pottsbp {command}" in text
    assert max(map(len, text.splitlines())) <= 80


@pytest.mark.parametrize("command", COMMANDS)
def test_every_flag_is_documented(command):
    flags = set(re.findall(r"--[a-z][a-z-]*", run(command, "--help").stdout))
    pages = ["command.md", *(["updates.md"] if command == "update" else [])]
    text = "".join((ROOT / "docs" / page).read_text() for page in pages)
    documented = set(re.findall(r"--[a-z][a-z-]*", text))
    assert flags - documented == set()


def test_every_summary_field_is_documented():
    page = (ROOT / "docs/command.md").read_text()
    assert [field for field in summary_of(KARATE, "-q 2") if f"`{field}" not in page] == []


def test_version_agrees_with_the_header():
    header = (ROOT / "include/pottsbp/version.hpp").read_text()
    parts = re.findall(r"POTTSBP_VERSION_[A-Z]+ (\d+)", header)
    assert run("--version").stdout == f"pottsbp {'.'.join(parts)}\n"


@pytest.mark.parametrize("command", ["", "generate"])
def test_a_missing_command_shows_the_choices(command):
    done = run(command, code=2)
    assert done.stdout == ""
    assert "Commands:" in done.stderr


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        ("-q 0", "q"),
        ("-q -1", "-q"),
        ("-q 2.5", "2.5"),
        ("-q 4294967296", "4294967296"),
        ("-q two", "two"),
        ("-q", "-q"),
        ("--threads 0", "--threads"),
        ("--damping 1", "damping"),
        ("--tolerance nan", "--tolerance"),
        ("--j inf", "--j"),
        ("--p-in 0.5", "--p-in and --p-out must"),
        ("--max-size 9 -q 2", "--max-size adds communities, so it cannot go with -q, --max-q or"),
        ("--level 1 --schedule paper", "--level cannot go with groups"),
        ("--model potts", "degree-corrected, uniform"),
        ("--group-sizes 1,,2", "--group-sizes"),
        ("--memory-limit 4X", "--memory-limit"),
        ("--memory-limit -1G", "--memory-limit"),
        ("--delimiter ab", "--delimiter"),
        ("--header --no-header", "--no-header"),
        ("--no-weights --weight-column 3", "--no-weights"),
        ("--no-such-flag", "--no-such-flag"),
        ("second-graph.txt", "second-graph.txt"),
        ("--pin - --init -", "standard input"),
    ],
)
def test_bad_usage_names_the_cause(flags, named):
    done = run("detect", KARATE, flags, code=2, stdin=subprocess.DEVNULL)
    assert done.stdout == ""
    assert named in done.stderr[done.stderr.index("error:") :]
    assert "pottsbp detect --help" in done.stderr


def test_a_bad_option_is_refused_before_the_graph_is_read():
    assert "damping" in run("detect missing.txt --damping 2", code=2).stderr


@pytest.mark.parametrize("arguments", ["detect", "score one.tsv", "edges.txt", "generate ring"])
def test_missing_or_unknown_words(arguments):
    assert "error:" in run(arguments, code=2).stderr
