"""Starts pottsbp-mpi through mpirun, and pottsbp to compare it with."""

import functools
import json
import os
import subprocess
from pathlib import Path

HANG_SECONDS = 300
# This machine only, with any number of cores, and as root too.
ENVIRONMENT = {
    **os.environ,
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_plm": "isolated",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    # The same for MPICH.
    "HYDRA_LAUNCHER": "fork",
    "HYDRA_IFACE": "lo",
    "UCX_TLS": "self,posix",
    "MPIEXEC_TIMEOUT": str(HANG_SECONDS),
    # Open MPI leaks from plugins that it has unloaded, which no suppression can name.
    "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=0",
}


def words(*arguments):
    """Splits strings at spaces, and leaves paths whole."""
    split = [one.split() if isinstance(one, str) else [str(one)] for one in arguments]
    return [word for part in split for word in part]


@functools.cache
def is_mpich():
    return "HYDRA" in subprocess.check_output(["mpirun", "--version"], text=True, env=ENVIRONMENT)


def mpirun(ranks, *arguments):
    flags = "" if is_mpich() else f"--oversubscribe --bind-to none --timeout {HANG_SECONDS}"
    return words("mpirun", flags, "-n", ranks, *arguments)


def run(command, code=0, **options):
    done = subprocess.run(
        command,
        env=ENVIRONMENT,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        **options,
    )
    assert done.returncode == code, done.stdout + done.stderr
    return done


def alone(*arguments, **options):
    return run(words("pottsbp", *arguments), **options)


def detect(ranks, *arguments, **options):
    """With None for `ranks`, runs pottsbp."""
    if ranks is None:
        return alone("detect", *arguments, **options)
    return run(mpirun(ranks, "pottsbp-mpi detect", *arguments), **options)


def summary_of(ranks, *arguments):
    """Leaves the labels in found.tsv."""
    return json.loads(detect(ranks, *arguments, "-o found.tsv --summary -").stdout)


def error_of(ranks, *arguments, code=1):
    """The one message with which a run must end, having written nothing."""
    done = detect(ranks, *arguments, code=code)
    messages = [line for line in done.stderr.splitlines() if line.startswith("pottsbp-mpi: error")]
    assert len(messages) == 1, done.stderr
    assert done.stdout == ""
    return messages[0]


def score(*arguments):
    return json.loads(alone("score found.tsv", *arguments, "--json").stdout)


def table(path):
    """The rows below the first line."""
    return [line.split("\t") for line in Path(path).read_text().splitlines()[1:]]


def write_rows(path, rows, delimiter=" ", header=""):
    Path(path).write_text(header + "".join(delimiter.join(map(str, row)) + "\n" for row in rows))
