import gzip
import os
import resource
import signal
import subprocess
from pathlib import Path

import pytest
from command_line import KARATE, labels_in, run, unsanitized, words

# Far above the second that an interrupt may take: this only tells a hang from a busy machine.
PATIENCE = 30
ENDLESS = "-q 2 --schedule paper --iterations 1e15"


@pytest.fixture
def earlier():
    """An earlier output, which must be as it was after the test, with nothing left beside it."""
    path = Path("out/labels.tsv").absolute()
    path.parent.mkdir()
    path.write_text("earlier\n")
    yield path
    assert path.read_text() == "earlier\n"
    assert os.listdir(path.parent) == [path.name]


@pytest.fixture
def start():
    started = []

    def start_process(*arguments, on_interrupt=signal.SIG_DFL):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        started.append(
            subprocess.Popen(
                words(*arguments),
                preexec_fn=lambda: signal.signal(signal.SIGINT, on_interrupt),
                **pipes,
            )
        )
        return started[-1]

    yield start_process
    for process in started:
        with process:
            process.kill()


@pytest.fixture(scope="module")
def long_line(tmp_path_factory):
    """A graph whose labels are more than a pipe holds."""
    path = tmp_path_factory.mktemp("line") / "line.txt"
    run("generate line -n 50000 -o", path)
    return path


def limited(limit, size):
    return lambda: resource.setrlimit(limit, (size, size))


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("a b 1\nb c 2\nc d nan\n", 3),
        ("a b 1\nb c inf\nc d 1\n", 2),
        ("1 2\n2 3\n3 4\n4\n4 5\n", 4),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n0 3\n", 4),
    ],
)
def test_a_bad_row_is_named_by_file_and_line(text, line, earlier):
    Path("bad.txt").write_text(text)
    assert f"bad.txt: line {line}:" in run("detect bad.txt -o", earlier, code=1).stderr


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(KARATE.read_bytes())[:-30],
        b"%%MatrixMarket matrix coordinate pattern general\n3 3 5\n1 2\n",
    ],
    ids=["archive", "entries"],
)
def test_a_truncated_file_is_refused(content, earlier):
    Path("short").write_bytes(content)
    assert "short" in run("detect short -o", earlier, code=1).stderr


@pytest.mark.parametrize("path", ["missing.txt", "out"])
def test_an_unreadable_input_is_named(path, earlier):
    assert path in run("detect", path, "-o", earlier, code=1).stderr


@unsanitized
@pytest.mark.parametrize(
    "text",
    [
        "%%MatrixMarket matrix coordinate pattern general\n9 9 5000000000\n1 2\n",
        "%%MatrixMarket matrix coordinate pattern general\n5000000000 5000000000 1\n1 2\n",
    ],
)
def test_a_huge_claim_is_refused_in_little_memory(text):
    Path("huge.mtx").write_text(text)
    done = run("detect huge.mtx --threads 2", code=1, preexec_fn=limited(resource.RLIMIT_AS, 2**30))
    assert "huge.mtx" in done.stderr


@unsanitized
@pytest.mark.parametrize("threads", [1, 2, 8])
def test_any_limit_on_memory_ends_in_a_result_or_a_clear_error(threads, planted):
    for megabytes in range(16, 1024, 2):
        limit = limited(resource.RLIMIT_AS, megabytes << 20)
        if subprocess.run(words("--version"), capture_output=True, preexec_fn=limit).returncode:
            continue  # The libraries do not even load.
        command = words("detect", planted / "graph.txt", f"-q 4 --quiet --threads {threads}")
        done = subprocess.run(command, capture_output=True, text=True, preexec_fn=limit)
        if done.returncode == 0:
            return
        assert done.returncode in (1, 2), done.stderr
        assert "memory" in done.stderr or "so many threads" in done.stderr
        assert threads > 1 or "thread" not in done.stderr
    pytest.fail("a gigabyte was not enough")


def test_an_unknown_pin_is_named_by_line():
    Path("pins.tsv").write_text("1\t0\n34\t1\n99\t1\n")
    assert "pins.tsv: line 3:" in run("detect", KARATE, "-q 2 --pin pins.tsv", code=1).stderr


def test_a_solve_that_cannot_fit_is_refused(planted, earlier):
    done = run("detect", planted / "graph.txt", "-q 4 --memory-limit 10K -o", earlier, code=1)
    assert "memory" in done.stderr


@pytest.mark.parametrize("flag", ["-o", "--marginals", "--summary", "--report"])
@pytest.mark.parametrize("path", ["no/such/folder.tsv", "."])
def test_outputs_are_checked_before_the_input_is_read(flag, path, start):
    process = start("detect -", flag, path)
    assert process.wait(PATIENCE) == 1
    assert path in process.stderr.read().decode()


@pytest.mark.parametrize(
    "arguments",
    [
        "detect input.txt -o input.txt",
        "detect input.txt --summary ./input.txt",
        "detect input.txt --marginals soft.txt",
        "detect input.txt --report hard.txt",
        "detect - -o input.txt",
        "detect graph.txt --pin input.txt -o input.txt",
        "detect graph.txt --init input.txt -o input.txt",
        "convert soft.txt -o input.txt",
    ],
)
def test_an_input_is_never_overwritten(arguments):
    for name in ("input.txt", "graph.txt"):
        Path(name).write_text("1 0\n2 1\n")
    os.symlink("input.txt", "soft.txt")
    os.link("input.txt", "hard.txt")
    with open("input.txt") as piped:
        assert "input" in run(arguments, code=1, stdin=piped).stderr
    assert Path("input.txt").read_text() == "1 0\n2 1\n"


@pytest.mark.parametrize(
    "flags", ["-o a --summary a", "-o a --report ./a", "-o a --marginals link", "--summary -"]
)
def test_outputs_never_overwrite_each_other(flags):
    os.symlink("a", "link")
    assert "two outputs" in run("detect", KARATE, flags, code=2).stderr
    assert os.listdir() == ["link"]


def test_an_output_never_replaces_redirected_standard_output():
    with open("both", "w") as redirected:
        done = run("detect", KARATE, "--summary both", code=2, stdout=redirected)
    assert "two outputs" in done.stderr


def test_several_outputs_may_be_thrown_away():
    assert run("detect", KARATE, "-o /dev/null --summary /dev/null").stdout == ""


@pytest.mark.parametrize("arguments", [("detect", KARATE), ("info", KARATE), ("--help",)])
def test_a_failed_write_to_standard_output_is_an_error(arguments):
    with open("/dev/full", "w") as full:
        assert "error:" in run(*arguments, code=1, stdout=full).stderr


def test_a_failed_write_keeps_the_earlier_file(planted, earlier):
    full_disk = limited(resource.RLIMIT_FSIZE, 4096)
    done = run("detect", planted / "graph.txt", "-q 4 -o", earlier, code=1, preexec_fn=full_disk)
    assert earlier.name in done.stderr


def test_one_failed_output_keeps_all_earlier_files(earlier):
    assert "/dev/full" in run("detect", KARATE, "-o", earlier, "--summary /dev/full", code=1).stderr


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_stops_the_solve(sent, start, earlier):
    process = start("detect", KARATE, ENDLESS, "-o", earlier)
    assert process.stderr.readline().startswith(b"Read")
    process.send_signal(sent)
    assert process.wait(PATIENCE) == -sent
    assert process.stderr.read() == b""


def test_an_ignored_interrupt_stays_ignored(start):
    os.mkfifo("pipe")
    process = start("info pipe", on_interrupt=signal.SIG_IGN)
    with open("pipe", "wb", buffering=0) as pipe:
        process.send_signal(signal.SIGINT)
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(1)
        pipe.write(b"1 2\n")
    assert process.wait(PATIENCE) == 0


def test_ctrl_c_stops_a_blocked_read(start, earlier):
    os.mkfifo("pipe")
    process = start("detect pipe -o", earlier)
    with open("pipe", "wb", buffering=0) as pipe:
        pipe.write(b"1 2\n")
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == -signal.SIGINT


def test_ctrl_c_stops_a_blocked_write(start, long_line):
    process = start("detect", long_line, "-q 1")
    assert process.stdout.readline().startswith(b"node")
    process.send_signal(signal.SIGINT)
    assert process.wait(PATIENCE) == -signal.SIGINT


def test_head_ends_quietly_and_costs_no_file(start, long_line):
    process = start("detect", long_line, "-q 1 --quiet --marginals marginals.tsv")
    assert process.stdout.readline().startswith(b"node")
    process.stdout.close()
    assert process.wait(PATIENCE) == -signal.SIGPIPE
    assert process.stderr.read() == b""
    assert len(labels_in("marginals.tsv")) == 50000
